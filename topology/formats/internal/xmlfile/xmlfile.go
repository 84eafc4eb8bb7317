// Package xmlfile walks through XML text without keeping it in memory.
package xmlfile

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// An Element is an XML element without its children. Namespaces are ignored.
type Element struct {
	Name   string
	Line   int
	Parent *Element // an element without a name, for the root
	attrs  []xml.Attr
	text   []byte
}

// Attr returns the value of the first attribute that has one of the names.
func (e *Element) Attr(names ...string) string {
	for _, name := range names {
		for _, a := range e.attrs {
			if a.Name.Local == name {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

// Attrs yields the name and value of each attribute.
func (e *Element) Attrs() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for _, a := range e.attrs {
			if !yield(a.Name.Local, strings.TrimSpace(a.Value)) {
				return
			}
		}
	}
}

// Text returns the element's own text.
func (e *Element) Text() string { return strings.TrimSpace(string(e.text)) }

// newDecoder reads text that is UTF-8 by now, whatever it declares. It expands
// no entity that the text defines, and fetches nothing.
func newDecoder(s string) *xml.Decoder {
	decoder := xml.NewDecoder(strings.NewReader(s))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	decoder.Entity = xml.HTMLEntity
	return decoder
}

// Outline returns the names of the first few elements of s, the root first.
func Outline(s string) ([]string, error) {
	const enough = 50
	var names []string
	decoder := newDecoder(s)
	for len(names) < enough {
		token, err := decoder.Token()
		if err != nil && len(names) > 0 {
			break // a fault is left to the reader
		} else if err != nil {
			return nil, invalid(decoder, err)
		}
		if start, ok := token.(xml.StartElement); ok {
			names = append(names, start.Name.Local)
		}
	}
	return names, nil
}

// Elements yields each element of s as it closes, so children come before
// their parent. It records faults in d and stops at the first.
func Elements(d *build.Draft, s string) iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		decoder := newDecoder(s)
		open, depth := &Element{}, 0
		for !d.Failed() {
			line, _ := decoder.InputPos()
			token, err := decoder.Token()
			if err != nil && !errors.Is(err, io.EOF) {
				d.Fail(invalid(decoder, err))
			}
			switch t := token.(type) {
			case nil:
				return
			case xml.StartElement:
				open = &Element{Name: t.Name.Local, Line: line, Parent: open, attrs: t.Attr}
				if depth++; depth > text.MaxDepth {
					d.Fail(text.TooDeep(line))
				}
			case xml.CharData:
				open.text = append(open.text, t...)
			case xml.EndElement:
				if !yield(open) {
					return
				}
				open, depth = open.Parent, depth-1
			}
		}
	}
}

func invalid(decoder *xml.Decoder, err error) error {
	line, _ := decoder.InputPos()
	reason := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		reason = syntax.Msg
	}
	return text.Errorf(line, "this is not valid XML: %s; mend the file or export it again", text.Quote(reason))
}
