package build

import (
	"math"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/internal/globe"
)

// measure fills in missing lengths from geographic coordinates.
func (d *Draft) measure(nodes []topology.Node, f Fibres) {
	var estimated, missing, partial, drawn Tally
	for i := range f.Links {
		l, stated := &f.Links[i], d.Links[f.Origin[i]]
		a, b := nodes[l.From], nodes[l.To]
		switch straight, placed := globe.Distance(a.Position, b.Position); {
		case l.Km > 0 && stated.Partial:
			l.Km = max(l.Km, straight)
			partial.Pair(stated.Line, a.Name, b.Name)
		case l.Km > 0:
		case stated.DrawnKm > 0:
			l.Km = stated.DrawnKm
			drawn.Pair(0, a.Name, b.Name)
		case placed:
			l.Km = straight
			estimated.Pair(0, a.Name, b.Name)
		default:
			missing.Pair(0, a.Name, b.Name)
		}
	}
	if d.lengthUnit != "" && !d.usedLengthUnit {
		d.Warnf("the unit of length %s was not used, as it applies to no length in this file", d.lengthUnit)
	}
	d.Report(partial, "links with a span of no stated length were given the sum of their other spans, "+
		"or the great-circle distance if that is more; real fibre is longer")
	if drawn.count > 0 {
		d.Warnf("%d of %d one-way links have no length and were measured along their lines on the map", drawn.count, len(f.Links))
	}
	if estimated.count > 0 {
		d.Warnf("%d of %d one-way links have no length and were given the great-circle distance between their nodes; real fibre is longer",
			estimated.count, len(f.Links))
	}
	if missing.count < len(f.Links) {
		d.Report(missing, "some links have neither a length nor geographic coordinates at both ends")
	}
}

// A Point is a longitude and a latitude, or a place on a drawing.
type Point struct{ X, Y float64 }

// OnEarth reports whether p can be a longitude and a latitude.
func (p Point) OnEarth() bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }

// Along returns the length of a line, or 0 if it is not on Earth.
func Along(line []Point) (km float64) {
	for i, p := range line {
		if !p.OnEarth() {
			return 0
		}
		if i > 0 {
			km += globe.Arc(line[i-1].X, line[i-1].Y, p.X, p.Y)
		}
	}
	return min(math.Round(km*1000)/1000, maxKm) // to the metre, so that every processor agrees
}
