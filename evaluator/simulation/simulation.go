// Package simulation measures blocking and waiting times by running the system
// itself, which makes it a check on the analytical models.
//
// A run is 32 independent replications, each with its own warm-up. They run in
// parallel, and the result does not depend on the number of workers.
package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/loss"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/retrial"
	"github.com/wavedim/wavedim/topology"
)

// defaultRequests is the length of an evaluation if the simulator states none.
const defaultRequests = 10_000_000

// A Simulator simulates any problem. The zero value is ready to use.
type Simulator struct {
	Seed      uint64
	Workers   int       // 0 means one per core
	Requests  int64     // the length of each evaluation; 0 means ten million
	Estimator Estimator // for networks; empty means that the targets choose
}

// Prepare implements [evaluator.Model]. Every evaluation uses stream 0.
func (s Simulator) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	if _, err := s.estimator(p); err != nil {
		return nil, err
	}
	return prepared{s, p}, nil
}

type prepared struct {
	simulator Simulator
	problem   *topology.Problem
}

func (p prepared) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	run, err := p.simulator.Start(p.problem, capacity, 0)
	if err != nil {
		return evaluator.Result{}, err
	}
	return run.Extend(ctx, cmp.Or(p.simulator.Requests, defaultRequests))
}

// Start implements [evaluator.Simulator].
func (s Simulator) Start(p *topology.Problem, capacity []topology.Capacity, stream uint64) (evaluator.Run, error) {
	if s.Requests < 0 {
		return nil, fmt.Errorf("requests is %d; give a positive number", s.Requests)
	}
	if err := p.CheckCapacity(capacity); err != nil {
		return nil, err
	}
	estimator, err := s.estimator(p)
	if err != nil {
		return nil, err
	}
	if p.Switch() != nil {
		return retrial.Start(p, capacity, s.Seed, stream, s.Workers)
	}
	run, err := loss.Start(p, capacity, loss.Settings{
		Seed: s.Seed, Stream: stream, Workers: s.Workers, Scan: estimator != Counting, Split: estimator == Splitting,
	})
	if err != nil {
		return nil, err
	}
	return namedRun{run, estimator}, nil
}

// Observe implements [evaluator.Observer].
func (s Simulator) Observe(ctx context.Context, p *topology.Problem, capacity []topology.Capacity, stream uint64,
	states int, see func(evaluator.Snapshot)) (work float64, err error) {
	if p.Switch() != nil {
		return 0, errors.New("an ingress switch has no links to observe")
	}
	if err := p.CheckCapacity(capacity); err != nil {
		return 0, err
	}
	return loss.Observe(ctx, p, capacity, s.Seed, stream, states, see)
}

// A namedRun puts the estimator's name in its results.
type namedRun struct {
	run       evaluator.Run
	estimator Estimator
}

func (r namedRun) Extend(ctx context.Context, requests int64) (evaluator.Result, error) {
	result, err := r.run.Extend(ctx, requests)
	result.Method = string(r.estimator)
	return result, err
}
