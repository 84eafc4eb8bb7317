// Package refine repairs and trims a plan by simulation.
package refine

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/sizing"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

const (
	// A Pilot is worth lengthening while its work is below its relative error
	// times this price: a wider interval means a wider margin, and so more
	// capacity. It is also the most that one pilot can take.
	priceOfError = 5e10
	leastError   = 0.012

	// A doubtful lower rung can only hide a saving, not stop a verdict, so it
	// buys less time.
	mostRungError = 0.15

	maxPilots = 24

	// The work that the model, and the simulator in its place, may take for a proposal.
	modelWork, directWork = 1.5e9, 3e10
)

// A Pilot is a simulation that steers the search. It never gives a verdict,
// because the plan is chosen to look good in it.
type Pilot struct {
	Sizes  space.Sizes
	run    evaluator.Run
	asked  int64
	Result evaluator.Result
}

// A Refiner improves plans by simulation.
type Refiner struct {
	*space.Space
	Model     *sizing.Model
	Simulator evaluator.Simulator
	Effort    float64

	NewStream func() uint64       // gives random numbers that nothing else uses
	Found     func(x space.Sizes) // told of each plan that is proposed
	Progress  func(done float64)
}

// A Result is a refined plan, with the last pilot.
type Result struct {
	Sizes space.Sizes
	Pilot *Pilot
}

// Refine repairs and trims x with the simulator in the loop.
func (f *Refiner) Refine(ctx context.Context, x space.Sizes) (Result, error) {
	r, err := f.Converge(ctx, x, f.Effort)
	if err == nil && f.loose(r) {
		r.Sizes, err = f.trimDirectly(ctx, r)
	}
	return r, err
}

// Converge runs ever longer pilots, each on the plan that the one before
// proposes, until more precision is not worth its work.
func (f *Refiner) Converge(ctx context.Context, x space.Sizes, effort float64) (Result, error) {
	p, requests, polished := &Pilot{}, int64(verdict.FirstRequests), 0
	best := x
	for round := range maxPilots {
		if err := f.runPilot(ctx, p, x, requests); err != nil {
			return Result{}, err
		}
		growth := f.growth(&p.Result, effort)
		f.Progress(min(1/growth, 1))
		if growth < 1.3 || f.decided(x, &p.Result) {
			growth = 1
			polished++
		}
		next, err := f.propose(ctx, x, &p.Result, min(phase(polished), repairing))
		if err != nil {
			return Result{}, err
		}
		best = next
		f.Found(best)
		if polished > 0 && f.supports(x, next, &p.Result) || polished > 3 {
			break
		}
		// A plan that is still travelling needs more pilots, not longer ones.
		if round < maxPilots/2 && math.Abs(f.Cost(next)/f.Cost(x)-1) > 0.03 {
			growth, polished = min(growth, 1.5), 0
		}
		x, requests = next, int64(min(growth, 4)*float64(max(p.asked, p.Result.Sample.Requests)))
	}
	return Result{best, p}, nil
}

// runPilot brings the pilot to this many requests on plan x. It starts afresh if the
// plan has changed.
func (f *Refiner) runPilot(ctx context.Context, p *Pilot, x space.Sizes, requests int64) (err error) {
	if !slices.Equal(p.Sizes, x) {
		*p = Pilot{Sizes: x}
		if p.run, err = f.Simulate(f.Simulator, x, 0, f.NewStream()); err != nil {
			return err
		}
	}
	p.Result, err = p.run.Extend(ctx, requests-p.asked)
	p.asked = requests
	return err
}

// growth returns how many times longer a pilot is worth running.
func (f *Refiner) growth(r *evaluator.Result, effort float64) float64 {
	relative := 0.0 // the widest half interval, against the target or a higher value
	for d, target := range f.Targets() {
		estimates := []evaluator.Estimate{verdict.Estimate(r, d)}
		if f.laddered(r) {
			estimates = r.Sample.Ladders[d]
		}
		for k, e := range estimates {
			if half := (e.High - e.Value) / max(e.Value, target); k > 0 {
				relative = max(relative, min(half, mostRungError))
			} else if half > 0 {
				relative = max(relative, half)
			}
		}
	}
	if r.Work == 0 {
		return 1
	}
	// The error falls as the root of the work.
	worth := math.Pow(effort*priceOfError*relative/r.Work, 2.0/3)
	return min(worth, effort*priceOfError/r.Work, effort*relative*relative/(leastError*leastError))
}

// supports reports whether a pilot on x is evidence enough for next. Its ladders
// describe a smaller plan too, and if anything on the safe side.
func (f *Refiner) supports(x, next space.Sizes, r *evaluator.Result) bool {
	if !f.laddered(r) {
		return slices.Equal(x, next)
	}
	for link := range x {
		if next[link] > x[link] {
			return false
		}
	}
	return !space.Cheaper(f.Cost(next), 0.99*f.Cost(x))
}
