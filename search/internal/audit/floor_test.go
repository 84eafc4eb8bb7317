package audit_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/search/internal/floor"
	"github.com/wavedim/wavedim/topology"
)

// A capacity meets targets equal to its own exact blocking, so the floor for those
// targets must not be above it on any link.
func TestNoFloorIsAboveAPlanThatHolds(t *testing.T) {
	h := hunt{T: t}
	links, reached := 0, 0
	check := func(s system) error {
		if slices.Contains(s.exact.Blocking, 1) {
			return nil // that meets no target
		}
		units, _ := floor.Of(s.withOwnTargets(t).Problem)
		for link, c := range s.Capacity() {
			if units[link] > c.Units() {
				return fmt.Errorf("link %d has a floor of %d units for the targets %v", link, units[link], s.exact.Blocking)
			}
			if links++; units[link] == c.Units() {
				reached++
			}
		}
		return nil
	}
	for seed, rng := range seeds(150) {
		s := draw(t, func() topology.Spec { return anySystem(rng) })
		h.reportSmallest(seed, s, check(s), check)
	}
	t.Logf("the floor equals the capacity on %d of %d links", reached, links)
	if *systems == 0 && reached < links/10 {
		t.Error("the floor is too seldom reached to be tested")
	}
}
