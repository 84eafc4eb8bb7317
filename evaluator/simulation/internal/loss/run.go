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
	engine  engine
	surplus []int // see [system.surplus]

	survey     *survey     // nil unless scanning
	importance *importance // nil unless splitting
	stride     int         // events between looks
	lookCost   float64

	replications []*replication // nil until the first Extend
	requests     int64          // asked for so far
}

// Start sets up a run. The capacity must be valid for p.
func Start(p *topology.Problem, capacity []topology.Capacity, settings Settings) (*Run, error) {
	s, err := newSystem(p, capacity)
	if err != nil {
		return nil, err
	}
	run := &Run{Settings: settings, system: s, surplus: s.surplus()}
	if s.arrivalRate == 0 {
		return run, nil
	}
	run.engine = newEngine(s)
	if !run.Scan {
		return run, nil
	}
	run.survey = newSurvey(s)
	run.lookCost = run.survey.cost()
	// Looking and stepping get equal time, unless the looks would then be more
	// than a holding time apart. Levels that change only at looks need them often
	// enough to catch a route filling up.
	holds := 1.0
	if run.Split {
		if run.importance = newImportance(run); !run.importance.byLink {
			holds = 0.05
		}
	}
	even := run.lookCost / run.engine.eventCost
	run.stride = int(max(min(even, holds*s.shortest*run.engine.eventRate), even/16)) | 1
	return run, nil
}

// Extend implements [evaluator.Run]. After an error the run is of no further use.
func (run *Run) Extend(ctx context.Context, requests int64) (evaluator.Result, error) {
	if err := ctx.Err(); err != nil {
		return evaluator.Result{}, err
	}
	if run.arrivalRate == 0 {
		return run.silence(), nil
	}
	if run.replications == nil {
		if err := run.begin(ctx); err != nil {
			return evaluator.Result{}, err
		}
	}
	run.requests += max(requests, 1)
	err := estimate.Each(ctx, run.Workers, func(ctx context.Context, i int) error {
		return run.replications[i].advance(ctx, (run.requests+int64(i))/estimate.Replications)
	})
	if err != nil {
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
	return run.learn(ctx)
}
