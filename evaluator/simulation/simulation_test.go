package simulation_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

var estimators = []simulation.Estimator{simulation.Counting, simulation.Scanning, simulation.Splitting}

// link returns one link with one connection.
func link(tb testing.TB, wavelengths int, c topology.Connection, edits ...func(*topology.Spec)) *topology.Problem {
	spec := conformance.Line(wavelengths)
	spec.Connections = []topology.Connection{conformance.Along(0, 1, c)}
	for _, edit := range edits {
		edit(&spec)
	}
	return conformance.Problem(tb, spec)
}

// tandem returns two links, with a connection on each and one across both.
func tandem(tb testing.TB, assignment topology.Assignment, wavelengths int, c topology.Connection) *topology.Problem {
	spec := conformance.Line(wavelengths, wavelengths)
	spec.Assignment = assignment
	spec.Connections = []topology.Connection{conformance.Along(0, 2, c), conformance.Along(0, 1, c), conformance.Along(1, 2, c)}
	return conformance.Problem(tb, spec)
}

func constant(s *topology.Spec) { s.Holding = topology.Constant }

// agrees reports whether want is within the estimate's interval made 2.2 times
// as wide, about 4.5 standard errors, which allows for many comparisons.
func agrees(r evaluator.Result, d int, want, wantError float64) bool {
	v, i := r.Values[d], r.Sample.Intervals[d]
	return want >= v-math.Hypot(2.2*(v-i.Low), 4.5*wantError)-1e-12 && want <= v+math.Hypot(2.2*(i.High-v), 4.5*wantError)+1e-12
}

func TestConformance(t *testing.T) {
	for _, e := range estimators {
		t.Run(string(e), conformance.Suite{
			Model:   simulation.Simulator{Requests: 20_000, Estimator: e},
			Problem: tandem(t, topology.FirstFit, 2, topology.Connection{Erlangs: 0.7}),
		}.Run)
	}
}

func TestOneLink(t *testing.T) {
	random := func(s *topology.Spec) { s.Assignment = topology.Random }
	for name, c := range map[string]struct {
		problem *topology.Problem
		want    float64
	}{
		"Erlang":             {link(t, 8, topology.Connection{Erlangs: 5}), teletraffic.ErlangB(5, 8)},
		"Erlang, constant":   {link(t, 8, topology.Connection{Erlangs: 5, HoldingTime: 3}, constant), teletraffic.ErlangB(5, 8)},
		"Erlang, three sets": {link(t, 150, topology.Connection{Erlangs: 150}), teletraffic.ErlangB(150, 150)},
		"Erlang, random":     {link(t, 70, topology.Connection{Erlangs: 70}, random), teletraffic.ErlangB(70, 70)},
		"Engset":             {link(t, 4, topology.Connection{Load: 0.3, Sources: 10}), teletraffic.Engset(0.3, 10, 4)},
		"Engset, constant":   {link(t, 4, topology.Connection{Load: 0.3, Sources: 10}, constant), teletraffic.Engset(0.3, 10, 4)},
		"Engset, busy":       {link(t, 9, topology.Connection{Load: 0.97, Sources: 10}), teletraffic.Engset(0.97, 10, 9)},
	} {
		for _, e := range estimators[:2] {
			r := conformance.Evaluate(t, simulation.Simulator{Requests: 400_000, Estimator: e}, c.problem)
			if i := r.Sample.Intervals[0]; !agrees(r, 0, c.want, 0) || i.High-i.Low > 0.15*c.want {
				t.Errorf("%s, %s: got %g in %v, want %g", name, e, r.Values[0], i, c.want)
			}
		}
	}
}

// smallNetwork draws a line of three links with a bypass, using any mix of features.
func smallNetwork(tb testing.TB, rng *rand.Rand) *topology.Problem {
	spec := conformance.Line(1+rng.IntN(2), 2, 1+rng.IntN(3))
	spec.Links = append(spec.Links, topology.Link{From: 0, To: 2, Capacity: topology.Capacity{Wavelengths: 1}})
	spec.Assignment = []topology.Assignment{topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled}[rng.IntN(4)]
	plain, slotted := rng.IntN(3) == 0, false
	if !plain {
		spec.Nodes[1].Converter, slotted = rng.IntN(2) == 0, rng.IntN(3) == 0
	}
	for i := range spec.Links {
		if slotted {
			spec.Links[i].Capacity = topology.Capacity{Wavelengths: min(2, spec.Links[i].Capacity.Wavelengths), Slots: 2}
		}
	}
	for _, ends := range [][2]int{{0, 2}, {0, 3}, {1, 3}, {0, 1}} {
		c := conformance.Along(ends[0], ends[1], topology.Connection{Load: 0.2 + 0.6*rng.Float64()})
		if rng.IntN(2) == 0 {
			c.Load, c.Erlangs = 0, c.Load
		} else if !plain {
			c.Sources = 1 + rng.IntN(2)
		}
		if !plain {
			c.HoldingTime = []float64{1, 1, 2, 30}[rng.IntN(4)]
		}
		if slotted {
			c.Units = 1 + rng.IntN(2)
		}
		if !plain && c.To == 2 && rng.IntN(2) == 0 {
			c.Alternates = []topology.Route{{3}}
		} else if !plain && c.To == 2 && rng.IntN(2) == 0 {
			c.Protection = topology.Route{3}
		}
		spec.Connections = append(spec.Connections, c)
	}
	return conformance.Problem(tb, spec)
}

