package refine

import (
	"math"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

// A phase is how far refinement has come.
type phase int

const (
	exploring phase = iota // pilots are still short: a row gets the benefit of the doubt
	deciding               // the pilots are at full length: any doubt adds capacity
	repairing              // nothing is taken away, and only a likely failure adds
	failed                 // after a check that was not met: any doubt adds capacity
)

// A stance is how a method is to treat doubt.
type stance struct {
	phase  phase
	growth float64 // how many times longer the pilots will get
}

func (s stance) onlyAdds() bool { return s.phase >= repairing }

const (
	// caution widens a pilot's intervals so far that a plan they pass is very
	// likely to pass a longer check on other random numbers too. Every row has to,
	// so beyond a few it grows with the logarithm of their number.
	caution, cautionPerLogRows, fewRows = 1.7, 0.04, 1000

	// At a rare target a ladder's intervals already allow widely for what was not seen.
	rareCaution = 1.3

	// Repairs allow a little less, or each pilot's noise would ratchet the plan up.
	repairShare = 0.8

	// If little was seen, more capacity would not narrow the interval. So a row is
	// never planned at more than this many times its estimate.
	mostOverEstimate = 3
)

// cautionFor returns the factor by which a space's pilots widen their intervals.
func cautionFor(s *space.Space) float64 {
	base := caution
	if s.Rare && s.Layered {
		base = rareCaution
	}
	return base + cautionPerLogRows*math.Log(max(float64(len(s.Rows))/fewRows, 1))
}

// cautious returns the highest value that an estimate leaves likely.
func (e *evidence) cautious(estimate evaluator.Estimate) float64 {
	return verdict.Widen(estimate, e.caution).High
}

// While exploring, a row that was never seen blocked is planned at this share of
// what the pilot could have missed.
const unseenShare = 0.2

// allowed returns an estimate with the margin that a stance calls for.
//
// While exploring that is the margin which the last pilot will need, not this one,
// so that the plan settles while pilots are cheap. Noise then moves links both ways,
// which also shakes the plan out of shallow traps.
func (e *evidence) allowed(estimate evaluator.Estimate, s stance) float64 {
	switch {
	case s.phase == repairing:
		return verdict.Widen(estimate, repairShare*e.caution).High
	case s.phase == exploring && estimate.Value == 0:
		return unseenShare * estimate.High
	}
	return verdict.Widen(estimate, e.caution/math.Sqrt(max(s.growth, 1))).High
}

// planned returns the value to plan a row for.
func (e *evidence) planned(row int, s stance) float64 {
	estimate, target := e.beliefs[row].estimate(), e.Rows[row].Target
	value := e.plannedFor(estimate, target, s)
	if s.phase == exploring && estimate.Value == 0 && value < target {
		// A step can be a module of many wavelengths. Trying it is then far quicker
		// than simulating until it is sure to be safe.
		return min(value, unseenShare*target/e.stepFactor(row))
	}
	return value
}

// plannedFor returns the value to plan for, given an estimate. It is the target
// itself if the estimate is no reason for a change either way.
func (e *evidence) plannedFor(estimate evaluator.Estimate, target float64, s stance) float64 {
	high := e.allowed(estimate, s)
	switch {
	case high <= target || math.IsInf(estimate.Value, 0):
		return high
	case s.phase == exploring:
		// The benefit of the doubt shrinks as the pilots near their full length.
		doubt := (estimate.Value - estimate.Low) * (1 - 2/math.Sqrt(max(s.growth, 1)))
		return max(min(estimate.Value-doubt, high), target)
	}
	return max(min(high, mostOverEstimate*estimate.Value), target)
}

// marginCost returns about what share of the plan's cost goes to the margins for
// noise. Each link pays for the widest margin among its rows that are near their
// targets.
func (e *evidence) marginCost() float64 {
	steps := make([]float64, len(e.Links))
	for row, r := range e.Rows {
		b, factor := e.beliefs[row], e.stepFactor(row)
		if (b.value+e.caution*b.margin())*factor > r.Target && !math.IsInf(b.value, 0) {
			margin := min(e.caution*b.margin()/max(r.Target, b.value), math.MaxFloat32)
			for _, link := range r.Links {
				steps[link] = max(steps[link], margin/math.Log(factor))
			}
		}
	}
	cost := 0.0
	for link, n := range steps {
		cost += n * float64(e.Links[link].Step) * e.Price(link)
	}
	return cost / max(e.Cost(e.sizes), math.SmallestNonzeroFloat32)
}
