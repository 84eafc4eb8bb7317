package search

import (
	"context"
	"errors"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// Evaluate returns the problem's stated capacities as a plan, with what a model
// says of them in every state. The status is Predicted, or Missed if the model
// puts some demand above its target.
func Evaluate(ctx context.Context, p *topology.Problem, model evaluator.Model) (*Plan, error) {
	if model == nil {
		return nil, errors.New("there is no model to evaluate; give one, or simulate the plan")
	}
	o, err := Options{Model: model}.withDefaults()
	if err != nil {
		return nil, err
	}
	d, err := statedDraft(ctx, p, o)
	if err != nil {
		return nil, err
	}
	if d, err = describe(ctx, d, o); err != nil {
		return nil, err
	}
	if d.Status = Predicted; len(d.failingRows()) > 0 {
		d.Status = Missed
	}
	plan := d.withEvidence()
	return plan, plan.addAvailability()
}

// Simulate returns the problem's stated capacities as a plan, with the verdict
// of a simulation of every state. Of the options it uses Simulator, Requests,
// Effort, Workers and Progress. If ctx is cancelled, the plan is Interrupted and
// holds the estimate so far, if there is one.
func Simulate(ctx context.Context, p *topology.Problem, o Options) (*Plan, error) {
	o, err := o.withDefaults()
	if err != nil {
		return nil, err
	}
	if o.Simulator == nil {
		return nil, errors.New("there is no simulator to run; set Options.Simulator")
	}
	d, err := statedDraft(ctx, p, o)
	if err != nil {
		return nil, err
	}
	if d, err = check(ctx, d, o, unrefinedLength(d.space, o), 0); err != nil && ctx.Err() == nil {
		return nil, err
	} else if err != nil {
		d.Status = Interrupted
	}
	plan := d.withEvidence()
	return plan, plan.addAvailability()
}

// statedDraft returns the capacities that a problem states as a draft. Recovery
// routes that the problem lacks are chosen to suit them.
func statedDraft(ctx context.Context, p *topology.Problem, o Options) (d draft, err error) {
	if d.Problem, err = withRecovery(ctx, p, p.Capacity(), o); err != nil {
		return d, err
	}
	if d.space, err = space.New(d.Problem, space.Shape{}); err == nil {
		d.sizes = d.space.SizesOf(p.Capacity())
	}
	return d, err
}
