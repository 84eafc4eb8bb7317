package libpe

import "github.com/wavedim/wavedim/evaluator/teletraffic"

// The paper's equations make the traffic that overflows each layer too smooth.
// The error grows with the number of layers that fill, until a link is said to
// carry more calls than it has wavelengths.
//
// Whatever happens elsewhere, a link loses no less of its traffic than it would
// alone, which Engset's formula gives. Where the equations lose less than that,
// the calls that they carry over the link are thinned to make up the difference.
// Results that keep to the bound are left as they are.

// The equations are out of their range if the bound more than doubles a value,
// and makes it large enough to bear on the connection's target.
const (
	outOfRangeFactor = 2
	shareOfTarget    = 0.1
)

// A bound holds the values of a network to what each link alone must lose.
type bound struct {
	net   *network
	links []linkLoss
}

// A linkLoss counts in calls in progress.
type linkLoss struct {
	offered float64

	// Alike sources with at most the mean and the variance of the real ones.
	load    float64
	sources int

	wavelengths int32   // that any of its connections can use
	lost        float64 // by the equations
	thinning    float64 // the share of the rest that must be lost too
}

func newBound(net *network) *bound {
	b := &bound{net: net, links: make([]linkLoss, len(net.links))}
	squares := make([]float64, len(net.links))
	for _, c := range net.connections {
		for _, link := range c.route {
			b.links[link].offered += c.sources * c.load
			squares[link] += c.sources * c.load * c.load
		}
	}
	const rounding = 1 + 1e-9 // so that alike sources keep their number
	for i := range b.links {
		l := &b.links[i]
		l.load = squares[i] / l.offered
		l.sources = int(l.offered / l.load * rounding)
	}
	return b
}

// shortfall returns the share by which blocking cuts a source's calls in progress.
// It is less than the blocking, since a blocked source comes back sooner.
func shortfall(load, blocking float64) float64 { return blocking * (1 - load) / (1 - load*blocking) }

// apply raises the blocking where it must, given the wavelengths that each
// connection can use. It reports whether the equations were out of their range.
func (b *bound) apply(reach []int32, blocking []float64) (outOfRange bool) {
	if !b.findThinning(reach, blocking) {
		return false
	}
	for i := range b.net.connections {
		c, thinning := &b.net.connections[i], 0.0
		for _, link := range c.route {
			thinning = max(thinning, b.links[link].thinning)
		}
		if thinning <= negligible {
			continue
		}
		lost := shortfall(c.load, blocking[i])
		lost += (1 - lost) * thinning
		raised := min(lost/(1-c.load+c.load*lost), 1) // the inverse of shortfall
		outOfRange = outOfRange || raised > outOfRangeFactor*blocking[i] && raised > shareOfTarget*c.target
		blocking[i] = raised
	}
	return outOfRange
}

// findThinning reports whether any link loses too little.
func (b *bound) findThinning(reach []int32, blocking []float64) (found bool) {
	for i := range b.links {
		l := &b.links[i]
		l.wavelengths, l.lost, l.thinning = 0, 0, 0
	}
	for i := range b.net.connections {
		c := &b.net.connections[i]
		lost := c.sources * c.load * shortfall(c.load, blocking[i])
		for _, link := range c.route {
			l := &b.links[link]
			l.wavelengths, l.lost = max(l.wavelengths, reach[i]), l.lost+lost
		}
	}
	for i := range b.links {
		l := &b.links[i]
		least := l.offered * shortfall(l.load, teletraffic.Engset(l.load, l.sources, int(l.wavelengths)))
		if least > l.lost && l.offered > l.lost {
			l.thinning, found = (least-l.lost)/(l.offered-l.lost), true
		}
	}
	return found
}
