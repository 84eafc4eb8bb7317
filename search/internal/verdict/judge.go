package verdict

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/evaluator"
)

// A Verdict is what a finished check shows.
type Verdict struct {
	Overall  evaluator.Verdict // the worst of the states
	States   []evaluator.Verdict
	Warnings []string // why it is unresolved, if a longer run could help
}

// Judge returns the verdict of a check's results.
func (c Check) Judge(results []*evaluator.Result) Verdict {
	v := Verdict{Overall: evaluator.Met}
	var worst doubt
	open := 0
	for i, r := range results {
		state, d := judgeState(r, c.States[i].Targets)
		if v.States = append(v.States, state); state != evaluator.Met && v.Overall != evaluator.Missed {
			v.Overall = state
		}
		if open += d.rows; d.growth > worst.growth {
			worst = d
		}
	}
	if v.Overall == evaluator.Unresolved && open > 0 {
		v.Warnings = []string{c.tooShort(open, worst.growth, worst.requests)}
	}
	return v
}

// A doubt is the rows of a state that a run left unsettled.
type doubt struct {
	rows     int
	growth   float64 // how many times longer a run would settle them
	requests int64
}

// judgeState never calls a state met whose simulation doubts itself, or that has
// a row without a target.
func judgeState(r *evaluator.Result, targets []float64) (evaluator.Verdict, doubt) {
	sound := r.Converged && !r.Sample.StartsDisagree
	d := doubt{requests: r.Sample.Requests}
	for row, target := range targets {
		switch v := r.Sample.Intervals[row].Verdict(target); {
		case target == 0:
			sound = false
		case v == evaluator.Missed:
			return evaluator.Missed, doubt{}
		case v == evaluator.Unresolved:
			d.rows++
			d.growth = max(d.growth, 1, growthToSettle(Estimate(r, row), target))
		}
	}
	if d.rows > 0 || !sound {
		return evaluator.Unresolved, d
	}
	return evaluator.Met, d
}

// Estimate returns the value and the interval of one row of a simulation.
func Estimate(r *evaluator.Result, row int) evaluator.Estimate {
	return evaluator.Estimate{Value: r.Values[row], Interval: r.Sample.Intervals[row]}
}

// Widen stretches an estimate's interval about its value.
func Widen(e evaluator.Estimate, factor float64) evaluator.Interval {
	if math.IsInf(e.Value, 0) {
		return e.Interval
	}
	return evaluator.Interval{Low: e.Value - factor*(e.Value-e.Low), High: e.Value + factor*(e.High-e.Value)}
}

// growthToSettle returns how many times longer a run must be for an interval
// around the same value to leave out the target. An interval narrows as the root
// of the length, or as the length itself while nothing has been seen.
func growthToSettle(e evaluator.Estimate, target float64) float64 {
	if e.Value == 0 {
		return e.High / target
	}
	return math.Pow(max((e.High-e.Value)/(target-e.Value), (e.Value-e.Low)/(e.Value-target)), 2)
}

const (
	// A run that must be this many times longer would take weeks.
	impracticalGrowth = 1e6

	// The advice is for a longer run than the estimates call for, since they move.
	adviceMargin = 2
)

func (c Check) tooShort(open int, growth float64, requests int64) string {
	text := fmt.Sprintf("%.3g requests were too few to settle %d of the targets", float64(requests), open)
	if len(c.States) > 1 {
		text += ", counted once in each state"
	}
	if growth > impracticalGrowth {
		return text + "; no practical length would, so add capacity or change those targets"
	}
	growth = math.Ceil(adviceMargin * growth)
	text += fmt.Sprintf("; if the estimates hold, that takes about %.2g requests", growth*float64(requests))
	if c.Requests == 0 {
		text += fmt.Sprintf(", or %.0f times the effort", growth)
	}
	return text
}
