package formats

import (
	"regexp"
	"strings"

	"github.com/tidwall/gjson"
)

// A Kind tells wavedim's own files from those of other tools.
type Kind int

// The kinds of file.
const (
	DataFile     Kind = iota // a network, demands or routes
	ScenarioFile             // a TOML scenario
	ResultFile               // a JSON result of an earlier run
)

var (
	tomlTable  = regexp.MustCompile(`^\[\[?\s*["']?[A-Za-z][\w.-]*["']?\s*\]\]?\s*(#.*)?$`)
	tableTitle = regexp.MustCompile(`(?i)^\[(nodes|sites|links|edges|demands)\][,;]*$`)
	tomlKey    = regexp.MustCompile(`^["']?[A-Za-z][\w.-]*["']?\s*=\s*\S`)
)

// Kind tells what the file is, in one quick pass at most.
func (f *File) Kind() Kind {
	switch {
	case isResult(f.text):
		return ResultFile
	case isScenario(f.text):
		return ScenarioFile
	}
	return DataFile
}

// isResult also works on the start of a file.
func isResult(s string) bool {
	has := func(key string) bool { return gjson.Get(s, key).Exists() }
	return strings.HasPrefix(strings.TrimSpace(s), "{") && has("schema") && (has("command") || has("plans"))
}

// isScenario reports whether the first line that is not a comment is TOML. A
// title such as [links] may also stand above a table, so the next line decides.
func isScenario(s string) bool {
	titled := false
	for line := range strings.Lines(s) {
		switch line = strings.TrimSpace(line[:min(len(line), 1024)]); {
		case line == "" || line[0] == '#':
		case !titled && tableTitle.MatchString(line):
			titled = true
		default:
			return !strings.HasPrefix(line, "sep=") && (tomlTable.MatchString(line) || tomlKey.MatchString(line))
		}
	}
	return titled
}
