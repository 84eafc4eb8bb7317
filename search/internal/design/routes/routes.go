// Package routes lists the routes that a search may choose among: the shortest
// ones, those that avoid a failure, and disjoint pairs for 1+1 protection.
//
// It looks at the network alone. Which of them suits the traffic is for package
// design to say.
package routes

import (
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
)

// A Finder finds routes in one problem. It is not safe for concurrent use.
type Finder struct {
	problem    *topology.Problem
	nodes      []topology.Node
	flow       *flowNetwork
	failuresOf [][]int // by link: the failures that take it down
}

// NewFinder returns a finder for which a route is as long as the prices of its
// links add up to. There is one positive price for each link.
func NewFinder(p *topology.Problem, prices []float64) *Finder {
	f := &Finder{problem: p, flow: newFlowNetwork(p, prices), failuresOf: make([][]int, p.NumLinks())}
	for _, node := range p.Nodes() {
		f.nodes = append(f.nodes, node)
	}
	for i, failure := range p.Failures() {
		for _, link := range failure.Links {
			f.failuresOf[link] = append(f.failuresOf[link], i)
		}
	}
	return f
}

// Shortest returns, for each of these connections, up to n loop-free routes that
// avoid a failure, with the fewest hops first. A connection that the failure cuts
// off has none.
func (f *Finder) Shortest(connections []int, down topology.Failure, n int) ([][]topology.Route, error) {
	left := topology.Spec{Nodes: f.nodes}
	var original []int // by link that is left: its index in the problem
	for i, link := range f.problem.Links() {
		if !down.Hits(topology.Route{i}) {
			left.Links, original = append(left.Links, link), append(original, i)
		}
	}
	var served []int // by connection of left: its place in connections
	reach := map[int][]bool{}
	for k, i := range connections {
		c := f.problem.Connection(i)
		if reach[c.From] == nil {
			reach[c.From] = f.flow.reachable(c.From, down)
		}
		if reach[c.From][c.To] {
			left.Connections, served = append(left.Connections, topology.Connection{From: c.From, To: c.To}), append(served, k)
		}
	}
	if err := routing.Assign(&left, routing.Hops, min(n, routing.MaxPaths)); err != nil {
		return nil, err
	}
	found := make([][]topology.Route, len(connections))
	for k, c := range left.Connections {
		found[served[k]] = c.Routes()
		for _, route := range found[served[k]] {
			for hop, link := range route {
				route[hop] = original[link]
			}
		}
	}
	return found, nil
}

// Cheapest returns the route of c whose links have the least price in all.
func (f *Finder) Cheapest(c topology.Connection) topology.Route {
	return f.flow.route(c.From, c.To, 1, nil)[0]
}

// FailuresOn returns the failures that hit a route, ascending.
func (f *Finder) FailuresOn(r topology.Route) (failures []int) {
	for _, link := range r {
		failures = append(failures, f.failuresOf[link]...)
	}
	slices.Sort(failures)
	return slices.Compact(failures)
}
