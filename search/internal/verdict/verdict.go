// Package verdict decides by simulation whether a plan meets its targets. It
// changes no plan and knows nothing of how one was found, so it can be audited alone.
//
// A plan is met only if the whole 95% interval of every row lies at or below its
// target. Looking at a growing run again and again would sooner or later find a
// lucky moment. So a check ends early only if wider intervals would decide too,
// and the plain ones count only at its full length (Haybittle, 1971).
//
// The caller must give it random numbers that had no part in choosing the plan.
package verdict

import (
	"context"

	"github.com/wavedim/wavedim/evaluator"
)

const (
	// earlyStop widens the intervals for a decision before the last look. It turns
	// two standard errors into three, which all the early looks together seldom pass.
	earlyStop = 1.5

	// FirstRequests is the first length of a run, enough to measure its speed.
	FirstRequests = 100_000

	// A run grows between these shares of its length from one look to the next.
	leastGrowth, mostGrowth = 0.6, 3

	// A run that has spent this share of its work is at its full length.
	nearlyAll = 0.95

	// A run of fixed length goes in about so many parts, within these sizes, to
	// show progress.
	parts, leastPart, mostPart = 16, 20_000_000, 200_000_000
)

// A Check is a simulation that gives a verdict.
type Check struct {
	Targets []float64 // by row; 0 if a row has none

	// The run takes between Least and Most work, unless Requests fixes its length.
	Least, Most float64
	Requests    int64

	StopAtMiss bool               // one clear miss is enough to know
	Progress   func(done float64) // the share of the most that it may take
}

// Run extends a new run until the targets are settled or the work is spent. If
// it is cancelled, it returns the last estimate that it has, or nil, with the error.
func (c Check) Run(ctx context.Context, run evaluator.Run) (*evaluator.Result, error) {
	var last *evaluator.Result
	for asked, more := int64(0), c.next(nil, 0); more > 0; more = c.next(last, asked) {
		result, err := run.Extend(ctx, more)
		if err != nil {
			return last, err
		}
		last, asked = &result, asked+more
		done := result.Work / c.Most
		if c.Requests > 0 {
			done = float64(asked) / float64(c.Requests)
		}
		c.Progress(min(done, 1))
	}
	return last, nil
}

// next returns how many more requests to simulate, or 0 to stop.
func (c Check) next(r *evaluator.Result, asked int64) int64 {
	switch {
	case c.Requests > 0:
		return min(max(asked/parts, leastPart), mostPart, c.Requests-asked)
	case r == nil:
		return FirstRequests
	case r.Work == 0 || r.Work >= nearlyAll*c.Most || r.Work >= c.Least && c.settled(r):
		return 0
	}
	// A long run's work is mostly in its requests, so this does not pass c.Most.
	growth := min(max(c.Least/r.Work-1, leastGrowth), mostGrowth, c.Most/r.Work-1)
	return int64(growth * float64(max(asked, r.Sample.Requests)))
}

// settled reports whether a run may end before its full length.
func (c Check) settled(r *evaluator.Result) bool {
	settled := true
	for row, target := range c.Targets {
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
