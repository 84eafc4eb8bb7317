package loss

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
)

const (
	pilotRounds = 30

	// The length of a replication's part in a round.
	leastPilotLooks = 200
	mostPilotHolds  = 400
	mostPilotWork   = 2e6

	// witnesses is how many replications must have seen a headroom, in one round
	// or another, for its probability to be believed.
	witnesses = 8

	// topPerBlock is about how much more often a link's top wavelength is in use
	// than its demands are blocked.
	topPerBlock = 10
)

// learn finds the importance's scores by pilot rounds, each splitting with the
// scores of the one before and so seeing a little further. The pilots'
// observations are then dropped, which keeps the estimate independent of them.
func (run *Run) learn(ctx context.Context) error {
	m, targets, known := run.importance, run.itemTargets(), newTails(run.importance)
	for round, idle := 0, 0; idle < 2 && round < pilotRounds; round++ {
		err := estimate.Each(ctx, run.Workers, func(ctx context.Context, i int) error {
			return run.replications[i].pilot(ctx)
		})
		if err != nil {
			return err
		}
		known.add(run.replications)
		before := slices.Clone(m.peak)
		known.apply(targets, false)
		idle++
		for item, peak := range m.peak {
			if peak > 2*before[item] && known.deepest(item) > m.first[item] {
				idle = 0
			}
		}
	}
	known.apply(targets, m.byLink)
	return estimate.Each(ctx, run.Workers, func(ctx context.Context, i int) error {
		// Start as the run will end: with the main trajectory at level 0.
		r := run.replications[i]
		r.replant()
		err := r.split(ctx, r.work+2*r.longest*r.engine.eventRate*r.engine.eventCost)
		clear(r.rungs)
		clear(r.tree.looks)
		r.time, r.requests = 0, 0
		return err
	})
}

func (r *replication) pilot(ctx context.Context) error {
	r.replant()
	// The more items share the splitting, the rarer the states where it starts.
	holds := min(20+4*float64(len(r.importance.peak)), mostPilotHolds)
	perLook := float64(r.stride)*r.engine.eventCost + r.lookCost + r.importance.cost
	looks := min(2*holds*r.longest*r.engine.eventRate/float64(r.stride), mostPilotWork/perLook)
	return r.split(ctx, r.work+max(looks, leastPilotLooks)*perLook)
}

// itemTargets returns for each item how rare its least headroom is meant to be.
// It is infinite if no demand that can be blocked depends on the item.
func (run *Run) itemTargets() []float64 {
	targets := slices.Repeat([]float64{math.Inf(1)}, len(run.importance.peak))
	for i, d := range run.demands {
		switch {
		case run.surplus[i] >= 0:
		case run.importance.byLink:
			for _, link := range d.links {
				targets[link] = min(targets[link], topPerBlock*d.target)
			}
		default:
			targets[i] = d.target
		}
	}
	return targets
}

// notePeaks sets each item's peak from what the run proper has seen.
func (run *Run) notePeaks() {
	seen := newTails(run.importance)
	seen.add(run.replications)
	for item := range run.importance.peak {
		run.importance.peak[item] = run.importance.score[seen.deepest(item)]
	}
}
