package topology

import (
	"slices"
	"strconv"
)

// A Connection is traffic from one node to another, with its routes and its
// target. It is ON-OFF if Load is positive, and otherwise Poisson.
type Connection struct {
	From, To int
	Class    string // a label; a pair of nodes may have several connections

	Load    float64 // ON-OFF: the share of time a never-blocked source is ON
	Sources int     // ON-OFF: the number of alike sources; 0 means 1
	Erlangs float64 // Poisson: arrival rate times holding time; may be 0

	HoldingTime float64 // mean length of a call or ON period; 0 means 1
	Units       int     // slots that a call holds on each link; 0 means 1
	Target      float64 // highest acceptable blocking probability

	Route      Route
	Alternates []Route // tried in order when Route has no room
	Pinned     bool    // the routes are the user's choice, so no search may change them

	// Protection is a second route that every call holds as well, under 1+1
	// recovery. A request needs room on both. It excludes Alternates.
	Protection Route
}

// OnOff reports whether the connection has ON-OFF sources. A blocked source
// starts a new OFF period.
func (c Connection) OnOff() bool { return c.Load > 0 }

// Offered returns the mean number of calls in progress if none were blocked.
func (c Connection) Offered() float64 {
	if c.OnOff() {
		return c.Load * float64(max(c.Sources, 1))
	}
	return c.Erlangs
}

// Routes returns the route followed by the alternates.
func (c Connection) Routes() []Route { return append([]Route{c.Route}, c.Alternates...) }

// Holding is the distribution of holding times. Only simulation tells the
// distributions apart.
type Holding string

// The distributions of holding times.
const (
	Exponential Holding = "exponential"
	Constant    Holding = "constant"
)

// A Demand is what a connection of a network and a user of a switch have in
// common: a target, and the links whose capacity decides whether it is met.
type Demand struct {
	Target  float64
	Offered float64 // mean calls or bursts in progress if none were turned away
	Links   []int   // every link that it can use, ascending
}

// NumDemands returns the number of connections, or of a switch's users.
func (p *Problem) NumDemands() int { return len(p.demands) }

// Demand returns connection or user i as a demand.
func (p *Problem) Demand(i int) Demand { return p.demands[i] }

// DemandName returns a name for demand i in messages, such as "A > B (gold)".
func (p *Problem) DemandName(i int) string {
	if p.spec.Switch != nil {
		return p.spec.Switch.Users[i].Name
	}
	return p.spec.connectionName(i)
}

func (s *Spec) connectionName(i int) string {
	c := s.Connections[i]
	name := s.nodeName(c.From) + " > " + s.nodeName(c.To)
	if c.Class != "" {
		name += " (" + c.Class + ")"
	}
	return name
}

func (s *Spec) nodeName(i int) string {
	if !s.hasNode(i) {
		return "#" + strconv.Itoa(i)
	}
	return s.Nodes[i].Name
}

func (s *Spec) hasNode(i int) bool { return i >= 0 && i < len(s.Nodes) }

func (p *Problem) listDemands() []Demand {
	if p.spec.Switch != nil {
		return p.spec.Switch.demands()
	}
	demands := make([]Demand, len(p.spec.Connections))
	for i, c := range p.spec.Connections {
		links := slices.Concat(append(c.Routes(), c.Protection)...)
		slices.Sort(links)
		demands[i] = Demand{Target: c.Target, Offered: c.Offered(), Links: slices.Compact(links)}
	}
	return demands
}
