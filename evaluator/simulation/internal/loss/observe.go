package loss

import (
	"context"
	"errors"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

// What is observed only steers a search, so a shorter warm-up will do. States a
// quarter of a holding time apart have few of their gaps in common.
const (
	observerWarmUpHolds = 8
	observerHolds       = 0.25
)

// Observe follows one trajectory and shows so many of its states. It returns the
// work spent. The capacity must be valid for p.
//
// A jump chain shows a state a little more often the more calls it has. That is
// slight on any network of some size.
func Observe(ctx context.Context, p *topology.Problem, capacity []topology.Capacity, seed, stream uint64,
	states int, see func(evaluator.Snapshot)) (work float64, err error) {
	s, err := newSystem(p, capacity, asStated)
	if err != nil {
		return 0, err
	}
	if s.pooled {
		return 0, errors.New("pooled links have no wavelengths to observe")
	}
	n, advance := s.newNetwork(), func(int) error { return ctx.Err() }
	var warmUp, interval int
	if s.callRate > 0 {
		rng, counts := random.New(seed, stream, 0), s.newCounts()
		trajectory := s.resume(n, nil, &rng)
		warmUp = int(min(observerWarmUpHolds*s.longest*s.eventRate, maxWarmUpEvents))
		interval = int(observerHolds*s.offered/s.callRate*s.eventRate) | 1
		advance = func(events int) error {
			for ; events > 0 && ctx.Err() == nil; events -= burst {
				trajectory.step(min(events, burst), &rng, counts)
			}
			return ctx.Err()
		}
	}
	snapshot := func(link, units int) []uint64 {
		size, _ := slices.BinarySearch(s.sizes, units)
		return n.cells[s.cell(size, link):][:s.words:s.words]
	}
	for state, events := 0, warmUp; state < states; state, events = state+1, interval {
		if err := advance(events); err != nil {
			return work, err
		}
		work += float64(events) * s.eventCost
		see(snapshot)
	}
	return work, nil
}
