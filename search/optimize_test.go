package search_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/evaluator/libpe"
	"github.com/wavedim/wavedim/evaluator/multiclass"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
	"github.com/wavedim/wavedim/topology/scenario"
)

// optimizeRing returns a ring of duplex links with a chord, and a connection made by
// traffic for each pair of nodes.
func optimizeRing(tb testing.TB, nodes int, assignment topology.Assignment, traffic func() topology.Connection) *topology.Problem {
	tb.Helper()
	spec := topology.Spec{Assignment: assignment, Links: []topology.Link{{To: 2, Duplex: true}}}
	for to := range nodes {
		spec.Nodes = append(spec.Nodes, topology.Node{Name: strconv.Itoa(to)})
		spec.Links = append(spec.Links, topology.Link{From: to, To: (to + 1) % nodes, Duplex: true})
		for from := range to {
			c := traffic()
			c.From, c.To = from, to
			spec.Connections = append(spec.Connections, c)
		}
	}
	must(0, routing.Assign(&spec, routing.Balanced, 1))(tb)
	return must(topology.New(spec))(tb)
}

func optimizeAll(o search.Options) search.Options {
	o.Reassign, o.Reroute, o.PlaceConverters = true, true, true
	return o
}

func TestOptimizingIsNeverDearerAndShowsItsSteps(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds under the race detector")
	}
	p := edited(t, optimizeRing(t, 6, topology.Random, poisson(1, 0.03)), func(s *topology.Spec) {
		s.Connections[4].Pinned, s.Nodes[1].Converter = true, true
	})
	o := search.Options{Model: multiclass.Model{}, Simulator: simulation.Simulator{Workers: 1}, Effort: 0.003, MaxConverters: 2, Workers: 1}
	stated, best := dimension(t, p, o), dimension(t, p, optimizeAll(o))
	if best.Status != search.Met || cost(best) >= cost(stated) || best.Simulated == nil {
		t.Errorf("%s at %g, against %g as stated", best.Status, cost(best), cost(stated))
	}
	if !slices.Equal(best.Problem.Connection(4).Route, p.Connection(4).Route) || !best.Problem.Node(1).Converter {
		t.Error("a pinned route or a stated converter was changed")
	}
	var choices []string
	for i, step := range best.Steps {
		if choices = append(choices, step.Choice); i > 0 && step.Cost > best.Steps[i-1].Cost {
			t.Errorf("the steps %+v get dearer", best.Steps)
		}
	}
	if !slices.Equal(choices, []string{"capacity", "assignment", "routing", "converters"}) ||
		best.Steps[0].Cost != cost(stated) || best.Steps[3].Cost != cost(best) {
		t.Errorf("the steps %+v do not lead from %g to %g", best.Steps, cost(stated), cost(best))
	}
	o.Baseline, o.Workers, o.Simulator = stated, 5, simulation.Simulator{Workers: 5}
	if again := dimension(t, p, optimizeAll(o)); !reflect.DeepEqual(again, best) {
		t.Errorf("with a baseline and more workers the steps are %+v, and without %+v", again.Steps, best.Steps)
	}
}

func TestConvertersMatchEnumeration(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds under the race detector")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		most  int
		price float64
	}{{1, 0}, {2, 0}, {0, 2.5}, {0, 100}} {
		traffic := func() topology.Connection { return topology.Connection{Erlangs: 2 * rng.Float64(), Target: 0.01} }
		p := edited(t, chain(t, 4, topology.Random, traffic), func(s *topology.Spec) { s.Prices.PerConverter = c.price })
		o, want := search.Options{Model: multiclass.Model{}, Effort: 0.005}, math.Inf(1)
		for set := range 8 {
			placed := 0
			q := edited(t, p, func(s *topology.Spec) {
				for k := range 3 {
					s.Nodes[k+1].Converter, placed = set>>k&1 == 1, placed+set>>k&1
				}
			})
			if c.most == 0 || placed <= c.most {
				want = min(want, cost(dimension(t, q, o)))
			}
		}
		o.PlaceConverters, o.MaxConverters = true, c.most
		if got := dimension(t, p, o); cost(got) != want {
			t.Errorf("%+v: the steps are %+v, and enumeration gives %g", c, got.Steps, want)
		}
	}
}

