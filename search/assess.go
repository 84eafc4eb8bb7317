package search

import (
	"context"
	"errors"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// Evaluate returns the problem's stated capacities as a plan, with what a model
// says of them. The status is Predicted, or Missed if the model puts some
// demand above its target.
func Evaluate(ctx context.Context, p *topology.Problem, model evaluator.Model) (*Plan, error) {
	e, err := model.Prepare(p)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Problem: p, Capacity: p.Capacity(), Status: Predicted}
	result, err := e.Evaluate(ctx, plan.Capacity)
	if err != nil {
		return nil, err
	}
	plan.Predicted = &result
	for d, v := range result.Values {
		if target := p.Demand(d).Target; target > 0 && v > target {
			plan.Status = Missed
		}
	}
	return plan, nil
}

// Simulate returns the problem's stated capacities as a plan, with the verdict
// of a simulation. Of the options it uses Simulator, Requests, Effort and
// Progress. If ctx is cancelled, the plan is Interrupted and holds the estimate
// so far, if there is one.
func Simulate(ctx context.Context, p *topology.Problem, o Options) (*Plan, error) {
	o, err := o.withDefaults()
	if err != nil {
		return nil, err
	}
	if o.Simulator == nil {
		return nil, errors.New("there is no simulator to run; set Options.Simulator")
	}
	plan := &Plan{Problem: p, Capacity: p.Capacity()}
	s, err := space.New(p, space.Shape{})
	if err != nil {
		return nil, err
	}
	run, err := s.Simulate(o.Simulator, s.SizesOf(plan.Capacity), 0, 0)
	if err != nil {
		return nil, err
	}
	result, err := newCheck(s, o).Run(ctx, run)
	switch {
	case err == nil:
		plan.judge(result, s.Targets())
	case ctx.Err() != nil:
		plan.Status, plan.Simulated = Interrupted, result
	default:
		return nil, err
	}
	return plan, nil
}
