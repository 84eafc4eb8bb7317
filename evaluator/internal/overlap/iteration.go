package overlap

import (
	"cmp"
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/circuit"
	"github.com/wavedim/wavedim/evaluator/internal/fixedpoint"
	"github.com/wavedim/wavedim/topology"
)

const (
	// tolerance applies to the loads. Blocking changes up to a hundred times as
	// much, relatively.
	tolerance     = 5e-8
	maxIterations = 300

	// Where a sweep is this much work, some 20 ms, the loads are solved only far
	// enough for three or four digits of blocking, in less than half the sweeps.
	slowSweep      = 2e7
	roughTolerance = 1e-5
)

// An Iteration solves a model's equations for its loads and reports the result.
type Iteration struct {
	model    string
	problem  *topology.Problem
	warnings []string
	solver   fixedpoint.Solver
	status   fixedpoint.Status
}

// NewIteration refuses any problem but one of Poisson calls of one unit.
func NewIteration(model string, p *topology.Problem) (*Iteration, error) {
	if err := (circuit.Traffic{}).Check(model, p); err != nil {
		return nil, err
	}
	assumed := circuit.Assumptions{Assignment: topology.Random, Converters: true, Alternates: true}
	return &Iteration{model: model, problem: p, warnings: assumed.Warnings(model, p)}, nil
}

// Solve repeats a sweep, of the given work, until the loads settle. A sweep may
// stop halfway once ctx is done.
func (it *Iteration) Solve(ctx context.Context, loads []float64, work float64, sweep func(ctx context.Context, loads, next []float64)) error {
	it.solver.Tolerance, it.solver.MaxIterations = tolerance, fixedpoint.Affordable(maxIterations, work)
	if work > slowSweep {
		it.solver.Tolerance = roughTolerance
	}
	var err error
	it.status, err = it.solver.Solve(ctx, loads, func(loads, next []float64) { sweep(ctx, loads, next) })
	return cmp.Or(ctx.Err(), err)
}

// Result reports the last solution, given the work of setting up and of a sweep.
func (it *Iteration) Result(t *Traffic, setup, sweep float64) evaluator.Result {
	warnings := slices.Clip(it.warnings)
	if !it.status.Converged {
		warnings = append(warnings, it.status.Warning(it.model))
	}
	return evaluator.Result{
		Metric:    evaluator.Blocking,
		Values:    t.Blocking,
		Overall:   circuit.NetworkBlocking(it.problem, t.Blocking),
		Converged: it.status.Converged,
		Warnings:  warnings,
		Work:      setup + float64(it.status.Iterations)*(sweep+50*float64(len(t.Blocking)+1)),
	}
}
