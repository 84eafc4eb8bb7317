package refine

import (
	"cmp"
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
func (e *evidence) trimIfLoose(ctx context.Context, requests float64) error {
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

const (
	// On a network of up to so many links, one wavelength is a large share of the
	// plan and changes blocking too much to forecast.
	fewLinks = 16

	// Trying its links takes at most so many times the work of the longest pilots.
	trialsInPilots = 3
)

// trimEachLink lowers each link of a small network, dearest first, for as long as
// the plan then passes a trial. Most trials fail at their first look, and so cost little.
func (e *evidence) trimEachLink(ctx context.Context) error {
	if len(e.Used) > fewLinks || e.Uniform || e.Rare {
		return nil
	}
	most := max(e.longestWork, leastTrialWork)
	until := e.spent + trialsInPilots*most*float64(len(e.States))
	links := slices.Clone(e.Used)
	slices.SortStableFunc(links, func(a, b int) int { return cmp.Compare(e.Price(b), e.Price(a)) })
	for _, link := range links {
		for passed := true; passed && e.spent < until; {
			x := slices.Clone(e.sizes)
			x[link] = e.Links[link].Moved(x[link], -1)
			if x = e.AtLeast(x, e.Floor); slices.Equal(x, e.sizes) {
				break
			}
			var err error
			if passed, err = e.passesTrial(ctx, x, most); err != nil {
				return err
			} else if passed {
				e.sizes = x
			}
		}
	}
	return nil
}

// leastTrialWork is enough for a first look at every link of a small network.
const leastTrialWork = 2e7

// passesTrial reports whether a run like a check shows x to be clearly within its targets.
func (e *evidence) passesTrial(ctx context.Context, x space.Sizes, most float64) (bool, error) {
	c := verdict.Check{StopAtMiss: true, Workers: e.Workers, Progress: func(float64, float64) {}}
	first, targets := e.newStreams(len(e.States)), e.Targets()
	for i, state := range e.States {
		c.States = append(c.States, verdict.State{
			Start:   func() (evaluator.Run, error) { return e.Simulate(e.Simulator, x, i, first+uint64(i)) },
			Targets: targets[state.First:state.End], Most: most,
		})
	}
	results, err := c.Run(ctx)
	if err != nil {
		return false, err
	}
	passed := true
	for i, r := range results {
		e.spent, passed = e.spent+r.Work, passed && r.Converged
		for row, target := range c.States[i].Targets {
			passed = passed && e.allowed(verdict.Estimate(r, row), stance{phase: repairing}) <= target
		}
	}
	return passed, nil
}
