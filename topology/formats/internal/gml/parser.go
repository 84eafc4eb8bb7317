package gml

import (
	"html"
	"strings"
	"unicode"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A parser reads lists of keys and values, in one pass.
type parser struct {
	draft *build.Draft
	rest  string
	line  int
	depth int // of lists opened and not yet closed
}

// A value is a number, a string or the start of a list.
type value struct {
	key    string // as written
	text   string
	isList bool
	line   int
}

// list calls visit for each pair up to the end of the list that was opened
// last. Where the value is a list, visit may read it by calling list again;
// otherwise it is skipped.
func (p *parser) list(visit func(key string, v value)) {
	for depth, start := p.depth, p.line; !p.draft.Failed(); {
		key := p.token()
		switch {
		case key == "":
			if depth > 0 {
				p.draft.Failf(start, "the list that starts here is never closed; add \"]\", or export the file again")
			}
			return
		case key == "]" && depth > 0:
			p.depth--
			return
		case !unicode.IsLetter(rune(key[0])) && key[0] != '_':
			p.draft.Failf(p.line, "%s stands where a key should; check the quotes and brackets before it", text.Quote(key))
			return
		}
		visit(strings.ToLower(key), p.value(key))
		if p.depth > depth {
			p.list(func(string, value) {})
		}
	}
}

// flatten returns a value, or all the values in a list, as text.
func (p *parser) flatten(v value) string {
	if !v.isList {
		return v.text
	}
	var all []string
	p.list(func(_ string, inner value) { all = append(all, p.flatten(inner)) })
	return strings.Join(all, " ")
}

func (p *parser) value(key string) value {
	v := value{key: key, line: p.line}
	switch token := p.token(); {
	case token == "[":
		v.isList = true
		if p.depth++; p.depth > text.MaxDepth {
			p.draft.Fail(text.TooDeep(p.line))
		}
	case token == "" || token == "]":
		p.draft.Failf(v.line, "the key %s has no value; give it one", text.Quote(key))
	case token[0] == '"':
		v.text = html.UnescapeString(token[1 : len(token)-1])
	default:
		v.text = token
	}
	return v
}

// token returns a bracket, a word or a string with its quotes, and nothing at the end.
func (p *parser) token() string {
	for {
		p.take(len(p.rest) - len(strings.TrimLeftFunc(p.rest, unicode.IsSpace)))
		if !strings.HasPrefix(p.rest, "#") {
			break
		}
		p.takeUntil(func(r rune) bool { return r == '\n' })
	}
	switch {
	case p.rest == "":
		return ""
	case p.rest[0] == '[' || p.rest[0] == ']':
		return p.take(1)
	case p.rest[0] != '"':
		return p.takeUntil(func(r rune) bool { return unicode.IsSpace(r) || r == '[' || r == ']' || r == '"' })
	}
	end := strings.IndexByte(p.rest[1:], '"')
	if end < 0 {
		p.draft.Failf(p.line, "the string that starts here is never closed; add the quote")
		return ""
	}
	return p.take(end + 2)
}

func (p *parser) takeUntil(stop func(rune) bool) string {
	if n := strings.IndexFunc(p.rest, stop); n >= 0 {
		return p.take(n)
	}
	return p.take(len(p.rest))
}

func (p *parser) take(n int) string {
	taken := p.rest[:n]
	p.rest, p.line = p.rest[n:], p.line+strings.Count(taken, "\n")
	return taken
}
