package design

import (
	"cmp"
	"math"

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
	factor       float64 // on every need; see [Study.Calibrate]

	// ON-OFF sources never need more than when all are ON, which is at most this many
	// times their load. It is +Inf with any Poisson traffic.
	peak float64
}

const (
	// A link of Poisson calls needs about this many calls' room beyond what the
	// normal law says, because few calls have a long upper tail.
	poissonBase = 1.5

	// mostLoad is far more than any link can take. It keeps high powers in range.
	mostLoad = 1e9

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
		t := traffic{load: make([]float64, p.NumDemands()), urgency: urgency, factor: 1}
		var mean, variance, poisson float64
		for i, c := range p.Connections() {
			if period > 0 {
				offer := p.Periods()[period].Traffic[i]
				c.Load, c.Erlangs = offer.Load, offer.Erlangs
			}
			units := float64(c.Units)
			t.load[i] = min(c.Offered()*units, mostLoad/float64(len(t.load)))
			mean, variance = mean+t.load[i], variance+t.load[i]*units*(1-c.Load)
			if t.load[i] > 0 {
				t.peak = max(t.peak, 1/c.Load)
			}
			poisson += c.Erlangs * units * units
		}
		t.margin = max(-distuv.UnitNormal.Quantile(strictest), leastDeviations)
		if t.base = poissonBase; mean == 0 {
			t.peak = math.Inf(1)
		} else {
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
	units = load + t.margin*deviation + t.base
	// Needs are rounded up, which adds half a unit on average.
	if all := max(load*t.peak, 1) - 0.5; all < units {
		return t.factor * all, t.factor * t.peak
	}
	return t.factor * units, t.factor * (1 + t.margin/(2*deviation))
}
