package libpe

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

func prepare(tb testing.TB, p *topology.Problem) evaluator.Evaluator {
	tb.Helper()
	e, err := Model{}.Prepare(p)
	if err != nil {
		tb.Fatal(err)
	}
	return e
}

func converge(tb testing.TB, e evaluator.Evaluator, capacity []topology.Capacity) evaluator.Result {
	tb.Helper()
	r, err := e.Evaluate(tb.Context(), capacity)
	if err != nil || !r.Converged {
		tb.Fatalf("error %v, warnings %q", err, r.Warnings)
	}
	return r
}

// equations returns the last solution of the paper's equations, without the [bound].
func equations(e evaluator.Evaluator) []float64 {
	values := make([]float64, len(e.(*solver).blocking))
	e.(*solver).stack.blocking(values)
	return values
}

func uniform(p *topology.Problem, wavelengths int) []topology.Capacity {
	return slices.Repeat([]topology.Capacity{{Wavelengths: wavelengths, Slots: 1}}, p.NumLinks())
}

// worstError returns the largest relative error, or NaN. Values that are
// reported as 0 count as equal.
func worstError(got, want []float64) (worst float64) {
	for i := range want {
		if got[i] != 0 || want[i] > 2*negligible {
			worst = max(worst, math.Abs(got[i]-want[i])/want[i])
		}
	}
	return worst
}

// line returns a problem on links in a row, with one connection for each load
// along the whole of it.
func line(tb testing.TB, wavelengths []int, loads ...float64) *topology.Problem {
	spec := conformance.Line(wavelengths...)
	for _, load := range loads {
		spec.Connections = append(spec.Connections, conformance.Along(0, len(wavelengths), topology.Connection{Load: load}))
	}
	return conformance.Problem(tb, spec)
}

func edited(tb testing.TB, p *topology.Problem, edit func(*topology.Spec)) *topology.Problem {
	spec := p.Spec()
	edit(&spec)
	return conformance.Problem(tb, spec)
}

func TestConformance(t *testing.T) {
	p, _ := conformance.Case(t, "libpe-nsfnet-mixed")
	poisson, _ := conformance.Case(t, "multiclass-2hop")
	conformance.Suite{Model: Model{}, Problem: p, Refused: []*topology.Problem{
		poisson,
		edited(t, p, func(s *topology.Spec) { s.Connections[3].Units = 2 }),
		edited(t, p, func(s *topology.Spec) { s.Links[3].Capacity.Slots = 2 }),
	}}.Run(t)
}

func TestAccuracy(t *testing.T) {
	for _, name := range []string{"libpe-eurocore-w3", "libpe-nsfnet-mixed", "libpe-nsfnet-w12-rare", "libpe-uknet-w10"} {
		p, references := conformance.Case(t, name)
		r := conformance.Evaluate(t, Model{}, p)
		var formula, ratios []float64
		var blocked, offered float64
		for c, ref := range references {
			formula = append(formula, ref.Formula)
			blocked += p.Demand(c).Offered * ref.Truth
			offered += p.Demand(c).Offered
			if ref.Truth > 0 && ref.StdErr <= 0.2*ref.Truth {
				ratios = append(ratios, r.Values[c]/ref.Truth)
			}
		}
		worst := worstError(r.Values, formula)
		if !r.Converged || len(r.Warnings) > 0 || !(worst <= 1e-4) {
			t.Errorf("%s: off the formula by %g, warnings %q", name, worst, r.Warnings)
		}
		slices.Sort(ratios)
		t.Logf("%s: off the formula by %.1e; network blocking %.3g, simulated %.3g", name, worst, r.Overall, blocked/offered)
		if n := len(ratios); n > 0 {
			t.Logf("  model over simulation, on the %d connections simulated to 20%%: least %.2g, median %.2g, most %.3g",
				n, ratios[0], ratios[n/2], ratios[n-1])
		}
	}
}

