package search

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/search/internal/refine"
	"github.com/wavedim/wavedim/search/internal/sizing"
	"github.com/wavedim/wavedim/search/internal/space"
)

const (
	// modelBudget is the work that improving a plan with the model may take.
	modelBudget = 6e9

	// A plan that is to be refined gets this share of it, since simulation undoes
	// the model's finer choices.
	shareBeforeRefining = 0.05

	modelStage = "sizing with the model"
)

// start finds a first plan, on this share of the budget. That is the model's,
// unless it is to be refined by a method that does better without.
func start(ctx context.Context, d draft, o Options, share float64) (draft, error) {
	if o.Verify != Refine {
		return predict(ctx, d, o, share)
	}
	o.Progress(Progress{Stage: modelStage})
	if x := refine.Start(d.space, d.refineOptions(o)); x != nil {
		d.sizes = d.space.AtLeast(x, d.floor.Sizes)
		o.Progress(Progress{Stage: modelStage, Done: 1, Cost: d.cost()})
		// A model that refuses the problem should do so before the long work.
		_, err := d.space.NewEvaluator(o.guide()).State(ctx, d.sizes, 0)
		return d, err
	}
	d, _, err := sizeByModel(ctx, d, o, share*shareBeforeRefining)
	return d, err
}

// sizeByModel gives the draft the cheapest plan that the model accepts, and
// reports whether there is one.
func sizeByModel(ctx context.Context, d draft, o Options, share float64) (_ draft, found bool, err error) {
	sizer := sizing.NewModel(d.space, o.guide(), o.Workers).For(d.space.Targets(), share*o.Effort*modelBudget)
	sizer.Found = func(x space.Sizes, done float64) {
		d.sizes = d.space.AtLeast(x, d.floor.Sizes)
		o.Progress(Progress{Stage: modelStage, Done: done, Cost: d.cost()})
	}
	t, err := sizer.Size(ctx)
	if err != nil {
		return d, false, err
	}
	d.sizes = d.space.AtLeast(t.Sizes, d.floor.Sizes)
	if o.Verify != Refine && !slices.Equal(d.sizes, t.Sizes) && d.floor.Reachable {
		d.cautions = append(slices.Clip(d.cautions), "the model is out of its range: it accepts a plan below the floor, "+
			"which cannot hold; those links were raised to the floor, and may need more; verify the plan by simulation")
		d.Warnings = slices.Clone(d.cautions)
	}
	return d, sizer.Meets(t), nil
}

// predict sizes the problem with the model alone.
func predict(ctx context.Context, d draft, o Options, share float64) (draft, error) {
	o.Progress(Progress{Stage: modelStage})
	d, found, err := sizeByModel(ctx, d, o, share)
	// A model with several fixed points can pass a plan warm and fail it cold.
	for round := 0; err == nil; round++ {
		if d, err = describe(ctx, d, o); err != nil {
			break
		}
		failing := d.failingRows()
		if len(failing) == 0 && d.floor.Sizes != nil && !d.floor.Reachable {
			failing, found = d.rowsAtLimits(), false // the floor is a proof, and the model is not
		}
		if len(failing) == 0 {
			d.Status = Predicted
			break
		}
		if !found || round == sizing.MaxRepairs {
			d.Status, d.Shortfalls = Infeasible, d.shortfalls(failing)
			break
		}
		d.sizes, d.predicted = d.space.Raised(d.sizes, failing, round), nil
	}
	return d, err
}

// failingRows returns the rows that the model puts above their targets.
func (d draft) failingRows() (rows []int) {
	for row, r := range d.space.Rows {
		if r.Target > 0 && d.predicted[r.State].Values[row-d.space.States[r.State].First] > r.Target {
			rows = append(rows, row)
		}
	}
	return rows
}

// rowsAtLimits returns the rows that use a link whose floor is at or past its limit.
func (d draft) rowsAtLimits() (rows []int) {
	for row := range d.space.Rows {
		if len(d.space.AtLimit(d.floor.Sizes, row)) > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

// describe records what the model says of the draft from a cold start, as anyone
// who repeats it would find.
func describe(ctx context.Context, d draft, o Options) (draft, error) {
	if o.Model == nil {
		return d, nil
	}
	results := make([]*evaluator.Result, len(d.space.States))
	err := parallel.Each(o.Workers, len(results), func(state int) error {
		r, err := d.space.NewEvaluator(o.Model).State(ctx, d.sizes, state)
		results[state] = new(r.Clone())
		return err
	})
	if err == nil {
		d.predicted = results
	}
	return d, err
}
