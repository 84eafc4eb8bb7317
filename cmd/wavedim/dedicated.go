package main

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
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

// ownedRun stands in for the evaluation or simulation of a saved dedicated plan
// that holds. To let its calls share the wavelengths would test another system.
func (s *study) ownedRun(command string, p *problem) *run {
	r := s.newRun(command, p)
	r.note("the plan is dedicated, and was checked source by source, so there is nothing to " + command +
		"; to let the calls share these wavelengths, give --assignment")
	r.solve = func(context.Context, *topology.Problem, search.Options) (*search.Plan, error) {
		return &search.Plan{
			Problem: p.Problem, Capacity: p.Problem.Capacity(), Status: search.Met, Owned: p.owned,
			Predicted: &evaluator.Result{
				Metric: evaluator.Blocking, Values: make([]float64, len(p.owned)), Converged: true, Method: dedicatedPlan,
			},
		}, nil
	}
	return r
}

// ownedHolds reports whether every source of p can be ON at once, each on the
// wavelengths that it owns; see [search.Plan]. Flags or an editor may have changed
// the problem since the table was saved, so nothing about it is taken on trust.
func ownedHolds(p *topology.Problem, owned [][][]int) bool {
	if len(owned) != p.NumDemands() || p.NumStates() > 1 || p.Switch() != nil {
		return false
	}
	type place struct{ link, wavelength int }
	used, pooled := map[place]int{}, p.Assignment() == topology.Pooled
	for i, c := range p.Connections() {
		if !c.OnOff() || len(owned[i]) != c.Sources || len(c.Protection) > 0 {
			return false
		}
		for _, wavelengths := range owned[i] {
			if len(wavelengths) != len(c.Route) || !pooled && !continuous(p.Segments(c.From, c.Route), wavelengths) {
				return false
			}
			for k, link := range c.Route {
				capacity := p.Link(link).Capacity
				at, room := place{link, wavelengths[k]}, capacity.Slots
				if pooled {
					at.wavelength, room = 0, capacity.Units()
				}
				if used[at] += c.Units; used[at] > room || wavelengths[k] < 1 || wavelengths[k] > capacity.Wavelengths {
					return false
				}
			}
		}
	}
	return true
}

// continuous reports whether the wavelength changes only between segments.
func continuous(segments []topology.Route, wavelengths []int) bool {
	for _, segment := range segments {
		own := wavelengths[:len(segment)]
		if slices.Min(own) != slices.Max(own) {
			return false
		}
		wavelengths = wavelengths[len(segment):]
	}
	return true
}
