package main

import (
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
	"github.com/wavedim/wavedim/topology/scenario"
)

// sizing prepares the search for a plan of one shape, with all that the problem
// lets it choose.
func (s *study) sizing(p *problem, shape search.Shape) (*run, error) {
	r, err := s.capacitySizing(p, shape)
	if err != nil {
		return nil, err
	}
	r.options.Reroute, r.options.Reassign = p.Optimize.Routing, p.Optimize.Assignment
	r.options.PlaceConverters = p.Optimize.Converters
	if most := p.MaxConverters; most != nil && p.Optimize.Converters {
		// The search reads a limit of 0 as no limit.
		r.options.PlaceConverters, r.options.MaxConverters, r.settings.MaxConverters = *most > 0, *most, *most
	}
	if p.Optimize.Routing && r.settings.Routing == string(routing.Balanced) {
		r.settings.Routing = scenario.Optimized
	}
	if p.OptimizeFrom != "" {
		r.settings.Optimize = choiceNames(r.options)
	}
	switch {
	case !p.Optimize.Assignment:
	case p.Problem.Assignment() == topology.Pooled:
		r.note("the assignment stays, as pooled links are equipment of another kind; " +
			"to have one chosen for links that are not pooled, give --assignment first-fit")
	case s.verify != search.Refine:
		r.note("no model tells first-fit from last-fit, so they were not compared; leave out --verify to compare them")
	}
	return r, nil
}

// choiceNames lists what the search may choose, in the words of --optimize.
func choiceNames(o search.Options) (names []string) {
	if o.Reassign {
		names = append(names, "assignment")
	}
	if o.Reroute {
		names = append(names, "routing")
	}
	if o.PlaceConverters {
		names = append(names, "converters")
	}
	return names
}
