package refine

import (
	"math"

	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

const (
	// A first plan has this many more standard deviations than a lone link would
	// need, and this many more wavelengths, for the sake of wavelength continuity.
	continuityDeviations, lastFitDeviations = 2, 3
	spareWavelengths                        = 2
)

// Start returns a generous plan to refine, or nil if a model's plan is the better start,
// as it is where a short pilot sees too little to steer by.
//
// Each link gets what the busiest link of any of its routes needs, since a call
// can use only the wavelengths that all of them have. Under last-fit each link
// gets only what its own load needs: small links are the whole gain of last-fit,
// and small steps do not lead to them from a level plan.
func Start(s *space.Space, o Options) space.Sizes {
	_, isCorrected := chooseMethod(s, o).(*corrected)
	lastFit := s.Assignment() == topology.LastFit
	if isCorrected || s.Rare && !lastFit {
		return nil
	}
	deviations := float64(continuityDeviations)
	if lastFit {
		deviations = lastFitDeviations
	}
	x := s.Level(0)
	for state := range s.States {
		for _, segment := range s.Segments(state) {
			needs, most := make([]int, len(segment.Links)), 0
			for k, link := range segment.Links {
				l := s.States[state].Loads[link]
				margin := (space.Deviations(s.Rows[segment.Row].Target) + deviations) * l.Deviation * math.Sqrt(l.Smoothness)
				needs[k] = int(l.Mean+margin) + spareWavelengths
				most = max(most, needs[k])
			}
			for k, link := range segment.Links {
				if !lastFit {
					needs[k] = most
				}
				x[link] = max(x[link], s.Links[link].Fit(needs[k]))
			}
		}
	}
	return s.AtLeast(s.Level(0), x)
}
