package design

import (
	"math"
	"slices"
)

// A quoter tells from the slopes of an estimate about what it would cost to put one
// connection on a candidate. A quote takes a hundredth of the time of a new
// estimate, and nearly all candidates can be turned down on it.
type quoter struct {
	*layout
	estimate   *estimate
	connection int

	// alone is the share that this state bears of enlarging a link which it does
	// not yet decide. It is below 1 if other states would do so together with it.
	alone float64

	// While a link is being cleared or opened, these links take no new routes, or
	// grow for nothing.
	barred, free []int

	// What the connection adds to each link on its present candidate.
	present []hop
	stress  []float64 // 0 off that candidate
	tierOn  []int
	perLoad []float64 // the part of the link's slope that comes from its own stress
}

const (
	// linearShare is the share of a link's stress up to which its slope is good enough.
	linearShare = 0.1

	// convexity is how fast a link's slope grows with its load, for each order of
	// the norm. More would turn down good moves, and less waste estimates on bad ones.
	convexity = 0.3
)

func (l *layout) newQuoter() *quoter {
	return &quoter{layout: l, stress: make([]float64, len(l.tariffs)), tierOn: make([]int, len(l.tariffs)), perLoad: make([]float64, len(l.tariffs))}
}

// lift makes the quotes that follow those for a connection that leaves a candidate.
func (q *quoter) lift(e *estimate, connection int, choice int32) {
	for _, h := range q.present {
		q.stress[h.link] = 0
	}
	q.estimate, q.connection, q.present = e, connection, q.candidates[connection][choice].hops
	for hops := q.present; len(hops) > 0; {
		first, tier := q.firstSegment(hops)
		var sum, perStress float64
		for _, h := range first {
			sum, perStress = sum+power(e.met[int(h.link)*q.tiers+tier], 2), perStress+e.perStress[h.link]
		}
		stress := power(e.traffic.urgency[connection]*sum, q.sharpness)
		perSum := perStress * q.order() * stress / sum
		for _, h := range first {
			met := e.met[int(h.link)*q.tiers+tier]
			q.stress[h.link], q.tierOn[h.link], q.perLoad[h.link] = stress, tier, perSum*4*met*met*met
		}
		hops = hops[len(first):]
	}
}

// quote returns the cost of a candidate, or any value above limit if it is dearer.
// The connection pays for the load that it adds to other segments, and for the size
// that its own segments need.
func (q *quoter) quote(choice int32, limit float64) (cost float64) {
	e := q.estimate
	load := e.traffic.load[q.connection]
	for hops := q.candidates[q.connection][choice].hops; len(hops) > 0; {
		first, tier := q.firstSegment(hops)
		sum := 0.0
		for _, h := range first {
			cell := int(h.link)*q.tiers + tier
			met, slope := e.met[cell], e.perLoad[cell]
			// The cost is convex in the load, so a slope understates what it costs to
			// come and overstates what it saves to go.
			bend := 1 + convexity*q.order()*load/(met+load)
			if q.stress[h.link] > 0 {
				met -= load * q.met(q.tierOn[h.link]-tier)
				slope = max(slope-q.perLoad[h.link]*q.met(tier-q.tierOn[h.link]), 0) / bend
			} else {
				slope *= bend
			}
			sum, cost = sum+power(met+load, 2), cost+load*slope
		}
		stress := power(e.traffic.urgency[q.connection]*sum, q.sharpness)
		q.work += quoteWork * float64(len(first))
		for _, h := range first {
			if cost > limit {
				return math.Inf(1)
			}
			cost += q.raise(int(h.link), stress)
		}
		hops = hops[len(first):]
	}
	return cost
}

// met returns the share of a load that is met so many tiers further down.
func (q *quoter) met(down int) float64 {
	share := 1.0
	for range down {
		share *= q.overflow
	}
	return share
}

// raise returns the cost of putting a segment of this stress on a link.
func (q *quoter) raise(link int, stress float64) float64 {
	if slices.Contains(q.free, link) {
		return 0
	}
	if slices.Contains(q.barred, link) && q.stress[link] == 0 {
		return math.Inf(1)
	}
	all, own := q.estimate.stress[link], q.stress[link]
	if stress+own < linearShare*all {
		return stress * q.estimate.perStress[link]
	}
	others := max(all-own, 0)
	return q.linkCost(link, others+stress) - q.linkCost(link, others)
}

// linkCost returns about what a link would cost with this stress in the state. The
// size follows the need by the state's share in it, and wholly once it is passed.
func (q *quoter) linkCost(link int, stress float64) float64 {
	e, t := q.estimate, &q.tariffs[link]
	need, _ := e.traffic.need(q.pressure(stress))
	size, share := q.size[link], min(e.share[link], 1)
	cost, _ := t.cost(size - e.need[link] + need)
	passed, _ := t.cost(max(size, need))
	return share*cost + q.alone*(1-share)*passed
}
