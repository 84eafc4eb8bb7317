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
// then takes the model's place in the descent.

const (
	// A link is loose if all its rows are below this share of their targets.
	looseShare = 0.2

	directWork = 1e10
)

// trimIfLoose lowers the plan as far as pilots of this length allow, if most of
// its links are loose.
func (*corrected) trimIfLoose(ctx context.Context, e *evidence, requests float64) error {
	if !e.loose() {
		return nil
	}
	// One worker, so that the streams are handed out in the same order every time.
	sizer := sizing.NewModel(e.Space, simulatedModel{e, int64(requests)}, 1).For(e.Targets(), e.Effort*directWork)
	t := sizing.Trial{Sizes: e.sizes, Cost: e.Cost(e.sizes)}
	var err error
	if e.Uniform {
		t, err = sizer.CheapestLevel(ctx)
	} else {
		t, err = sizer.Descend(ctx, t)
	}
	if err == nil && space.Cheaper(t.Cost, e.Cost(e.sizes)) && sizer.Meets(t) {
		e.sizes = e.AtLeast(t.Sizes, e.Floor)
	}
	return err
}

func (e *evidence) loose() bool {
	tight := make([]bool, len(e.Links))
	for row, r := range e.Rows {
		high := e.cautious(e.beliefs[row].estimate())
		if high > r.Target {
			return false
		}
		for _, link := range r.Links {
			tight[link] = tight[link] || high > looseShare*r.Target && e.beliefs[row].grain > 0
		}
	}
	loose := slices.DeleteFunc(slices.Clone(e.Used), func(link int) bool { return tight[link] })
	return 2*len(loose) > len(e.Used)
}

// A simulatedModel is the simulator as a model whose values err on the safe side.
type simulatedModel struct {
	evidence *evidence
	requests int64
}

func (m simulatedModel) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	return simulatedState{m, p}, nil
}

type simulatedState struct {
	simulatedModel
	problem *topology.Problem
}

func (s simulatedState) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	e := s.evidence
	run, err := e.Simulator.Start(s.problem, capacity, e.newStreams(1))
	if err != nil {
		return evaluator.Result{}, err
	}
	r, err := run.Extend(ctx, s.requests)
	for row := 0; err == nil && row < len(r.Values); row++ {
		if r.Values[row] = e.cautious(verdict.Estimate(&r, row)); r.Sample.StartsDisagree {
			r.Values[row] = 1
		}
	}
	return r, err
}
