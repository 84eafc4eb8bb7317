package loss

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
)

// The importance's scores are learnt by splitting with the scores so far, which
// sees a little further each time. Pilot rounds make a start, and their estimates
// are dropped. The run proper then learns from itself as it grows
// (phases.go), because a large network has too many items for short pilots.

const (
	// Each round sees about ten times further, and no target is below 1e-30.
	maxPilotRounds = 30

	// The pilots end after this many rounds in a row that saw further for at most
	// one item in laggards.
	maxIdleRounds = 2
	laggards      = 10

	// A replication's part in a round, in holding times. The more demands share the
	// splitting, the rarer are the states where it starts, so it grows with them.
	pilotHolds, pilotHoldsPerDemand, mostPilotHolds = 40, 8, 800

	// Bounds on that part, for systems that are very small or very large.
	leastPilotLooks = 200
	mostPilotWork   = 1.5e6

	// settlingHolds is how long splitting runs before its observations count.
	settlingHolds = 2
)

// runPilots finds the first scores.
func (run *Run) runPilots(ctx context.Context) error {
	run.tails = newTails(run)
	if m := run.importance; m.reserves != nil {
		m.reserves.setAlarms(m) // not before, or they would cut the warm-up short
	}
	for round, idle := 0, 0; idle < maxIdleRounds && round < maxPilotRounds; round++ {
		if err := run.rehearse(ctx, run.pilotWork()); err != nil {
			return err
		}
		before, further := slices.Clone(run.tails.peak), 0
		run.tails.learn(run.replications)
		for item, peak := range run.tails.peak {
			if peak > 2*before[item] && run.tails.deepest(item) > run.tails.first[item] {
				further++
			}
		}
		if idle++; further > len(before)/laggards {
			idle = 0
		}
	}
	// Start as the run will end: with the main trajectory at level 0.
	err := run.rehearse(ctx, settlingHolds*run.longest*run.eventRate*run.eventCost)
	run.phases = newPhases(run)
	return err
}

// rehearse has each replication split for this much work, and drops its estimates.
func (run *Run) rehearse(ctx context.Context, work float64) error {
	defer func() {
		for _, r := range run.replications {
			run.rehearsed += r.requests
			r.forget()
		}
	}()
	return estimate.Each(ctx, run.Workers, func(ctx context.Context, i int) error {
		r := run.replications[i]
		defer r.borrowScanner()()
		return r.split(ctx, r.work+work)
	})
}

func (run *Run) pilotWork() float64 {
	m := run.importance
	events := float64(m.near.events)
	perLook := events*run.eventCost + m.readingCost()
	holds := float64(min(pilotHolds+pilotHoldsPerDemand*len(run.demands), mostPilotHolds))
	looks := min(holds*run.longest*run.eventRate/events, mostPilotWork/perLook)
	return max(looks, leastPilotLooks) * perLook
}
