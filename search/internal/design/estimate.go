package design

// The estimate of what a link needs in one state.
//
// A call keeps one wavelength along each segment of its route, so every link of
// the segment adds to its difficulty. The segment acts like one link whose load is
// the 4-norm of the loads along it, and a link needs what its neediest segment
// does. Pooled links are segments of one hop.
//
// Under last-fit the calls on large links keep out of the way of those that cross
// small ones. A link then needs something between that and what its own load does.
//
// The neediest segment is taken softly, as a high norm over the link's segments.
// That gives credit for each step towards relieving a link, and makes the estimate
// smooth enough to have slopes.

// leastLoad keeps a connection without traffic in view, as it needs a wavelength too.
const leastLoad = 1e-3

// An estimate holds what the links need in one state, and the slopes of the cost.
// All but the segments are by link.
type estimate struct {
	traffic  *traffic
	segments []segment

	load   []float64
	stress []float64 // the sum over its segments
	need   []float64 // in units

	// The slopes are valid after [layout.price].
	share              []float64 // of the link's size, with respect to this need
	perStress, perLoad []float64 // of the cost
}

type segment struct {
	hops    []hop
	urgency float64 // its connection's
	sum     float64 // of the fourth powers of the loads along it
	stress  float64 // that sum times the urgency, raised to the order of the norm
}

func (l *layout) newEstimate() *estimate {
	byLink := func() []float64 { return make([]float64, len(l.tariffs)) }
	return &estimate{load: byLink(), stress: byLink(), need: byLink(), share: byLink(), perStress: byLink(), perLoad: byLink()}
}

// firstSegment returns the hops up to the first converter.
func (l *layout) firstSegment(hops []hop) []hop {
	for k := 0; ; k++ {
		if l.converts[hops[k].node] {
			return hops[:k+1]
		}
	}
}

// estimate fills in e for one state, in time linear in the hops of its routes.
func (l *layout) estimate(e *estimate, condition, period int) {
	t := &l.conditions[condition].traffic[period]
	e.traffic, e.segments = t, e.segments[:0]
	for link := range e.load {
		e.load[link], e.stress[link] = leastLoad, 0
	}
	for c, choice := range l.chosen[condition] {
		if choice == cutOff {
			continue
		}
		hops, start := l.candidates[c][choice].hops, 0
		for k, h := range hops {
			if e.load[h.link] += t.load[c]; l.converts[h.node] {
				e.segments, start = append(e.segments, segment{hops: hops[start : k+1], urgency: t.urgency[c]}), k+1
			}
		}
		l.work += hopWork * float64(len(hops))
	}
	for i := range e.segments {
		s := &e.segments[i]
		l.strain(e, s)
		for _, h := range s.hops {
			e.stress[h.link] += s.stress
		}
	}
	for link, stress := range e.stress {
		e.need[link] = l.need(t, stress, e.load[link])
	}
	l.work += linkWork*float64(len(e.need)) + segmentWork*float64(len(e.segments))
}

// strain works out a segment's stress from the loads.
func (l *layout) strain(e *estimate, s *segment) {
	sum := 0.0
	for _, h := range s.hops {
		sum += fourth(e.load[h.link])
	}
	s.sum, s.stress = sum, power(s.urgency*sum, l.sharpness)
}

func fourth(x float64) float64 { return x * x * (x * x) }

// need returns the units that a link of this stress and load needs.
func (l *layout) need(t *traffic, stress, load float64) float64 {
	need, _ := t.need(l.pressure(stress))
	if stress == 0 || l.ownShare == 0 {
		return need
	}
	own, _ := t.need(load)
	return need + l.ownShare*(own-need)
}

// order returns the power to which a segment's sum is raised.
func (l *layout) order() float64 { return float64(int(1) << l.sharpness) }

// pressure returns the load of a link's neediest segment, given the link's stress.
func (l *layout) pressure(stress float64) float64 { return root(stress, l.sharpness+2) }

// price fills in the slopes of an estimate, given the present sizes of the links.
// It applies the chain rule to the steps of [layout.estimate], last step first.
func (l *layout) price(e *estimate) {
	for link, stress := range e.stress {
		e.share[link], e.perStress[link], e.perLoad[link] = 0, 0, 0
		size, need := l.size[link], e.need[link]
		if stress == 0 || size == 0 {
			continue
		}
		e.share[link] = power(min(need/size, 1), l.stateSharpness) * size / need
		_, perSize := l.tariffs[link].cost(size)
		perNeed, pressure := perSize*e.share[link], l.pressure(stress)
		_, perPressure := e.traffic.need(pressure)
		_, perOwnLoad := e.traffic.need(e.load[link])
		e.perStress[link] = perNeed * (1 - l.ownShare) * perPressure * pressure / (4 * l.order() * stress)
		e.perLoad[link] = perNeed * l.ownShare * perOwnLoad
	}
	for i := range e.segments {
		s := &e.segments[i]
		perSum := l.perSum(e, s)
		for _, h := range s.hops {
			e.perLoad[h.link] += perSum * e.fourthSlope(h.link)
		}
	}
}

// perSum returns the slope of the cost with respect to a segment's sum.
func (l *layout) perSum(e *estimate, s *segment) float64 {
	perStress := 0.0
	for _, h := range s.hops {
		perStress += e.perStress[h.link]
	}
	return perStress * l.order() * s.stress / s.sum
}

// fourthSlope returns the slope of the fourth power of a link's load.
func (e *estimate) fourthSlope(link int32) float64 {
	load := e.load[link]
	return 4 * load * load * load
}
