package loss

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
)

const (
	// Each round sees about ten times further, and no target is below 1e-30.
	maxPilotRounds = 30

	// The pilots end after this many rounds in a row that saw no further.
	maxIdleRounds = 2

	// A replication's part in a round, in holding times. The more demands share the
	// splitting, the rarer are the states where it starts, so it grows with them.
	pilotHolds, pilotHoldsPerDemand, mostPilotHolds = 40, 8, 800

	// Bounds on that part, for systems that are very small or very large.
	leastPilotReviews = 200
	mostPilotWork     = 1e6

	// settlingHolds is how long splitting runs before its observations count.
	settlingHolds = 2

	// witnesses is how many replications must have seen a headroom, in one round
	// or another, for its probability to be believed.
	witnesses = 8
)

// learn finds the importance's scores by pilot rounds, each splitting with the
// scores of the one before and so seeing a little further. The pilots'
// observations are then dropped, which keeps the estimate independent of them.
func (run *Run) learn(ctx context.Context) error {
	known := newTails(run)
	for round, idle := 0, 0; idle < maxIdleRounds && round < maxPilotRounds; round++ {
		if err := run.rehearse(ctx, true, run.pilotWork()); err != nil {
			return err
		}
		known.add(run.replications)
		before := slices.Clone(known.peak)
		known.setScores()
		idle++
		for d, peak := range known.peak {
			if peak > 2*before[d] && known.deepest(d) > known.first[d] {
				idle = 0
			}
		}
	}
	// Start as the run will end: with the main trajectory at level 0.
	return run.rehearse(ctx, false, settlingHolds*run.longest*run.eventRate*run.eventCost)
}

// rehearse has each replication split for this much work, and drops its estimates.
func (run *Run) rehearse(ctx context.Context, pilot bool, work float64) error {
	return estimate.Each(ctx, run.Workers, func(ctx context.Context, i int) error {
		r := run.replications[i]
		defer r.forget()
		defer r.borrowScanner()()
		r.restart(pilot)
		return r.split(ctx, r.work+work)
	})
}

func (run *Run) pilotWork() float64 {
	m := run.importance
	events := float64(m.interval * m.reviewEvery)
	perReview := events*run.eventCost + float64(m.reviewEvery)*levelWork + run.scan.lookCost + float64(len(run.demands))*m.scoreCost
	holds := float64(min(pilotHolds+pilotHoldsPerDemand*len(run.demands), mostPilotHolds))
	reviews := min(holds*run.longest*run.eventRate/events, mostPilotWork/perReview)
	return max(reviews, leastPilotReviews) * perReview
}
