package space

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
)

// An Evaluator gives a model's values for all rows. Like the model's own
// evaluators it keeps a warm start, so each goroutine needs its own.
type Evaluator struct {
	space  *Space
	model  evaluator.Model
	states []evaluator.Evaluator // each is nil until first used
}

// NewEvaluator returns a cold evaluator.
func (s *Space) NewEvaluator(model evaluator.Model) *Evaluator {
	return &Evaluator{space: s, model: model, states: make([]evaluator.Evaluator, len(s.States))}
}

// Evaluate returns a new slice with the value of each row, and the work spent.
func (e *Evaluator) Evaluate(ctx context.Context, x Sizes) (values []float64, work float64, err error) {
	values = make([]float64, 0, len(e.space.Rows))
	for state := range e.states {
		result, err := e.State(ctx, x, state)
		if err != nil {
			return nil, 0, err
		}
		values, work = append(values, result.Values...), work+result.Work
	}
	return values, work, nil
}

// State returns the model's result for one state. It is valid until the next call.
func (e *Evaluator) State(ctx context.Context, x Sizes, state int) (result evaluator.Result, err error) {
	if err := ctx.Err(); err != nil {
		return result, err
	}
	p := e.space.States[state].Problem
	if p.NumDemands() == 0 { // a failure has cut everyone off
		return evaluator.Result{Metric: evaluator.Blocking, Converged: true}, nil
	}
	if e.states[state] == nil {
		if e.states[state], err = prepare(e.model, p); err != nil {
			return result, err
		}
	}
	if result, err = e.states[state].Evaluate(ctx, e.space.Capacity(x)); err != nil {
		return result, err
	}
	if n := p.NumDemands(); len(result.Values) != n || slices.ContainsFunc(result.Values, math.IsNaN) {
		return result, fmt.Errorf("the model must give a number for each of the %d demands, and did not", n)
	}
	return result, nil
}

// Observe shows so many snapshots of one state under plan x.
func (s *Space) Observe(ctx context.Context, o evaluator.Observer, x Sizes, state int, stream uint64,
	snapshots int, see func(evaluator.Snapshot),
) (work float64, err error) {
	return o.Observe(ctx, s.States[state].Problem, s.Capacity(x), stream, snapshots, see)
}

// Simulate starts a simulation of one state under plan x.
func (s *Space) Simulate(simulator evaluator.Simulator, x Sizes, state int, stream uint64) (evaluator.Run, error) {
	p := s.States[state].Problem
	if p.NumDemands() == 0 {
		return emptyRun{}, nil
	}
	run, err := simulator.Start(p, s.Capacity(x), stream)
	return checkedRun{run, p.NumDemands()}, err
}

// An emptyRun simulates a state in which a failure has cut everyone off.
type emptyRun struct{}

func (emptyRun) Extend(context.Context, int64) (evaluator.Result, error) {
	return evaluator.Result{Metric: evaluator.Blocking, Converged: true, Sample: &evaluator.Sample{}}, nil
}

// workPerRequest stands in for the work of a simulator that does not count it.
const workPerRequest = 100

// A checkedRun makes sure that its results can be judged, since the simulator
// may be a library user's own.
type checkedRun struct {
	run  evaluator.Run
	rows int
}

func (c checkedRun) Extend(ctx context.Context, requests int64) (evaluator.Result, error) {
	r, err := c.run.Extend(ctx, requests)
	if err == nil && (r.Sample == nil || len(r.Values) != c.rows || len(r.Sample.Intervals) != c.rows) {
		err = fmt.Errorf("the simulator must give a value and an interval for each of the %d demands, and did not", c.rows)
	}
	if r.Work == 0 && r.Sample != nil {
		r.Work = workPerRequest * float64(r.Sample.Requests)
	}
	return r, err
}
