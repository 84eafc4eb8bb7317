package search

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

const (
	// The work of a check that no refinement has sized, at least and at most.
	leastCheck, mostCheck = 1e9, 3e10

	// checkPerPilot is how much longer than the last pilot a check may run.
	checkPerPilot = 6

	// maxChecks bounds the chances that a plan above its target has of a lucky pass.
	maxChecks = 3
)

func newCheck(s *space.Space, o Options) verdict.Check {
	return verdict.Check{
		Targets: s.Targets(), Least: o.Effort * leastCheck, Most: o.Effort * mostCheck, Requests: o.Requests,
		Progress: func(done float64) { o.Progress(Progress{Stage: "simulating the plan", Done: done}) },
	}
}

// check gives a draft its status, from a simulation on fresh random numbers.
func check(ctx context.Context, d draft, o Options, c verdict.Check) (draft, error) {
	d.streams++
	run, err := d.space.Simulate(o.Simulator, d.sizes, 0, checkStreams+d.streams)
	if err != nil {
		return d, err
	}
	result, err := c.Run(ctx, run)
	if err == nil {
		d.judge(result, c.Targets)
	}
	return d, err
}

// confirm checks a refined draft, given the work of the pilot that chose it. A
// plan that fails its check is never checked again: it is made larger first.
func confirm(ctx context.Context, d draft, o Options, work float64) (draft, error) {
	c := newCheck(d.space, o)
	c.Least, c.Most, c.StopAtMiss = min(work, c.Least), max(checkPerPilot*work, 2*c.Least), true
	for attempt := 1; ; attempt++ {
		var err error
		d.Warnings = slices.Clone(d.cautions)
		if d, err = check(ctx, d, o, c); err != nil || d.Status == Met {
			return d, err
		}
		next, err := d.refiner(o).Enlarge(ctx, d.sizes, d.Simulated)
		if err != nil {
			return d, err
		}
		if slices.Equal(next, d.sizes) || attempt == maxChecks {
			d.blameLimits(d.sizes, d.Simulated)
			return d, nil
		}
		d.sizes, d.Simulated = next, nil
	}
}

// judge gives a plan its status from a simulation.
func (plan *Plan) judge(r *evaluator.Result, targets []float64) {
	v, warnings := verdict.Judge(r, targets)
	plan.Simulated, plan.Status, plan.Warnings = r, Status(v), append(plan.Warnings, warnings...)
}
