// Package topology describes what is to be sized: a network with its
// connections, or an ingress switch with its users, together with targets,
// limits and prices.
//
// Fill in a [Spec] and pass it to [New], which checks it once and returns an
// immutable [Problem]. A problem with failures or periods has several states,
// and [Problem.State] gives each as a plain problem of its own.
package topology

import (
	"iter"
	"slices"
)

// A Spec is the editable form of a [Problem]. It holds either Connections or a
// Switch. Nodes, links and connections refer to each other by index.
type Spec struct {
	Nodes       []Node
	Links       []Link
	Connections []Connection
	Assignment  Assignment // empty means FirstFit
	Holding     Holding    // empty means Exponential
	Prices      *Prices    // nil means that each wavelength on each link costs 1

	Survival Survival // the failures that a plan must hold through
	Risks    []Risk   // they count only if Survival says so
	Periods  []Period // empty if the traffic is the same at all times

	// Switch makes the problem an ingress switch. Links are then its output
	// ports, whose From and To mean nothing, and there are no Nodes.
	Switch *Switch
}

// A Problem is a checked [Spec], safe for concurrent use. Slices and pointers
// inside the values it returns are shared and must not be written to; use
// [Problem.Spec] for a copy to edit.
type Problem struct {
	spec    Spec
	demands []Demand
	carries []bool // per link: whether any demand can use it, in any state

	failures []Failure
	detours  map[detourKey]Detour
}

// New copies spec, fills in its defaults and checks it. The error is a
// [*SpecError].
func New(spec Spec) (*Problem, error) {
	if err := spec.checkSize(); err != nil {
		return nil, err
	}
	p := &Problem{spec: spec.clone()}
	p.spec.fillDefaults()
	if err := p.spec.check(); err != nil {
		return nil, err
	}
	p.failures = p.spec.listFailures()
	if err := p.checkStates(); err != nil {
		return nil, err
	}
	p.index()
	return p, nil
}

// index works out what is looked up often.
func (p *Problem) index() {
	p.demands = p.listDemands()
	p.carries = make([]bool, len(p.spec.Links))
	carry := func(links []int) {
		for _, l := range links {
			p.carries[l] = true
		}
	}
	for _, d := range p.demands {
		carry(d.Links)
	}
	p.detours = make(map[detourKey]Detour, len(p.spec.Survival.Detours))
	for _, d := range p.spec.Survival.Detours {
		p.detours[detourKey{d.Failure, d.Connection}] = d
		carry(d.Route)
		carry(slices.Concat(d.Alternates...))
	}
}

// Spec returns a deep copy of the problem's description, with defaults filled in.
func (p *Problem) Spec() Spec { return p.spec.clone() }

// NumNodes returns the number of nodes.
func (p *Problem) NumNodes() int { return len(p.spec.Nodes) }

// Node returns node i.
func (p *Problem) Node(i int) Node { return p.spec.Nodes[i] }

// Nodes yields the nodes in order.
func (p *Problem) Nodes() iter.Seq2[int, Node] { return slices.All(p.spec.Nodes) }

// NumLinks returns the number of links, or of a switch's output ports.
func (p *Problem) NumLinks() int { return len(p.spec.Links) }

// Link returns link i.
func (p *Problem) Link(i int) Link { return p.spec.Links[i] }

// Links yields the links in order.
func (p *Problem) Links() iter.Seq2[int, Link] { return slices.All(p.spec.Links) }

// Connection returns connection i, which is also demand i.
func (p *Problem) Connection(i int) Connection { return p.spec.Connections[i] }

// Connections yields the connections in order. A switch has none.
func (p *Problem) Connections() iter.Seq2[int, Connection] {
	return slices.All(p.spec.Connections)
}

// Switch returns the ingress switch, or nil if the problem is a network.
func (p *Problem) Switch() *Switch { return p.spec.Switch }

// Assignment returns the way calls are given wavelengths.
func (p *Problem) Assignment() Assignment { return p.spec.Assignment }

// Holding returns the distribution of holding times.
func (p *Problem) Holding() Holding { return p.spec.Holding }

// Prices returns the prices in force.
func (p *Problem) Prices() Prices { return *p.spec.Prices }

// Capacity returns a new slice with the capacity stated for each link.
func (p *Problem) Capacity() []Capacity {
	capacity := make([]Capacity, len(p.spec.Links))
	for i, l := range p.spec.Links {
		capacity[i] = l.Capacity
	}
	return capacity
}

// Carries reports whether any demand can use the link, in any state.
func (p *Problem) Carries(link int) bool { return p.carries[link] }

func (s Spec) clone() Spec {
	s.Nodes = slices.Clone(s.Nodes)
	for i := range s.Nodes {
		s.Nodes[i].Position = clonePointer(s.Nodes[i].Position)
	}
	s.Links = slices.Clone(s.Links)
	for i := range s.Links {
		s.Links[i].Price = clonePointer(s.Links[i].Price)
	}
	s.Connections = slices.Clone(s.Connections)
	for i := range s.Connections {
		c := &s.Connections[i]
		c.Route, c.Alternates, c.Protection = slices.Clone(c.Route), cloneRoutes(c.Alternates), slices.Clone(c.Protection)
	}
	s.Survival = s.Survival.clone()
	s.Risks = slices.Clone(s.Risks)
	for i, r := range s.Risks {
		s.Risks[i].Links, s.Risks[i].Nodes = slices.Clone(r.Links), slices.Clone(r.Nodes)
	}
	s.Periods = slices.Clone(s.Periods)
	for i, period := range s.Periods {
		s.Periods[i].Traffic = slices.Clone(period.Traffic)
	}
	s.Prices = clonePointer(s.Prices)
	if s.Switch = clonePointer(s.Switch); s.Switch != nil {
		s.Switch.Users = slices.Clone(s.Switch.Users)
		for i, u := range s.Switch.Users {
			s.Switch.Users[i].Destinations = slices.Clone(u.Destinations)
		}
	}
	return s
}

func cloneRoutes(routes []Route) []Route {
	routes = slices.Clone(routes)
	for i, r := range routes {
		routes[i] = slices.Clone(r)
	}
	return routes
}

func clonePointer[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}
