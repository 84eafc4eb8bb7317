package ingress

import "context"

// A part is a set of nodes of a [network], described for each number k of the
// background that it might hold. It keeps the ratios of successive normalising
// constants G, because the constants themselves overflow. Nil is the empty set.
type part struct {
	rate []float64 // G(k−1)/G(k): cycles of the background per unit of time
	time []float64 // 1/rate
	stay []float64 // mean time of a cycle that the tagged source spends here

	// peaked says that no source is tagged and the rate hardly ever falls as k
	// rises. The background then has one likely way to divide between two such parts.
	peaked bool
}

func (n *network) newPart(peaked bool) *part {
	if n.used == len(n.parts) {
		n.parts = append(n.parts, &part{})
	}
	p := n.parts[n.used]
	n.used++
	size := n.background + 1
	*p = part{rate: resize(p.rate, size), time: resize(p.time, size), stay: resize(p.stay, size), peaked: peaked}
	p.rate[0] = 0
	return p
}

// elsewhere returns the infinite server of the idle sources, node 0.
func (n *network) elsewhere() *part {
	p := n.newPart(!n.tagged)
	for k := range p.rate {
		p.rate[k], p.time[k], p.stay[k] = float64(k)/n.away, n.away/float64(k), n.taggedAway
	}
	return p
}

// single returns the part that is one port.
func (n *network) single(of *port) *part {
	p, fastest := n.newPart(!n.tagged), 0.0
	for k := range p.rate {
		if k > 0 {
			p.rate[k], p.time[k] = of.service[k]/of.share, of.share/of.service[k]
		}
		fastest = max(fastest, p.rate[k])
		p.peaked = p.peaked && p.rate[k] >= 0.999*fastest
		if n.tagged {
			p.stay[k] = of.taggedShare * float64(k+1) / of.service[k+1]
		}
	}
	return p
}

// repeat joins copies of a part, by repeated squaring.
func (n *network) repeat(ctx context.Context, p *part, copies int) *part {
	if copies == 0 {
		return nil
	}
	half := n.repeat(ctx, p, copies/2)
	if copies%2 == 0 {
		return n.join(ctx, half, half)
	}
	return n.join(ctx, n.join(ctx, half, half), p)
}

// join returns the union of two parts, which is the convolution of their
// normalising constants. Once ctx is done the result means nothing.
func (n *network) join(ctx context.Context, a, b *part) *part {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	both := n.newPart(a.peaked && b.peaked)
	if both.peaked {
		n.convolvePeaked(ctx, a, b, both)
	} else {
		n.convolve(ctx, a, b, both)
	}
	n.grid.interpolate(both.rate)
	if n.tagged {
		n.grid.interpolate(both.stay)
	}
	for k, rate := range both.rate {
		both.time[k] = 1 / rate
	}
	n.work += 5 * float64(n.background)
	return both
}
