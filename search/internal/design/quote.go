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
	perLoad []float64 // the part of the link's slope that comes from that stress
}

const (
	// linearShare is the share of a link's stress up to which its slope is good enough.
	linearShare = 0.1

	// convexity is how fast a link's slope grows with its load, for each order of
	// the norm. More would turn down good moves, and less waste estimates on bad ones.
	convexity = 0.3
)

func (l *layout) newQuoter() *quoter {
	return &quoter{layout: l, stress: make([]float64, len(l.tariffs)), perLoad: make([]float64, len(l.tariffs))}
}

// lift makes the quotes that follow those for a connection that leaves a candidate.
func (q *quoter) lift(e *estimate, connection int, choice int32) {
	for _, h := range q.present {
		q.stress[h.link] = 0
	}
	q.estimate, q.connection, q.present = e, connection, q.candidates[connection][choice].hops
	for hops := q.present; len(hops) > 0; {
		s := segment{hops: q.firstSegment(hops), urgency: e.traffic.urgency[connection]}
		q.strain(e, &s)
		perSum := q.perSum(e, &s)
		for _, h := range s.hops {
			q.stress[h.link], q.perLoad[h.link] = s.stress, perSum*e.fourthSlope(h.link)
		}
		hops = hops[len(s.hops):]
	}
}

// quote returns the cost of a candidate, or any value above limit if it is dearer.
// The connection pays for the load that it adds to other segments, and for the size
// that its own segments need.
func (q *quoter) quote(choice int32, limit float64) (cost float64) {
	e := q.estimate
	own := e.traffic.load[q.connection]
	for hops := q.candidates[q.connection][choice].hops; len(hops) > 0; {
		first, sum := q.firstSegment(hops), 0.0
		for _, h := range first {
			load, slope := e.load[h.link], e.perLoad[h.link]
			// The cost is convex in the load, so a slope understates what it costs to
			// come and overstates what it saves to go.
			bend := 1 + convexity*(1-q.ownShare)*q.order()*own/(load+own)
			if q.stress[h.link] > 0 {
				slope = max(slope-q.perLoad[h.link], 0) / bend
			} else {
				load, slope = load+own, slope*bend
			}
			sum, cost = sum+fourth(load), cost+own*slope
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

// raise returns the cost of putting a segment of this stress on a link.
func (q *quoter) raise(link int, stress float64) float64 {
	all, own := q.estimate.stress[link], q.stress[link]
	switch {
	case slices.Contains(q.free, link):
		return 0
	case own == 0 && slices.Contains(q.barred, link):
		return math.Inf(1)
	case stress+own < linearShare*all:
		return stress * q.estimate.perStress[link]
	}
	others := max(all-own, 0)
	return q.linkCost(link, others+stress) - q.linkCost(link, others)
}

// linkCost returns about what a link would cost with this stress in the state. The
// size follows the need by the state's share in it, and wholly once it is passed.
func (q *quoter) linkCost(link int, stress float64) float64 {
	e, t := q.estimate, &q.tariffs[link]
	need := q.need(e.traffic, stress, max(e.load[link], e.traffic.load[q.connection]))
	size, share := q.size[link], min(e.share[link], 1)
	cost, _ := t.cost(size - e.need[link] + need)
	passed, _ := t.cost(max(size, need))
	return share*cost + q.alone*(1-share)*passed
}
