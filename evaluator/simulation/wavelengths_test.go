package simulation_test

import (
	"math/bits"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

// smallIntoLarge returns two links. Connection 0 crosses both, and so many others
// share the second. Each offers the same traffic.
func smallIntoLarge(tb testing.TB, a topology.Assignment, small, large, others int, c topology.Connection) *topology.Problem {
	spec := conformance.Line(small, large)
	spec.Assignment, spec.Connections = a, []topology.Connection{conformance.Along(0, 2, c)}
	for range others {
		spec.Connections = append(spec.Connections, conformance.Along(1, 2, c))
	}
	return conformance.Problem(tb, spec)
}

// Under first-fit the large link's own calls crowd the three wavelengths of the
// small one. Otherwise they almost never come near them.
func TestVastLink(t *testing.T) {
	for a, erlangs := range map[topology.Assignment]float64{topology.FirstFit: 4, topology.LastFit: 2, topology.Random: 2} {
		p := smallIntoLarge(t, a, 3, topology.MaxCapacity, 1, topology.Connection{Erlangs: 2})
		for _, e := range estimators[:2] {
			r := conformance.Evaluate(t, simulation.Simulator{Requests: 50_000, Estimator: e}, p)
			if want := teletraffic.ErlangB(erlangs, 3); !agrees(r, 0, want, 0) || r.Values[1] != 0 {
				t.Errorf("%s, %s: got %v in %v, want %g and 0", a, e, r.Values, r.Sample.Intervals, want)
			}
		}
	}
}

func TestObserve(t *testing.T) {
	const wavelengths, erlangs, states = 70, 30, 2000
	var observer evaluator.Observer = simulation.Simulator{}
	p := smallIntoLarge(t, topology.LastFit, wavelengths, wavelengths, 0, topology.Connection{Erlangs: erlangs})
	var busy, topBusy, seen float64
	work, err := observer.Observe(t.Context(), p, p.Capacity(), 0, states, func(open evaluator.Snapshot) {
		set := open(1, 1)
		busy += float64(wavelengths - bits.OnesCount64(set[0]) - bits.OnesCount64(set[1]))
		topBusy += float64(^set[1] >> (wavelengths - 65) & 1)
		seen++
	})
	if err != nil || work <= 0 || seen != states {
		t.Fatalf("saw %g states for %g work: %v", seen, work, err)
	}
	// The wavelength that calls take first is an Erlang system of its own.
	if !conformance.Near(busy/states, erlangs, 0.06) || !conformance.Near(topBusy/states, teletraffic.ErlangB(erlangs, 1), 0.02) {
		t.Errorf("%g wavelengths were in use, and the highest for %g of the time", busy/states, topBusy/states)
	}
	pooled := tandem(t, topology.Pooled, 2, topology.Connection{Erlangs: 1})
	if _, err := observer.Observe(t.Context(), pooled, pooled.Capacity(), 0, 1, func(evaluator.Snapshot) {}); err == nil {
		t.Error("pooled links were observed")
	}
}
