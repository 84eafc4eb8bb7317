package scenario

import (
	"errors"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"
)

// maxFileSize is enough for some 300,000 connections with routes. The TOML
// library needs about 30 times as much memory.
const maxFileSize = 64 << 20

// parse reads the text of the scenario file at path.
func parse(path, text string) (*document, error) {
	at := fileNamed(path)
	if len(text) > maxFileSize {
		return nil, at.errorf("the scenario is larger than the limit of %d MiB; move the traffic to a demands file",
			maxFileSize>>20)
	}
	if line := tooDeep(text); line > 0 {
		return nil, at.atLine(line).errorf(
			"the nesting is deeper than the limit of %d levels; look for brackets that are not closed", maxDepth)
	}
	var values map[string]any
	if _, err := toml.Decode(text, &values); err != nil {
		if plain := strings.ReplaceAll(text, "\u00a0", " "); plain != text { // no-break spaces, pasted from a web page
			return parse(path, plain)
		}
		return nil, syntaxError(at, text, err)
	}
	at.toml = text
	var err error
	d := decodeDocument(table{err: &err, percent: new(bool)}.child(at, values, topSchema))
	return d, err
}

// slips are the usual causes of a syntax error, each told by the look of its line.
var slips = []struct {
	line   *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^[^#]*[“”„‘’]`), `use straight quotes (") in place of curly ones`},
	{regexp.MustCompile(`=\s*"[^"]*\\`), "write a path with / in place of \\, or put it in single quotes"},
	{regexp.MustCompile(`=\s*-?\d+,\d+\s*(#|$)`), "write numbers with a decimal point and no commas"},
	{regexp.MustCompile(`=\s*-?\.\d`), "put a 0 before the decimal point"},
	{regexp.MustCompile(`=\s*[\d.]+\s*%`), `put a percentage in quotes, as in "0.1%"`},
	{regexp.MustCompile(`=\s*(True|TRUE|False|FALSE|yes|no)\b`), "write true or false, in lower case"},
	{regexp.MustCompile(`=[\s\[]*\pL`), "put names and other text in quotes"},
	{regexp.MustCompile(`^\s*\w+\s*:`), "write key = value"},
	{regexp.MustCompile(`^\s*(//|;)`), "start a comment with #"},
	{regexp.MustCompile(`^\s*\[(link|connection|node|user|class|period|risk)\]`), "use double brackets, as in [[link]]"},
}

func syntaxError(at place, text string, err error) error {
	fault, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return at.errorf("%w", err)
	}
	// The library's own line is one too far when the fault is a line's end.
	start := min(max(fault.Position.Start, 0), len(text))
	line, _, _ := strings.Cut(text[strings.LastIndex(text[:start], "\n")+1:], "\n")
	advice := "correct the TOML on this line"
	if strings.Contains(fault.Message, "already") {
		advice = "give it only once"
		line = strings.Split(line, "=")[0]
	}
	for _, slip := range slips {
		if slip.line.MatchString(line) {
			advice = slip.advice
			break
		}
	}
	return at.atLine(1+strings.Count(text[:start], "\n")).errorf("%.200s; %s", strings.TrimSuffix(fault.Message, "."), advice)
}