func TestAgainstExactChains(t *testing.T) {
	networks := 40
	if testing.Short() {
		networks = 4
	}
	for seed := range uint64(networks) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p := smallNetwork(t, rand.New(rand.NewPCG(seed, 0)))
			exact := exactBlocking(p)
			for _, e := range estimators {
				r := conformance.Evaluate(t, simulation.Simulator{Seed: seed, Requests: 200_000, Estimator: e}, p)
				for d, want := range exact {
					if !agrees(r, d, want, 0) {
						t.Errorf("%s, connection %d: got %g in %v, want %g", e, d, r.Values[d], r.Sample.Intervals[d], want)
					}
				}
			}
		})
	}
}

func TestLongRoutes(t *testing.T) {
	spec := conformance.Line(2, 2, 2, 2, 2, 2, 2)
	for _, ends := range [][2]int{{0, 7}, {0, 2}, {1, 6}, {5, 7}} {
		spec.Connections = append(spec.Connections, conformance.Along(ends[0], ends[1], topology.Connection{Erlangs: 0.5}))
	}
	p := conformance.Problem(t, spec)
	r := conformance.Evaluate(t, simulation.Simulator{Requests: 1_000_000}, p)
	for d, want := range exactBlocking(p) {
		if !agrees(r, d, want, 0) {
			t.Errorf("connection %d: got %g in %v, want %g", d, r.Values[d], r.Sample.Intervals[d], want)
		}
	}
}

func TestCases(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	for _, name := range []string{
		"libpe-eurocore-w3", "libpe-nsfnet-mixed", "libpe-uknet-w10", "peer-first-fit", "otdm-nsfnet-32x1", "otdm-nsfnet-8x4",
		"multiclass-2hop", "multiclass-3hop", "multiclass-6hop-converter", "multiclass-nsfnet",
		"grooming-tandem-12", "grooming-tandem-128", "grooming-overflow-128",
	} {
		t.Run(name, func(t *testing.T) {
			p, references := conformance.Case(t, name)
			for _, e := range estimators[:2] {
				r := conformance.Evaluate(t, simulation.Simulator{Requests: 4_000_000, Estimator: e}, p)
				for d, want := range references {
					// Where the reference saw no blocking it has no error to compare with.
					if !agrees(r, d, want.Truth, want.StdErr) && (want.Truth > 0 || r.Sample.Intervals[d].Low > 1e-5) {
						t.Errorf("%s, %s: got %g in %v, want %g ± %g",
							e, p.DemandName(d), r.Values[d], r.Sample.Intervals[d], want.Truth, want.StdErr)
					}
				}
			}
		})
	}
}

// coverage returns the share of seeds whose interval for demand 0 holds want,
// and the interval's mean width over want.
func coverage(t *testing.T, s simulation.Simulator, p *topology.Problem, want float64, seeds int) (share, width float64) {
	for s.Seed = range uint64(seeds) {
		i := conformance.Evaluate(t, s, p).Sample.Intervals[0]
		if i.Low <= want && want <= i.High {
			share++
		}
		width += (i.High - i.Low) / want
	}
	return share / float64(seeds), width / float64(seeds)
}

func TestIntervalsCover(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	p := tandem(t, topology.FirstFit, 3, topology.Connection{Erlangs: 0.6})
	want := exactBlocking(p)[0]
	for _, e := range estimators[:2] {
		share, _ := coverage(t, simulation.Simulator{Requests: 50_000, Estimator: e}, p, want, 600)
		if t.Logf("%s covers %.1f%%", e, 100*share); share < 0.925 || share > 0.98 {
			t.Errorf("%s: %.1f%% of the intervals cover the exact value", e, 100*share)
		}
	}
}

func TestIntervalsCoverWhenLittleIsSeen(t *testing.T) {
	p, want := link(t, 20, topology.Connection{Erlangs: 8}), teletraffic.ErlangB(8, 20)
	for _, e := range estimators[:2] {
		if share, _ := coverage(t, simulation.Simulator{Requests: 5000, Estimator: e}, p, want, 60); share < 0.93 {
			t.Errorf("%s: %.1f%% of the intervals cover the exact value", e, 100*share)
		}
	}
}

func TestTooFewSourcesToBlock(t *testing.T) {
	for wavelengths, certain := range map[int]bool{19: false, 20: true} {
		p := link(t, wavelengths, topology.Connection{Load: 0.1, Sources: 20})
		r := conformance.Evaluate(t, simulation.Simulator{Requests: 1000}, p)
		if high := r.Sample.Intervals[0].High; (high == 0) != certain {
			t.Errorf("20 sources on %d wavelengths: the interval ends at %g", wavelengths, high)
		}
	}
}

