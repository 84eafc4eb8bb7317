// Package audit_test hunts for wrong verdicts. It draws small systems with every
// feature in any combination, solves each exactly with package chaintest, and
// compares the simulator, the floor and the plans with that solution.
//
// The systems come from fixed seeds. A failure names its seed, and prints the
// smallest system found that still fails. For a long run, or for one system:
//
//	go test ./search/internal/audit -v -systems 2000
//	go test ./search/internal/audit -v -systems 1 -first 1234
package audit_test

import (
	"cmp"
	"flag"
	"iter"
	"math/rand/v2"
	"testing"

	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

var (
	systems   = flag.Int("systems", 0, "how many random systems each test draws; 0 means a quick run")
	firstSeed = flag.Uint64("first", 1, "the seed of the first system")
)

// mostFaults ends a test early, since further failures mostly repeat the first.
const mostFaults = 3

// seeds yields the seed of each system, with random numbers to draw it from.
func seeds(quick int) iter.Seq2[uint64, *rand.Rand] {
	if testing.Short() {
		quick = (quick + 9) / 10
	}
	return func(yield func(uint64, *rand.Rand) bool) {
		for i := range uint64(cmp.Or(*systems, quick)) {
			if seed := *firstSeed + i; !yield(seed, rand.New(rand.NewPCG(seed, 0))) {
				return
			}
		}
	}
}

// A system is a problem with its exact solution at its stated capacity.
type system struct {
	*topology.Problem
	exact chaintest.Solution
}

// solve reports false if the spec is not valid or its chain is too large.
func solve(spec topology.Spec) (system, bool) {
	p, err := topology.New(spec)
	if err != nil {
		return system{}, false
	}
	exact, err := chaintest.Solve(p, p.Capacity())
	return system{p, exact}, err == nil
}

// draw returns the first of some random systems that can be solved.
func draw(t *testing.T, random func() topology.Spec) system {
	t.Helper()
	for {
		if s, ok := solve(chaintest.Problem(t, random()).Spec()); ok {
			return s
		}
	}
}

func anySystem(rng *rand.Rand) topology.Spec {
	return chaintest.Random(rng, chaintest.RandomFeatures(rng))
}

// withOwnTargets returns the system with each connection's exact blocking as its
// target, so that its capacity just holds.
func (s system) withOwnTargets(t *testing.T) system {
	t.Helper()
	const least, most = 1e-12, 1 - 1e-9 // a target lies strictly between 0 and 1
	const roundingError = 1e-7
	spec := s.Spec()
	for d, blocking := range s.exact.Blocking {
		spec.Connections[d].Target = min(max(blocking*(1+roundingError), least), most)
	}
	return system{chaintest.Problem(t, spec), s.exact}
}

// A hunt reports the faults of one test.
type hunt struct {
	*testing.T
	faults int
}

// report fails the test if there is a fault, which is in the system of this seed.
func (h *hunt) report(seed uint64, p *topology.Problem, fault error) {
	h.Helper()
	if fault == nil {
		return
	}
	h.Errorf("system %d: %v\n%s", seed, fault, describe(p, p.Capacity()))
	if h.faults++; h.faults == mostFaults {
		h.FailNow()
	}
}

// reportSmallest is report for a fault that check can look for in any system.
func (h *hunt) reportSmallest(seed uint64, s system, fault error, check func(system) error) {
	h.Helper()
	if fault != nil {
		s, fault = shrink(s, fault, check)
	}
	h.report(seed, s.Problem, fault)
}
