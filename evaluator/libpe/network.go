package libpe

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// leastLoad keeps the cycle time, 1/load, far from overflow.
const leastLoad = 1e-100

// A network is the problem with its links renumbered in the order in which a
// sweep visits them.
//
// What a link is offered depends only on the links upstream, so one sweep would
// solve a layer if every route ran in that order. Where a route turns back to
// an earlier link it is cut into legs, and only what crosses these cuts has to
// be guessed and iterated.
type network struct {
	links       []int // the problem's index of each link in use
	connections []connection
	hops        []int32 // storage of all routes
	cuts        int
	highestLoad float64
	grouped     bool // whether any connection has several sources
	peak        int  // most erlangs offered to a link: roughly the layers that fill
}

type connection struct {
	route          []int32
	off            float64 // tOFF; the cycle τ is one more
	sources        float64
	load, target   float64
	firstCut, cuts int32 // the number of its first cut, and how many it has
}

func newNetwork(p *topology.Problem) *network {
	net := &network{links: sweepOrder(p), connections: make([]connection, p.NumDemands())}
	rank := make([]int32, p.NumLinks())
	for i, link := range net.links {
		rank[link] = int32(i)
	}
	hops := 0
	for _, c := range p.Connections() {
		hops += len(c.Route)
	}
	net.hops = make([]int32, 0, hops)
	offered := make([]float64, p.NumLinks())
	for i, c := range p.Connections() {
		load, start, firstCut := max(c.Load, leastLoad), len(net.hops), int32(net.cuts)
		for k, link := range c.Route {
			if k > 0 && rank[link] < rank[c.Route[k-1]] {
				net.cuts++
			}
			net.hops = append(net.hops, rank[link])
			offered[link] += c.Offered()
			net.peak = max(net.peak, 1+int(min(offered[link], topology.MaxCapacity)))
		}
		net.connections[i] = connection{
			route: net.hops[start:], off: (1 - load) / load, sources: float64(c.Sources), load: load, target: c.Target,
			firstCut: firstCut, cuts: int32(net.cuts) - firstCut,
		}
		net.highestLoad = max(net.highestLoad, load)
		net.grouped = net.grouped || c.Sources > 1
	}
	return net
}

// A turn joins a link to a neighbour on some routes.
type turn struct {
	neighbour int
	routes    int // those that come from the neighbour, less those that go on to it
}

// sweepOrder returns the links in use in an order that few routes run against.
// It sorts them by their mean place on a route, then moves each in turn to its
// best place among its neighbours.
func sweepOrder(p *topology.Problem) []int {
	place, users := make([]float64, p.NumLinks()), make([]float64, p.NumLinks())
	turns := make([][]turn, p.NumLinks())
	for _, c := range p.Connections() {
		for k, link := range c.Route {
			place[link] += (float64(k) + 0.5) / float64(len(c.Route))
			users[link]++
			if k > 0 {
				before := c.Route[k-1]
				turns[link], turns[before] = addTurn(turns[link], before, 1), addTurn(turns[before], link, -1)
			}
		}
	}
	var order []int
	for link := range place {
		if users[link] > 0 {
			place[link] /= users[link]
			order = append(order, link)
		}
	}
	byPlace := func(a, b int) int { return cmp.Or(cmp.Compare(place[a], place[b]), cmp.Compare(a, b)) }
	for range min(2+p.NumDemands()/200, 30) {
		slices.SortFunc(order, byPlace)
		for i, link := range order {
			place[link] = float64(i)
		}
		for _, link := range order {
			slices.SortFunc(turns[link], func(a, b turn) int { return byPlace(a.neighbour, b.neighbour) })
			place[link] = bestPlace(turns[link], place)
		}
	}
	slices.SortFunc(order, byPlace)
	return order
}

func addTurn(turns []turn, neighbour, routes int) []turn {
	for i := range turns {
		if turns[i].neighbour == neighbour {
			turns[i].routes += routes
			return turns
		}
	}
	return append(turns, turn{neighbour, routes})
}

// bestPlace returns the place among a link's sorted neighbours that cuts the
// fewest routes.
func bestPlace(turns []turn, place []float64) float64 {
	gain, most, best := 0, 0, 0
	for i, t := range turns {
		if gain += t.routes; gain > most {
			most, best = gain, i+1
		}
	}
	switch {
	case len(turns) == 0:
		return 0
	case best == 0:
		return place[turns[0].neighbour] - float64(len(place))
	case best == len(turns):
		return place[turns[best-1].neighbour] + float64(len(place))
	}
	return (place[turns[best-1].neighbour] + place[turns[best].neighbour]) / 2
}
