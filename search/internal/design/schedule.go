package design

import (
	"context"
	"math"
)

// Temperatures, in grains.
const hot, warm, cold = 0.3, 0.05, 0.01

// A small problem is searched through long before its seconds are spent. These are
// the most sweeps for each second of effort.
const (
	detourSweeps = 25
	routeSweeps  = 1000
)

// The shares of the effort for the phases of a search that explores.
const gatherShare, exploreShare, polishShare = 0.1, 0.85, 0.05

// The routes of a small network soon settle in one pattern, and several short
// searches find a better one than a long one does. It gets as many as have startHops
// in all.
const startHops, mostStarts = 1200, 6

// A phase is a stretch of annealing in which the temperature falls and the norm
// over a link's segments grows sharper.
type phase struct {
	effort             float64
	hottest, coldest   float64
	bluntest, sharpest int
}

// Propose searches for about effort seconds of counted work at most. Different
// seeds give different proposals.
func (s *Study) Propose(ctx context.Context, seed uint64, effort float64) (Proposal, error) {
	var best *annealer
	starts := s.starts()
	for start := range starts {
		a := s.newAnnealer(seed*mostStarts + uint64(start))
		if err := a.run(ctx, effort/float64(starts)); err != nil {
			return Proposal{}, err
		}
		if best == nil || a.cost() < best.cost() {
			best = a
		}
	}
	return best.proposal()
}

// starts returns how many searches share the effort.
func (s *Study) starts() int {
	// Costs of a uniform plan are relative to each search's own largest link.
	if !s.explores() || s.scope.Uniform {
		return 1
	}
	hops := 0
	for _, candidates := range s.candidates {
		hops += len(candidates[0].hops)
	}
	return min(max(startHops/hops, 1), mostStarts)
}

func (s *Study) explores() bool { return s.scope.Routes && len(s.conditions) == 1 }

// run goes through the phases.
//
// Routes start under a blunt norm, by which each route on a link adds to its cost.
// That draws the traffic together, which no single move would find worth doing
// under the sharp norm that they end with.
func (a *annealer) run(ctx context.Context, effort float64) error {
	if a.scope.Converters {
		a.placeByTraffic()
	}
	last := phase{effort, hot, cold, sharpest, sharpest}
	switch {
	case a.scope.Capacity != nil:
		last.hottest, last.coldest = 0, 0 // each state is on its own, and has no structure to find
	case a.explores():
		// Routes settle sooner under a blunt norm, and no one bluntness is always best.
		exploring := sharpest - 1
		if a.random.IntN(3) == 0 {
			exploring--
		}
		if err := a.cool(ctx, phase{gatherShare * effort, hot, warm, 0, exploring}); err != nil {
			return err
		}
		if err := a.explore(ctx, exploreShare*effort, exploring); err != nil {
			return err
		}
		last.effort, last.hottest = polishShare*effort, warm
	}
	if err := a.cool(ctx, last); err != nil {
		return err
	}
	a.temperature = 0
	a.sharpen(sharpest, sharpestOverStates)
	if err := a.sweep(ctx); err != nil {
		return err
	}
	return nil
}

// cool runs one phase.
func (a *annealer) cool(ctx context.Context, p phase) error {
	// A search with fewer sweeps than this would not recover from the full heat.
	const fullSweeps = 50
	start, most := a.work, p.effort*detourSweeps
	if a.scope.Routes || a.scope.Converters {
		most = p.effort * routeSweeps
	}
	for sweep := 0.0; ; sweep++ {
		progress := max((a.work-start)/(p.effort*second), sweep/most)
		if progress >= 1 {
			return nil
		}
		if a.temperature = 0; sweep > 0 && p.hottest > 0 {
			hottest := max(p.hottest*min(sweep/progress/fullSweeps, 1), p.coldest)
			a.temperature = a.grain * hottest * math.Pow(p.coldest/hottest, progress)
		}
		between := func(first, last int) int { return first + int(progress*float64(last+1-first)) }
		a.sharpen(between(p.bluntest, p.sharpest), between(bluntestOverStates, sharpestOverStates))
		if err := a.sweep(ctx); err != nil {
			return err
		}
	}
}
