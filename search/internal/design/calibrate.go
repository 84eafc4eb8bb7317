package design

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Calibrate fits the estimate's margin to the capacity that the study's problem is
// known to need as it stands. That matters most where links have limits or modules.
func (s *Study) Calibrate(capacity []topology.Capacity) {
	// The need is linear in the margin, and nearly so over several states. A step is
	// bounded in case the capacity is far from what the traffic explains.
	const steps, mostChange = 2, 1.6
	for range steps {
		lacking, margins := s.shortOf(capacity)
		if margins == 0 {
			return
		}
		// All failures share one traffic.
		for _, c := range s.conditions[:min(len(s.conditions), intact+2)] {
			for period := range c.traffic {
				c.traffic[period].margin *= min(max(1+lacking/margins, 1/mostChange), mostChange)
			}
		}
	}
}

// shortOf returns the units by which the estimate falls short of a capacity, and
// those that its margin accounts for. It counts the links whose size the traffic
// decided: not those at a limit, and in a uniform plan only the neediest.
func (s *Study) shortOf(capacity []topology.Capacity) (lacking, margins float64) {
	sizes, t := s.newLayout().size, s.conditions[intact].traffic[0]
	largest := slices.Max(sizes)
	for link, size := range sizes {
		units, tariff := float64(capacity[link].Units()), s.tariffs[link]
		if size == 0 || units <= tariff.least+tariff.module || units >= tariff.most || s.scope.Uniform && size < largest {
			continue
		}
		deviation := (math.Sqrt(t.margin*t.margin+4*max(size-t.base, 0)) - t.margin) / 2 // undoes need
		lacking += units - tariff.module/2 - size                                        // rounding up added half a module on average
		margins += t.margin * deviation
	}
	return lacking, margins
}
