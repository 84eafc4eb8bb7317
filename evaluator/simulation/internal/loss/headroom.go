package loss

import (
	"math"
	"math/bits"
)

// reserveWeight is how many ordinary open wavelengths one in reserve is worth; see
// [order.reserve]. Gaps among the busy wavelengths come and go within a fraction
// of a holding time, while the reserve shrinks only when some call finds no gap.
var reserveWeight = 3

// headroom measures how far a demand is from blocking, and is 0 only if it is
// blocked. It counts the wavelengths that the demand could use, or with pooled
// links the calls that would fit.
func (n *network) headroom(demand int) (total int) {
	d := &n.demands[demand]
	if n.simple && n.words == 1 && !n.pooled {
		open := [1]uint64{n.common(n.cells, d.links, d.size, 0)}
		return bits.OnesCount64(open[0]) + (reserveWeight-1)*n.order.reserve(open[:], d.reach)
	}
	for _, r := range d.routes {
		if n.pooled {
			total += leastFree(n.cells, r[0]) / d.units
			continue
		}
		least := math.MaxInt
		for _, segment := range r {
			open, count := n.open[:n.decisiveWords], 0
			for k := range open {
				open[k] = n.common(n.cells, segment, d.size, k)
				count += bits.OnesCount64(open[k])
			}
			least = min(least, count+(reserveWeight-1)*n.order.reserve(open, n.reach(segment)))
		}
		total += least
	}
	return total
}
