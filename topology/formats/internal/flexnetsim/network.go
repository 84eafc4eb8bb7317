// Package flexnetsim reads the network and routes files of Flex Net Sim
// (Bórquez-Paredes and others).
package flexnetsim

import (
	"github.com/wavedim/wavedim/topology/formats/internal/attribute"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
)

// Is reports whether root is a network file.
func Is(root jsonfile.Value) bool { return root.Get("links").At(0).Get("src", "dst").Exists() }

// Read reads a network file. Each frequency slot counts as a wavelength.
func Read(d *build.Draft, root jsonfile.Value) {
	reader := attribute.NewReader(d)
	for node := range root.Get("nodes").Elements() {
		n := build.Node{ID: node.Get("id").String(), Line: node.Line()}
		if d.AddNode(reader.Node(reader.Nodes.OfJSON(node, "id"), n)); d.Failed() {
			return
		}
	}
	d.SortNumbered() // a routes file knows only the ids
	var pooled build.Tally
	for link := range root.Get("links").Elements() {
		l := build.Link{From: link.Get("src").String(), To: link.Get("dst").String(), OneWay: true, Line: link.Line()}
		var s spectrum
		s.add(d, l.Line, link.Get("slots"))
		for fibre := range link.Get("fibers").Elements() {
			s.add(d, l.Line, fibre.Get("slots"))
		}
		if s.parts > 1 {
			pooled.Pair(l.Line, l.From, l.To)
		}
		l.Capacity, l.HasCapacity = d.Count(l.Line, "the sum of slots", float64(s.slots), 0), s.parts > 0
		if l.HasCapacity {
			reader.Edges.Use("slots", vocabulary.Wavelengths.String())
		}
		if d.AddLink(reader.Link(reader.Edges.OfJSON(link, "src dst slots fibers"), l)); d.Failed() {
			return
		}
	}
	attribute.LeaveJSON(d, root, "nodes links")
	d.Report(pooled, "the slots of several bands, cores, modes or fibres were added into one capacity")
}

// A spectrum is the sum of the slots of a link.
type spectrum struct{ slots, parts int64 }

// add takes a number, or numbers by band, core and mode.
func (s *spectrum) add(d *build.Draft, line int, slots jsonfile.Value) {
	if slots.Exists() && !slots.IsNested() {
		s.slots += int64(d.Count(line, "slots", d.Number(line, "slots", slots.String()), 0))
		s.parts++
	}
	for _, band := range slots.Members() {
		s.add(d, line, band)
	}
	for part := range slots.Elements() {
		s.add(d, line, part)
	}
}
