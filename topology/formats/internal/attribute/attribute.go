// Package attribute reads the attributes that general graph formats leave to
// their users. It looks their names up in the vocabulary that tables use, and
// accounts for those that it does not read.
package attribute

import (
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Reader reads the nodes and edges of one graph.
type Reader struct {
	Nodes, Edges *Kind
	draft        *build.Draft
	record       record.Record
}

// NewReader returns a reader that adds to d.
func NewReader(d *build.Draft) *Reader {
	return &Reader{
		Nodes: newKind(d, "the nodes", vocabulary.Nodes), Edges: newKind(d, "the links", vocabulary.Links),
		draft: d, record: record.Record{Draft: d, Account: &d.OfNetwork, Number: d.Number},
	}
}

// A Set holds the attributes of one node or edge.
type Set struct {
	kind   *Kind
	values []value
	drawn  bool // its x and y are those of a drawing
}

type value struct {
	*name
	text string
}

// Put adds an attribute.
func (s *Set) Put(name, content string) {
	n := s.kind.lookup(name)
	if content = strings.TrimSpace(content); content == "" || n.Field != vocabulary.Label && sheet.IsMissing(content) {
		return
	}
	switch {
	case n.Field == vocabulary.None:
		s.kind.leave(n, content)
	case n.Field.IsNumber() && !n.isUsual() && !sheet.IsQuantity(content):
		s.kind.account.Refuse(n.Item, "it is not a number")
	case n.Field.IsYesOrNo() && !isYesOrNo(content):
		s.kind.account.Refuse(n.Item, "it is neither yes nor no")
	default:
		s.values = append(s.values, value{n, content})
	}
}

func isYesOrNo(content string) bool {
	_, ok := vocabulary.YesOrNo(content)
	return ok
}

// PutList adds an attribute whose value is a list or has parts, given as text.
// Only a position and the shared-risk groups may be one.
func (s *Set) PutList(name, content string) {
	switch n := s.kind.lookup(name); {
	case n.Field == vocabulary.Position, n.Field == vocabulary.Risks:
		s.Put(name, content)
	case strings.Trim(content, "[]{}() ") == "":
	case n.Field.IsNumber():
		s.kind.account.Refuse(n.Item, severalValues)
	case strings.ContainsAny(content, "0123456789"):
		s.kind.leave(n, "1") // as any number would be
	default:
		s.kind.leave(n, content)
	}
}

const severalValues = "it is a list, where one number is needed"

// PutDrawn adds an attribute of how a node is drawn.
func (s *Set) PutDrawn(name, content string) {
	if name == "x" || name == "y" {
		s.Put(name, content)
		s.drawn = true
	}
}

// fill puts the value that ranks highest for each field into the record. An
// element's own values outrank all defaults.
func (r *Reader) fill(s *Set, line int) {
	cells := &r.record.Cells
	clear(cells[:])
	r.record.Line = line
	var chosen [vocabulary.NumFields]*name
	for _, v := range s.single() {
		if best := chosen[v.Field]; v.Field != vocabulary.UnitOf && (best == nil || v.Rank >= best.Rank) {
			chosen[v.Field], cells[v.Field] = v.name, record.Cell{Column: &v.Column, Text: v.text}
		}
	}
	for _, v := range s.kind.defaults {
		if v.Field != vocabulary.UnitOf && chosen[v.Field] == nil {
			chosen[v.Field], cells[v.Field] = v.name, record.Cell{Column: &v.Column, Text: v.text}
		}
	}
	for i, values := range [][]value{s.kind.defaults, s.values} {
		for _, v := range values {
			switch best := chosen[v.Field]; {
			case v.Field == vocabulary.UnitOf && (v.Of != vocabulary.None || !vocabulary.IsBitRate(v.text)):
				cells[max(v.Of, vocabulary.Length)].Unit = v.text
				s.kind.use(v.name)
			case best == v.name:
				s.kind.use(v.name)
			case best != nil && i == 0: // a default that was not needed
			case best != nil:
				s.kind.outrank(v.name, best)
			default:
				s.kind.leave(v.name, v.text)
			}
		}
	}
}

// single returns the values without those whose name is repeated, which is how
// GML writes a list. The two numbers of a position are joined, as are risk groups.
func (s *Set) single() []value {
	single := s.values[:0]
	for _, v := range s.values {
		switch v.seen++; {
		case v.seen > 1 && v.Field == vocabulary.Position:
			v.first += " " + v.text
		case v.seen > 1 && v.Field == vocabulary.Risks:
			v.first += ";" + v.text
		case v.seen > 1 && v.Field.IsNumber() && v.text != v.first:
			v.varies = true
		default:
			v.first = v.text
		}
	}
	for _, v := range s.values {
		if v.varies {
			s.kind.account.Refuse(v.Item, severalValues)
		} else if v.seen > 0 {
			single = append(single, value{v.name, v.first})
		}
		v.seen, v.varies = 0, false
	}
	s.values = single
	return single
}

// Node returns n with the attributes of s.
func (r *Reader) Node(s *Set, n build.Node) build.Node {
	r.fill(s, n.Line)
	if s.drawn {
		return r.record.Node(n, build.OnDrawing)
	}
	return r.record.Node(n, build.Unlabelled)
}

// Link returns l with the attributes of s. An edge's id only tells it from
// others: tools make up ids such as "e0", which would be poor names in a plan.
func (r *Reader) Link(s *Set, l build.Link) build.Link {
	r.fill(s, l.Line)
	if id := r.record.Cells[vocabulary.ID].Text; id != "" {
		l.Key = text.Name(id)
	}
	return r.record.Link(l)
}
