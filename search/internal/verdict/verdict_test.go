package verdict_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

const target = 0.01

// A scriptedRun has one row. Each request is one unit of work.
type scriptedRun struct {
	requests int64
	result   func(requests int64) evaluator.Result
}

func (r *scriptedRun) Extend(_ context.Context, requests int64) (evaluator.Result, error) {
	r.requests += requests
	result := r.result(r.requests)
	result.Work, result.Sample.Requests = float64(r.requests), r.requests
	return result, nil
}

func measured(value, margin float64) evaluator.Result {
	return evaluator.Result{Converged: true, Values: []float64{value}, Sample: &evaluator.Sample{
		Intervals: []evaluator.Interval{{Low: value - margin, High: value + margin}},
	}}
}

const fullLength = 1e9

func judge(t *testing.T, states ...func(requests int64) evaluator.Result) (verdict.Verdict, []*evaluator.Result) {
	t.Helper()
	c := verdict.Check{Workers: 2, Overtime: true, Progress: func(float64, float64) {}}
	for _, result := range states {
		c.States = append(c.States, verdict.State{
			Start:   func() (evaluator.Run, error) { return &scriptedRun{result: result}, nil },
			Targets: []float64{target}, Most: fullLength,
		})
	}
	results, err := c.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return c.Judge(results), results
}

func always(value, margin float64) func(int64) evaluator.Result {
	return func(int64) evaluator.Result { return measured(value, margin) }
}

func TestALuckyMomentDoesNotEndACheck(t *testing.T) {
	v, _ := judge(t, func(requests int64) evaluator.Result {
		if requests < fullLength/100 {
			return measured(0.008, 0.0019) // the plain interval is just below the target
		}
		return measured(0.011, 0.0001)
	})
	if v.Overall != evaluator.Missed {
		t.Errorf("got %s", v.Overall)
	}
}

// A row exactly at its target is the hardest to reject. Its estimate is a random
// walk here, with an exact 95% interval at every length.
func TestARowAtItsTargetSeldomPasses(t *testing.T) {
	const checks = 4000
	rng, passed := rand.New(rand.NewPCG(1, 2)), 0
	for range checks {
		var sum, length float64
		v, _ := judge(t, func(requests int64) evaluator.Result {
			sum, length = sum+rng.NormFloat64()*math.Sqrt(float64(requests)-length), float64(requests)
			return measured(target+sum/length, 2.04/math.Sqrt(length)) // Student's t for 32 replications
		})
		if v.Overall == evaluator.Met {
			passed++
		}
	}
	// Stopping at the first plain interval that passes would let about 15% through.
	if share := float64(passed) / checks; share > 0.04 || share < 0.01 {
		t.Errorf("%.1f%% passed, want about 3%%", 100*share)
	}
}

func TestASimulationThatDoubtsItselfIsNotMet(t *testing.T) {
	for name, doubt := range map[string]func(*evaluator.Result){
		"not converged":   func(r *evaluator.Result) { r.Converged = false },
		"starts disagree": func(r *evaluator.Result) { r.Sample.StartsDisagree = true },
	} {
		v, _ := judge(t, func(int64) evaluator.Result {
			r := measured(0.001, 0.0001)
			doubt(&r)
			return r
		})
		if v.Overall != evaluator.Unresolved {
			t.Errorf("%s: got %s", name, v.Overall)
		}
	}
}

func TestTheWorstStateDecides(t *testing.T) {
	good, open, bad := always(0.001, 0.0001), always(0.0099, 0.001), always(0.02, 0.001)
	if v, _ := judge(t, good, good); v.Overall != evaluator.Met || v.Warnings != nil {
		t.Errorf("two good states gave %v", v)
	}
	if v, _ := judge(t, open, good); v.Overall != evaluator.Unresolved || !strings.Contains(fmt.Sprint(v.Warnings), "takes about") {
		t.Errorf("an open state gave %v", v)
	}
	if v, _ := judge(t, good, bad, open); v.Overall != evaluator.Missed || fmt.Sprint(v.States) != "[met missed unresolved]" {
		t.Errorf("a bad state gave %v", v)
	}
}

func TestEffortGoesToTheStatesInDoubt(t *testing.T) {
	_, results := judge(t, always(0.001, 0.0001), always(0.0099, 0.001))
	if sure, open := results[0].Work, results[1].Work; sure > fullLength/1000 || open < 0.9*fullLength || open > fullLength {
		t.Errorf("a clear state took %g and one in doubt %g, of at most %g", sure, open, fullLength)
	}
}

func TestARowThatWasNeverSeenGetsOvertime(t *testing.T) {
	settlingAt := func(length float64) func(int64) evaluator.Result {
		return func(requests int64) evaluator.Result { return measured(0, target*length/float64(requests)) }
	}
	v, results := judge(t, settlingAt(2*fullLength), settlingAt(100*fullLength))
	if fmt.Sprint(v.States) != "[met unresolved]" || results[1].Work > 6*fullLength {
		t.Errorf("got %v, the second after %g", v.States, results[1].Work)
	}
}
