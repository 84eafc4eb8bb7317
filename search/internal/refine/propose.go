package refine

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

// caution widens a pilot's intervals so far that a plan they pass is very
// likely to pass a longer check on other random numbers too.
const caution = 1.35

// A phase is how far refinement has come.
type phase int

const (
	exploring phase = iota // pilots are still short: only a clear miss adds capacity
	deciding               // the first full-length pilot: any doubt adds capacity
	repairing              // later pilots: nothing is taken away, and only a likely failure adds
	failed                 // after a check that was not met: any doubt adds capacity
)

// planned returns the value to plan for, given an estimate. It is the target
// itself if the estimate is no reason for a change either way.
func (ph phase) planned(e evaluator.Estimate, target float64) float64 {
	high := verdict.Widen(e, caution).High
	if ph == repairing {
		high = verdict.Widen(e, caution/2).High // or each pilot's noise would ratchet the plan up
	}
	switch {
	case high <= target:
		return high
	case ph == exploring:
		return max(e.Low, target)
	default:
		// If little was seen, more capacity would not narrow the interval.
		return max(min(high, 3*e.Value), target)
	}
}

// propose returns the plan that a simulation of x points to.
func (f *Refiner) propose(ctx context.Context, x space.Sizes, r *evaluator.Result, ph phase) (space.Sizes, error) {
	if f.laddered(r) {
		return f.climb(x, r.Sample.Ladders, ph), nil
	}
	return f.correct(ctx, x, r, ph)
}

// correct searches with the model, corrected for each demand by the ratio of
// the simulated value to the model's.
func (f *Refiner) correct(ctx context.Context, x space.Sizes, r *evaluator.Result, ph phase) (space.Sizes, error) {
	base, err := f.Model.Try(ctx, x)
	if err != nil {
		return nil, err
	}
	targets := f.Targets()
	var failing []int
	for d, target := range f.Targets() {
		value := ph.planned(verdict.Estimate(r, d), target)
		if value > target {
			failing = append(failing, d)
		}
		// The ratio holds only nearby, so the target bends at most this far at once.
		if ratio := target / value; base.Values[d] > 0 && !math.IsInf(base.Values[d], 0) {
			targets[d] = base.Values[d] * min(max(ratio, 1e-2), 1e2)
		}
	}
	corrected := f.Model.For(targets, min(r.Work, f.Effort*modelWork))
	t, err := corrected.Adjust(ctx, x, ph < repairing)
	if err != nil {
		return nil, err
	}
	if !corrected.Meets(t) {
		t.Sizes = x
	}
	// The model may be blind to what makes a demand fail.
	return f.Raised(t.Sizes, slices.DeleteFunc(failing, func(d int) bool {
		return corrected.Meets(t) && t.Values[d] < base.Values[d]
	}), 0), nil
}

// Enlarge returns the plan to check next, after a check of x that was not met.
func (f *Refiner) Enlarge(ctx context.Context, x space.Sizes, r *evaluator.Result) (space.Sizes, error) {
	return f.propose(ctx, x, r, failed)
}
