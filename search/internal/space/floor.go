package space

import (
	"github.com/wavedim/wavedim/search/internal/floor"
	"github.com/wavedim/wavedim/search/internal/parallel"
)

// A Floor holds sizes below which no plan meets the targets.
type Floor struct {
	Sizes Sizes // nil if no bound is known
	Basis string

	// Reachable is false if some link would have to pass its limit. That link is
	// then at its limit in Sizes.
	Reachable bool
}

// FindFloor returns, for each link, the most that any state's own floor asks of it.
func (s *Space) FindFloor(workers int) Floor {
	units, bases := make([][]int, len(s.States)), make([]string, len(s.States))
	_ = parallel.Each(workers, len(s.States), func(state int) error { // no task fails
		units[state], bases[state] = floor.Of(s.States[state].Problem)
		return nil
	})
	if units[0] == nil {
		return Floor{}
	}
	f := Floor{Sizes: make(Sizes, len(s.Links)), Basis: bases[0], Reachable: true}
	for link, l := range s.Links {
		each, least := s.UnitsPerSize(link), 0
		for _, state := range units {
			least = max(least, (state[link]+each-1)/each)
		}
		f.Sizes[link] = l.Fit(least)
		f.Reachable = f.Reachable && f.Sizes[link] >= least
	}
	return f
}
