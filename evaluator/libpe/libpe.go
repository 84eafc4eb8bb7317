// Package libpe predicts the blocking of ON-OFF sources in a network with
// first-fit assignment and no converters, by the Layered Iterative Blocking
// Probability Evaluation of Jara, Vallejos and Rubino (2017).
//
// Each wavelength is a layer: a copy of the network with one wavelength a link,
// which is offered what the layers below it block. Equation numbers are the
// paper's. Times are in units of the source's own mean ON time, which cancels.
package libpe

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/circuit"
	"github.com/wavedim/wavedim/evaluator/internal/fixedpoint"
	"github.com/wavedim/wavedim/topology"
)

const (
	name           = "libpe"
	tolerance      = 1e-7  // relative change at which an iteration stops
	roughTolerance = 1e-2  // the same for the layers, in the first pass
	highLoad       = 0.9   // above this the equations can have several solutions
	negligible     = 1e-40 // less blocking than this is reported as 0
	maxSize        = 1e10  // most hops times layers; minutes of work
)

// Model is the LIBPE model. The zero value is ready for use.
type Model struct{}

// Prepare returns an evaluator for p, whose connections must all be ON-OFF with
// calls of one unit. An evaluation takes time linear in hops times wavelengths,
// and fails if a link in use has more than one slot per wavelength.
func (Model) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	if err := (circuit.Traffic{OnOff: true}).Check(name, p); err != nil {
		return nil, err
	}
	if err := circuit.CheckOneSlot(name, p, p.Capacity()); err != nil {
		return nil, err
	}
	net := newNetwork(p)
	n := len(net.connections)
	e := &solver{
		problem:  p,
		warnings: slices.Clip(warnings(p, net)),
		stack:    newStack(net),
		bound:    newBound(net),
		driver:   fixedpoint.Solver{Tolerance: tolerance, MaxIterations: 300},
		delay:    make([]float64, n),
		blocking: make([]float64, n),
	}
	return e, nil
}

func warnings(p *topology.Problem, net *network) []string {
	sentences := circuit.Assumptions{Assignment: topology.FirstFit}.Warnings(name, p)
	if net.highestLoad > highLoad {
		sentences = append(sentences, fmt.Sprintf("at loads above %g the equations of %s can have several solutions, "+
			"and the one found may be far too low; only simulated values can be trusted", highLoad, name))
	}
	return sentences
}

// A solver closes the one loop between the layers. Equation 8 can be written
//
//	tOFF,1 = tOFF + BC¹ × delay, where delay = τ − BC² × … × BCᵂ,
//
// and given each connection's delay the layers can be solved one after another.
type solver struct {
	problem  *topology.Problem
	warnings []string
	stack    *stack
	bound    *bound
	driver   fixedpoint.Solver

	delay    []float64 // per connection; kept as the next warm start
	blocking []float64 // the result's values
	status   fixedpoint.Status
	solved   bool // whether status belongs to the stack's reach
}

// Evaluate implements [evaluator.Evaluator].
func (e *solver) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	if err := e.problem.CheckCapacity(capacity); err != nil {
		return evaluator.Result{}, err
	}
	if err := circuit.CheckOneSlot(name, e.problem, capacity); err != nil {
		return evaluator.Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return evaluator.Result{}, err
	}
	e.stack.work = 0
	if size := e.findReach(capacity); size > maxSize {
		return evaluator.Result{}, fmt.Errorf("%s would have to solve %.2g hops times wavelengths, and its limit is %.0g; "+
			"use fewer sources or split the study", name, size, maxSize)
	}
	if !e.solved {
		status, err := e.solve(ctx)
		if err != nil {
			return evaluator.Result{}, err
		}
		e.status, e.solved = status, true
	}
	return e.result(), nil
}

// result reports the last solution.
func (e *solver) result() evaluator.Result {
	warnings := e.warnings
	if !e.status.Converged {
		warnings = append(warnings, e.status.Warning(name))
	}
	e.stack.blocking(e.blocking)
	if e.bound.apply(e.stack.reach, e.blocking) {
		warnings = append(warnings, name+" is out of its range: its equations block less than some links alone must, "+
			"as they do when many sources share a link; the values were raised that far and may still be too low, so check them by simulation")
	}
	return evaluator.Result{
		Metric: evaluator.Blocking, Values: e.blocking, Overall: circuit.NetworkBlocking(e.problem, e.blocking),
		Converged: e.status.Converged, Warnings: warnings,
		Work: e.stack.work + float64(100+4*len(e.stack.net.hops)+50*e.problem.NumLinks()),
	}
}

// findReach notes how many layers each connection can use, which is all that
// the model sees of the capacities. It returns the hops times layers to solve.
func (e *solver) findReach(capacity []topology.Capacity) (size float64) {
	net := e.stack.net
	for c := range net.connections {
		conn := &net.connections[c]
		reach := topology.MaxCapacity
		for _, link := range conn.route {
			reach = min(reach, capacity[net.links[link]].Wavelengths)
		}
		size += float64(len(conn.route)) * float64(min(reach, net.peak))
		if int32(reach) != e.stack.reach[c] {
			e.stack.reach[c], e.solved = int32(reach), false
		}
	}
	return size
}

// start decides between a warm and a cold start. At high loads blocking can
// shorten the OFF periods enough to sustain itself, and the equations then have
// several solutions. The one wanted is the one reached from no blocking, so a
// warm start is thrown away at such loads, or if its feedback is strong.
func (e *solver) start() {
	net := e.stack.net
	cold := net.highestLoad > highLoad
	for c, delay := range e.delay {
		cold = cold || e.stack.reach[c] > 1 && delay < 0.7*(net.connections[c].off+1)
	}
	if cold {
		e.stack.forget()
	}
	for c, reach := range e.stack.reach {
		if reach <= 1 {
			e.delay[c] = net.connections[c].off
		} else if cold {
			e.delay[c] = net.connections[c].off + 1
		}
	}
}

// solve iterates the delays. While they are far off there is no point in
// solving the layers closely, so only the last pass is sure to use the full
// tolerance.
func (e *solver) solve(ctx context.Context) (fixedpoint.Status, error) {
	e.stack.arrange()
	e.stack.work += float64(6*e.stack.hops + 30*len(e.delay))
	e.start()
	var layers fixedpoint.Status
	used, next, lastChange := 0.0, roughTolerance, 1.0
	pass := func(delay, image []float64) {
		layers, used = e.stack.solveLayers(ctx, delay, image, next), next
		change := 0.0
		for c, d := range delay {
			change = max(change, math.Abs(image[c]-d)/d)
		}
		next = min(next, max(tolerance, change/10))
		if change*change <= tolerance*lastChange { // at this rate the next pass is the last
			next = tolerance
		}
		lastChange = change
	}
	for {
		status, err := e.driver.Solve(ctx, e.delay, pass)
		if err = cmp.Or(ctx.Err(), err); err != nil || !status.Converged {
			return status, err
		}
		if used == tolerance {
			return layers, nil
		}
		next = tolerance
	}
}