// randomRing returns a ring with random walks as routes, which therefore depend
// on each other in a circle, and loads from 0.001 to 0.99.
func randomRing(tb testing.TB, rng *rand.Rand, nodes, connections, sources int) *topology.Problem {
	var spec topology.Spec
	duplex := rng.IntN(2) == 0
	for i := range nodes {
		spec.Nodes = append(spec.Nodes, topology.Node{Name: strconv.Itoa(i)})
		spec.Links = append(spec.Links, topology.Link{From: i, To: (i + 1) % nodes, Duplex: duplex})
	}
	loads := [][]float64{{0.001}, {0.3}, {0.99}, {0.001, 0.02, 0.3, 0.9}, {0.001, 0.5, 0.99}}[rng.IntN(5)]
	for range connections {
		c := topology.Connection{
			From: rng.IntN(nodes), Load: loads[rng.IntN(len(loads))], Sources: 1 + rng.IntN(sources),
			HoldingTime: math.Exp(rng.NormFloat64()), Target: 1e-3,
		}
		for c.To = c.From; len(c.Route) == 0 || len(c.Route) < nodes-1 && rng.IntN(nodes) > 0; c.To = (c.To + 1) % nodes {
			c.Route = append(c.Route, c.To)
		}
		if duplex && rng.IntN(2) == 0 {
			c.From, c.To = c.To, c.From
			slices.Reverse(c.Route)
		}
		spec.Connections = append(spec.Connections, c)
	}
	return conformance.Problem(tb, spec)
}

func randomCapacity(rng *rand.Rand, p *topology.Problem, most int) []topology.Capacity {
	capacity := uniform(p, 1+rng.IntN(most))
	for range rng.IntN(len(capacity)) {
		capacity[rng.IntN(len(capacity))].Wavelengths = rng.IntN(most + 1)
	}
	return capacity
}

func TestMatchesPlainEquations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		p := randomRing(t, rng, 3+rng.IntN(6), 1+rng.IntN(10), 1+2*rng.IntN(2))
		e := prepare(t, p)
		for range 3 {
			capacity := randomCapacity(rng, p, 10)
			converge(t, e, capacity)
			got, oracle := equations(e), plain{problem: p, careful: true}
			if e.(*solver).stack.net.highestLoad > highLoad {
				oracle.claimed = got
			}
			want := oracle.solve(capacity, 1e-10)
			if want == nil {
				t.Fatalf("trial %d: the oracle did not converge", trial)
			}
			if !(worstError(got, want) <= 2e-6) {
				t.Fatalf("trial %d at %v:\ngot  %v\nwant %v", trial, capacity, got, want)
			}
		}
	}
}

func TestWarmAgreesWithColdAtAnySize(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 60 {
		if testing.Short() && trial == 15 {
			break
		}
		p := randomRing(t, rng, 3+rng.IntN(30), 1+rng.IntN(80), []int{1, 1, 10, 1000}[rng.IntN(4)])
		e := prepare(t, p)
		for _, most := range []int{400, 3, 30} {
			capacity := randomCapacity(rng, p, most)
			warm, cold := converge(t, e, capacity), converge(t, prepare(t, p), capacity)
			if worst := worstError(warm.Values, cold.Values); !(worst <= 1e-5) {
				t.Fatalf("trial %d at %v: warm and cold differ by %g", trial, capacity, worst)
			}
		}
	}
}

// Two alike sources on one wavelength have tOFF,1 = tOFF × (1+B) by equation 8
// and B = 1/(1+tOFF,1) by equation 4, which is a quadratic.
func TestClosedForm(t *testing.T) {
	for _, load := range []float64{1e-15, 0.001, 0.3, 0.99} {
		off := (1 - load) / load
		want := 2 / (1 + off + math.Sqrt((1+off)*(1+off)+4*off))
		p := line(t, []int{1}, load, load)
		e := prepare(t, p)
		converge(t, e, p.Capacity())
		if got := equations(e)[0]; !conformance.Near(got, want, 1e-6) {
			t.Errorf("load %g: blocking %g, want %g", load, got, want)
		}
	}
}

