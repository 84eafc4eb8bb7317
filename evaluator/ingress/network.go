package ingress

import (
	"context"
	"slices"
)

// A network is the product-form network that stands in for a subswitch. It has
// alike background sources, perhaps a tagged source, and for each port a server
// whose rate depends on the number of sources there.
type network struct {
	background int
	tagged     bool
	ports      []port

	// Mean times of a cycle that are spent idle or at ports where nobody waits.
	away, taggedAway float64

	grid  grid
	parts []*part // scratch, of which the first used are taken
	used  int
	odds  [2][]float64
	work  float64
}

// A port stands for a group of alike ports.
type port struct {
	copies, servers int
	retryRate       float64 // ω
	background      int
	tagged          bool

	share, taggedShare     float64 // q
	lengths, taggedLengths lengths
	service                []float64 // μ(n), with n sources at the port

	// Arrival rates by the number of the background at the port: λ(n) of the background
	// while the tagged source is elsewhere and while it is here, and of that source.
	arrivals, arrivalsBeside, taggedArrivals []float64
}

func (n *network) reset(sources, ports int, tagged bool) {
	n.background, n.tagged, n.away, n.used = sources, tagged, 0, 0
	if tagged {
		n.background--
	}
	n.grid.reset(n.background)
	n.ports, n.odds = resize(n.ports, ports), [2][]float64{resize(n.odds[0], sources+1), resize(n.odds[1], sources+1)}
	for i := range n.ports {
		p := &n.ports[i]
		p.background, p.tagged = n.background, tagged
		for _, rates := range []*[]float64{&p.service, &p.arrivals, &p.arrivalsBeside, &p.taggedArrivals} {
			*rates = resize(*rates, sources+1)
			clear(*rates)
		}
	}
}

// findArrivals works out each port's arrival rates from the throughput of the
// network without it (step 2.1 of section 5.2). Products from both ends of the
// list make that about three joins for each group of ports.
func (n *network) findArrivals(ctx context.Context) error {
	siblings := make([]*part, len(n.ports)) // all but one port of a group
	groups := make([]*part, len(n.ports))
	after := make([]*part, len(n.ports)) // all later groups
	for i := len(n.ports) - 1; i >= 0; i-- {
		one := n.single(&n.ports[i])
		siblings[i] = n.repeat(ctx, one, n.ports[i].copies-1)
		if len(n.ports) > 1 {
			groups[i] = n.join(ctx, siblings[i], one)
		}
		if i > 0 {
			after[i-1] = n.join(ctx, after[i], groups[i])
		}
	}
	before := n.elsewhere()
	for i := range n.ports {
		n.ports[i].setArrivals(n.join(ctx, n.join(ctx, before, siblings[i]), after[i]))
		if i+1 < len(n.ports) {
			before = n.join(ctx, before, groups[i])
		}
	}
	return ctx.Err()
}

// setArrivals takes the rates from the rest of the network. A tagged source
// that is out there changes the normalising constant by the factor rest.stay.
func (p *port) setArrivals(rest *part) {
	for here := range p.background + 1 {
		out := p.background - here
		p.arrivals[here] = p.share * rest.rate[out]
		if !p.tagged {
			continue
		}
		p.arrivalsBeside[here] = p.arrivals[here]
		p.taggedArrivals[here] = p.taggedShare / rest.stay[out]
		if out > 0 {
			p.arrivals[here] *= rest.stay[out-1] / rest.stay[out]
		}
	}
}

// resize returns n items, in the storage of items if they fit. Items that were
// ever there keep their content.
func resize[T any](items []T, n int) []T {
	items = items[:cap(items)]
	return slices.Grow(items, max(n-len(items), 0))[:n]
}
