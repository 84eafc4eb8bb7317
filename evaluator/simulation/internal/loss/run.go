package loss

import (
	"context"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
	"github.com/wavedim/wavedim/topology"
)

// Settings choose a run's random numbers and its estimator.
type Settings struct {
	Seed, Stream uint64
	Workers      int
	Scan         bool // measure the time that routes are full, not the requests blocked
	Split        bool // with Scan: multiply the trajectories that come near blocking
}

// A Run is a simulation of one network at one capacity.
type Run struct {
	Settings
	*system
	problem   *topology.Problem
	surplus   []int // see [system.surplus]
	twoStarts bool  // half the replications start full
	warmUp    float64

	scan     *scanPlan // nil unless scanning
	interval int       // events between looks

	// These are for splitting only.
	importance *importance
	tails      *tails
	phases     *phases
	rehearsed  int64 // the pilots' requests

	replications []*replication // nil until the first Extend
	requests     int64          // asked for so far
}

// Start sets up a run. The capacity must be valid for p.
func Start(p *topology.Problem, capacity []topology.Capacity, settings Settings) (*Run, error) {
	s, err := newSystem(p, capacity, simplified)
	if err != nil {
		return nil, err
	}
	run := &Run{Settings: settings, system: s, problem: p, surplus: s.surplus()}
	if s.callRate == 0 {
		return run, nil
	}
	run.twoStarts, run.warmUp = s.mayStayCongested(), s.warmUpEvents()
	if run.Scan {
		run.scan = newScanPlan(s)
		run.interval = run.scan.bestInterval()
	}
	if run.Split {
		run.importance = newImportance(run.scan)
		run.interval = run.importance.near.events
	}
	return run, nil
}

// Extend implements [evaluator.Run]. After an error the run is of no further use.
func (run *Run) Extend(ctx context.Context, requests int64) (evaluator.Result, error) {
	if err := ctx.Err(); err != nil {
		return evaluator.Result{}, err
	}
	if run.callRate == 0 {
		return run.resultWithoutTraffic(), nil
	}
	if run.replications == nil {
		if err := run.begin(ctx); err != nil {
			return evaluator.Result{}, err
		}
	}
	advance := run.advance
	if run.Split {
		advance = run.advanceInPhases
	}
	if err := advance(ctx, run.requests+max(requests, 1)); err != nil {
		return evaluator.Result{}, err
	}
	return run.result(), nil
}

func (run *Run) begin(ctx context.Context) error {
	run.replications = make([]*replication, estimate.Replications)
	err := estimate.Each(ctx, run.Workers, func(ctx context.Context, i int) (err error) {
		run.replications[i], err = run.newReplication(ctx, i)
		return err
	})
	if err != nil || run.importance == nil {
		return err
	}
	return run.runPilots(ctx)
}

// advance simulates until the replications have made this many requests in all.
func (run *Run) advance(ctx context.Context, requests int64) error {
	run.requests = requests
	return estimate.Each(ctx, run.Workers, func(ctx context.Context, i int) error {
		return run.replications[i].advance(ctx, (requests+int64(i))/estimate.Replications)
	})
}

// work returns what the replications have spent.
func (run *Run) work() (work float64) {
	for _, r := range run.replications {
		work += r.work + r.tally.work
	}
	return work
}
