package main

import (
	"context"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
	"github.com/wavedim/wavedim/topology/scenario"
)

const dedicatedPlan = "dedicated"

// dedication prepares a plan in which each source owns a wavelength.
func (s *study) dedication(p *problem) *run {
	r := s.newRun("dimension", p)
	r.settings.Plan, r.settings.Vary, r.settings.Verify, r.settings.Effort = dedicatedPlan, s.vary, s.verify, s.effort
	if p.Routing == scenario.Optimized {
		r.settings.Routing = string(routing.Balanced)
	}
	r.solve = func(ctx context.Context, p *topology.Problem, o search.Options) (*search.Plan, error) {
		o.Progress(search.Progress{Stage: "assigning wavelengths"})
		return search.Dedicated(ctx, p)
	}
	return r
}

// reportAsDedicated is for a run that ended with dedicated wavelengths, whatever
// it set out to find. No simulation stands behind such a plan.
func (r *run) reportAsDedicated() {
	r.settings.Plan, r.settings.Estimator, r.settings.Requests = dedicatedPlan, "", 0
}
