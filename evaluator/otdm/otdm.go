// Package otdm predicts the blocking of Poisson calls that each take one time
// slot of a wavelength, under random assignment, by the model of Zhou, He and
// von Bochmann.
//
// Links are taken to be independent. Each is a birth-death process whose
// arrivals fall as its idle wavelengths grow few. See docs/models/otdm.md.
package otdm

import (
	"context"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/overlap"
	"github.com/wavedim/wavedim/topology"
)

const name = "otdm"

// Model is the OTDM model. The zero value is ready to use.
type Model struct{}

// Prepare implements [evaluator.Model]. It refuses ON-OFF traffic and calls of
// more than one slot.
func (Model) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	iteration, err := overlap.NewIteration(name, p)
	if err != nil {
		return nil, err
	}
	network := overlap.NewNetwork(p)
	traffic := overlap.NewTraffic(network)
	return &reducedLoad{
		layout: newLayout(p, network, traffic.Segments), traffic: traffic, iteration: iteration,
	}, nil
}

// reducedLoad is the evaluator of one problem.
type reducedLoad struct {
	*layout
	iteration *overlap.Iteration
	traffic   *overlap.Traffic
	state     []float64

	scratch scratch
	kernels []*kernel
	idle    []float64 // scratch space for the distributions along a segment
}

// Evaluate implements [evaluator.Evaluator].
func (e *reducedLoad) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	if err := e.problem.CheckCapacity(capacity); err != nil {
		return evaluator.Result{}, err
	}
	defer e.release()
	work, err := e.resize(ctx, capacity)
	if err != nil {
		return evaluator.Result{}, err
	}
	if err := e.iterate(ctx); err != nil {
		return evaluator.Result{}, err
	}
	return e.iteration.Result(e.traffic, work, e.work), nil
}

// keptCells is the most numbers, 8 MB of them, that an idle evaluator keeps in
// kernels or in slot tables. A search has several evaluators, and few run at once.
const keptCells = 1_000_000

// release lets go of large working storage, which is quickly made again.
func (e *reducedLoad) release() {
	cells := 0
	for _, k := range e.kernels {
		cells += cap(k.cells)
	}
	for i := range e.links {
		e.links[i].table = nil
		for k := range e.links[i].views {
			e.links[i].views[k].kernel = nil
		}
	}
	if cells > keptCells {
		e.kernels = nil
	}
	if e.tables.size() > keptCells {
		clear(e.tables)
	}
}

// iterate solves for the loads, starting from the last solution.
func (e *reducedLoad) iterate(ctx context.Context) error {
	e.state = e.state[:0]
	for s := range e.network.Segments {
		e.state = append(e.state, e.traffic.Reduced(s))
	}
	for i := range e.links {
		e.state = append(e.state, e.links[i].arrivals...)
	}
	if err := e.iteration.Solve(ctx, e.state, e.work, e.sweep); err != nil {
		e.traffic.Reset()
		return err
	}
	arrivals := e.state[len(e.network.Segments):]
	for i := range e.links {
		arrivals = arrivals[copy(e.links[i].arrivals, arrivals):]
	}
	return nil
}
