package search

import (
	"context"
	"errors"

	"github.com/wavedim/wavedim/topology"
)

// Dimension finds the cheapest capacities that it can for which every demand
// meets its target.
//
// Finding no such plan is not an error: the plan's Status says so. Nor is a
// cancelled context, which gives the best plan so far as Interrupted.
func Dimension(ctx context.Context, p *topology.Problem, o Options) (*Plan, error) {
	o, err := o.forDimension(p)
	if err != nil {
		return nil, err
	}
	if o.Baseline != nil {
		return improve(ctx, withoutAdvice(*o.Baseline), o)
	}
	stated, err := size(ctx, p, o)
	switch {
	case err == nil:
		return improve(ctx, stated.complete(false), o)
	case cancelled(ctx, err):
		return stated.complete(true), nil
	}
	return nil, err
}

func cancelled(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err())
}

// size sizes, refines and checks a problem as it is stated. If it is cancelled,
// it returns the best plan so far with the error.
func size(ctx context.Context, p *topology.Problem, o Options) (draft, error) {
	d, err := newDraft(p, o, 0)
	if err != nil {
		return d, err
	}
	if d, err = predict(ctx, d, o, 1); err != nil {
		return d, err
	}
	return verify(ctx, d, o)
}

// A rough sizing gets these shares of the effort, for the model and for simulation.
const roughModelShare, roughEffortShare = 1.0 / 8, 0.02

// sizeRoughly sizes a problem cheaply, to see how promising it is. The status is
// Predicted or Infeasible, and [verify] makes a full plan of it. Each problem
// needs a number of its own, from 1, which keeps their random numbers apart.
func sizeRoughly(ctx context.Context, p *topology.Problem, o Options, number int) (draft, error) {
	o.Progress = func(Progress) {}
	d, err := newDraft(p, o, number)
	if err != nil {
		return d, err
	}
	if d, err = predict(ctx, d, o, roughModelShare); err != nil || o.Verify != Refine {
		return d, err
	}
	refined, err := d.refiner(o).Converge(ctx, d.sizes, roughEffortShare*o.Effort)
	if err != nil {
		return d, err
	}
	// The model's verdict on the limits gives way to the simulator's.
	d.sizes, d.Status = refined.Sizes, Predicted
	d.blameLimits(refined.Pilot.Sizes, &refined.Pilot.Result)
	return d, nil
}

// verify makes the use of the simulator that the options ask for.
func verify(ctx context.Context, d draft, o Options) (draft, error) {
	switch {
	case o.Verify == Refine:
		// The model may be wrong about the limits too, so its failure is no verdict.
		d.Predicted, d.Shortfalls = nil, nil
		refined, err := d.refiner(o).Refine(ctx, d.sizes)
		if err != nil {
			return d, err
		}
		d.sizes = refined.Sizes
		if d, err = confirm(ctx, d, o, refined.Pilot.Result.Work); err != nil {
			return d, err
		}
		return describe(ctx, d)
	case o.Verify == Check && d.Status == Predicted:
		return check(ctx, d, o, newCheck(d.space, o))
	}
	return d, nil
}
