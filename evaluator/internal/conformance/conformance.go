// Package conformance is the test suite that every model runs, with the
// reference cases.
package conformance

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/topology"
)

// A Suite checks the promises of the evaluator interfaces.
type Suite struct {
	Model evaluator.Model

	// Problem is a small problem that Model describes. At its stated capacity
	// some requests are blocked or wait.
	Problem *topology.Problem

	// Refused lists problems that Model cannot describe.
	Refused []*topology.Problem
}

// warmTolerance is how far, relatively, a warm start may move a value.
const warmTolerance = 1e-5

// Run runs the suite.
func (s Suite) Run(t *testing.T) {
	t.Run("shape", s.shape)
	t.Run("repeatable", s.repeatable)
	t.Run("warm start", s.warmStart)
	t.Run("more capacity helps", s.moreCapacity)
	t.Run("no capacity", s.noCapacity)
	t.Run("bad capacity", s.badCapacity)
	t.Run("cancelled", s.cancelled)
	t.Run("refuses", s.refuses)
	if _, simulates := s.Model.(evaluator.Simulator); !simulates && s.Problem.Switch() == nil {
		t.Run("leaves to simulation", s.leavesToSimulation)
		t.Run("warns under last-fit", s.warnsUnderLastFit)
	}
}

// Evaluate prepares an evaluator and evaluates p at its stated capacity.
func Evaluate(tb testing.TB, m evaluator.Model, p *topology.Problem) evaluator.Result {
	tb.Helper()
	return evaluate(tb, prepare(tb, m, p), p.Capacity())
}

// Problem builds a problem that is known to be valid.
func Problem(tb testing.TB, spec topology.Spec) *topology.Problem {
	tb.Helper()
	p, err := topology.New(spec)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// Near reports whether got is within a relative tolerance of want.
func Near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance*math.Abs(want)
}

func prepare(tb testing.TB, m evaluator.Model, p *topology.Problem) evaluator.Evaluator {
	tb.Helper()
	e, err := m.Prepare(p)
	if err != nil {
		tb.Fatal(err)
	}
	return e
}

func evaluate(tb testing.TB, e evaluator.Evaluator, capacity []topology.Capacity) evaluator.Result {
	tb.Helper()
	r, err := e.Evaluate(tb.Context(), capacity)
	if err != nil {
		tb.Fatal(err)
	}
	return r.Clone()
}

// scaled returns the stated capacity with factor times the wavelengths.
func (s Suite) scaled(factor int) []topology.Capacity {
	capacity := s.Problem.Capacity()
	for i := range capacity {
		capacity[i].Wavelengths *= factor
	}
	return capacity
}

func (s Suite) shape(t *testing.T) {
	r := Evaluate(t, s.Model, s.Problem)
	if len(r.Values) != s.Problem.NumDemands() {
		t.Fatalf("%d values for %d demands", len(r.Values), s.Problem.NumDemands())
	}
	metric, most := evaluator.Blocking, 1.0
	if s.Problem.Switch() != nil {
		metric, most = evaluator.WaitingTime, math.MaxFloat64
	}
	if r.Metric != metric || !r.Converged || r.Work <= 0 || (r.Switch != nil) != (s.Problem.Switch() != nil) {
		t.Errorf("metric %q, converged %v, work %g, switch measures %v", r.Metric, r.Converged, r.Work, r.Switch)
	}
	for d, v := range r.Values {
		if math.IsNaN(v) || v < 0 || v > most {
			t.Errorf("demand %d has value %g", d, v)
		}
		if r.Sample != nil && (v < r.Sample.Intervals[d].Low || v > r.Sample.Intervals[d].High) {
			t.Errorf("demand %d: %g is outside its interval %v", d, v, r.Sample.Intervals[d])
		}
	}
	if low, high := slices.Min(r.Values), slices.Max(r.Values); r.Overall < low*0.999999 || r.Overall > high*1.000001 {
		t.Errorf("overall value %g is outside the demands' range, %g to %g", r.Overall, low, high)
	}
}

func (s Suite) repeatable(t *testing.T) {
	want := Evaluate(t, s.Model, s.Problem)
	var group sync.WaitGroup
	for range 3 {
		e := prepare(t, s.Model, s.Problem)
		group.Go(func() {
			got, err := e.Evaluate(t.Context(), s.Problem.Capacity())
			if err != nil || !slices.Equal(got.Values, want.Values) {
				t.Errorf("a concurrent evaluator gave %v, %v; want %v", got.Values, err, want.Values)
			}
		})
	}
	group.Wait()
}

