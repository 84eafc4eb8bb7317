package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
	"github.com/wavedim/wavedim/topology/scenario"
)

// A run makes one plan. Commands prepare all their runs, which checks them,
// before they carry out any.
type run struct {
	label    string // names it in errors and progress
	problem  *problem
	settings reports.Settings
	options  search.Options
	solve    func(context.Context, *topology.Problem, search.Options) (*search.Plan, error)

	model         *model // nil if the simulator works alone
	modelOptional bool   // it can do its work with the simulator alone
	mayBeLeftOut  bool   // if it is interrupted before it starts, it has no plan

	// A run that builds on another takes that one's plan from earlier, and passes
	// it to inherit before it starts; see [run.follow].
	earlier <-chan *search.Plan
	inherit func(*search.Plan) error
	later   chan<- *search.Plan

	// Both stay empty if the run was interrupted before it had a plan.
	status search.Status
	report *reports.Report
}

func (s *study) newRun(command string, p *problem) *run {
	r := &run{
		label: p.input, problem: p,
		settings: reports.Settings{
			Command: command, Input: p.input, Title: p.Title, Percent: p.Percent,
			ModelAutomatic: p.automatic, Method: p.Method,
			Routing: statedRouting(p), Installed: s.overrides.Installed,
			Seed: s.seed, Version: release(), Notes: p.Notes, Warnings: p.Warnings,
		},
		options: search.Options{Workers: s.cores()},
	}
	if p.undescribed() == "" {
		r.use(&p.model)
	}
	return r
}

// note and warn add to the run's own messages. Runs may share those of their problem.
func (r *run) note(text string) { r.settings.Notes = append(slices.Clip(r.settings.Notes), text) }
func (r *run) warn(text string) { r.settings.Warnings = append(slices.Clip(r.settings.Warnings), text) }

// statedRouting names the routes that the problem has. Optimized ones start as
// balanced, and only a run that may change them can call them more.
func statedRouting(p *problem) string {
	if p.Routing == scenario.Optimized {
		return string(routing.Balanced)
	}
	return p.Routing
}

// fixedRun starts a run on the capacities and routes that the problem states.
func (s *study) fixedRun(command string, p *problem) (*run, error) {
	if s.overrides.Routing == scenario.Optimized {
		return nil, errors.New("--routing: optimized routes are found together with the capacities; " +
			"save a plan with dimension -o plan.json, and give that as the input")
	}
	r := s.newRun(command, p)
	switch {
	case p.OptimizeFrom != "" && p.Optimize != scenario.Choices{}:
		r.note("optimize applies only while sizing, so the system is taken as stated; to test what it chose, give the saved plan as the input")
	case p.Routing == scenario.Optimized:
		r.note("the routes are balanced, as they are optimized only while sizing")
	}
	return r, p.RequireCapacity()
}

// addSimulator lets a run simulate. If its only simulation is the one that gives
// the verdict, the simulator is told the length, to choose its estimator by.
func (s *study) addSimulator(r *run, verdictOnly bool) error {
	simulator := simulation.Simulator{Seed: s.seed, Workers: s.cores(), Estimator: s.estimator}
	if verdictOnly {
		simulator.Requests = s.requests
	}
	if _, err := simulator.Prepare(r.problem.Problem.State(0).Problem); err != nil {
		return fmt.Errorf("--estimator: %w", err)
	}
	r.options.Simulator, r.options.Requests, r.options.Effort = simulator, s.requests, s.effort
	r.settings.Estimator, r.settings.Requests, r.settings.Effort = string(s.estimator), s.requests, s.effort
	return nil
}

func (r *run) finished() (*reports.Report, error) { return r.report, nil }

// failing reports whether a plan is known not to meet the targets. One that is
// unresolved has at least the standing of one that is only predicted.
func failing(status search.Status) bool {
	return status == search.Infeasible || status == search.Missed
}

// follow makes r wait for the plan of a run that comes before it in their list,
// and that no other run follows.
func (r *run) follow(before *run, inherit func(*search.Plan) error) {
	plans := make(chan *search.Plan, 1)
	before.later, r.earlier, r.inherit = plans, plans, inherit
}

// makePlan solves the run and reports its plan. Being interrupted is no error.
func (r *run) makePlan(ctx context.Context) error {
	plan, err := r.solveInTurn(ctx)
	if r.later != nil {
		defer func() { r.later <- plan }() // once this run has no more use for it
	}
	if plan != nil {
		if plan.Owned != nil { // no simulation stands behind dedicated wavelengths
			r.settings.Estimator, r.settings.Requests = "", 0
		}
		r.status, r.report = plan.Status, reports.New(plan, r.settings)
	} else if err != nil && !errors.Is(err, ctx.Err()) {
		return fmt.Errorf("%s: %w", r.label, err)
	}
	return nil
}

// solveInTurn leaves the run out, with no plan, if the one that it follows has none.
func (r *run) solveInTurn(ctx context.Context) (*search.Plan, error) {
	if r.earlier != nil {
		plan := <-r.earlier
		if plan == nil || ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := r.inherit(plan); err != nil {
			return nil, err
		}
	}
	if r.mayBeLeftOut && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for {
		if plan, err := r.solve(ctx, r.problem.Problem, r.options); !r.giveWay(err) {
			return plan, err
		}
	}
}
