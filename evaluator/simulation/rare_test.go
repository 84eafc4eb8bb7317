package simulation_test

import (
	"testing"

	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

// pooledTandem returns the blocking of the through calls of a pooled [tandem],
// from the product form.
func pooledTandem(erlangs float64, units int) float64 {
	term := []float64{1} // erlangs^n / n!
	for n := 1; n <= units; n++ {
		term = append(term, term[n-1]*erlangs/float64(n))
	}
	var all, blocked float64
	for through := range units + 1 {
		for first := range units - through + 1 {
			for second := range units - through + 1 {
				weight := term[through] * term[first] * term[second]
				if all += weight; through+max(first, second) == units {
					blocked += weight
				}
			}
		}
	}
	return blocked / all
}

func TestRareBlockingIsCovered(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	const seeds = 40
	cases := []struct {
		name    string
		problem *topology.Problem
		want    float64
	}{
		{"Erlang 1e-6", link(t, 19, topology.Connection{Erlangs: 5, Target: 1e-6}), teletraffic.ErlangB(5, 19)},
		{"Erlang 1e-9", link(t, 24, topology.Connection{Erlangs: 5, Target: 1e-9}), teletraffic.ErlangB(5, 24)},
		{"Engset 1e-6", link(t, 14, topology.Connection{Load: 0.1, Sources: 35, Target: 1e-6}), teletraffic.Engset(0.1, 35, 14)},
		{"Engset 1e-9", link(t, 17, topology.Connection{Load: 0.1, Sources: 33, Target: 1e-9}), teletraffic.Engset(0.1, 33, 17)},
		{"tandem 1e-6", tandem(t, topology.Pooled, 13, topology.Connection{Erlangs: 1.2, Target: 1e-6}), pooledTandem(1.2, 13)},
		{"tandem 1e-9", tandem(t, topology.Pooled, 17, topology.Connection{Erlangs: 1.2, Target: 1e-9}), pooledTandem(1.2, 17)},
	}
	total := 0.0
	for _, c := range cases {
		share, width := coverage(t, simulation.Simulator{Requests: 75_000}, c.problem, c.want, seeds)
		t.Logf("%s: exact %.3g, covered %.1f%%, mean width %.0f%%", c.name, c.want, 100*share, 100*width)
		if total += share; share < 0.85 || width > 1 {
			t.Errorf("%s: the intervals cover too seldom or are too wide to say anything", c.name)
		}
	}
	if share := total / float64(len(cases)); share < 0.92 {
		t.Errorf("%.1f%% of all intervals cover the exact value", 100*share)
	}
}

// With many connections, splitting follows the links' reserves. Under first-fit the
// wavelengths of a small link are a loss system for all the calls of the large link
// that it leads into, whose own reserve says little about them.
func TestRareBlockingAmongManyConnections(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	const small, others, erlangs = 17, 12, 0.3
	want := teletraffic.ErlangB((1+others)*erlangs, small) // 6e-7
	for a, large := range map[topology.Assignment]int{topology.FirstFit: small + 6, topology.LastFit: small} {
		p := smallIntoLarge(t, a, small, large, others, topology.Connection{Erlangs: erlangs, Target: 1e-6})
		r := conformance.Evaluate(t, simulation.Simulator{Requests: 500_000}, p)
		if i := r.Sample.Intervals[0]; !agrees(r, 0, want, 0) || i.High-i.Low > want/2 {
			t.Errorf("%s: got %g in %v, want %g", a, r.Values[0], i, want)
		}
	}
}

// The control variate must narrow the intervals of pooled links, and keep them honest.
func TestControlledIntervalsCover(t *testing.T) {
	p, want := tandem(t, topology.Pooled, 13, topology.Connection{Erlangs: 3}), pooledTandem(3, 13)
	share, width := coverage(t, simulation.Simulator{Requests: 200_000, Estimator: simulation.Scanning}, p, want, 60)
	_, plain := coverage(t, simulation.Simulator{Requests: 200_000, Estimator: simulation.Counting}, p, want, 5)
	if t.Logf("covered %.1f%%, mean width %.1f%% against %.1f%%", 100*share, 100*width, 100*plain); share < 0.88 || width > plain/2 {
		t.Error("the intervals cover too seldom or are too wide")
	}
}

func TestRareCase(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	p, references := conformance.Case(t, "libpe-nsfnet-w12-rare")
	r := conformance.Evaluate(t, simulation.Simulator{Requests: 20_000_000, Estimator: simulation.Splitting}, p)
	var got, want float64
	for d, reference := range references {
		got, want = got+r.Values[d], want+reference.Truth
		if reference.Truth > 0 && !agrees(r, d, reference.Truth, reference.StdErr) {
			t.Errorf("%s: got %g in %v, want %g ± %g",
				p.DemandName(d), r.Values[d], r.Sample.Intervals[d], reference.Truth, reference.StdErr)
		}
	}
	if !conformance.Near(got, want, 0.15) {
		t.Errorf("the connections' blocking sums to %g, want %g", got, want)
	}
}