// By themselves the equations would put 50 erlangs on 30 wavelengths.
func TestManySourcesOnALinkFollowEngset(t *testing.T) {
	const load, sources = 0.1, 500
	apart := line(t, []int{0}, slices.Repeat([]float64{load}, sources)...)
	together := edited(t, line(t, []int{0}, load), func(s *topology.Spec) { s.Connections[0].Sources = sources })
	for _, p := range []*topology.Problem{apart, together} {
		for _, wavelengths := range []int{30, 69, 70} {
			r := converge(t, prepare(t, p), uniform(p, wavelengths))
			want := teletraffic.Engset(load, sources, wavelengths)
			if !conformance.Near(r.Values[0], want, 1e-9) || (r.Values[0] <= 1e-3) != (wavelengths == 70) {
				t.Errorf("%d wavelengths: blocking %g, want %g", wavelengths, r.Values[0], want)
			}
			if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "out of its range") {
				t.Errorf("%d wavelengths: warnings %q", wavelengths, r.Warnings)
			}
		}
	}
}

// At load 0.95 this network has a solution with high blocking at 20 wavelengths
// too, and a warm start from fewer lies close to it.
func TestSeveralSolutions(t *testing.T) {
	p, _ := conformance.Case(t, "libpe-nsfnet-mixed")
	p = edited(t, p, func(s *topology.Spec) {
		for c := range s.Connections {
			s.Connections[c].Load = 0.95
		}
	})
	e := prepare(t, p)
	converge(t, e, uniform(p, 15))
	capacity := uniform(p, 20)
	warm, cold := converge(t, e, capacity), converge(t, prepare(t, p), capacity)
	if worst := worstError(warm.Values, cold.Values); worst != 0 || len(warm.Warnings) != 1 {
		t.Errorf("warm and cold differ by %g, with warnings %q", worst, warm.Warnings)
	}
	if other := (plain{problem: p}).solve(capacity, 1e-8); slices.Max(other) < 2*slices.Max(cold.Values) {
		t.Errorf("worst blocking %g is not the lower solution; plain iteration finds %g", slices.Max(cold.Values), slices.Max(other))
	}
}

