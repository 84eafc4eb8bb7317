package verdict

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/evaluator"
)

// Judge returns the verdict of a finished run, with a warning if it was too short.
// A simulation that doubts itself cannot show that the targets are met, and nor
// can a row without a target be said to meet one.
func Judge(r *evaluator.Result, targets []float64) (verdict evaluator.Verdict, warnings []string) {
	verdict = evaluator.Met
	open, growth := 0, 1.0
	for row, target := range targets {
		switch v := r.Sample.Intervals[row].Verdict(target); {
		case target == 0:
			verdict = evaluator.Unresolved
		case v == evaluator.Missed:
			return evaluator.Missed, nil
		case v == evaluator.Unresolved:
			open++
			growth = max(growth, growthToSettle(Estimate(r, row), target))
		}
	}
	if open > 0 {
		return evaluator.Unresolved, []string{tooShort(open, growth, r.Sample.Requests)}
	}
	if !r.Converged {
		return evaluator.Unresolved, nil
	}
	return verdict, nil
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

func tooShort(open int, growth float64, requests int64) string {
	text := fmt.Sprintf("%.3g requests were too few to settle %d of the targets; ", float64(requests), open)
	if growth > impracticalGrowth {
		return text + "no practical length would, so add capacity or change those targets"
	}
	growth = math.Ceil(adviceMargin * growth)
	return text + fmt.Sprintf("if the estimates hold, that takes about %.2g requests, or %.0f times the effort",
		growth*float64(requests), growth)
}
