// Package graphml reads GraphML, as the Internet Topology Zoo, NetworkX and
// yEd write it. Nested graphs are flattened and ports are ignored.
package graphml

import (
	"cmp"

	"github.com/wavedim/wavedim/topology/formats/internal/attribute"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/xmlfile"
)

type reader struct {
	*attribute.Reader
	draft  *build.Draft
	names  map[string]string // of attributes, by the id of their key
	open   map[*xmlfile.Element]*item
	graphs int
}

// An item is what is known so far of a node or an edge that is still open.
type item struct {
	*attribute.Set
	isGroup bool
	arrows  attribute.Arrows
}

// Read reads the one graph in s.
func Read(d *build.Draft, s string) {
	r := reader{Reader: attribute.NewReader(d), draft: d, names: make(map[string]string), open: make(map[*xmlfile.Element]*item)}
	for e := range xmlfile.Elements(d, s) {
		r.read(e)
		delete(r.open, e)
	}
}

func (r *reader) read(e *xmlfile.Element) {
	d := r.draft
	switch e.Name {
	case "key":
		r.names[e.Attr("id")] = e.Attr("attr.name")
	case "default":
		r.setDefault(e.Parent, e.Text())
	case "data":
		if name := cmp.Or(r.names[e.Attr("key")], e.Attr("key")); e.Parent.Name == "node" || e.Parent.Name == "edge" {
			r.item(e).Put(name, e.Text())
		} else if e.Text() != "" {
			attribute.LeaveOfGraph(d, name, e.Text())
		}
	case "NodeLabel", "EdgeLabel", "Arrows":
		r.readDrawing(e)
	case "node":
		it := r.item(e)
		d.AddNode(r.Node(it.Set, build.Node{ID: e.Attr("id"), Group: it.isGroup || e.Attr("yfiles.foldertype") != "", Line: e.Line}))
	case "edge":
		l := build.Link{From: e.Attr("source"), To: e.Attr("target"), Key: e.Attr("id"), Line: e.Line}
		if directed(e) {
			r.item(e).arrows.Direct(d, &l)
		}
		d.AddLink(r.Link(r.item(e).Set, l))
	case "hyperedge":
		d.Failf(e.Line, "a hyperedge is not a fibre; replace it by edges between two nodes")
	case "graph":
		if e.Parent.Name == "node" {
			r.item(e).isGroup = true
		} else if r.graphs++; r.graphs > 1 {
			d.Failf(e.Line, "a second graph starts here; keep one graph in each file")
		}
	}
}

// readDrawing reads an element of yEd's.
func (r *reader) readDrawing(e *xmlfile.Element) {
	switch e.Name {
	case "NodeLabel":
		r.item(e).Put("name", e.Text())
	case "EdgeLabel":
		if e.Text() != "" {
			label := build.Item{Kind: "attribute", Name: e.Name, Where: "the links"}
			r.draft.OfNetwork.Leave(label, "give a length as a property of the edge, named km", sheet.IsQuantity(e.Text()))
		}
	default:
		head := func(end string) bool { return cmp.Or(e.Attr(end), "none") != "none" }
		r.item(e).arrows = attribute.Arrows{Drawn: true, AtSource: head("source"), AtTarget: head("target")}
	}
}

func (r *reader) setDefault(key *xmlfile.Element, value string) {
	name, domain := key.Attr("attr.name", "id"), cmp.Or(key.Attr("for"), "all")
	if domain == "node" || domain == "all" {
		r.Nodes.SetDefault(name, value)
	}
	if domain == "edge" || domain == "all" {
		r.Edges.SetDefault(name, value)
	}
}

// item returns the node or edge that e is, or is in.
func (r *reader) item(e *xmlfile.Element) *item {
	for e.Name != "node" && e.Name != "edge" && e.Parent != nil {
		e = e.Parent
	}
	if r.open[e] == nil {
		kind := r.Nodes
		if e.Name == "edge" {
			kind = r.Edges
		}
		r.open[e] = &item{Set: kind.NewSet()}
	}
	return r.open[e]
}

func directed(edge *xmlfile.Element) bool {
	if own := edge.Attr("directed"); own != "" {
		return own == "true" || own == "1"
	}
	return edge.Parent.Attr("edgedefault") == "directed"
}
