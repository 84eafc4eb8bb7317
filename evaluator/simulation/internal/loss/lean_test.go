package loss

import (
	"reflect"
	"testing"

	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

// The three versions of the jump chain draw the same numbers for the same
// purposes, so they must follow the same trajectory.
func TestLeanFollowsTheGeneralProcess(t *testing.T) {
	for seed := range uint64(30) {
		rng := random.New(seed, 0, 0)
		s := randomLine(t, &rng)
		s.paths = leanPaths(s)
		fast, portable, general := newLean(s), newLean(s), newMarkov(s)
		var rngs [3]random.Source
		var counts [3][]count
		for k := range rngs {
			rngs[k], counts[k] = rng, make([]count, len(s.demands))
		}
		for range 200 {
			got := [3]progress{
				general.step(99, &rngs[0], counts[0]),
				fast.step(99, &rngs[1], counts[1]),
				portable.portableStep(99, &rngs[2], counts[2]),
			}
			for k, l := range []*lean{fast, portable} {
				if got[k+1] != got[0] || !reflect.DeepEqual(counts[k+1], counts[0]) ||
					!reflect.DeepEqual(l.cells()[:len(s.capacity)], general.cells()) {
					t.Fatalf("seed %d: version %d left the general process's trajectory", seed, k)
				}
			}
		}
	}
}

func randomLine(t *testing.T, rng *random.Source) *system {
	wavelengths := make([]int, leanHops)
	for link := range wavelengths {
		wavelengths[link] = []int{0, 1, 3, 5, 8, 8, 8, 8, 64, 64}[rng.IntN(10)]
	}
	spec := conformance.Line(wavelengths...)
	spec.Assignment = []topology.Assignment{topology.FirstFit, topology.LastFit}[rng.IntN(2)]
	for range 20 {
		c := topology.Connection{Load: 0.1 + 0.5*rng.Float64()}
		if rng.IntN(2) == 0 {
			c = topology.Connection{Erlangs: 20 * rng.Float64()}
		}
		from := rng.IntN(leanHops)
		spec.Connections = append(spec.Connections, conformance.Along(from, from+1+rng.IntN(leanHops-from), c))
	}
	p := conformance.Problem(t, spec)
	s, err := newSystem(p, p.Capacity())
	if err != nil || !s.fitsLean() {
		t.Fatalf("the system is not lean: %v", err)
	}
	s.demands[0].alarm, s.demands[1].alarm = 2, 63
	return s
}
