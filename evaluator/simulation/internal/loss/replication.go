package loss

import (
	"context"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// burst is how many events are simulated before the context is asked whether to
// go on. It is odd for the sake of [process.span].
const burst = 1<<15 - 1

// A replication is one independent trajectory with its totals.
type replication struct {
	*Run
	rng      random.Source
	main     process
	scanner  scanner   // only while it advances, and nil when counting
	splitter *splitter // nil unless splitting

	// The totals, without the warm-up.
	counts   *counts // of the main trajectory
	tally    tally
	time     float64 // of the main trajectory
	requests int64

	work float64 // with the warm-up, and without that of the tally
	_    private.Gap
}

// newReplication starts a trajectory and discards its warm-up.
func (run *Run) newReplication(ctx context.Context, index int) (*replication, error) {
	r := &replication{Run: run, rng: random.New(run.Seed, run.Stream, index), counts: run.newCounts()}
	if run.startsFull(index) {
		r.main = run.newFullProcess(&r.rng)
	} else {
		r.main = run.newProcess(&r.rng)
	}
	if run.Scan {
		r.tally = run.scan.newTally()
	}
	if run.Split {
		r.splitter = newSplitter(run.importance, r.main)
	}
	for left := int(min(run.warmUp, maxWarmUpEvents)); left > 0; left -= burst {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.step(r.main, min(left, burst), r.counts)
	}
	r.forget()
	return r, nil
}

// forget drops what has been measured so far.
func (r *replication) forget() {
	clear(r.counts.admitted)
	clear(r.counts.blocked)
	clear(r.counts.overflow)
	clear(r.tally.rungs)
	clear(r.tally.controls)
	r.time, r.requests = 0, 0
}

// step advances p by at most this many events.
func (r *replication) step(p process, events int, counts *counts) progress {
	done := p.step(events, &r.rng, counts)
	r.requests += int64(done.requests)
	r.work += float64(done.events) * r.eventCost
	return done
}

// look tallies a state that stands for this much time.
func (r *replication) look(n *network, time float64) {
	r.scanner.look(n, time, &r.tally)
	r.work += r.scan.lookCost
}

// borrowScanner gives the replication a scanner until it calls the function returned.
func (r *replication) borrowScanner() (giveBack func()) {
	r.scanner = r.scan.scanners.Get().(scanner)
	return func() {
		r.scanner.flush(&r.tally)
		r.scan.scanners.Put(r.scanner)
		r.scanner = nil
	}
}

// advance simulates until the replication has made this many requests in all.
func (r *replication) advance(ctx context.Context, requests int64) error {
	if r.Scan {
		defer r.borrowScanner()()
	}
	for r.requests < requests {
		if err := ctx.Err(); err != nil {
			return err
		}
		// An event is at most one request, so this never goes far past the end.
		switch events := int(min(requests-r.requests, burst)); {
		case r.Split:
			if err := r.split(ctx, r.work+float64(events)*r.eventCost); err != nil {
				return err
			}
		case r.Scan:
			for ; events > 0; events -= r.interval {
				time := r.main.span(r.step(r.main, r.interval, r.counts).events)
				r.look(r.main.state(), time)
				r.time += time
			}
		default:
			r.time += r.main.span(r.step(r.main, events, r.counts).events)
		}
	}
	return nil
}
