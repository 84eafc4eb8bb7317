// Package verdict decides by simulation whether a plan meets its targets. It
// changes no plan and knows nothing of how one was found, so it can be audited alone.
//
// A plan is met only if the whole 95% interval of every row, in every state, lies
// at or below its target. Looking at a growing run again and again would sooner
// or later find a lucky moment. So a state's run ends early only if wider
// intervals would decide too, and the plain ones count only at its full length
// (Haybittle, 1971). That also sends the effort to the states in doubt.
//
// Many rows need no stricter test. A plan that is wrongly met has some row above
// its target, and that very row must have passed (Berger, 1982).
//
// The caller must give it random numbers that had no part in choosing the plan.
package verdict

import (
	"context"
	"sync"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/parallel"
)

const (
	// earlyStop widens the intervals for a decision before the last look. It turns
	// two standard errors into three, which all the early looks together seldom pass.
	earlyStop = 1.5

	// firstRequests is the first length of a run, enough to measure its speed.
	firstRequests = 100_000

	// A run grows between these shares of its length from one look to the next.
	leastGrowth, mostGrowth = 0.4, 3

	// A run that has spent this share of its work is at its full length.
	nearlyAll = 0.95

	// A row that is open although its estimate is under this share of its target
	// needs time, not capacity, as happens at very rare targets. While such rows are
	// the only open ones, a run may go on to mostOvertime times its full length.
	farBelow, mostOvertime, overtimeGrowth = 1.0 / 3, 4, 0.5

	// A run of fixed length goes in about so many parts, within these sizes, to
	// show progress.
	parts, leastPart, mostPart = 16, 20_000_000, 200_000_000
)

// A Check is the simulation that gives a verdict.
type Check struct {
	States []State

	Requests   int64 // fixes the length of each state's run, unless it is 0
	StopAtMiss bool  // one clear miss is enough to know about a state
	Overtime   bool  // go on past the full length for rows that only lack time
	Workers    int

	// Progress is told the share of the most that the check may take, and the
	// work spent. It is never called concurrently.
	Progress func(done, work float64)
}

// A State is one system to simulate.
type State struct {
	Start       func() (evaluator.Run, error)
	Targets     []float64 // by row; 0 if a row has none
	Least, Most float64   // work
}

// Run simulates every state until its targets are settled or its work is spent.
// If it is cancelled, it returns the error with the estimates that it has, and
// nil for the states that have none.
func (c Check) Run(ctx context.Context) ([]*evaluator.Result, error) {
	results := make([]*evaluator.Result, len(c.States))
	var mu sync.Mutex
	var done, work float64
	err := parallel.Each(c.Workers, len(c.States), func(i int) (err error) {
		var ownDone, ownWork float64
		results[i], err = c.runState(ctx, c.States[i], func(nowDone, nowWork float64) {
			mu.Lock()
			defer mu.Unlock()
			done, work, ownDone, ownWork = done+nowDone-ownDone, work+nowWork-ownWork, nowDone, nowWork
			c.Progress(min(done/float64(len(c.States)), 1), work)
		})
		return err
	})
	return results, err
}

func (c Check) runState(ctx context.Context, s State, progress func(done, work float64)) (*evaluator.Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	run, err := s.Start()
	if err != nil {
		return nil, err
	}
	var last *evaluator.Result
	for asked, more := int64(0), c.next(s, nil, 0); more > 0; {
		result, err := run.Extend(ctx, more)
		if err != nil {
			return last, err
		}
		last, asked = &result, asked+more
		switch more = c.next(s, last, asked); {
		case more == 0:
			progress(1, result.Work)
		case c.Requests > 0:
			progress(float64(asked)/float64(c.Requests), result.Work)
		default:
			progress(min(result.Work/s.Most, 1), result.Work)
		}
	}
	return last, nil
}

// next returns how many more requests to simulate, or 0 to stop.
func (c Check) next(s State, r *evaluator.Result, asked int64) int64 {
	switch {
	case c.Requests > 0:
		return min(max(asked/parts, leastPart), mostPart, c.Requests-asked)
	case r == nil:
		return firstRequests
	case c.Overtime && r.Work >= nearlyAll*s.Most && r.Work < mostOvertime*s.Most && lacksOnlyTime(s, r):
		return int64(overtimeGrowth * float64(r.Sample.Requests))
	case r.Work == 0 || r.Work >= nearlyAll*s.Most || r.Work >= s.Least && c.settled(s, r):
		return 0
	}
	// A long run's work is mostly in its requests, so this does not pass s.Most.
	growth := min(max(s.Least/r.Work-1, leastGrowth), mostGrowth, s.Most/r.Work-1)
	return int64(growth * float64(max(asked, r.Sample.Requests)))
}

// lacksOnlyTime reports whether some rows are open, and all of those are far below
// their targets.
func lacksOnlyTime(s State, r *evaluator.Result) (open bool) {
	for row, target := range s.Targets {
		if r.Sample.Intervals[row].Verdict(target) != evaluator.Met {
			if open = true; r.Values[row] > farBelow*target {
				return false
			}
		}
	}
	return open
}

// settled reports whether a run may end before its full length.
func (c Check) settled(s State, r *evaluator.Result) bool {
	settled := true
	for row, target := range s.Targets {
		if target == 0 {
			continue
		}
		verdict := Widen(Estimate(r, row), earlyStop).Verdict(target)
		if verdict == evaluator.Missed && c.StopAtMiss {
			return true
		}
		settled = settled && verdict != evaluator.Unresolved
	}
	return settled
}
