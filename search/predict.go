package search

import (
	"context"

	"github.com/wavedim/wavedim/search/internal/sizing"
	"github.com/wavedim/wavedim/search/internal/space"
)

// modelBudget is the work that improving a plan with the model may take.
const modelBudget = 6e9

// predict sizes the problem with the model, on this share of its budget.
func predict(ctx context.Context, d draft, o Options, share float64) (draft, error) {
	const stage = "sizing with the model"
	o.Progress(Progress{Stage: stage})
	sizer := d.model.For(d.space.Targets(), share*o.Effort*modelBudget)
	sizer.Found = func(x space.Sizes, done float64) {
		d.sizes = x
		o.Progress(Progress{Stage: stage, Done: done})
	}
	t, err := sizer.Size(ctx)
	if err != nil {
		return d, err
	}
	// A model with several fixed points can pass a plan warm and fail it cold.
	d.sizes = t.Sizes
	for round := 0; ; round++ {
		if d, err = describe(ctx, d); err != nil {
			return d, err
		}
		failing := sizer.Failing(d.Predicted.Values)
		if len(failing) == 0 {
			d.Status = Predicted
			return d, nil
		}
		if !sizer.Meets(t) || round == sizing.MaxRepairs {
			d.Status, d.Shortfalls = Infeasible, d.shortfalls(d.sizes, failing)
			return d, nil
		}
		d.sizes = d.space.Raised(d.sizes, failing, round)
	}
}

// describe records what the model says of the draft.
func describe(ctx context.Context, d draft) (draft, error) {
	result, err := d.model.Afresh(ctx, d.sizes)
	if err == nil {
		d.Predicted = &result
	}
	return d, err
}
