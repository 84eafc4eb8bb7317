package search

import (
	"cmp"
	"context"
	"errors"

	"github.com/wavedim/wavedim/search/internal/refine"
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
	plan, err := statedPlan(ctx, p, o)
	if err == nil && plan.Status != Interrupted {
		plan, err = improve(ctx, plan, o)
	}
	if err != nil {
		return nil, err
	}
	// The plan stands even if this last comparison is cancelled.
	if plan.IntactCost, err = intactCost(ctx, plan, o); err != nil && !cancelled(ctx, err) {
		return nil, err
	}
	return plan, plan.addAvailability()
}

// statedPlan returns the plan for the system as it is stated.
func statedPlan(ctx context.Context, p *topology.Problem, o Options) (*Plan, error) {
	if o.Baseline != nil {
		return withoutAdvice(*o.Baseline), nil
	}
	d, err := size(ctx, p, o)
	if err != nil && !cancelled(ctx, err) {
		return nil, err
	}
	return d.complete(err != nil), nil
}

func cancelled(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err())
}

// size sizes, refines and checks a problem as it is stated. If it is cancelled,
// it returns the best plan so far with the error.
func size(ctx context.Context, p *topology.Problem, o Options) (draft, error) {
	recovered, unrecovered := withRecovery(ctx, p, nil, o)
	if unrecovered == nil {
		p = recovered
	}
	d, err := newDraft(p, o, 0)
	if err = cmp.Or(err, unrecovered); err != nil {
		return d, err
	}
	if d, err = start(ctx, d, o, 1); err != nil {
		return d, err
	}
	if d, err = verify(ctx, d, o); err != nil || !d.space.Alternates || d.space.Uniform {
		return d, err
	}
	return withoutAlternates(ctx, d, o)
}

// A rough sizing gets these shares of the effort, for the model and for simulation.
const roughModelShare, roughEffortShare = 1.0 / 8, 0.04

// sizeRoughly sizes a problem cheaply, to see how promising it is. The status is
// Predicted or Infeasible, and [verify] makes a full plan of it. Each problem
// needs a number of its own, from 1, which keeps their random numbers apart.
func sizeRoughly(ctx context.Context, p *topology.Problem, o Options, number int) (draft, error) {
	o.Progress = func(Progress) {}
	d, err := newDraft(p, o, number)
	if err != nil {
		return d, err
	}
	if d, err = start(ctx, d, o, roughModelShare); err != nil || o.Verify != Refine {
		return d, err
	}
	o.Effort *= roughEffortShare
	d, refined, err := refineDraft(ctx, d, o, roughStreams)
	if err != nil {
		return d, err
	}
	d.Status = Predicted
	d.blameLimits(refined.Missed())
	return d, nil
}

// verify makes the use of the simulator that the options ask for.
func verify(ctx context.Context, d draft, o Options) (draft, error) {
	switch {
	case o.Verify == Refine:
		d, refined, err := refineDraft(ctx, d, o, pilotStreams)
		if err != nil {
			return d, err
		}
		if d, err = confirm(ctx, d, o, refined); err != nil {
			return d, err
		}
		return describe(ctx, d, o)
	case o.Verify == Check && d.Status == Predicted:
		return check(ctx, d, o, unrefinedLength(d.space, o), d.stream(checkStreams))
	}
	return d, nil
}

// refineDraft repairs and trims a draft by simulation.
func refineDraft(ctx context.Context, d draft, o Options, streams uint64) (draft, *refine.Refinement, error) {
	// The model may be wrong about the limits too, so its failure is no verdict.
	d.predicted, d.Shortfalls = nil, nil
	options := d.refineOptions(o)
	options.FirstStream = d.stream(streams)
	options.Progress = func(p refine.Progress) {
		d.sizes = p.Sizes
		o.Progress(Progress{Stage: "refining by simulation", Done: p.Done, Cost: d.cost(), Seconds: (p.Spent + p.Left) / workPerSecond})
	}
	refined, err := refine.Run(ctx, d.space, d.sizes, options)
	if err == nil {
		d.sizes = refined.Sizes()
	}
	return d, refined, err
}

// intactCost returns the cost of a plan like this one that need not survive any
// failure, or 0 if there is no such plan or nothing to compare.
func intactCost(ctx context.Context, plan *Plan, o Options) (float64, error) {
	p := plan.Problem
	if len(p.Failures()) == 0 || plan.merit().standing == fails {
		return 0, nil
	}
	spec := p.Spec()
	spec.Survival = topology.Survival{}
	for i := range spec.Connections {
		spec.Connections[i].Protection = nil
	}
	intact, err := topology.New(spec)
	if err != nil {
		return 0, err
	}
	if plan.Owned != nil {
		dedicated, err := dedicate(ctx, intact, o)
		if err != nil {
			return 0, err
		}
		return intact.TotalCost(dedicated.Capacity), nil
	}
	progress := o.Progress
	o.Progress = func(p Progress) { progress(Progress{Stage: "sizing the intact network", Done: p.Done}) }
	d, err := size(ctx, intact, o)
	if err != nil || d.merit().standing != holds {
		return 0, err
	}
	return d.merit().cost, nil
}
