package floor_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wavedim/wavedim/search/internal/floor"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

func lineSpec(links int, connections []topology.Connection) topology.Spec {
	spec := topology.Spec{Connections: connections, Nodes: make([]topology.Node, links+1)}
	for i := range spec.Nodes {
		spec.Nodes[i].Name = strconv.Itoa(i)
		if i > 0 {
			spec.Links = append(spec.Links, topology.Link{From: i - 1, To: i})
		}
	}
	return spec
}

func problem(tb testing.TB, spec topology.Spec) *topology.Problem {
	tb.Helper()
	p, err := topology.New(spec)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func line(tb testing.TB, links int, connections ...topology.Connection) *topology.Problem {
	tb.Helper()
	return problem(tb, lineSpec(links, connections))
}

func along(from, to int, c topology.Connection) topology.Connection {
	c.From, c.To, c.Route = from, to, make(topology.Route, to-from)
	for i := range c.Route {
		c.Route[i] = from + i
	}
	return c
}

func TestOneLink(t *testing.T) {
	type traffic = []topology.Connection
	for _, c := range []struct {
		name    string
		traffic traffic
		want    int
	}{
		// Erlang B at 1%: 10 erlangs need 18 servers, and 100 need 117.
		{"Erlang B", traffic{{Erlangs: 60, Target: 0.01}, {Erlangs: 40, Target: 0.01}}, 117},
		{"mean target", traffic{{Erlangs: 50, Target: 0.005}, {Erlangs: 50, Target: 0.015}}, 117},
		{"wide calls", traffic{{Erlangs: 10, Units: 4, Target: 0.01}}, 72},
		{"strict subset", traffic{{Erlangs: 100, Target: 0.01}, {Erlangs: 50, Target: 0.9}}, 117},
		{"wide subset", traffic{{Erlangs: 10, Units: 4, Target: 0.01}, {Erlangs: 0.1, Target: 0.01}}, 72},
		// With two sources on one unit, blocking is the load.
		{"Engset just met", traffic{{Load: 0.3, Sources: 2, Target: 0.3}}, 1},
		{"Engset just missed", traffic{{Load: 0.3, Sources: 2, Target: 0.2999}}, 2},
		{"no traffic", traffic{{Units: 8, Target: 0.01}, {Units: 3, Target: 0.01}}, 8},
		{"rare blocking", traffic{{Load: 0.3, Sources: 3, Target: 1e-30}, {Load: 0.4, Units: 2, Target: 1e-30}}, 5},
		{"beyond any link", traffic{{Erlangs: 1e6, Units: 1e6, Target: 0.01}, {Erlangs: 1e6, Target: 0.01}}, topology.MaxCapacity},
	} {
		for i := range c.traffic {
			c.traffic[i] = along(0, 1, c.traffic[i])
		}
		if got, basis := floor.Of(line(t, 2, c.traffic...)); !slices.Equal(got, []int{c.want, 0}) || basis == "" {
			t.Errorf("%s: got %v on the basis %q, want [%d 0]", c.name, got, basis, c.want)
		}
	}
}

func TestUnlikeHoldingTimesUseTheOfferedLoad(t *testing.T) {
	for _, c := range []struct{ erlangs, target float64 }{{100, 1e-2}, {300, 1e-15}, {97_000, 1e-6}} {
		half := along(0, 1, topology.Connection{Erlangs: c.erlangs / 2, Target: c.target})
		other := half
		other.HoldingTime = 7
		got, _ := floor.Of(line(t, 1, half, other))
		lost := func(units int) (mean float64) {
			for n := units + 1; n < units+5000; n++ {
				mean += float64(n-units) * distuv.Poisson{Lambda: c.erlangs}.Prob(float64(n))
			}
			return mean / c.erlangs
		}
		if lost(got[0]) > c.target || lost(got[0]-1) <= c.target {
			t.Errorf("%+v: %d units lose %g, and one fewer %g", c, got[0], lost(got[0]), lost(got[0]-1))
		}
	}
}

func TestUnlikeSourcesWithConstantPeriodsUseTheMean(t *testing.T) {
	spec := lineSpec(1, []topology.Connection{
		along(0, 1, topology.Connection{Load: 0.3, Sources: 1001, Target: 1e-9}),
		along(0, 1, topology.Connection{Load: 0.5, Sources: 1000, Target: 1e-9}),
	})
	spec.Holding = topology.Constant
	if got, _ := floor.Of(problem(t, spec)); got[0] != 801 {
		t.Errorf("got %d units for a mean of 800.3", got[0])
	}
}

func TestAlternatesCountOnSharedLinksOnly(t *testing.T) {
	c := along(0, 2, topology.Connection{Erlangs: 10, Target: 0.01})
	c.Alternates = []topology.Route{{0, 2}}
	spec := lineSpec(2, []topology.Connection{c})
	spec.Links = append(spec.Links, topology.Link{From: 1, To: 2})
	if got, _ := floor.Of(problem(t, spec)); !slices.Equal(got, []int{18, 0, 0}) {
		t.Errorf("got %v, want [18 0 0]", got)
	}
}

// Erlang B at 1%: 10 erlangs need 18 servers. A link of both routes is held once.
func TestProtectionCountsOnBothRoutes(t *testing.T) {
	c := along(0, 2, topology.Connection{Erlangs: 10, Target: 0.01, Protection: topology.Route{0, 2}})
	spec := lineSpec(2, []topology.Connection{c})
	spec.Links = append(spec.Links, topology.Link{From: 1, To: 2})
	if got, _ := floor.Of(problem(t, spec)); !slices.Equal(got, []int{18, 18, 18}) {
		t.Errorf("got %v, want [18 18 18]", got)
	}
}

func TestASwitchHasNoFloor(t *testing.T) {
	user := topology.User{Sources: 1, Idle: 1, Burst: 1, Destinations: []float64{1}, Target: 1}
	spec := topology.Spec{Links: make([]topology.Link, 1), Switch: &topology.Switch{RetryDelay: 1, Users: []topology.User{user}}}
	if got, _ := floor.Of(problem(t, spec)); got != nil {
		t.Errorf("got %v", got)
	}
}

// The totals come from a separate implementation, whose routes differ a little.
func TestBuiltInNetworks(t *testing.T) {
	for name, want := range map[string]float64{"eurocore": 174, "nsfnet": 324, "eon": 682, "uknet": 765} {
		s, err := scenario.Load(name, scenario.Overrides{})
		if err != nil {
			t.Fatal(err)
		}
		units, _ := floor.Of(s.Problem)
		total := 0.0
		for _, u := range units {
			total += float64(u)
		}
		t.Logf("%s: %g wavelengths", name, total)
		if math.Abs(total/want-1) > 0.01 {
			t.Errorf("%s: the floor is %g, want about %g", name, total, want)
		}
	}
}

// BenchmarkOf puts 20,000 connections on 40 links, the busiest with about 100,000 units.
func BenchmarkOf(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name string
		draw func() topology.Connection
	}{
		{"alike", func() topology.Connection { return topology.Connection{Erlangs: 10, Target: 1e-3} }},
		{"three sizes", func() topology.Connection {
			return topology.Connection{Erlangs: 1.4, Units: 1 << (2 * random.IntN(3)), Target: 1e-3}
		}},
		{"all unlike", func() topology.Connection {
			return topology.Connection{
				Load: 0.01 + 0.5*random.Float64(), Sources: 10, Units: 1 + random.IntN(7), Target: math.Pow(10, -2-10*random.Float64()),
			}
		}},
	} {
		connections := make([]topology.Connection, 20_000)
		for i := range connections {
			x, y := random.IntN(40), random.IntN(40)
			connections[i] = along(min(x, y), max(x, y)+1, c.draw())
		}
		p := line(b, 40, connections...)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				units, _ := floor.Of(p)
				b.ReportMetric(float64(slices.Max(units)), "units")
			}
		})
	}
}
