package simulation_test

import (
	"strconv"
	"testing"

	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

// fullMesh joins every two of ten nodes by a pooled link with 100 erlangs, which
// may overflow onto any route of two links. Near 124 units it has a congested
// state that lasts, beside one that hardly blocks (Gibbens, Hunt and Kelly, 1990).
func fullMesh(units int) topology.Spec {
	const nodes = 10
	spec := topology.Spec{Assignment: topology.Pooled}
	var between [nodes][nodes]int
	for a := range nodes {
		spec.Nodes = append(spec.Nodes, topology.Node{Name: strconv.Itoa(a)})
		for b := range a {
			between[a][b], between[b][a] = len(spec.Links), len(spec.Links)
			spec.Links = append(spec.Links, topology.Link{From: a, To: b, Duplex: true, Capacity: topology.Capacity{Wavelengths: units}})
		}
	}
	for direct, l := range spec.Links {
		c := topology.Connection{From: l.From, To: l.To, Erlangs: 100, Target: 1e-3, Route: topology.Route{direct}}
		for via := range nodes {
			if via != l.From && via != l.To {
				c.Alternates = append(c.Alternates, topology.Route{between[l.From][via], between[via][l.To]})
			}
		}
		spec.Connections = append(spec.Connections, c)
	}
	return spec
}

func TestCongestionThatLasts(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	for units, lasts := range map[int]bool{124: true, 150: false} {
		r := conformance.Evaluate(t, simulation.Simulator{Requests: 300_000}, conformance.Problem(t, fullMesh(units)))
		if r.Sample.StartsDisagree != lasts || r.Converged == lasts || (len(r.Warnings) > 0) != lasts {
			t.Errorf("%d units: the starts disagree %v, converged %v, warnings %q", units, r.Sample.StartsDisagree, r.Converged, r.Warnings)
		}
	}
}

// Copies of a congested trajectory never fall back by themselves.
func TestSplittingEndsInCongestion(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	s := simulation.Simulator{Requests: 100_000, Estimator: simulation.Splitting}
	if r := conformance.Evaluate(t, s, conformance.Problem(t, fullMesh(124))); !r.Sample.StartsDisagree {
		t.Errorf("the starts agree, with a blocking of %g", r.Overall)
	}
}

// overflowing returns a link of 3 wavelengths whose 4 erlangs overflow to one of 2.
func overflowing(tb testing.TB, edits ...func(*topology.Spec)) *topology.Problem {
	return link(tb, 3, topology.Connection{Erlangs: 4, Alternates: []topology.Route{{1}}}, append(edits, func(s *topology.Spec) {
		s.Links = append(s.Links, topology.Link{From: 0, To: 1, Capacity: topology.Capacity{Wavelengths: 2}})
	})...)
}

func TestStartsAgreeWhereNothingLasts(t *testing.T) {
	for _, p := range []*topology.Problem{
		overflowing(t), overflowing(t, constant), tandem(t, topology.FirstFit, 3, topology.Connection{Load: 0.7, Sources: 2}),
	} {
		for seed := range uint64(100) {
			if r := conformance.Evaluate(t, simulation.Simulator{Seed: seed, Requests: 2000}, p); r.Sample.StartsDisagree {
				t.Errorf("seed %d: %q", seed, r.Warnings)
			}
		}
	}
}

func TestCarried(t *testing.T) {
	// The first link, and both together, are Erlang systems.
	first, both := 4*(1-teletraffic.ErlangB(4, 3)), 4*(1-teletraffic.ErlangB(4, 5))
	for _, e := range estimators {
		got := conformance.Evaluate(t, simulation.Simulator{Requests: 300_000, Estimator: e}, overflowing(t)).Sample.Carried
		if !conformance.Near(got[0], first, 0.02) || !conformance.Near(got[1], both-first, 0.02) {
			t.Errorf("%s: the links carry %v, want %g and %g", e, got, first, both-first)
		}
	}
}
