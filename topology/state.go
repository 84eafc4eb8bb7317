package topology

import (
	"cmp"
	"slices"
	"strings"
)

// A Period is a time with traffic of its own, such as the evening peak.
type Period struct {
	Name string

	// Traffic has one entry for each connection. It is nil in the first period,
	// whose traffic is the one that the connections state.
	Traffic []Traffic
}

// Traffic is what one connection offers in a period: ON-OFF traffic if Load is
// positive, and otherwise Poisson.
type Traffic struct{ Load, Erlangs float64 }

// A State is the network with some parts down, under one period's traffic. It is
// taken to last long compared with a call, so it can be sized as a problem of
// its own. One set of capacities must meet the targets in every state.
type State struct {
	Name    string // such as "A-B down, evening"; "intact" if there is nothing to say
	Failure int    // index in [Problem.Failures], or -1 if nothing is down
	Period  int    // index in [Problem.Periods], or 0 if there are none

	// Problem has the same nodes and links, and no further states. It has the
	// connections that are served, with the traffic, routes and targets of this
	// state. Connections gives the index of each in the whole problem.
	Problem     *Problem
	Connections []int

	// CutOff lists the connections that have traffic and no route. A connection
	// in neither list has its traffic in other periods.
	CutOff []int
}

// Periods returns the periods, if the problem has any.
func (p *Problem) Periods() []Period { return p.spec.Periods }

// NumStates returns the number of states, which is 1 without failures or periods.
func (p *Problem) NumStates() int { return (1 + len(p.failures)) * max(len(p.spec.Periods), 1) }

// State builds state i, in time linear in the connections. State 0 is the intact
// network in the first period. Each period's failures follow its intact state.
func (p *Problem) State(i int) State {
	s := State{Period: i / (1 + len(p.failures)), Failure: i%(1+len(p.failures)) - 1}
	s.Name = p.stateName(s)
	if p.NumStates() == 1 {
		s.Problem, s.Connections = p, make([]int, p.NumDemands())
		for d := range s.Connections {
			s.Connections[d] = d
		}
		return s
	}
	spec := p.spec
	spec.Connections, spec.Periods, spec.Survival = nil, nil, Survival{}
	for index, c := range p.spec.Connections {
		if !p.offers(index, s.Period, &c) {
			continue
		}
		if s.Failure >= 0 && !p.recovers(index, s.Failure, &c) {
			s.CutOff = append(s.CutOff, index)
			continue
		}
		spec.Connections, s.Connections = append(spec.Connections, c), append(s.Connections, index)
	}
	s.Problem = &Problem{spec: spec}
	s.Problem.index()
	return s
}

func (p *Problem) stateName(s State) string {
	var parts []string
	if s.Failure >= 0 {
		parts = append(parts, p.failures[s.Failure].Name)
	}
	if len(p.spec.Periods) > 0 {
		parts = append(parts, p.spec.Periods[s.Period].Name)
	}
	return cmp.Or(strings.Join(parts, ", "), "intact")
}

// offers gives c its traffic in a period. It reports false if c has none then,
// and has some in another period. A connection that never has any stays, because
// its user asks what blocking a first call would meet.
func (p *Problem) offers(index, period int, c *Connection) bool {
	busy := c.Offered() > 0 || slices.ContainsFunc(p.spec.Periods, func(t Period) bool {
		return t.Traffic != nil && t.Traffic[index] != Traffic{}
	})
	if period > 0 {
		t := p.spec.Periods[period].Traffic[index]
		c.Load, c.Erlangs, c.Sources = t.Load, t.Erlangs, max(c.Sources, 1)
		if !c.OnOff() {
			c.Sources = 0
		}
	}
	return c.Offered() > 0 || !busy
}

// recovers gives c its routes and target during a failure, and reports whether
// it has a route. Without a detour it keeps those of its own that are not hit.
func (p *Problem) recovers(index, failure int, c *Connection) bool {
	c.Target = cmp.Or(p.spec.Survival.Target, c.Target)
	if d, ok := p.detours[detourKey{failure, index}]; ok {
		c.Route, c.Alternates, c.Protection = d.Route, d.Alternates, nil
		return true
	}
	down := p.failures[failure]
	if len(c.Protection) > 0 && down.Hits(c.Route) {
		c.Route, c.Protection = c.Protection, nil
	} else if down.Hits(c.Protection) {
		c.Protection = nil
	}
	if !down.Hits(c.Route) && !slices.ContainsFunc(c.Alternates, down.Hits) {
		return true
	}
	left := slices.DeleteFunc(c.Routes(), down.Hits)
	if len(left) == 0 {
		return false
	}
	c.Route, c.Alternates = left[0], left[1:]
	return true
}

type detourKey struct{ failure, connection int }
