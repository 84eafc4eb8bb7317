package design

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// randomSpec returns a small connected network with a mixture of everything that a
// study must respect.
func randomSpec(rng *rand.Rand) topology.Spec {
	nodes := 3 + rng.IntN(5)
	spec := topology.Spec{
		Assignment: []topology.Assignment{topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled}[rng.IntN(4)],
		Prices:     &topology.Prices{PerWavelength: float64(rng.IntN(3)), PerLink: float64(rng.IntN(2)), PerConverter: float64(rng.IntN(3))},
		Survival:   topology.Survival{Links: rng.IntN(3) > 0, Nodes: rng.IntN(3) == 0},
	}
	join := func(a, b int) {
		spec.Links = append(spec.Links, topology.Link{From: a, To: b, Duplex: true, MinCapacity: rng.IntN(3), MaxCapacity: 6 * rng.IntN(3)})
	}
	for i := range nodes {
		if spec.Nodes = append(spec.Nodes, topology.Node{Name: strconv.Itoa(i), Converter: rng.IntN(8) == 0}); i > 0 {
			join(rng.IntN(i), i)
		}
	}
	for range rng.IntN(6) {
		ends := rng.Perm(nodes)
		join(ends[0], ends[1])
	}
	night := topology.Period{Name: "night"}
	for range 1 + rng.IntN(10) {
		ends := rng.Perm(nodes)
		spec.Connections = append(spec.Connections,
			topology.Connection{From: ends[0], To: ends[1], Erlangs: float64(rng.IntN(4)), Target: math.Pow(10, -1-3*rng.Float64())})
		night.Traffic = append(night.Traffic, topology.Traffic{Erlangs: float64(rng.IntN(3))})
	}
	if rng.IntN(3) == 0 {
		spec.Periods = []topology.Period{{Name: "day"}, night}
	}
	paths := 1 + rng.IntN(2)
	if rng.IntN(3) == 0 {
		spec.Survival.Recovery, paths = topology.OnePlusOne, 1
	}
	must(0, routing.Assign(&spec, routing.Hops, paths))
	for i := range spec.Connections {
		spec.Connections[i].Pinned = rng.IntN(4) == 0
	}
	return spec
}

// joined reports whether any route serves a connection during a failure.
func joined(p *topology.Problem, c topology.Connection, down topology.Failure) bool {
	reached := map[int]bool{c.From: true}
	for range p.NumNodes() {
		for i, link := range p.Links() {
			if !down.Hits(topology.Route{i}) && (reached[link.From] || reached[link.To]) {
				reached[link.From], reached[link.To] = true, true
			}
		}
	}
	return reached[c.To]
}

// checkRecovery checks that only connections without any route are cut off, and
// that those which a failure does not hit keep their routes.
func checkRecovery(t *testing.T, p *topology.Problem) {
	t.Helper()
	for i := range p.NumStates() {
		state := p.State(i)
		if state.Failure < 0 {
			continue
		}
		down := p.Failures()[state.Failure]
		for _, index := range state.CutOff {
			// A pinned route may leave no second one.
			if c := p.Connection(index); joined(p, c, down) && (!c.Pinned || p.Survival().Recovery != topology.OnePlusOne) {
				t.Errorf("%s: %s is cut off, and has a route", state.Name, p.DemandName(index))
			}
		}
		for k, c := range state.Problem.Connections() {
			own := p.Connection(state.Connections[k])
			if slices.ContainsFunc(c.Routes(), down.Hits) || !down.Hits(own.Route) && !slices.Equal(c.Route, own.Route) {
				t.Errorf("%s: routes %v became %v", state.Name, own.Routes(), c.Routes())
			}
		}
	}
}

func TestProposalsKeepWhatIsStated(t *testing.T) {
	for trial := range uint64(150) {
		rng := rand.New(rand.NewPCG(trial, 1))
		p := must(topology.New(randomSpec(rng)))
		scope := Scope{Uniform: rng.IntN(4) == 0, Routes: rng.IntN(2) == 0, Converters: rng.IntN(2) == 0, MaxConverters: rng.IntN(3)}
		study := must(NewStudy(t.Context(), p, scope))
		study.Calibrate(slices.Repeat([]topology.Capacity{{Wavelengths: 5, Slots: 1}}, p.NumLinks()))
		got := must(study.Propose(t.Context(), trial, 0.01))
		if again := must(study.Propose(t.Context(), trial, 0.01)); !reflect.DeepEqual(got, again) {
			t.Errorf("trial %d: one seed gave two proposals, estimated at %g and %g", trial, got.Estimate, again.Estimate)
		}
		checkRecovery(t, got.Problem)
		paired := len(p.Failures()) > 0 && p.Survival().Recovery == topology.OnePlusOne
		for i, c := range got.Problem.Connections() {
			was := p.Connection(i)
			if fixed := was.Pinned || !scope.Routes && !paired; len(c.Alternates) != len(was.Alternates) ||
				fixed && !reflect.DeepEqual(c.Routes(), was.Routes()) {
				t.Errorf("trial %d: routes %v became %v", trial, was.Routes(), c.Routes())
			}
		}
		stated, placed := 0, 0
		for i, node := range got.Problem.Nodes() {
			switch was := p.Node(i).Converter; {
			case was && node.Converter:
				stated++
			case was || node.Converter && !scope.Converters:
				t.Errorf("trial %d: the converters of node %d changed", trial, i)
			case node.Converter:
				placed++
			}
		}
		if placed > 0 && scope.MaxConverters > 0 && stated+placed > scope.MaxConverters {
			t.Errorf("trial %d: %d converters were added to %d, and the limit is %d", trial, placed, stated, scope.MaxConverters)
		}
	}
}

