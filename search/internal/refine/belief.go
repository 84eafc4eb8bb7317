package refine

import (
	"math"

	"github.com/wavedim/wavedim/evaluator"
)

// A belief is an estimate in a form that can be joined with another.
//
// Blocking is counted in episodes, so the square of its error grows in proportion
// to its value. The grain is the constant of that proportion, and falls as a run
// grows. Weighing estimates by their errors would favour those that happened to
// be low; weighing them by their grains does not.
type belief struct{ value, grain float64 }

var unknown = belief{grain: math.Inf(1)}

func beliefOf(e evaluator.Estimate) belief {
	margin := e.High - e.Value
	switch {
	case math.IsInf(e.Value, 0) || margin == 0:
		return belief{value: e.Value}
	case math.IsInf(margin, 0):
		return belief{e.Value, margin}
	}
	return belief{e.Value, margin * margin / max(e.Value, margin)}
}

// margin returns the distance to the top of the 95% interval.
func (b belief) margin() float64 {
	if b.grain == 0 {
		return 0
	}
	return math.Sqrt(b.grain * max(b.value, b.grain))
}

func (b belief) estimate() evaluator.Estimate {
	return evaluator.Estimate{Value: b.value, Interval: evaluator.Interval{Low: max(b.value-b.margin(), 0), High: b.value + b.margin()}}
}

// rememberedShare is the most of its target that a row which cannot be blocked is
// planned at.
const rememberedShare = 0.5

// with joins a belief with a fresh measurement. The measurement alone counts if
// the two are at odds.
func (b belief) with(fresh belief, target float64) belief {
	switch {
	case math.IsInf(b.grain, 0) || math.IsInf(b.value, 0):
		return fresh
	case fresh == belief{}:
		// The row has too few rivals to be blocked. Its 0 would say nothing of the
		// step down, so keep what the smaller plan showed.
		return belief{value: min(b.value, rememberedShare*target)}
	case math.IsInf(fresh.grain, 0):
		return b
	case b.grain == 0 || fresh.grain == 0 || math.Abs(b.value-fresh.value) > b.margin()+fresh.margin():
		return fresh
	}
	weight := fresh.grain / (b.grain + fresh.grain)
	return belief{weight*b.value + (1-weight)*fresh.value, weight * b.grain}
}

// scaled returns the belief for a plan under which the value is expected to be
// ratio times as high, give or take a share of it.
func (b belief) scaled(ratio, giveOrTake, target float64) belief {
	if b.grain == 0 && ratio > 1 {
		return belief{b.value * ratio, target} // what could not be blocked may be now
	}
	if math.IsInf(b.value, 0) {
		return unknown
	}
	value := b.value * ratio
	return belief{value, b.grain*ratio + giveOrTake*giveOrTake*value}
}
