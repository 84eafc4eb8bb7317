// Package edgelist reads the edge lists of NetworkX, in which each line has two
// nodes and a Python dictionary of attributes:
//
//	Arn Bex {'weight': 120}
//
// The file does not say whether the graph is directed, so each line is a pair.
package edgelist

import (
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/attribute"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/internal/text"
)

var (
	signature = regexp.MustCompile(`(?m)^[^#{\n]+[\s,;|]"?\{\s*(\}|['"]+[^'"\n]*['"]+\s*:)`)
	tuples    = regexp.MustCompile(`^(\([^()]*\))[\s,;|]*(\([^()]*\))$`)
	wrapped   = regexp.MustCompile(`^(?:np|numpy)\.\w+\((.*)\)$`) // as NumPy 2 writes a number
)

// Is reports whether head is the start of an edge list. The dictionary must be
// on one of its first two lines, or else it is a remark in a table.
func Is(head string) bool {
	lines := 0
	for line := range strings.Lines(head) {
		if line = strings.TrimSpace(line); isBlank(line) {
			continue
		}
		ends, _, _ := strings.Cut(line, "{")
		if signature.MatchString(line) {
			return len(splitEnds(ends)) == 2 || lines == 0
		}
		if lines++; lines == 2 || strings.ContainsAny(line, ",;\t") {
			break
		}
	}
	return false
}

func isBlank(line string) bool { return strings.Trim(line, ",;| \t") == "" || line[0] == '#' }

// Read reads the edges, and the nodes that they name.
func Read(d *build.Draft, s string) {
	reader := attribute.NewReader(d)
	reader.Edges.WeightIsLength = true
	n := 0
	for line := range strings.Lines(s) {
		n++
		if line = strings.TrimSpace(line); isBlank(line) {
			continue
		}
		before, dictionary, hasDictionary := strings.Cut(line, "{")
		ends := splitEnds(before)
		switch {
		case !hasDictionary && len(d.Links) == 0:
			d.Warnf("line %d, %s, was skipped as a title", n, text.Quote(line))
			continue
		case len(ends) != 2:
			d.Failf(n, "%s is not two nodes; if names hold spaces, write the file with delimiter=\",\"", text.Quote(strings.TrimSpace(before)))
			return
		}
		set := reader.Edges.NewSet()
		if hasDictionary && !readDictionary(set, dictionary) {
			d.Failf(n, "the attributes are not understood; write them as {'length': 120}")
		}
		if d.AddLink(reader.Link(set, build.Link{From: ends[0], To: ends[1], Line: n})); d.Failed() {
			return
		}
		d.AddEnds()
	}
	d.WarnOfLookalikes()
	d.SortNumbered()
}

// splitEnds splits the text before the dictionary by the delimiter that ends it.
func splitEnds(s string) []string {
	s = strings.TrimRight(s, ` "`)
	bare := strings.Trim(s, ",;|\t ")
	if pair := tuples.FindStringSubmatch(bare); pair != nil {
		return pair[1:]
	}
	ends := strings.Fields(bare)
	if i := strings.LastIndexAny(s, ",;|\t"); i >= 0 && strings.Contains(bare, s[i:i+1]) {
		ends = strings.Split(bare, s[i:i+1])
	}
	for i, end := range ends {
		ends[i] = strings.Trim(end, `" `)
	}
	return ends
}

// readDictionary reads what follows the opening brace, and reports whether it
// is well formed.
func readDictionary(set *attribute.Set, s string) bool {
	var (
		key          string
		quote        byte
		start, depth int
	)
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case strings.IndexByte("{[(", c) >= 0:
			depth++
		case depth > 0:
			if strings.IndexByte("}])", c) >= 0 {
				depth--
			}
		case c == ':':
			key, start = unquote(s[start:i]), i+1
		case c == ',' || c == '}':
			value := wrapped.ReplaceAllString(strings.TrimSpace(s[start:i]), "$1")
			if key == "" && value != "" {
				return false
			}
			put(set, key, value)
			if key, start = "", i+1; c == '}' {
				return true
			}
		}
	}
	return false
}

func put(set *attribute.Set, key, value string) {
	switch {
	case value == "" || value == "inf":
	case strings.ContainsAny(value[:1], "{[("):
		set.PutList(key, value)
	default:
		set.Put(key, unquote(value))
	}
}

func unquote(s string) string { return strings.Trim(s, `'" `) }