// recovers checks that e, whatever it did before, agrees with a new evaluator.
func (s Suite) recovers(t *testing.T, e evaluator.Evaluator) {
	t.Helper()
	got, want := evaluate(t, e, s.Problem.Capacity()), Evaluate(t, s.Model, s.Problem)
	for d := range want.Values {
		if !Near(got.Values[d], want.Values[d], warmTolerance) {
			t.Errorf("demand %d: %g warm, %g cold", d, got.Values[d], want.Values[d])
		}
	}
}

func (s Suite) warmStart(t *testing.T) {
	e := prepare(t, s.Model, s.Problem)
	capacity := s.scaled(3)
	evaluate(t, e, capacity)
	if !slices.Equal(capacity, s.scaled(3)) {
		t.Error("Evaluate changed its argument")
	}
	s.recovers(t, e)
}

func (s Suite) moreCapacity(t *testing.T) {
	e := prepare(t, s.Model, s.Problem)
	before, after := evaluate(t, e, s.scaled(1)), evaluate(t, e, s.scaled(2))
	if after.Overall >= before.Overall {
		t.Errorf("doubling the wavelengths took the overall value from %g to %g", before.Overall, after.Overall)
	}
}

func (s Suite) noCapacity(t *testing.T) {
	e := prepare(t, s.Model, s.Problem)
	r := evaluate(t, e, s.scaled(0))
	want := 1.0
	if r.Metric == evaluator.WaitingTime {
		want = math.Inf(1)
	}
	for d, v := range r.Values {
		if v != want {
			t.Errorf("demand %d has value %g without wavelengths, want %g", d, v, want)
		}
	}
	s.recovers(t, e)
}

func (s Suite) badCapacity(t *testing.T) {
	e := prepare(t, s.Model, s.Problem)
	for _, capacity := range [][]topology.Capacity{s.scaled(1)[1:], s.scaled(-1), s.scaled(topology.MaxCapacity + 1)} {
		if _, err := e.Evaluate(t.Context(), capacity); err == nil {
			t.Errorf("capacity %v was accepted", capacity)
		}
	}
	s.recovers(t, e)
}

func (s Suite) cancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	e := prepare(t, s.Model, s.Problem)
	if _, err := e.Evaluate(ctx, s.Problem.Capacity()); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want %v", err, context.Canceled)
	}
	s.recovers(t, e)
}

func (s Suite) refuses(t *testing.T) {
	for i, p := range s.Refused {
		if _, err := s.Model.Prepare(p); err == nil {
			t.Errorf("problem %d was accepted", i)
		}
	}
}

// leavesToSimulation checks that a system which no model describes is refused,
// and that the advice is not to try another model.
func (s Suite) leavesToSimulation(t *testing.T) {
	for name, edit := range map[string]func(c []topology.Connection){
		"1+1": func(c []topology.Connection) { c[0].Alternates, c[0].Protection = nil, c[0].Route },
		"mixed traffic": func(c []topology.Connection) {
			c[0].Load, c[0].Erlangs = 0.3, 0
			c[1].Load, c[1].Sources, c[1].Erlangs = 0, 0, 1
		},
		"ON-OFF calls of two units": func(c []topology.Connection) {
			for i := range c {
				c[i].Load, c[i].Erlangs, c[i].Units = 0.3, 0, 2
			}
		},
	} {
		spec := s.Problem.Spec()
		edit(spec.Connections)
		if _, err := s.Model.Prepare(Problem(t, spec)); err == nil || !strings.Contains(err.Error(), "simulation alone") {
			t.Errorf("%s: got error %v, want one that points to simulation", name, err)
		}
	}
}

func (s Suite) warnsUnderLastFit(t *testing.T) {
	spec := s.Problem.Spec()
	spec.Assignment = topology.LastFit
	warnings := Evaluate(t, s.Model, Problem(t, spec)).Warnings
	if !strings.Contains(strings.Join(warnings, " "), "this network uses last-fit") {
		t.Errorf("got warnings %q, want one about the assignment", warnings)
	}
}