func TestAGivenPlanKeepsItsRecovery(t *testing.T) {
	for trial := range uint64(60) {
		rng := rand.New(rand.NewPCG(trial, 2))
		sized := must(Recover(t.Context(), must(topology.New(randomSpec(rng))), Scope{}, 0.1))
		given := Scope{Capacity: sized.Capacity()}
		for link := range given.Capacity {
			given.Capacity[link].Wavelengths = rng.IntN(9)
		}
		if kept := must(Recover(t.Context(), sized, given, 0.1)); !reflect.DeepEqual(kept.Spec(), sized.Spec()) {
			t.Errorf("trial %d: the recovery changed", trial)
		}
		spec := sized.Spec()
		spec.Survival.Detours = spec.Survival.Detours[:len(spec.Survival.Detours)/2]
		checkRecovery(t, must(Recover(t.Context(), must(topology.New(spec)), given, 0.1)))
	}
}

// parallel returns two nodes joined by parallel links, with a connection on each
// of the first two.
func parallel(links int) topology.Spec {
	return topology.Spec{
		Nodes: []topology.Node{{Name: "A"}, {Name: "B"}},
		Links: slices.Repeat([]topology.Link{{To: 1, Duplex: true}}, links),
		Connections: []topology.Connection{
			{To: 1, Erlangs: 5, Target: 1e-3, Route: topology.Route{0}}, {To: 1, Erlangs: 5, Target: 1e-3, Route: topology.Route{1}},
		},
		Survival: topology.Survival{Links: true},
	}
}

// By Erlang B, 5 erlangs need 14 wavelengths and 10 need 21. Going over to each
// other's link thus takes 42 in all. One spare link for both takes 28 and a third
// 14 at its own price, and a spare link each takes a fourth.
func TestDetoursShareSpareCapacity(t *testing.T) {
	spec := parallel(4)
	spec.Links[2].Price, spec.Links[3].Price = new(0.6), new(0.6)
	detours := must(Recover(t.Context(), must(topology.New(spec)), Scope{}, 1)).Survival().Detours
	if len(detours) != 2 || detours[0].Route[0] < 2 || detours[1].Route[0] != detours[0].Route[0] {
		t.Errorf("got %+v, want both on one spare link", detours)
	}
}

func TestDetoursFitAGivenPlan(t *testing.T) {
	p := must(topology.New(parallel(5)))
	capacity := p.Capacity()
	capacity[0].Wavelengths, capacity[1].Wavelengths, capacity[3].Wavelengths, capacity[4].Wavelengths = 14, 14, 4, 14
	detours := must(Recover(t.Context(), p, Scope{Capacity: capacity}, 1)).Survival().Detours
	if len(detours) != 2 || detours[0].Route[0] != 4 || detours[1].Route[0] != 4 {
		t.Errorf("got %+v, want both on the one link with room", detours)
	}
}

func TestSlopesMatchDifferences(t *testing.T) {
	for trial := range uint64(40) {
		spec := randomSpec(rand.New(rand.NewPCG(trial, 3)))
		spec.Survival, spec.Periods = topology.Survival{}, nil
		a := must(NewStudy(t.Context(), must(topology.New(spec)), Scope{})).newAnnealer(0)
		a.focus(intact, intact+1)
		e, slope := a.current[0], 0.0
		for _, h := range a.candidates[0][0].hops {
			slope += e.perLoad[h.link]
		}
		const step = 1e-7
		before := a.cost()
		e.traffic.load[0] += step
		a.resize(e)
		if want := (a.cost() - before) / step; math.Abs(slope-want) > 1e-3*want+1e-5 {
			t.Errorf("trial %d: the slope is %g, want %g", trial, slope, want)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Recover(ctx, must(topology.New(parallel(3))), Scope{}, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}
