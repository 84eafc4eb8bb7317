package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// checkCumulative refuses the sweeps whose points cannot build on each other.
func (s *sweep) checkCumulative() error {
	switch {
	case s.share.parts > 1:
		return errors.New("--cumulative and --part cannot be used together, as each point needs the plan before it; leave out --part")
	case s.over.name == "capacity" || s.over.name == "slots":
		return fmt.Errorf("--cumulative orders wavelengths as the traffic or the target changes; "+
			"sweep over growth, load, erlangs or target, not %s", s.over.name)
	case s.vary == search.Slots:
		return errors.New("--cumulative orders wavelengths, and --vary slots leaves them as they are; keep one")
	}
	return nil
}

// accumulate makes each point take the plan before it as installed. It does so
// even if that plan fails, so that the orders always add up to the last plan, but
// then every later point warns of it.
func accumulate(points []*run) {
	warning := ""
	for i := 1; i < len(points); i++ {
		before, r := points[i-1], points[i]
		r.follow(before, func(plan *search.Plan) (err error) {
			if warning == "" && failing(plan.Status) {
				warning = fmt.Sprintf("this builds on the plan for %s, which is %s; "+
					"mend that point before you order from it or any later one", before.label, plan.Status)
			}
			if warning != "" {
				r.warn(warning)
			}
			r.problem.Problem, err = builtOn(r.problem.Problem, plan)
			return err
		})
	}
}

// builtOn returns p, with its own traffic and targets, on the network that a plan
// leaves behind. Wavelengths and converters are bought and stay. The routes and the
// assignment are those that the wavelengths were bought for, so they are the best
// place to start, and a search that may change them still can.
func builtOn(p *topology.Problem, plan *search.Plan) (*topology.Problem, error) {
	spec, built := p.Spec(), plan.Problem.Spec()
	for i := range spec.Links {
		// The plan is whole steps above the last minimum, so the steps stay in line.
		spec.Links[i].MinCapacity = plan.Capacity[i].Wavelengths
	}
	spec.Nodes, spec.Assignment = built.Nodes, built.Assignment
	if slices.EqualFunc(spec.Connections, built.Connections, sameEnds) {
		spec.Survival.Detours = built.Survival.Detours
		for i, was := range built.Connections {
			c := &spec.Connections[i]
			c.Route, c.Alternates, c.Protection = was.Route, was.Alternates, was.Protection
		}
	}
	return topology.New(spec)
}

func sameEnds(c, d topology.Connection) bool { return c.From == d.From && c.To == d.To }
