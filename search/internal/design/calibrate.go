package design

import (
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Calibrate scales the estimate to the capacity that the study's problem is known to
// need as it stands. That matters where links have limits or modules, and in weighing
// wavelengths against other prices.
func (s *Study) Calibrate(capacity []topology.Capacity) {
	// The factor is bounded in case the capacity is far from what the traffic explains.
	const mostFactor = 2
	sizes := s.newLayout().size
	largest := slices.Max(sizes)
	var known, estimated float64
	for link, size := range sizes {
		// Only links whose size the traffic decided count: not those at a limit or of
		// one module, and in a uniform plan only the neediest.
		units, t := float64(capacity[link].Units()), s.tariffs[link]
		if size > 0 && units > t.least+t.module && units < t.most && (!s.scope.Uniform || size == largest) {
			known, estimated = known+units-t.module/2, estimated+size // rounding up added half a module on average
		}
	}
	if estimated == 0 {
		return
	}
	// All failures share one traffic.
	for _, c := range s.conditions[:min(len(s.conditions), intact+2)] {
		for period := range c.traffic {
			c.traffic[period].factor *= min(max(known/estimated, 1.0/mostFactor), mostFactor)
		}
	}
}
