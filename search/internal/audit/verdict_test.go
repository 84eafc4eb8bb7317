package audit_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

// The search seldom ends just above a target, so here the check is put there: one
// connection misses its target by a little, and the others meet theirs with ease.
func TestVerdictsJustAboveATarget(t *testing.T) {
	const (
		barely         = 1.001
		promised       = 0.025 // the share of such checks that may pass
		standardErrors = 3
	)
	h := hunt{T: t}
	var checks, passed float64
	for seed, rng := range seeds(8) {
		s := draw(t, func() topology.Spec { return anySystem(rng) })
		d := rng.IntN(s.NumDemands())
		if s.exact.Blocking[d] == 0 || slices.Contains(s.exact.Blocking, 1) {
			continue
		}
		met := func(excess float64) bool {
			spec := s.Spec()
			for i := range spec.Connections {
				spec.Connections[i].Target = 1 - 1e-9
			}
			spec.Connections[d].Target = s.exact.Blocking[d] / excess
			p := chaintest.Problem(t, spec)
			plan, err := search.Simulate(t.Context(), p, options(t, rng, p))
			h.report(seed, p, err)
			return err == nil && plan.Status == search.Met
		}
		if checks++; met(barely) {
			passed++
		}
		if met(worstMet) {
			h.report(seed, s.Problem, fmt.Errorf("connection %d is met at %g times its target", d, worstMet))
		}
	}
	t.Logf("at %g times a target, %g of %g checks pass", barely, passed, checks)
	if passed > 1+promised*checks+standardErrors*math.Sqrt(promised*checks) {
		t.Error("that is too many")
	}
}
