package main

import (
	"context"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// dedicable reports whether each source could own its wavelengths. Poisson calls
// have no sources, and a rerouted call would need wavelengths that are not its own.
func (p *problem) dedicable() bool {
	rerouted := len(p.Problem.Failures()) > 0 && p.Problem.Survival().Recovery != topology.OnePlusOne
	return p.mix.onOff && !p.mix.poisson && !rerouted
}

// dedication prepares a plan in which each source owns a wavelength.
func (s *study) dedication(p *problem) *run {
	r := s.newRun("dimension", p)
	r.label = dedicatedPlan
	r.settings.Plan, r.settings.Vary, r.settings.Verify, r.settings.Effort = dedicatedPlan, s.vary, s.verify, s.effort
	r.solve = func(ctx context.Context, p *topology.Problem, o search.Options) (*search.Plan, error) {
		o.Progress(search.Progress{Stage: "assigning wavelengths"})
		return search.Dedicated(ctx, p)
	}
	return r
}

// ownedRun stands in for the evaluation or simulation of a saved dedicated plan,
// since to let its calls share the wavelengths would test another system. The error
// says why the plan's wavelengths do not fit the problem.
func (s *study) ownedRun(command string, p *problem) (*run, error) {
	plan, err := search.CheckDedicated(p.Problem, p.owned)
	if err != nil {
		return nil, err
	}
	r := s.newRun(command, p)
	r.note("the plan is dedicated, and was checked source by source, so there is nothing to " + command +
		"; to let the calls share these wavelengths, give --assignment")
	r.solve = func(context.Context, *topology.Problem, search.Options) (*search.Plan, error) { return plan, nil }
	return r, nil
}
