package routes

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/wavedim/wavedim/topology"
)

// randomProblem returns a connected network of duplex links or fibre pairs, with
// one connection and a whole price for each link.
func randomProblem(t *testing.T, rng *rand.Rand, survival topology.Survival) (*topology.Problem, []float64) {
	t.Helper()
	spec, nodes, duplex := topology.Spec{Survival: survival}, 4+rng.IntN(4), rng.IntN(2) == 0
	c := topology.Connection{To: nodes - 1, Erlangs: 1, Target: 0.01}
	var prices []float64
	join := func(a, b int) {
		price := float64(int(1) << rng.IntN(4))
		spec.Links, prices = append(spec.Links, topology.Link{From: a, To: b, Duplex: duplex}), append(prices, price)
		if !duplex {
			spec.Links, prices = append(spec.Links, topology.Link{From: b, To: a}), append(prices, price)
		}
	}
	for i := range nodes {
		if spec.Nodes = append(spec.Nodes, topology.Node{Name: strconv.Itoa(i)}); i > 0 {
			c.Route = append(c.Route, len(spec.Links))
			join(i-1, i)
		}
	}
	for range rng.IntN(6) {
		ends := rng.Perm(nodes)
		join(ends[0], ends[1])
	}
	spec.Connections = []topology.Connection{c}
	p, err := topology.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return p, prices
}

// allRoutes lists the loop-free routes that go on from a start.
func allRoutes(p *topology.Problem, start topology.Route) (found []topology.Route) {
	path := p.Path(0, start)
	at := path[len(path)-1]
	if at == p.Connection(0).To {
		return []topology.Route{slices.Clone(start)}
	}
	for i, link := range p.Links() {
		if next, ok := link.Other(at); ok && !slices.Contains(path, next) {
			found = append(found, allRoutes(p, append(start, i))...)
		}
	}
	return found
}

// merit returns the failures that hit both routes, the links that they share, and
// the price of the links that they hold.
func merit(p *topology.Problem, prices []float64, a, b topology.Route) []float64 {
	m := make([]float64, 3)
	for _, f := range p.Failures() {
		if f.Hits(a) && f.Hits(b) {
			m[0]++
		}
	}
	for link, price := range prices {
		if slices.Contains(a, link) && slices.Contains(b, link) {
			m[1]++
		}
		if slices.Contains(a, link) || slices.Contains(b, link) {
			m[2] += price
		}
	}
	return m
}

func TestPairsMatchEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		p, prices := randomProblem(t, rng, topology.Survival{Links: true, Nodes: trial%2 == 0})
		c, all := p.Connection(0), allRoutes(p, nil)
		c.Pinned = trial%5 == 0
		want := merit(p, prices, c.Route, c.Route)
		for _, a := range all {
			for _, b := range all {
				if m := merit(p, prices, a, b); slices.Compare(m, want) < 0 && (!c.Pinned || slices.Equal(a, c.Route)) {
					want = m
				}
			}
		}
		pair := NewFinder(p, prices).Pairs(c, nil)[0]
		second := pair.Protection
		if second == nil {
			second = pair.Route
		}
		isRoute := func(r topology.Route) bool {
			return slices.ContainsFunc(all, func(o topology.Route) bool { return slices.Equal(r, o) })
		}
		if !isRoute(pair.Route) || !isRoute(second) || c.Pinned && !slices.Equal(pair.Route, c.Route) {
			t.Fatalf("trial %d: %+v is no pair for %+v", trial, pair, c)
		}
		// Beside a pinned route only the sharing is the least there is.
		if got := merit(p, prices, pair.Route, second); got[0] != want[0] || !c.Pinned && !slices.Equal(got, want) {
			t.Errorf("trial %d: %+v has failures, links and price %v, want %v", trial, pair, got, want)
		}
	}
}

func TestShortestAvoidsTheFailure(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 50 {
		p, prices := randomProblem(t, rng, topology.Survival{Links: true, Nodes: true})
		for _, down := range p.Failures() {
			want := slices.DeleteFunc(allRoutes(p, nil), down.Hits)
			slices.SortFunc(want, func(a, b topology.Route) int { return len(a) - len(b) })
			found, err := NewFinder(p, prices).Shortest([]int{0}, down, 3)
			if err != nil {
				t.Fatal(err)
			}
			alike := func(got, want topology.Route) bool { return len(got) == len(want) && !down.Hits(got) }
			if !slices.EqualFunc(found[0], want[:min(len(want), 3)], alike) {
				t.Errorf("trial %d, %s: got %v of %v", trial, down.Name, found[0], want)
			}
		}
	}
}

func TestPairsAvoidSharedRisks(t *testing.T) {
	// Three parallel links, of which the two cheap ones lie in one duct.
	p, err := topology.New(topology.Spec{
		Nodes:       []topology.Node{{Name: "A"}, {Name: "B"}},
		Links:       slices.Repeat([]topology.Link{{To: 1, Duplex: true}}, 3),
		Connections: []topology.Connection{{To: 1, Erlangs: 1, Target: 0.01, Route: topology.Route{0}}},
		Risks:       []topology.Risk{{Name: "duct", Links: []int{0, 1}}},
		Survival:    topology.Survival{Risks: true},
	})
	if err != nil {
		t.Fatal(err)
	}
	if pair := NewFinder(p, []float64{1, 1, 9}).Pairs(p.Connection(0), nil)[0]; pair.Route[0] != 0 || pair.Protection[0] != 2 {
		t.Errorf("got %+v, want links 0 and 2", pair)
	}
}
