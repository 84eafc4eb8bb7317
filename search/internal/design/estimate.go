package design

// The estimate of what a link needs in one state.
//
// A call keeps one wavelength along each segment of its route, so every link of
// the segment adds to its difficulty. The segment acts like one link whose load is
// the 4-norm of the loads along it, and a link needs what its neediest segment
// does. Pooled links are segments of one hop.
//
// Under last-fit, calls start at the top of their segment's smallest link and work
// down. So links are put in tiers by size, a segment is in the tier of its smallest
// link, and it meets in full only the load of its own tier and those below. Load
// from above counts as far as it overflows. Other assignments have one tier.
//
// The neediest segment is taken softly, as a high norm over the link's segments.
// That gives credit for each step towards relieving a link, and makes the estimate
// smooth enough to have slopes.

// leastLoad keeps a connection without traffic in view, as it needs a wavelength too.
const leastLoad = 1e-3

// An estimate holds what the links need in one state, and the slopes of the cost.
type estimate struct {
	traffic  *traffic
	segments []segment

	met    []float64 // by link and tier: the load that a segment of that tier meets
	stress []float64 // by link: the sum over its segments
	need   []float64 // by link, in units

	// The slopes are valid after [layout.price].
	share     []float64 // by link: of its size, with respect to this need
	perStress []float64 // by link: of the cost
	perLoad   []float64 // by link and tier: of the cost, for load in that tier
}

type segment struct {
	hops   []hop
	tier   int
	load   float64
	weight float64 // its connection's urgency
	sum    float64 // of the fourth powers of the loads that it meets
	stress float64 // that sum, weighted and raised to the power of the sharpness
}

func (l *layout) newEstimate() *estimate {
	byLink := func(each int) []float64 { return make([]float64, each*len(l.tariffs)) }
	return &estimate{
		met: byLink(l.tiers), stress: byLink(1), need: byLink(1),
		share: byLink(1), perStress: byLink(1), perLoad: byLink(l.tiers),
	}
}

// firstSegment returns the hops up to the first converter, and their tier.
func (l *layout) firstSegment(hops []hop) (first []hop, tier int) {
	tier = l.tiers
	for k := 0; ; k++ {
		if tier = min(tier, l.tier[hops[k].link]); l.converts[hops[k].node] {
			return hops[:k+1], tier
		}
	}
}

// estimate fills in e for one state, in time linear in the hops of its routes.
func (l *layout) estimate(e *estimate, condition, period int) {
	t, tiers := &l.conditions[condition].traffic[period], l.tiers
	e.traffic, e.segments = t, e.segments[:0]
	clear(e.met)
	for c, choice := range l.chosen[condition] {
		if choice == cutOff {
			continue
		}
		for hops := l.candidates[c][choice].hops; len(hops) > 0; {
			first, tier := l.firstSegment(hops)
			e.segments, hops = append(e.segments, segment{hops: first, tier: tier, load: t.load[c], weight: t.urgency[c]}), hops[len(first):]
			for _, h := range first {
				e.met[int(h.link)*tiers+tier] += t.load[c]
			}
			l.work += segmentWork + hopWork*float64(len(first))
		}
	}
	for link := range e.need {
		l.meet(e.met[link*tiers : (link+1)*tiers])
	}
	clear(e.stress)
	for i := range e.segments {
		s := &e.segments[i]
		for _, h := range s.hops {
			s.sum += power(e.met[int(h.link)*tiers+s.tier], 2)
		}
		s.stress = power(s.weight*s.sum, l.sharpness)
		for _, h := range s.hops {
			e.stress[h.link] += s.stress
		}
	}
	for link, stress := range e.stress {
		e.need[link], _ = t.need(l.pressure(stress))
	}
	l.work += float64(len(e.need)) * (linkWork + tierWork*float64(tiers))
}

// order returns the power to which a segment's sum is raised.
func (l *layout) order() float64 { return float64(int(1) << l.sharpness) }

// pressure returns the load that a link of this stress must be sized for.
func (l *layout) pressure(stress float64) float64 { return root(stress, l.sharpness+2) }

// meet turns the load in each tier of a link into the load that each tier meets.
func (l *layout) meet(loads []float64) {
	below := leastLoad
	for _, load := range loads {
		below += load
	}
	above := 0.0
	for tier := len(loads) - 1; tier >= 0; tier-- {
		load := loads[tier]
		loads[tier] = below + above
		below, above = below-load, l.overflow*(above+load)
	}
}

// price fills in the slopes of an estimate, given the present sizes of the links.
// It applies the chain rule to the steps of [layout.estimate], last step first.
func (l *layout) price(e *estimate) {
	tiers, order := l.tiers, l.order()
	for link, stress := range e.stress {
		e.share[link], e.perStress[link] = 0, 0
		if size := l.size[link]; stress > 0 && size > 0 {
			pressure := l.pressure(stress)
			need, perPressure := e.traffic.need(pressure)
			_, perSize := l.tariffs[link].cost(size)
			e.share[link] = power(min(need/size, 1), l.stateSharpness) * size / need
			e.perStress[link] = perSize * e.share[link] * perPressure * pressure / (4 * order * stress)
		}
	}
	clear(e.perLoad)
	for i := range e.segments {
		s, perStress := &e.segments[i], 0.0
		for _, h := range s.hops {
			perStress += e.perStress[h.link]
		}
		perSum := perStress * order * s.stress / s.sum
		for _, h := range s.hops {
			cell := int(h.link)*tiers + s.tier
			met := e.met[cell]
			e.perLoad[cell] += perSum * 4 * met * met * met
		}
	}
	for link := range e.need {
		l.charge(e.perLoad[link*tiers : (link+1)*tiers])
	}
}

// charge turns the slopes for the load that each tier meets into those for the load
// in each tier. It is the transpose of meet.
func (l *layout) charge(slopes []float64) {
	above, below := 0.0, 0.0
	for _, slope := range slopes {
		above += slope
	}
	for tier, slope := range slopes {
		slopes[tier] = above + below
		above, below = above-slope, l.overflow*(below+slope)
	}
}
