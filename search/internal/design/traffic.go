package design

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wavedim/wavedim/topology"
)

// A traffic is what the connections offer in one period, and what that takes. A
// load of u units is taken to need u + margin·√u + base units.
type traffic struct {
	load []float64 // by connection, in units

	// The margin is for the strictest target. A connection with a looser one feels
	// the loads on its route less, by this factor on their fourth powers.
	urgency []float64

	margin, base float64
}

const (
	// A link of Poisson calls needs about this many calls' room beyond what the
	// normal law says, because few calls have a long upper tail.
	poissonBase = 1.5

	// leastDeviations keeps the margin positive for targets near or above one half.
	leastDeviations = 0.5
)

// newTraffic returns the traffic of each period. A positive target replaces those
// of the connections.
func newTraffic(p *topology.Problem, target float64) []traffic {
	strictest := 1.0
	for _, c := range p.Connections() {
		strictest = min(strictest, cmp.Or(target, c.Target))
	}
	urgency := make([]float64, p.NumDemands())
	for i, c := range p.Connections() {
		urgency[i] = power(math.Log(cmp.Or(target, c.Target))/math.Log(strictest), 1)
	}
	periods := make([]traffic, max(len(p.Periods()), 1))
	for period := range periods {
		t := traffic{load: make([]float64, p.NumDemands()), urgency: urgency}
		var mean, variance, poisson float64
		for i, c := range p.Connections() {
			if period > 0 {
				offer := p.Periods()[period].Traffic[i]
				c.Load, c.Erlangs = offer.Load, offer.Erlangs
			}
			units := float64(c.Units)
			t.load[i] = c.Offered() * units
			mean, variance = mean+t.load[i], variance+t.load[i]*units*(1-c.Load)
			poisson += c.Erlangs * units * units
		}
		t.margin = max(-distuv.UnitNormal.Quantile(strictest), leastDeviations)
		if t.base = poissonBase; mean > 0 {
			t.margin *= math.Sqrt(variance / mean)
			t.base *= poisson / mean
		}
		periods[period] = t
	}
	return periods
}

// need returns the units that a load needs, and the slope of that.
func (t *traffic) need(load float64) (units, slope float64) {
	if load == 0 {
		return 0, 0
	}
	deviation := math.Sqrt(load)
	return load + t.margin*deviation + t.base, 1 + t.margin/(2*deviation)
}

// Calibrate fits the estimate to the capacity that the study's problem is known to
// need as it stands. That matters most where links have limits.
func (s *Study) Calibrate(capacity []topology.Capacity) {
	// The need is nearly linear in the margin, so a few steps are enough. A step is
	// bounded in case the capacity is far from what the traffic explains.
	const steps, mostChange = 3, 1.4
	for range steps {
		l := s.newLayout()
		var lacking, margins float64
		for link, size := range l.size {
			if units, t := float64(capacity[link].Units()), s.tariffs[link]; size > 0 && units > t.least && units < t.most {
				t := s.conditions[intact].traffic[0]
				load := power((math.Sqrt(t.margin*t.margin+4*max(size-t.base, 0))-t.margin)/2, 1)
				lacking, margins = lacking+units-size, margins+t.margin*math.Sqrt(load)
				if s.scope.Uniform {
					lacking += size - slices.Max(l.size)
				}
			}
		}
		if margins == 0 {
			return
		}
		// All failures share one traffic.
		for _, c := range s.conditions[:min(len(s.conditions), intact+2)] {
			for period := range c.traffic {
				c.traffic[period].margin *= min(max(1+lacking/margins, 1/mostChange), mostChange)
			}
		}
	}
}
