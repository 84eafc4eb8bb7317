package loss

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/topology"
)

// The state of the links is a slice of cells. A pooled link has one cell, which
// holds its free units. Any other link has, for each size of call, the bit set of
// the wavelengths with room for that size: bit w%64 of word w/64 stands for
// wavelength w, counting from 0.

const (
	// Links of ordinary size are simulated exactly as stated, whatever their
	// traffic, so that their wavelengths keep their numbers.
	ordinaryWavelengths = 1024

	// A Poisson count exceeds its mean by this many standard deviations, plus
	// poissonMargin, with a chance below 1e-40. No target is that strict.
	poissonDeviations = 14
	poissonMargin     = 70
)

// layOutLinks sets the size of the sets of wavelengths.
func (s *system) layOutLinks(p *topology.Problem, form form) error {
	s.words, s.pitch = 1, 1
	if !s.pooled {
		plenty := s.plenty()
		if form == simplified {
			s.dropIdleWavelengths(p, plenty)
		}
		for _, c := range s.capacity {
			s.words = max(s.words, (c.Wavelengths+63)/64)
			s.slotted = s.slotted || c.Slots > 1 && c.Wavelengths > 0
		}
		if s.pitch, s.decisiveWords = max(s.words, fastWords), s.words; s.order == anyFirst {
			s.decisiveWords = min(s.words, (plenty+63)/64)
		}
	}
	if cells := len(s.capacity) * s.words; cells > maxCells || s.slotted && cells*64 > maxCells {
		return fmt.Errorf("%d links of up to %d wavelengths are more than the simulator takes; "+
			"use a model alone, or pooled assignment", len(s.capacity), s.words*64)
	}
	for i := range s.demands {
		s.demands[i].reach = s.reach(s.demands[i].links)
	}
	return nil
}

// plenty returns a number of wavelengths that the calls can never all close on one
// segment. Closing a wavelength takes a call on one of the segment's links.
func (s *system) plenty() int {
	sources, erlangs := make([]float64, len(s.capacity)), make([]float64, len(s.capacity))
	step := 0
	for _, d := range s.demands {
		step = max(step, d.step)
		for link := range d.allLinks {
			if sources[link] += float64(d.sources); d.sources == 0 {
				erlangs[link] += d.offered
			}
		}
	}
	most := 0.0
	for _, d := range s.demands {
		calls := 0.0
		for link := range d.allLinks {
			calls += sources[link] + erlangs[link] + poissonDeviations*math.Sqrt(erlangs[link]) + poissonMargin
		}
		most = max(most, calls)
	}
	return max(int(most), ordinaryWavelengths) + step // a step more keeps the ladders whole
}

// dropIdleWavelengths takes away the wavelengths that can make no difference, so
// that memory and time follow the traffic and not the capacity.
func (s *system) dropIdleWavelengths(p *topology.Problem, plenty int) {
	wavelengths := make([]int, len(s.capacity))
	for link, c := range s.capacity {
		if p.Carries(link) {
			wavelengths[link] = c.Wavelengths
		}
	}
	for link, w := range s.order.shrink(wavelengths, plenty) {
		s.capacity[link].Wavelengths = w
	}
}

// reach returns the fewest wavelengths on one of these links.
func (s *system) reach(links topology.Route) int {
	reach := math.MaxInt
	for _, link := range links {
		reach = min(reach, s.capacity[link].Wavelengths)
	}
	return reach
}

// cell returns the index of the first word of a link's set for a size of call.
func (s *system) cell(size, link int) int { return (size*len(s.capacity) + link) * s.pitch }

// common returns word k of the wavelengths open along a segment.
func (s *system) common(cells []uint64, segment topology.Route, size, k int) uint64 {
	cells, pitch, common := cells[s.cell(size, 0)+k:], s.pitch, ^uint64(0)
	for _, link := range segment {
		common &= cells[link*pitch]
	}
	return common
}

// leastFree returns the fewest free units on one of these pooled links.
func leastFree(cells []uint64, links topology.Route) int {
	free := uint64(math.MaxInt)
	for _, link := range links {
		free = min(free, cells[link])
	}
	return int(free)
}
