package audit_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation"
)

const (
	// requestsEach is the length of a run, for each connection. It is short,
	// because short runs are where intervals fail first.
	requestsEach = 10_000

	// A value is suspect if its error is this many times what its interval allows,
	// or about five standard errors. Among thousands of short runs that does
	// happen, so it is a fault only if a longer run on other numbers repeats it.
	suspectError = 2.5
	longerRun    = 10

	// The carried load comes without an interval. A run measures it to about 1%,
	// or a few hundredths of a unit where it is small.
	carriedError, carriedUnits = 0.05, 0.03
)

// A trial compares one estimator with exact solutions.
type trial struct {
	estimator simulation.Estimator
	suspects  int // systems that needed the longer run
	coverage
}

// check simulates a system, counts its intervals, and returns its fault if it has one.
func (tr *trial) check(ctx context.Context, s system, seed uint64) error {
	simulator, requests := simulation.Simulator{Seed: seed, Estimator: tr.estimator}, int64(s.NumDemands())*requestsEach
	result, err := simulate(ctx, simulator, s, requests)
	if err != nil {
		return err
	}
	tr.count(s, result)
	if err := impossible(s, result); err != nil || farOff(s, result) == nil {
		return err
	}
	tr.suspects++
	if result, err = simulate(ctx, simulator, s, longerRun*requests); err != nil {
		return err
	}
	return farOff(s, result)
}

// recheck is check for shrinking a system, and counts nothing.
func (tr *trial) recheck(ctx context.Context, seed uint64) func(system) error {
	return func(s system) error { return (&trial{estimator: tr.estimator}).check(ctx, s, seed) }
}

// simulate runs in two stretches, as a check does. Each length has its own stream.
func simulate(ctx context.Context, simulator simulation.Simulator, s system, requests int64) (evaluator.Result, error) {
	simulator.Workers = 1
	run, err := simulator.Start(s.Problem, s.Capacity(), uint64(requests))
	if err != nil {
		return evaluator.Result{}, err
	}
	if _, err := run.Extend(ctx, requests/2); err != nil {
		return evaluator.Result{}, err
	}
	return run.Extend(ctx, requests/2)
}

// impossible finds what no luck can explain.
func impossible(s system, result evaluator.Result) error {
	for d, exact := range s.exact.Blocking {
		value, interval := result.Values[d], result.Sample.Intervals[d]
		switch {
		case !(0 <= interval.Low && interval.Low <= value && value <= interval.High && interval.High <= 1):
			return fmt.Errorf("%s gives connection %d the value %g in %v", result.Method, d, value, interval)
		case exact > 0 && interval.High == 0:
			return fmt.Errorf("%s says that connection %d cannot be blocked, and its blocking is %g", result.Method, d, exact)
		case exact == 0 && value > 0:
			return fmt.Errorf("%s blocks connection %d, which cannot be blocked", result.Method, d)
		case result.Sample.Carried == nil && result.Sample.Requests > 0 && len(s.Connection(d).Alternates) > 0:
			return fmt.Errorf("%s gives no carried load, and connection %d has alternates", result.Method, d)
		}
	}
	return nil
}

// farOff finds what only very bad luck can explain.
func farOff(s system, result evaluator.Result) error {
	var offered, lost float64
	for d, exact := range s.exact.Blocking {
		if interval := result.Sample.Intervals[d]; !within(exact, result.Values[d], interval, suspectError) {
			return fmt.Errorf("%s gives connection %d %g in %v, and its blocking is %g", result.Method, d, result.Values[d], interval, exact)
		}
		offered, lost = offered+s.Demand(d).Offered, lost+s.Demand(d).Offered*exact
	}
	if offered > 0 && !within(lost/offered, result.Overall, result.Sample.Overall, suspectError) {
		return fmt.Errorf("%s gives the network %g in %v, and its blocking is %g", result.Method, result.Overall, result.Sample.Overall, lost/offered)
	}
	for link, carried := range result.Sample.Carried {
		if exact := s.exact.Carried[link]; !(math.Abs(carried-exact) <= carriedError*exact+carriedUnits) {
			return fmt.Errorf("%s has link %d carry %g units, and it carries %g", result.Method, link, carried, exact)
		}
	}
	return nil
}

// within reports whether an interval, stretched about its value, holds the exact one.
func within(exact, value float64, i evaluator.Interval, stretch float64) bool {
	const rounding = 1e-8
	return value-stretch*(value-i.Low) <= exact*(1+rounding) && exact*(1-rounding) <= value+stretch*(i.High-value)
}

// A coverage counts how many intervals hold the exact value.
type coverage struct {
	intervals, held int
	tooLow          int // the whole interval is below the truth: the error that passes a bad plan
}

// count leaves out the intervals that hold whatever the simulator does.
func (c *coverage) count(s system, result evaluator.Result) {
	for d, exact := range s.exact.Blocking {
		interval := result.Sample.Intervals[d]
		if exact == 0 || exact == 1 || result.Values[d] == 0 && interval.High == 1 {
			continue
		}
		c.intervals++
		switch {
		case within(exact, result.Values[d], interval, 1):
			c.held++
		case interval.High < exact:
			c.tooLow++
		}
	}
}

// judge fails unless about 95% of the intervals held. Those of one system move
// together, so three of them count as one sample. Few samples are far from normal,
// so one more may miss.
func (c *coverage) judge(t *testing.T, name string) {
	t.Helper()
	const promised, together, standardErrors = 0.95, 3, 3
	n := float64(c.intervals)
	share := float64(c.held) / n
	t.Logf("%s: %.1f%% of %d intervals hold the exact value, and %.1f%% are below it", name, 100*share, c.intervals, 100*float64(c.tooLow)/n)
	samples := n / together
	if (1-share)*samples > 1+(1-promised)*samples+standardErrors*math.Sqrt(promised*(1-promised)*samples) {
		t.Errorf("%s: only %.1f%% of the intervals hold", name, 100*share)
	}
}