// A rival that leaves a route, is converted and rejoins it closes two wavelengths.
func TestRivalThatRejoins(t *testing.T) {
	for wavelengths, certain := range map[int]bool{2: false, 3: true} {
		spec := conformance.Line(wavelengths, wavelengths, wavelengths)
		spec.Assignment = topology.Random
		spec.Nodes = append(spec.Nodes, topology.Node{Name: "X", Converter: true})
		capacity := topology.Capacity{Wavelengths: wavelengths}
		spec.Links = append(spec.Links, topology.Link{From: 1, To: 4, Capacity: capacity}, topology.Link{From: 4, To: 2, Capacity: capacity})
		spec.Connections = []topology.Connection{
			conformance.Along(0, 3, topology.Connection{Load: 0.3}),
			{From: 0, To: 3, Class: "detour", Load: 0.3, Target: 1e-3, Route: topology.Route{0, 3, 4, 2}},
		}
		p := conformance.Problem(t, spec)
		want := exactBlocking(p)[0]
		for _, e := range estimators {
			r := conformance.Evaluate(t, simulation.Simulator{Requests: 50_000, Estimator: e}, p)
			if i := r.Sample.Intervals[0]; !agrees(r, 0, want, 0) || (i.High == 0) != certain {
				t.Errorf("%d wavelengths, %s: got %g in %v, want %g", wavelengths, e, r.Values[0], i, want)
			}
		}
	}
}

func TestLadder(t *testing.T) {
	// Under first-fit the lowest k wavelengths are a loss system of their own.
	for _, wavelengths := range []int{10, 70} {
		erlangs := 0.9 * float64(wavelengths)
		r := conformance.Evaluate(t, simulation.Simulator{Requests: 1_000_000, Estimator: simulation.Scanning},
			link(t, wavelengths, topology.Connection{Erlangs: erlangs}))
		if len(r.Sample.Ladders[0]) < 3 {
			t.Fatalf("the ladder has %d rungs", len(r.Sample.Ladders[0]))
		}
		for k, rung := range r.Sample.Ladders[0] {
			if want := teletraffic.ErlangB(erlangs, wavelengths-k); math.Abs(rung.Value-want) > rung.High-rung.Low {
				t.Errorf("%d of %d wavelengths: got %v, want %g", wavelengths-k, wavelengths, rung, want)
			}
		}
	}
}

func TestConnectionWithoutTraffic(t *testing.T) {
	p := link(t, 3, topology.Connection{Erlangs: 2}, func(s *topology.Spec) {
		s.Connections = append(s.Connections, conformance.Along(0, 1, topology.Connection{}))
	})
	if r := conformance.Evaluate(t, simulation.Simulator{Requests: 100_000}, p); !agrees(r, 1, teletraffic.ErlangB(2, 3), 0) || !r.Converged {
		t.Errorf("scanning gave %v", r.Sample.Intervals)
	}
	r := conformance.Evaluate(t, simulation.Simulator{Requests: 100_000, Estimator: simulation.Counting}, p)
	if r.Sample.Intervals[1] != (evaluator.Interval{High: 1}) || r.Converged {
		t.Errorf("counting gave %v and converged %v with no requests to count", r.Sample.Intervals[1], r.Converged)
	}
	if r := conformance.Evaluate(t, simulation.Simulator{}, link(t, 1, topology.Connection{})); r.Sample.Intervals[0].High != 0 {
		t.Errorf("a network without traffic gave %v", r.Sample.Intervals)
	}
}

func TestWorkersDoNotMatter(t *testing.T) {
	p := tandem(t, topology.Random, 4, topology.Connection{Erlangs: 0.5})
	for _, e := range estimators {
		one := conformance.Evaluate(t, simulation.Simulator{Requests: 50_000, Estimator: e, Workers: 1}, p)
		many := conformance.Evaluate(t, simulation.Simulator{Requests: 50_000, Estimator: e, Workers: 8}, p)
		if !reflect.DeepEqual(one, many) {
			t.Errorf("%s: 1 worker gave %v and 8 gave %v", e, one.Values, many.Values)
		}
	}
}

func TestChoiceOfEstimator(t *testing.T) {
	for _, c := range []struct {
		target   float64
		requests int64
		want     simulation.Estimator
	}{{1e-3, 100_000, simulation.Counting}, {1e-3, 1000, simulation.Scanning}, {1e-6, 1000, simulation.Splitting}} {
		p := link(t, 2, topology.Connection{Erlangs: 1, Target: c.target})
		if got := conformance.Evaluate(t, simulation.Simulator{Requests: c.requests}, p).Method; got != string(c.want) {
			t.Errorf("target %g, %d requests: chose %s, want %s", c.target, c.requests, got, c.want)
		}
	}
	if _, err := (simulation.Simulator{Estimator: "guessing"}).Prepare(link(t, 2, topology.Connection{Erlangs: 1})); err == nil {
		t.Error("an unknown estimator was accepted")
	}
}
