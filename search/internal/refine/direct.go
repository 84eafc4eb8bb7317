package refine

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/sizing"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
	"github.com/wavedim/wavedim/topology"
)

// A model that leaves out part of the system, such as its alternate routes, may
// see no way to trim a plan that simulation shows to be generous. The simulator
// then takes the model's place in the search.

// loose reports whether the last pilot found many links with every demand far
// below its target, and has no ladders to say that nothing can be taken away.
func (f *Refiner) loose(r Result) bool {
	p := r.Pilot
	if f.laddered(&p.Result) || !slices.Equal(p.Sizes, r.Sizes) {
		return false
	}
	tight := make([]bool, len(f.Links))
	for d, target := range f.Targets() {
		high := verdict.Widen(verdict.Estimate(&p.Result, d), caution).High
		if high > target {
			return false
		}
		for _, link := range f.Rows[d].Links {
			tight[link] = tight[link] || high > target/5
		}
	}
	slack := slices.DeleteFunc(slices.Clone(f.Used), func(link int) bool { return tight[link] })
	return 2*len(slack) > len(f.Used)
}

// trimDirectly lowers the best plan as far as runs like the last pilot allow.
func (f *Refiner) trimDirectly(ctx context.Context, r Result) (space.Sizes, error) {
	direct := sizing.NewModel(f.Space, &standIn{f, r.Pilot.asked}, 1).For(f.Targets(), f.Effort*directWork/3)
	t := sizing.Trial{Sizes: r.Sizes, Cost: f.Cost(r.Sizes)}
	var err error
	if f.Uniform {
		t, err = direct.CheapestLevel(ctx)
	} else {
		t, err = direct.Descend(ctx, t)
	}
	if err == nil && space.Cheaper(t.Cost, f.Cost(r.Sizes)) && direct.Meets(t) {
		return t.Sizes, nil
	}
	return r.Sizes, err
}

// A standIn is the simulator as a model whose values err on the safe side.
type standIn struct {
	job      *Refiner
	requests int64
}

func (s *standIn) Prepare(*topology.Problem) (evaluator.Evaluator, error) { return s, nil }

func (s *standIn) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	run, err := s.job.Simulate(s.job.Simulator, s.job.SizesOf(capacity), 0, s.job.NewStream())
	if err != nil {
		return evaluator.Result{}, err
	}
	r, err := run.Extend(ctx, s.requests)
	for d := 0; err == nil && d < len(r.Values); d++ {
		r.Values[d] = verdict.Widen(verdict.Estimate(&r, d), caution).High
	}
	return r, err
}
