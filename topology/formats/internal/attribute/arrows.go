package attribute

import "github.com/wavedim/wavedim/topology/formats/internal/build"

// Arrows are the arrowheads of an edge. yEd saves every graph as directed, so
// it is the drawing that shows what its author meant.
type Arrows struct {
	Drawn              bool // the file says how the edge is drawn
	AtSource, AtTarget bool
}

// Direct gives its direction to a link of a directed graph.
func (a Arrows) Direct(d *build.Draft, l *build.Link) {
	if l.OneWay = !a.Drawn || a.AtSource != a.AtTarget; !a.Drawn {
		return
	}
	d.OfNetwork.Use(build.Item{Kind: "attribute", Name: "arrows", Where: "the links"}, "one arrowhead is a one-way link, and none or two a pair")
	if a.AtSource && !a.AtTarget {
		l.From, l.To = l.To, l.From
	}
}
