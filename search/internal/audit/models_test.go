package audit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/grooming"
	"github.com/wavedim/wavedim/evaluator/libpe"
	"github.com/wavedim/wavedim/evaluator/multiclass"
	"github.com/wavedim/wavedim/evaluator/otdm"
	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/search/internal/floor"
	"github.com/wavedim/wavedim/topology"
)

var models = []evaluator.Model{libpe.Model{}, otdm.Model{}, multiclass.Model{}, grooming.Model{}}

// A model may be far off for one connection. But if it puts all of them below some
// target, the floor for that target must not be clearly above the capacity. Such
// faults grow with the links, so these systems are too large for the chain.
func TestNoModelBeatsTheFloor(t *testing.T) {
	h := hunt{T: t}
	for seed, rng := range seeds(100) {
		p := chaintest.Problem(t, heavySystem(rng))
		for _, model := range models {
			e, err := model.Prepare(p)
			if err != nil {
				continue
			}
			result, err := e.Evaluate(t.Context(), p.Capacity())
			if err == nil && result.Converged && slices.Max(result.Values) < 1 {
				err = belowFloor(t, p, max(slices.Max(result.Values), strictestTarget))
			}
			if err != nil {
				h.report(seed, p, fmt.Errorf("%T: %w", model, err))
			}
		}
	}
}

// In the far tail a model's errors are large without costing many wavelengths.
const strictestTarget = 1e-4

// belowFloor allows one unit, since the floor is rounded up.
func belowFloor(t *testing.T, p *topology.Problem, target float64) error {
	t.Helper()
	spec := p.Spec()
	for d := range spec.Connections {
		spec.Connections[d].Target = target
	}
	units, _ := floor.Of(chaintest.Problem(t, spec))
	for link, c := range p.Capacity() {
		if units[link] > c.Units()+1 {
			return fmt.Errorf("link %d has %d units, and blocking of %g needs %d", link, c.Units(), target, units[link])
		}
	}
	return nil
}

// heavySystem has up to 200 times the traffic of a small one, and links from two
// standard deviations below their load to five above it.
func heavySystem(rng *rand.Rand) topology.Spec {
	features := chaintest.RandomFeatures(rng)
	features.Mixed, features.Protection, features.Long = false, false, false
	spec, scale := chaintest.Random(rng, features), int(math.Pow(200, rng.Float64()))
	load := make([]float64, len(spec.Links))
	for d := range spec.Connections {
		c := &spec.Connections[d]
		if c.Erlangs *= float64(scale); c.OnOff() {
			c.Sources = max(c.Sources, 1) * scale
		}
		for _, link := range c.Route {
			load[link] += c.Offered() * float64(max(c.Units, 1))
		}
	}
	for i := range spec.Links {
		c := &spec.Links[i].Capacity
		units := load[i] + (7*rng.Float64()-2)*math.Sqrt(load[i])
		c.Wavelengths = min(1+int(max(units, 0))/c.Slots, 500)
	}
	return spec
}