func TestRareSourceBesideBusyOne(t *testing.T) {
	// The rare source is blocked half the time, so its φ is 1e-15/1.5.
	got := conformance.Evaluate(t, Model{}, line(t, []int{1}, 0.5, 1e-15)).Values
	if want := []float64{1e-15 / 1.5, 0.5}; !(worstError(got, want) <= 1e-6) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestExtremes(t *testing.T) {
	crowd := func(s *topology.Spec) {
		for link := range s.Links {
			s.Connections = append(s.Connections, conformance.Along(link, link+1, topology.Connection{Load: 0.99, Sources: 1e6}))
		}
	}
	for name, test := range map[string]struct {
		p    *topology.Problem
		want float64
	}{
		"alone":               {line(t, []int{1, 1}, 0.9), 0},
		"endless wavelengths": {line(t, []int{1e6, 1e6}, 0.99, 0.99, 0.5), 0},
		"subnormal loads":     {line(t, []int{5}, 5e-324, 5e-324), 0},
		"odds that overflow":  {edited(t, line(t, slices.Repeat([]int{3}, 300), 0.5), crowd), 1},
	} {
		r := converge(t, prepare(t, test.p), test.p.Capacity())
		if r.Values[0] != test.want || math.IsNaN(r.Overall) || r.Work > 1e8 {
			t.Errorf("%s: blocking %g, want %g; overall %g, work %g", name, r.Values[0], test.want, r.Overall, r.Work)
		}
	}
}

func TestRefusesCapacity(t *testing.T) {
	p := edited(t, line(t, slices.Repeat([]int{1e6}, 200), slices.Repeat([]float64{0.9}, 100)...),
		func(s *topology.Spec) { s.Connections[0].Sources = 1e6 })
	slotted := uniform(p, 2)
	slotted[1].Slots = 4
	for want, capacity := range map[string][]topology.Capacity{"split the study": p.Capacity(), "1>2, which has 4 slots": slotted} {
		if _, err := prepare(t, p).Evaluate(t.Context(), capacity); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestWarnsOfWhatItLeavesOut(t *testing.T) {
	p := line(t, []int{2, 2}, 0.3, 0.3, 0.3)
	other := edited(t, p, func(s *topology.Spec) {
		s.Assignment, s.Nodes[1].Converter = topology.Random, true
		s.Connections[0].Alternates = []topology.Route{{0, 1}}
	})
	got, want := conformance.Evaluate(t, Model{}, other), conformance.Evaluate(t, Model{}, p)
	if len(got.Warnings) != 3 || !slices.Equal(got.Values, want.Values) {
		t.Errorf("got %v with warnings %q, want %v with three", got.Values, got.Warnings, want.Values)
	}
}

// A fuse is a context that is cancelled once it has been asked often enough.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestRecoversFromCancellingMidway(t *testing.T) {
	p, _ := conformance.Case(t, "libpe-nsfnet-mixed")
	want := conformance.Evaluate(t, Model{}, p)
	for left := range 25 {
		e := prepare(t, p)
		if _, err := e.Evaluate(&fuse{t.Context(), left}, p.Capacity()); !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelling at check %d gave error %v", left, err)
		}
		if worst := worstError(converge(t, e, p.Capacity()).Values, want.Values); !(worst <= 1e-5) {
			t.Errorf("after cancelling at check %d the values are off by %g", left, worst)
		}
	}
}

func TestWarmEvaluationAllocatesNothing(t *testing.T) {
	p, _ := conformance.Case(t, "libpe-uknet-w10")
	e, ctx, capacity := prepare(t, p), t.Context(), uniform(p, 19)
	link := 0
	allocations := testing.AllocsPerRun(20, func() {
		capacity[link].Wavelengths--
		link++
		if _, err := e.Evaluate(ctx, capacity); err != nil {
			t.Error(err)
		}
	})
	if allocations > 0 {
		t.Errorf("%g allocations", allocations)
	}
}

func TestVectorCodeMatchesPortable(t *testing.T) {
	if !hasVector {
		t.Skip("no vector code for this processor")
	}
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 100 {
		p := randomRing(t, rng, 3+rng.IntN(20), 1+rng.IntN(60), 1+trial%4/3)
		vector, portable := prepare(t, p), prepare(t, p)
		portable.(*solver).stack.layer.vector = false
		for range 3 {
			capacity := randomCapacity(rng, p, 40)
			got, want := converge(t, vector, capacity).Values, converge(t, portable, capacity).Values
			// They are equal unless the compiler fuses multiplications and additions.
			if worst := worstError(got, want); !(worst <= 1e-9) {
				t.Fatalf("trial %d at %v: they differ by %g", trial, capacity, worst)
			}
		}
	}
}

func TestReportsRunningOut(t *testing.T) {
	p, _ := conformance.Case(t, "libpe-eurocore-w3")
	e := prepare(t, p)
	e.(*solver).driver.MaxIterations = 2
	r, err := e.Evaluate(t.Context(), p.Capacity())
	if err != nil || r.Converged || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "did not converge") {
		t.Errorf("error %v, converged %v, warnings %q", err, r.Converged, r.Warnings)
	}
}

func TestMoreLayersThanWarmStarts(t *testing.T) {
	p := edited(t, randomRing(t, rand.New(rand.NewPCG(5, 5)), 5, 12, 1), func(s *topology.Spec) {
		for c := range s.Connections {
			s.Connections[c].Load, s.Connections[c].Sources = 0.3, 1e6
		}
	})
	e := prepare(t, p)
	converge(t, e, uniform(p, 18_000))
	warm, cold := converge(t, e, uniform(p, 17_000)), converge(t, prepare(t, p), uniform(p, 17_000))
	s := e.(*solver).stack
	if worst := worstError(warm.Values, cold.Values); !(worst <= 1e-5) || s.net.cuts == 0 || len(s.guesses) >= 17_000 {
		t.Errorf("warm and cold differ by %g, with %d cuts and %d warm starts", worst, s.net.cuts, len(s.guesses))
	}
}
