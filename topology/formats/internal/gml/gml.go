// Package gml reads the Graph Modelling Language (Himsolt), as the Internet
// Topology Zoo, NetworkX and yEd write it.
package gml

import (
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/attribute"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
)

var signature = regexp.MustCompile(`(?im)^([^#\n]*\s)?graph\s*\[`)

// Is reports whether head is the start of a GML file.
func Is(head string) bool { return signature.MatchString(head) }

// listStart is the first value that NetworkX writes for a list of one.
const listStart = "_networkx_list_start"

// Read reads the one graph in s.
func Read(d *build.Draft, s string) {
	p := &parser{draft: d, rest: s, line: 1}
	graphs, byYEd := 0, false
	p.list(func(key string, v value) {
		if key == "creator" {
			byYEd = strings.HasPrefix(v.text, "yFiles")
		}
		if key != "graph" || !v.isList {
			return
		}
		if graphs++; graphs > 1 {
			d.Failf(v.line, "a second graph starts here; keep one graph in each file")
		}
		readGraph(p, byYEd)
	})
}

func readGraph(p *parser, byYEd bool) {
	var (
		d, reader = p.draft, attribute.NewReader(p.draft)
		directed  bool
		arrows    []attribute.Arrows // of each link
	)
	p.list(func(key string, v value) {
		switch {
		case key == "directed":
			directed = isTrue(v)
		case key == "node" && v.isList:
			it := readItem(p, reader.Nodes, true)
			d.AddNode(reader.Node(it.Set, build.Node{ID: it.id, Group: it.isGroup, Line: v.line}))
		case key == "edge" && v.isList:
			it := readItem(p, reader.Edges, false)
			it.arrows.Drawn = it.arrows.Drawn && byYEd // which alone leaves out the key of a missing arrowhead
			d.AddLink(reader.Link(it.Set, build.Link{From: it.source, To: it.target, Key: it.id, Line: v.line}))
			arrows = append(arrows, it.arrows)
		case key != "multigraph":
			attribute.LeaveOfGraph(d, v.key, p.flatten(v))
		}
	})
	if directed && !d.Failed() { // the key may follow the edges
		for i := range d.Links {
			arrows[i].Direct(d, &d.Links[i])
		}
	}
}

func isTrue(v value) bool { return v.text == "1" || strings.EqualFold(v.text, "true") }

// An item is a node or an edge.
type item struct {
	*attribute.Set
	id, source, target string
	isGroup            bool
	arrows             attribute.Arrows
}

func readItem(p *parser, kind *attribute.Kind, isNode bool) *item {
	it, listed := &item{Set: kind.NewSet()}, ""
	p.list(func(key string, v value) {
		switch {
		case key == "id":
			it.id = v.text
		case key == "source" && !isNode:
			it.source = v.text
		case key == "target" && !isNode:
			it.target = v.text
		case key == "isgroup":
			it.isGroup = isTrue(v)
		case key == "gid":
		case v.text == listStart:
			listed = key
		case key == "graphics" && v.isList:
			it.readGraphics(p, isNode)
		case v.isList || key == listed:
			it.PutList(v.key, p.flatten(v))
		default:
			it.Put(v.key, v.text)
		}
	})
	return it
}

func (it *item) readGraphics(p *parser, isNode bool) {
	it.arrows.Drawn = true
	p.list(func(key string, v value) {
		switch head := v.text != "none"; {
		case isNode:
			it.PutDrawn(key, v.text)
		case key == "sourcearrow":
			it.arrows.AtSource = head
		case key == "targetarrow":
			it.arrows.AtTarget = head
		case key == "arrow":
			it.arrows.AtSource, it.arrows.AtTarget = v.text == "first" || v.text == "both", v.text == "last" || v.text == "both"
		}
	})
}
