package design

import (
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// A Proposal is a problem that is worth sizing.
type Proposal struct {
	Problem  *topology.Problem
	Estimate float64 // of its cost; only for comparing the proposals of one study
}

// proposal returns the problem with the routes and converters of a layout.
func (l *layout) proposal() (Proposal, error) {
	spec := l.problem.Spec()
	for node, load := range l.throughLoads() {
		spec.Nodes[node].Converter = spec.Nodes[node].Converter || l.converts[node] && load > 0
	}
	for i := range spec.Connections {
		c, taken := &spec.Connections[i], l.candidates[i][l.chosen[intact][i]]
		c.Alternates = l.alternates(i, c.Routes(), taken.route, topology.Failure{})
		c.Route, c.Protection = taken.route, taken.protection
	}
	if l.scope.Capacity == nil {
		spec.Survival.Detours = nil
	}
	for k := intact + 1; k < len(l.conditions); k++ {
		down := l.conditions[k].down
		for i, c := range spec.Connections {
			choice := l.chosen[k][i]
			if _, kept := l.conditions[k].kept[i]; kept || choice == cutOff {
				continue
			}
			if choice == l.chosen[intact][i] && (c.Pinned || !slices.ContainsFunc(c.Alternates, down.Hits)) {
				continue
			}
			route := l.candidates[i][choice].route
			spec.Survival.Detours = append(spec.Survival.Detours, topology.Detour{
				Failure: k - 1, Connection: i, Route: route, Alternates: l.alternates(i, c.Routes(), route, down),
			})
		}
	}
	p, err := topology.New(spec)
	return Proposal{Problem: p, Estimate: l.cost()}, err
}

// alternates returns the alternates of a connection that takes another route. It
// keeps as many as it had, if so many avoid the failure, and prefers its own.
func (s *Study) alternates(connection int, own []topology.Route, taken topology.Route, down topology.Failure) (found []topology.Route) {
	wanted := len(own) - 1
	if wanted == 0 {
		return nil
	}
	for _, c := range s.candidates[connection] {
		own = append(own, c.route)
	}
	for _, route := range own {
		same := func(r topology.Route) bool { return slices.Equal(r, route) }
		if len(found) < wanted && !down.Hits(route) && !same(taken) && !slices.ContainsFunc(found, same) {
			found = append(found, route)
		}
	}
	return found
}

// Candidates returns a connection on each of the routes that it may take, its
// present one first. They are for a search that has a cost of its own.
func (s *Study) Candidates(connection int) (each []topology.Connection) {
	c := s.problem.Connection(connection)
	for _, candidate := range s.candidates[connection] {
		c.Route, c.Protection = candidate.route, candidate.protection
		each = append(each, c)
	}
	return each
}

// With returns the problem with each connection on one of its [Study.Candidates].
// It is not for a problem that recovers by rerouting.
func (s *Study) With(candidates []int) (*topology.Problem, error) {
	l := s.newLayout()
	for connection, choice := range candidates {
		l.chosen[intact][connection] = int32(choice)
	}
	proposal, err := l.proposal()
	return proposal.Problem, err
}
