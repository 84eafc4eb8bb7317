// Package retrial simulates an ingress switch, where a burst that finds no
// wavelength waits and tries again. A request is a burst.
//
// A mean wait is the time that sources spent waiting divided by the number of
// bursts (Little's law), so waits that are unfinished at the end still count.
package retrial

import (
	"context"
	"fmt"
	"math"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

const (
	// warmUpScales is the length of the warm-up in slowest time scales. It
	// leaves about e⁻⁷ of the effect of starting with every source idle.
	warmUpScales = 7

	// warmUpBursts is what a warm-up may take before the first result, unless
	// more requests are asked for. A longer one goes on in later calls.
	warmUpBursts = 50_000_000
)

// A run advances all replications to the same instants, so that each measures
// a stretch of time that does not depend on its own luck.
type run struct {
	system       *system
	workers      int
	replications [estimate.Replications]replication

	now    float64 // the instant that the replications have reached
	start  float64 // the instant from which their tallies count
	warm   bool
	credit int64   // bursts that the warm-up may take whatever is asked for
	pace   float64 // bursts of all replications per unit of time, as last seen
}

type replication struct {
	planes []plane
	tally  tally
	_      private.Gap
}

// Start sets up a run of the switch p with these capacities.
func Start(p *topology.Problem, capacity []topology.Capacity, seed, stream uint64, workers int) (evaluator.Run, error) {
	s, err := newSystem(p, capacity)
	if err != nil {
		return nil, err
	}
	r := &run{system: s, workers: workers, credit: warmUpBursts}
	for i := range r.replications {
		seeds, rep := random.New(seed, stream, i), &r.replications[i]
		rep.tally = newTally(len(s.users), len(s.wavelengths))
		rep.planes = private.Make[plane](len(s.layouts))
		for k, layout := range s.layouts {
			rep.planes[k] = newPlane(s, layout, random.Source(seeds.Uint64()))
		}
	}
	return r, nil
}

// Extend implements [evaluator.Run].
func (r *run) Extend(ctx context.Context, requests int64) (evaluator.Result, error) {
	if requests < 0 {
		return evaluator.Result{}, fmt.Errorf("requests is %d; give a positive number", requests)
	}
	if err := ctx.Err(); err != nil {
		return evaluator.Result{}, err
	}
	if len(r.system.layouts) == 0 { // every source is stuck
		return r.result(), nil
	}
	if !r.warm {
		if err := r.warmUp(ctx, max(requests, r.credit)); err != nil {
			return evaluator.Result{}, err
		}
	}
	if r.warm {
		if err := r.simulate(ctx, requests, math.Inf(1)); err != nil {
			return evaluator.Result{}, err
		}
	}
	return r.result(), nil
}

// warmUp spends at most about this many bursts on the warm-up, and forgets
// what it saw if that finishes it.
func (r *run) warmUp(ctx context.Context, bursts int64) error {
	end := warmUpScales * r.system.slowest
	if err := r.simulate(ctx, bursts, end); err != nil {
		return err
	}
	r.credit = 0
	if r.warm = r.now >= end; r.warm {
		r.start = r.now
		for i := range r.replications {
			r.replications[i].tally.reset()
		}
	}
	return nil
}

// simulate advances by about this many bursts, or to the given instant if that
// comes first. No stride is more than three times all that went before it,
// since the pace is only an estimate.
func (r *run) simulate(ctx context.Context, bursts int64, until float64) error {
	before := r.requests()
	for left := float64(bursts); left > 0.02*float64(bursts) && r.now < until; {
		stride := max(3*r.now, r.system.firstStride)
		if r.pace > 0 {
			stride = min(stride, max(left, estimate.Replications)/r.pace)
		}
		r.now = min(r.now+stride, until)
		if err := estimate.Each(ctx, r.workers, r.catchUp); err != nil {
			return err
		}
		seen := r.requests()
		r.pace = float64(seen) / (r.now - r.start)
		left = float64(bursts - (seen - before))
	}
	return nil
}

// catchUp brings one replication up to the present.
func (r *run) catchUp(ctx context.Context, i int) error {
	rep := &r.replications[i]
	for l := range rep.planes {
		if err := rep.planes[l].runTo(ctx, r.now, &rep.tally); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) requests() (n int64) {
	for i := range r.replications {
		n += r.replications[i].tally.requests
	}
	return n
}
