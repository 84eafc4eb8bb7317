// Package multiclass predicts the blocking of Poisson calls under random
// wavelength assignment, by the path decomposition of Ramesh, Rouskas and Perros
// (2000). It allows several classes on a route, converters at any nodes,
// alternate routes and unequal links.
//
// Each two links in a row form a subsystem with a product-form solution. Longer
// routes are joined from these, and the loads are reduced by the blocking
// elsewhere until they settle. See docs/models/multiclass.md.
package multiclass

import (
	"context"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/circuit"
	"github.com/wavedim/wavedim/evaluator/internal/overlap"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

const (
	name = "multiclass"

	maxWork  = 2e10       // of one pass
	maxCells = 50_000_000 // in the pairs' distributions

	// unblocked is the lowest target allowed. A segment that blocks less on
	// maxWindow wavelengths need not be solved for more.
	unblocked = 1e-30
)

// Model is the multiclass model. The zero value is ready to use.
type Model struct{}

// Prepare implements [evaluator.Model]. It refuses ON-OFF traffic, calls of
// more than one unit and wavelengths of more than one slot.
func (Model) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	iteration, err := overlap.NewIteration(name, p)
	if err != nil {
		return nil, err
	}
	if err := circuit.CheckOneSlot(name, p, p.Capacity()); err != nil {
		return nil, err
	}
	network := overlap.NewNetwork(p)
	e := &decomposition{
		problem: p, network: network, iteration: iteration,
		traffic: overlap.NewTraffic(network),
		onLink:  make([]overlap.Load, p.NumLinks()),
		onTurn:  make([]overlap.Load, len(network.Turns)),
		settled: map[pairKey][numLoads]float64{},
	}
	e.offered = slices.Clone(e.traffic.Segments)
	e.sumLoads()
	e.plan = newPlan(network, e.onTurn, p.NumLinks())
	e.stretches = make([]stretch, e.plan.longest)
	return e, nil
}

// A decomposition is the evaluator of one problem.
type decomposition struct {
	problem   *topology.Problem
	network   *overlap.Network
	iteration *overlap.Iteration

	plan           *plan
	traffic        *overlap.Traffic
	offered        []overlap.Load // per segment, before any blocking
	onLink, onTurn []overlap.Load
	loads          []float64                     // numLoads for each pair
	settled        map[pairKey][numLoads]float64 // the loads of the last solution

	pairs     pairSolver
	joiner    joiner
	stretches []stretch // by number of links, less one
	cells     []float64 // storage for the pairs' distributions
}

// Evaluate implements [evaluator.Evaluator].
func (e *decomposition) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	if err := e.problem.CheckCapacity(capacity); err != nil {
		return evaluator.Result{}, err
	}
	if err := circuit.CheckOneSlot(name, e.problem, capacity); err != nil {
		return evaluator.Result{}, err
	}
	work, err := e.decompose(ctx, capacity)
	if err != nil {
		return evaluator.Result{}, err
	}
	if err := e.iterate(ctx); err != nil {
		return evaluator.Result{}, err
	}
	if err := e.checkWindows(capacity, func(s int) bool { return e.traffic.Outcomes[s].Blocked > unblocked }); err != nil {
		return evaluator.Result{}, err
	}
	return e.iteration.Result(e.traffic, work, e.plan.work), nil
}

// decompose makes the plan for a capacity and returns the work spent.
func (e *decomposition) decompose(ctx context.Context, capacity []topology.Capacity) (float64, error) {
	plan := e.plan
	plan.limit(capacity)
	if err := e.checkLoads(capacity); err != nil {
		return 0, err
	}
	work, err := plan.profile.Spread(ctx, capacity, plan.limits)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	plan.build(ctx, capacity)
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if plan.work > maxWork || plan.cells > maxCells {
		return 0, fmt.Errorf("%s cannot solve %d routes with this many wavelengths in reasonable time; "+
			"split the study, or use the grooming model", name, len(e.network.Segments))
	}
	e.cells = overlap.Resize(e.cells, plan.cells)
	cells := e.cells
	for i := range plan.pairs {
		if p := &plan.pairs[i]; p.continuous {
			n := p.first + 1
			p.through, p.free, cells = cells[:n], cells[n:2*n], cells[2*n:]
		}
	}
	return work + 500*float64(len(plan.steps)+len(plan.pairs)), nil
}

// iterate solves for the loads, starting from the last solution if it is a good
// guide.
func (e *decomposition) iterate(ctx context.Context) error {
	if len(e.settled) == 0 {
		e.traffic.Reset()
		e.sumLoads()
	}
	for s, limit := range e.plan.limits {
		if limit == 0 {
			e.traffic.Outcomes[s] = overlap.Outcome{Blocked: 1}
		}
	}
	e.loads = overlap.Resize(e.loads, numLoads*len(e.plan.pairs))
	for i := range e.plan.pairs {
		p := &e.plan.pairs[i]
		if loads, ok := e.settled[p.pairKey]; ok {
			copy(e.loads[i*numLoads:], loads[:])
		} else {
			e.reduce(p, e.loads[i*numLoads:])
		}
	}
	err := e.iteration.Solve(ctx, e.loads, e.plan.work, e.sweep)
	clear(e.settled)
	if err != nil || slices.ContainsFunc(e.plan.pairs, overloaded) {
		return err
	}
	for i := range e.plan.pairs {
		e.settled[e.plan.pairs[i].pairKey] = [numLoads]float64(e.loads[i*numLoads:])
	}
	return nil
}

// overloaded reports whether a pair turns most calls away. The equations can then
// have several solutions, so the next evaluation starts afresh.
func overloaded(p pair) bool { return p.continuous && p.blocked[onBoth] > 0.5 }

// checkLoads refuses at once what checkWindows would after a long iteration: a link
// on which the calls that are held to maxWindow wavelengths do not fit into them.
func (e *decomposition) checkLoads(capacity []topology.Capacity) error {
	if !slices.Contains(e.plan.limits, maxWindow) {
		return nil
	}
	held := make([]float64, len(capacity))
	for s, segment := range e.network.Segments {
		for _, link := range segment.Links {
			if e.plan.limits[s] == maxWindow {
				held[link] += e.offered[s].Offered
			}
		}
	}
	return e.checkWindows(capacity, func(s int) bool {
		return slices.ContainsFunc(e.network.Segments[s].Links, func(link int) bool {
			return teletraffic.ErlangB(held[link], maxWindow) > unblocked
		})
	})
}

// checkWindows refuses a segment that is held to maxWindow wavelengths, and suffers from it.
func (e *decomposition) checkWindows(capacity []topology.Capacity, suffers func(segment int) bool) error {
	for s, segment := range e.network.Segments {
		if e.plan.limits[s] < maxWindow || !suffers(s) {
			continue
		}
		if limit := segment.Limit(capacity); limit > e.plan.limits[s] {
			return fmt.Errorf("%s solves routes of several links for up to %d wavelengths, and the one over link %s has %d; "+
				"use the otdm or grooming model", name, maxWindow, e.problem.Link(segment.Links[0]).ID, limit)
		}
	}
	return nil
}
