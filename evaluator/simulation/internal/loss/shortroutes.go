package loss

import (
	"math/bits"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// shortRun is the fast loop for processors without the assembly, and has the same
// results. It serves only short routes, and stops before any other event.
func (c *chain) shortRun(events int, rng *random.Source, counts *counts) (left, requests int) {
	n := c.network
	groups, cells, records, active := n.fastLoop.groups, n.cells, c.records, n.active
	state, calls, pace, arrivals := *rng, c.calls, n.rates.pace, n.rates.arrivals
	for left = events; left > 0; left-- {
		next, r := state.Next()
		chosen, _ := bits.Mul64(r, pace+uint64(calls)<<32)
		if call := int(chosen >> 32); call < calls {
			g := &groups[records[call*n.recordSize]]
			if !g.short {
				break
			}
			if uint32(r) <= g.departure {
				g.flip(cells, int(records[2*call+1]))
				active[g.demand]--
				calls--
				records[2*call], records[2*call+1] = records[2*calls], records[2*calls+1]
			}
		} else if source := arrivals.Pick(uint32(r)); groups[source].rank >= active[groups[source].demand] {
			g := &groups[source]
			w := g.find(cells, n.order, luck(r).next())
			if w < 0 {
				break
			}
			g.flip(cells, w)
			records[2*calls], records[2*calls+1] = int32(source), int32(w)
			active[g.demand]++
			counts.admitted[g.demand]++
			calls, requests = calls+1, requests+1
		}
		state = next
	}
	*rng, c.calls = state, calls
	return left, requests
}

// find returns the wavelength for a call, or -1 if the route is not short, has no
// room, or would set off an alarm.
func (g *linkGroup) find(cells []uint64, order order, luck luck) int {
	if !g.short {
		return -1
	}
	a, b, c, d := int(g.cells[0]), int(g.cells[1]), int(g.cells[2]), int(g.cells[3])
	low := cells[a] & cells[b] & cells[c] & cells[d]
	if w := bits.TrailingZeros64(low); order == lowestFirst && w < int(g.lowAlarm) {
		return w
	}
	open := [fastWords]uint64{low, cells[a+1] & cells[b+1] & cells[c+1] & cells[d+1]}
	w := order.choose(open[:], luck)
	if order == lowestFirst && w >= int(g.alarm) || order == highestFirst && w < 64*fastWords-int(g.alarm) {
		return -1
	}
	return w
}

// flip takes or frees wavelength w.
func (g *linkGroup) flip(cells []uint64, w int) {
	cells, bit := cells[w>>6:], uint64(1)<<(w&63)
	a, b, c, d := &cells[g.cells[0]], &cells[g.cells[1]], &cells[g.cells[2]], &cells[g.cells[3]]
	*a, *b, *c, *d = *a^bit, *b^bit, *c^bit, *d^bit
}
