package search_test

import (
	"context"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/grooming"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// checkLength tells a check from a pilot, which is never asked for just so many requests.
const checkLength = 12_345

// A riggedLink simulates one link of 10 erlangs by Erlang B, to within 1%, and
// lets a test tamper with the result.
type riggedLink struct {
	grooming.Model
	tamper  func(r *evaluator.Result, wavelengths int, isCheck bool)
	checked []int // the wavelengths of each check
}

func (l *riggedLink) Start(_ *topology.Problem, capacity []topology.Capacity, _ uint64) (evaluator.Run, error) {
	return riggedRun{l, capacity[0].Wavelengths}, nil
}

type riggedRun struct {
	*riggedLink
	wavelengths int
}

func (run riggedRun) Extend(_ context.Context, requests int64) (evaluator.Result, error) {
	if requests == checkLength {
		run.checked = append(run.checked, run.wavelengths)
	}
	r := evaluator.Result{
		Metric: evaluator.Blocking, Converged: true, Values: []float64{teletraffic.ErlangB(10, run.wavelengths)},
		Sample: &evaluator.Sample{Requests: requests},
	}
	run.tamper(&r, run.wavelengths, requests == checkLength)
	r.Sample.Intervals = []evaluator.Interval{{Low: 0.99 * r.Values[0], High: 1.01 * r.Values[0]}}
	return r, nil
}

// size sizes the link for a target of 1%, which takes 18 wavelengths untampered.
func (l *riggedLink) size(t *testing.T) *search.Plan {
	p := chain(t, 1, topology.Pooled, poisson(10, 0.01))
	return dimension(t, p, search.Options{Model: grooming.Model{}, Simulator: l, Requests: checkLength, Effort: 0.01})
}

func TestPilotsNeverGiveTheVerdict(t *testing.T) {
	l := &riggedLink{tamper: func(r *evaluator.Result, _ int, isCheck bool) {
		if isCheck {
			r.Values[0] = 0.02
		}
	}}
	if plan := l.size(t); plan.Status != search.Missed || wavelengths(plan)[0] != l.checked[len(l.checked)-1] {
		t.Errorf("%v is %s, after checks of %v that all failed", wavelengths(plan), plan.Status, l.checked)
	}
	// Each check is a chance of a lucky pass, so they are few, and no plan gets two.
	if len(l.checked) != 3 || !slices.IsSorted(l.checked) || len(slices.Compact(slices.Clone(l.checked))) != 3 {
		t.Errorf("checked %v, want three ever larger plans", l.checked)
	}
}

func TestAFailedCheckLeadsToALargerPlan(t *testing.T) {
	// Erlang B gives 0.0071, 0.0037 and 0.0019 for 18, 19 and 20 servers.
	l := &riggedLink{tamper: func(r *evaluator.Result, _ int, isCheck bool) {
		if isCheck {
			r.Values[0] *= 4
		}
	}}
	if plan := l.size(t); plan.Status != search.Met || wavelengths(plan)[0] != 20 || l.checked[0] != 18 {
		t.Errorf("%v is %s, after checks of %v", wavelengths(plan), plan.Status, l.checked)
	}
}

func TestAnUnconvergedCheckIsNotMet(t *testing.T) {
	l := &riggedLink{tamper: func(r *evaluator.Result, _ int, _ bool) { r.Converged = false }}
	if plan := l.size(t); plan.Status != search.Unresolved || len(l.checked) != 1 {
		t.Errorf("got %s after checks of %v", plan.Status, l.checked)
	}
}

func TestSizingGoesOnUntilTheStartsAgree(t *testing.T) {
	const leastStable = 24
	l := &riggedLink{tamper: func(r *evaluator.Result, wavelengths int, _ bool) {
		r.Converged, r.Sample.StartsDisagree = wavelengths >= leastStable, wavelengths < leastStable
	}}
	if plan := l.size(t); plan.Status != search.Met || wavelengths(plan)[0] < leastStable || wavelengths(plan)[0] > leastStable+1 {
		t.Errorf("%v is %s, after checks of %v", wavelengths(plan), plan.Status, l.checked)
	}
}
