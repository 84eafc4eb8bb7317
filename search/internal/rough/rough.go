// Package rough is a crude model of any network, for those that no published
// model describes. It only gives refinement somewhere to start and a sense of
// direction, and its values are never reported.
//
// Each link blocks on its own, as Erlang B does for traffic of the same mean and
// variance (Hayward's approximation). A route is blocked if any link is, and a
// connection if all its routes are. Overflow onto alternates is left out.
package rough

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

// workPerHop is the work of one link of one route, mostly in Erlang B.
const workPerHop = 150

// Model implements [evaluator.Model] for any network.
type Model struct{}

// Prepare implements [evaluator.Model].
func (Model) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	n := &network{problem: p, offers: make([]offer, p.NumLinks())}
	for _, c := range p.Connections() {
		for _, link := range c.Route {
			n.offers[link] = n.offers[link].with(c)
		}
	}
	return n, nil
}

type network struct {
	problem *topology.Problem
	offers  []offer // by link
}

// An offer is the units that would be in use if nothing were blocked.
type offer struct{ mean, variance float64 }

func (o offer) with(c topology.Connection) offer {
	units := float64(c.Units)
	return offer{o.mean + c.Offered()*units, o.variance + c.Offered()*units*units*(1-c.Load)}
}

// blocking returns the chance that a call finds too few of so many units free.
func (o offer) blocking(units, call int) float64 {
	switch {
	case units < call:
		return 1
	case o.mean == 0:
		return 0
	}
	peakedness := o.variance / o.mean
	whole, part := math.Modf(float64(units-call+1) / peakedness)
	// Between whole numbers of servers the logarithm is nearly straight.
	below := teletraffic.ErlangB(o.mean/peakedness, int(whole))
	above := teletraffic.ErlangB(o.mean/peakedness, int(whole)+1)
	return math.Pow(below, 1-part) * math.Pow(above, part)
}

func (n *network) Evaluate(_ context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	r := evaluator.Result{Metric: evaluator.Blocking, Converged: true}
	for _, c := range n.problem.Connections() {
		blocking := 1.0
		for _, route := range c.Routes() {
			blocking *= n.routeBlocking(c, route, capacity)
			r.Work += workPerHop * float64(len(route))
		}
		r.Values = append(r.Values, blocking)
	}
	return r, nil
}

func (n *network) routeBlocking(c topology.Connection, route topology.Route, capacity []topology.Capacity) (sum float64) {
	continuous := n.problem.Assignment() != topology.Pooled
	for _, segment := range n.problem.Segments(c.From, route) {
		usable := math.MaxInt
		for _, link := range segment {
			usable = min(usable, capacity[link].Wavelengths)
		}
		for _, link := range segment {
			size, o := capacity[link], n.offers[link]
			if continuous && c.Units > size.Slots {
				return 1
			} else if continuous {
				size.Wavelengths = usable
			}
			if !slices.Contains(c.Route, link) {
				o = o.with(c)
			}
			sum += o.blocking(size.Units(), c.Units)
		}
	}
	return min(sum, 1)
}
