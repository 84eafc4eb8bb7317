// Package evaluator defines the one interface between the search and whatever
// predicts or measures performance: capacities in, one value per demand out.
//
// The analytical models and the simulator are in the packages below this one.
package evaluator

import (
	"context"

	"github.com/wavedim/wavedim/topology"
)

// A Model prepares evaluators, or says why it cannot describe the problem. It
// is safe for concurrent use.
type Model interface {
	Prepare(p *topology.Problem) (Evaluator, error)
}

// An Evaluator gives the performance of one problem at any capacity. It keeps
// scratch space and a warm start, so each goroutine needs its own.
//
// The same sequence of calls gives the same results to the last bit. Different
// sequences that end in the same capacity agree within the model's tolerance.
type Evaluator interface {
	// Evaluate takes one capacity per link and does not keep the slice. The
	// result's slices are valid until the next call; see [Result.Clone]. Once
	// ctx is done, Evaluate soon returns its error.
	Evaluate(ctx context.Context, capacity []topology.Capacity) (Result, error)
}

// A Simulator is a model that measures, and so can trade time for precision.
type Simulator interface {
	Model

	// Start sets up a run. Runs on different streams are independent, and several
	// may be started and extended at once.
	Start(p *topology.Problem, capacity []topology.Capacity, stream uint64) (Run, error)
}

// A Run is a simulation in progress.
type Run interface {
	// Extend simulates about this many more requests and returns the estimate
	// from the whole run so far, with intervals. The caller owns the result.
	Extend(ctx context.Context, requests int64) (Result, error)
}

// An Observer is a simulator that can show states of a network, from which a
// search learns what each link's last wavelength is worth.
type Observer interface {
	// Observe simulates p, whose links are not pooled, and calls see with so many
	// successive states. It returns the work spent; see [Result].
	Observe(ctx context.Context, p *topology.Problem, capacity []topology.Capacity, stream uint64,
		states int, see func(Snapshot)) (work float64, err error)
}

// A Snapshot returns the wavelengths of a link that have room for a call of so
// many units, which must be the size of some connection's calls. Wavelength w is
// bit (w-1)%64 of word (w-1)/64. It is valid only during the call that gives it.
type Snapshot func(link, units int) []uint64
