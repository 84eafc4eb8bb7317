package chaintest

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/wavedim/wavedim/topology"
)

// Features says what a random system may have. The zero value gives a plain one:
// single routes, and calls of one whole wavelength with one holding time.
type Features struct {
	Converters, Alternates, Protection bool
	Slots, Units                       bool
	Sources                            bool // several ON-OFF sources on one connection
	Mixed                              bool // ON-OFF and Poisson traffic together
	HoldingTimes                       bool // they differ between connections
	Silent                             bool // Poisson connections without traffic
	Long                               bool // routes of up to 16 links
	Bypass                             bool // at least one, even if no route needs it
}

// RandomFeatures gives a plain system a quarter of the time, since the simulator
// has loops of its own for those, and otherwise any combination.
func RandomFeatures(rng *rand.Rand) Features {
	f := Features{Long: oneIn(rng, 8)}
	if oneIn(rng, 4) {
		return f
	}
	for _, feature := range []*bool{
		&f.Converters, &f.Alternates, &f.Protection, &f.Slots, &f.Sources, &f.Mixed, &f.HoldingTimes, &f.Silent,
	} {
		*feature = oneIn(rng, 3)
	}
	f.Units = f.Slots && oneIn(rng, 2)
	return f
}

// Assignments lists every assignment that the chain knows.
var Assignments = []topology.Assignment{topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled}

// Random draws a small network with two to five connections and loose targets.
//
// The network is a line with up to two bypasses, so that routes overlap, leave
// each other and rejoin. Links are unequal in half of the networks, and duplex in half.
func Random(rng *rand.Rand, f Features) topology.Spec {
	g := generator{rng: rng, Features: f, duplex: oneIn(rng, 2), unequal: oneIn(rng, 2), onOff: oneIn(rng, 2)}
	g.spec.Assignment = pick(rng, Assignments...)
	g.usual = g.capacity()
	last := 1 + rng.IntN(4)
	for range last + 1 {
		g.addNode(f.Converters && oneIn(rng, 4))
	}
	for node := range last {
		g.addFibre(node, node+1)
	}
	for range rng.IntN(2) {
		g.addBypass(g.span(last))
	}
	if last > 2 && oneIn(rng, 2) { // with a link of the line on either side
		g.addBypass(1, last-1)
	}
	if (f.Alternates || f.Protection || f.Bypass) && len(g.paths(0, last, nil)) == 1 {
		g.addBypass(g.span(last))
	}
	for range 2 + rng.IntN(4) {
		from, to := g.span(last)
		if oneIn(rng, 2) {
			from, to = 0, last
		}
		if g.duplex && oneIn(rng, 2) {
			from, to = to, from
		}
		g.addConnection(from, to)
	}
	return g.spec
}

// Problem builds a problem that is known to be valid.
func Problem(t *testing.T, spec topology.Spec) *topology.Problem {
	t.Helper()
	p, err := topology.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

type generator struct {
	Features
	rng                    *rand.Rand
	duplex, unequal, onOff bool
	usual                  topology.Capacity
	spec                   topology.Spec
}

func oneIn(rng *rand.Rand, n int) bool { return rng.IntN(n) == 0 }

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// span returns two nodes of the line, in order.
func (g *generator) span(last int) (from, to int) {
	from = g.rng.IntN(last)
	return from, from + 1 + g.rng.IntN(last-from)
}

func (g *generator) capacity() topology.Capacity {
	if g.Slots {
		return topology.Capacity{Wavelengths: pick(g.rng, 1, 2, 2), Slots: pick(g.rng, 1, 2, 2, 3)}
	}
	return topology.Capacity{Wavelengths: pick(g.rng, 1, 2, 2, 2, 3, 3, 4), Slots: 1}
}

func (g *generator) addNode(converter bool) int {
	node := len(g.spec.Nodes)
	g.spec.Nodes = append(g.spec.Nodes, topology.Node{Name: "n" + strconv.Itoa(node), Converter: converter})
	return node
}

// addFibre joins two nodes by one link or, for long routes, by four in a row.
func (g *generator) addFibre(from, to int) {
	link := topology.Link{From: from, Duplex: g.duplex, Capacity: g.usual}
	if g.unequal {
		if link.Capacity = g.capacity(); oneIn(g.rng, 30) {
			link.Capacity.Wavelengths = 0
		}
	}
	for i := 0; g.Long && i < 3; i++ {
		link.To = g.addNode(false)
		g.spec.Links = append(g.spec.Links, link)
		link.From = link.To
	}
	link.To = to
	g.spec.Links = append(g.spec.Links, link)
}

// addBypass adds a second way between two nodes, directly or over a new node.
func (g *generator) addBypass(from, to int) {
	if oneIn(g.rng, 2) {
		via := g.addNode(g.Converters && !oneIn(g.rng, 4))
		g.addFibre(from, via)
		from = via
	}
	g.addFibre(from, to)
}

// paths lists every route that avoids the visited nodes.
func (g *generator) paths(from, to int, visited []int) (routes []topology.Route) {
	if from == to {
		return []topology.Route{nil}
	}
	for i, link := range g.spec.Links {
		if next, ok := link.Other(from); ok && !slices.Contains(visited, next) {
			for _, rest := range g.paths(next, to, append(slices.Clip(visited), from)) {
				routes = append(routes, append(topology.Route{i}, rest...))
			}
		}
	}
	return routes
}

func (g *generator) addConnection(from, to int) {
	routes := g.paths(from, to, nil)
	g.rng.Shuffle(len(routes), func(i, j int) { routes[i], routes[j] = routes[j], routes[i] })
	c := g.traffic()
	c.From, c.To, c.Route, c.Target = from, to, routes[0], pick(g.rng, 0.05, 0.1, 0.2, 0.3)
	switch {
	case len(routes) == 1:
	case g.Protection && oneIn(g.rng, 2):
		c.Protection = routes[1]
	case g.Alternates && !oneIn(g.rng, 3):
		c.Alternates = routes[1:min(len(routes), pick(g.rng, 2, 3))]
	}
	g.spec.Connections = append(g.spec.Connections, c)
}

func (g *generator) traffic() (c topology.Connection) {
	if g.Mixed {
		g.onOff = oneIn(g.rng, 2)
	}
	switch {
	case g.onOff && g.Sources:
		c.Load, c.Sources = pick(g.rng, 0.05, 0.1, 0.3, 0.6), 1+g.rng.IntN(4)
	case g.onOff:
		c.Load = pick(g.rng, 0.05, 0.1, 0.3, 0.3, 0.6, 0.9)
	case !g.Silent || !oneIn(g.rng, 3):
		c.Erlangs = pick(g.rng, 0.05, 0.2, 0.4, 0.7, 1.2)
	}
	if g.HoldingTimes {
		c.HoldingTime = pick(g.rng, 0.4, 1, 3)
	}
	if g.Units {
		c.Units = pick(g.rng, 1, 1, 2, 2, 3)
	}
	return c
}
