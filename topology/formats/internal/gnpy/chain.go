package gnpy

import "github.com/wavedim/wavedim/topology/formats/internal/build"

// A chainLength sums the spans of a link. A span may be 0 km long, as at a splice.
type chainLength struct {
	km      float64
	partial bool // some span has no stated length
}

func (c *chainLength) add(d *build.Draft, line int, km float64, missing bool) {
	if km < 0 {
		d.Failf(line, "a fibre is %g km long; give a length above 0", km)
	}
	c.km, c.partial = c.km+km, c.partial || missing
}

func (c *chainLength) link(from, to string, line int) build.Link {
	return build.Link{From: from, To: to, OneWay: true, Km: c.km, Partial: c.partial, Line: line}
}

// unplaceDefaults keeps lengths from being measured from the position 0, 0,
// which GNPy gives a site that has none.
func unplaceDefaults(d *build.Draft) {
	for _, l := range d.Links {
		for _, id := range []string{l.From, l.To} {
			if i, ok := d.Lookup(id); ok && d.Nodes[i].AtZero() && (l.Km == 0 || l.Partial) {
				d.Nodes[i].Placed = build.Nowhere
			}
		}
	}
}