func TestPooledLinksStayPooled(t *testing.T) {
	p := optimizeRing(t, 5, topology.Pooled, func() topology.Connection { return topology.Connection{Load: 0.9, Target: 1e-3} })
	plan := dimension(t, p, optimizeAll(search.Options{Model: libpe.Model{}, Effort: 0.01}))
	if plan.Problem.Assignment() != topology.Pooled || plan.Owned != nil || plan.Steps[3].Description != "none" {
		t.Errorf("the steps are %+v", plan.Steps)
	}
}

// The fewest-hop routes of NSFNet have 390 hops in all, so no dedicated plan has
// fewer wavelengths, and on balanced routes the best known has 415.
func TestDedicatedWavelengthsGetRoutesOfTheirOwn(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds under the race detector")
	}
	p := load(t, "nsfnet", scenario.Overrides{Load: new(0.9)})
	o := search.Options{Model: libpe.Model{}, Reassign: true, Reroute: true, Effort: 0.1}
	if total := dedicatedProof(t, dimension(t, p, o)); total < 390 || total >= 415 {
		t.Errorf("%d wavelengths", total)
	}
	o.Shape, o.Effort = search.Uniform, 0.01
	uniform := dimension(t, p, o)
	if dedicatedProof(t, uniform); slices.Min(wavelengths(uniform)) != slices.Max(wavelengths(uniform)) {
		t.Errorf("%v is not uniform", wavelengths(uniform))
	}
}

func TestInterruptedOptimizingKeepsTheBestFinishedPlan(t *testing.T) {
	p := load(t, "eurocore", scenario.Overrides{})
	for _, stage := range []string{"choosing routes", "sizing other routes", "placing converters"} {
		ctx, cancel := context.WithCancel(t.Context())
		plan := must(search.Dimension(ctx, p, optimizeAll(search.Options{
			Model: libpe.Model{}, Effort: 0.01, Progress: func(progress search.Progress) {
				if progress.Stage == stage {
					cancel()
				}
			},
		})))(t)
		cancel()
		if plan.Status != search.Interrupted || plan.Owned == nil || plan.Steps[len(plan.Steps)-1].Cost != cost(plan) {
			t.Errorf("%s: %s, with the steps %+v", stage, plan.Status, plan.Steps)
		}
	}
}

func TestAdvice(t *testing.T) {
	eurocore, model := load(t, "eurocore", scenario.Overrides{}), search.Options{Model: libpe.Model{}, Effort: 0.05}
	light := load(t, "nsfnet", scenario.Overrides{Load: new(0.05)})
	limited := func(p *topology.Problem, links, most int) *topology.Problem {
		return edited(t, p, func(s *topology.Spec) {
			for l := range s.Links[:links] {
				s.Links[l].MaxCapacity = most
			}
		})
	}
	simulated := search.Options{Model: multiclass.Model{}, Simulator: simulation.Simulator{}, Effort: 0.001}
	for _, c := range []struct {
		problem *topology.Problem
		options search.Options
		want    string
	}{
		{eurocore, model, "dedicated wavelengths, which block nothing, cost at most 17"},
		{light, model, "worth trying: --optimize routing; other routes are often"},
		{limited(light, 1, 2), model, "other routes would fit within the limits"},
		{limited(light, 42, 2), model, ""},
		{chain(t, 2, topology.Random, poisson(1, 0.1)), simulated, "worth trying: --optimize assignment;"},
		{chain(t, 1, topology.Random, poisson(1, 0.1)), simulated, ""},
	} {
		notes := dimension(t, c.problem, c.options).Notes
		if got := strings.Join(notes, "\n"); len(notes) > 1 || !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("got the notes %q, want one with %q", notes, c.want)
		}
	}
}
