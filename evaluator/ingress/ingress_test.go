package ingress_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/ingress"
	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/internal/smallswitch"
	"github.com/wavedim/wavedim/topology"
)

// newSwitch returns a switch with a retry delay of 1.5.
func newSwitch(converters bool, users ...topology.User) topology.Switch {
	return topology.Switch{Converters: converters, RetryDelay: 1.5, Users: users}
}

func bursty(sources int, destinations ...float64) topology.User {
	return topology.User{Sources: sources, Idle: 2, Burst: 1, Ratio: 8, ShortProbability: 0.8, Destinations: destinations}
}

func smooth(sources int, destinations ...float64) topology.User {
	return topology.User{Sources: sources, Idle: 3, Burst: 1.2, Destinations: destinations}
}

func evaluate(tb testing.TB, method ingress.Method, p *topology.Problem) evaluator.Result {
	tb.Helper()
	r := conformance.Evaluate(tb, ingress.Model{Method: method}, p)
	if !r.Converged {
		tb.Fatal(r.Warnings)
	}
	return r
}

func compare(t *testing.T, got, want evaluator.Result, tolerance float64) {
	t.Helper()
	wanted := smallswitch.Measures(want)
	for i, v := range smallswitch.Measures(got) {
		if !conformance.Near(v, wanted[i], tolerance) {
			t.Errorf("measure %d is %.9g, want %.9g", i, v, wanted[i])
		}
	}
}

func TestConformance(t *testing.T) {
	users := []topology.User{bursty(5, 0.6, 0.4), smooth(4, 0.3, 0.7)}
	with := smallswitch.New(t, newSwitch(true, users...), 2, 1)
	without := smallswitch.New(t, newSwitch(false, users...), 2, 2)
	network := conformance.Problem(t, conformance.Line(1))
	for _, suite := range []struct {
		method  ingress.Method
		problem *topology.Problem
		refused []*topology.Problem
	}{
		{"", with, []*topology.Problem{network}},
		{ingress.ClosedForm, without, []*topology.Problem{with}},
		{ingress.TwoPhase, with, []*topology.Problem{without}},
		{ingress.TwoClass, without, nil},
		{ingress.ManyWavelengths, with, []*topology.Problem{without}},
	} {
		t.Run(string(suite.method), conformance.Suite{
			Model: ingress.Model{Method: suite.method}, Problem: suite.problem, Refused: suite.refused,
		}.Run)
	}
}

// Marie's method is exact when only one port can fill and the sources are
// alike, and so is the two-class method for two unlike sources.
func TestExactWhereTheMethodIs(t *testing.T) {
	for name, test := range map[string]struct {
		method      ingress.Method
		s           topology.Switch
		wavelengths []int
	}{
		"theorem 2":                  {ingress.ClosedForm, newSwitch(false, bursty(9, 1)), []int{1}},
		"uneven spread":              {ingress.ClosedForm, newSwitch(false, bursty(4, 1), bursty(7, 1)), []int{3}},
		"fewer than the subswitches": {ingress.ClosedForm, newSwitch(false, bursty(2, 1), smooth(1, 1)), []int{5}},
		"some subswitches shared":    {ingress.TwoClass, newSwitch(false, bursty(3, 1), smooth(4, 1)), []int{5}},
		"two phases":                 {ingress.TwoPhase, newSwitch(true, bursty(12, 1)), []int{4}},
		"a port left unused":         {ingress.TwoPhase, newSwitch(true, bursty(8, 0, 1, 0)), []int{0, 3, 7}},
		"tagged among alike":         {ingress.TwoClass, newSwitch(true, bursty(9, 1)), []int{3}},
		"two unlike sources":         {ingress.TwoClass, newSwitch(true, bursty(1, 1), smooth(1, 1)), []int{1}},
		"exponential bursts":         {ingress.ManyWavelengths, newSwitch(true, smooth(14, 1)), []int{5}},
	} {
		t.Run(name, func(t *testing.T) {
			p := smallswitch.New(t, test.s, test.wavelengths...)
			compare(t, evaluate(t, test.method, p), smallswitch.Solve(t, p), 1e-6)
		})
	}
}

// The network of a user's only source holds no approximation if the others are alike.
func TestTaggedSourceIsExact(t *testing.T) {
	p := smallswitch.New(t, newSwitch(true, smooth(1, 1), bursty(7, 1)), 3)
	if got, want := evaluate(t, ingress.TwoClass, p).Values[0], smallswitch.Solve(t, p).Values[0]; !conformance.Near(got, want, 1e-6) {
		t.Errorf("the wait is %.9g, want %.9g", got, want)
	}
}

func TestNearExactSwitches(t *testing.T) {
	for name, p := range map[string]*topology.Problem{
		"no converters":     smallswitch.New(t, newSwitch(false, bursty(5, 0.5, 0.3, 0.2)), 1, 1, 1),
		"converters":        smallswitch.New(t, newSwitch(true, bursty(8, 0.7, 0.3)), 3, 2),
		"unlike, none":      smallswitch.New(t, newSwitch(false, bursty(5, 0.6, 0.4), smooth(4, 0.3, 0.7)), 2, 2),
		"unlike, with them": smallswitch.New(t, newSwitch(true, bursty(3, 0.6, 0.4), smooth(3, 0.3, 0.7)), 1, 2),
	} {
		t.Run(name, func(t *testing.T) {
			got, want := evaluate(t, "", p), smallswitch.Solve(t, p)
			t.Logf("%s: waits %.4g, exact %.4g", got.Method, got.Values, want.Values)
			compare(t, got, want, 0.1)
		})
	}
}

// Methods that solve the same equations by different means must agree.
func TestMethodsAgree(t *testing.T) {
	shares := []float64{0.2, 0.2, 0.2, 0.1, 0.3}
	plain := smallswitch.New(t, newSwitch(false, bursty(12, shares...)), 1, 1, 1, 1, 1)
	narrow := smallswitch.New(t, newSwitch(true, bursty(12, shares...)), 1, 1, 1, 1, 1)
	compare(t, evaluate(t, ingress.TwoPhase, narrow), evaluate(t, ingress.ClosedForm, plain), 1e-5)
	compare(t, evaluate(t, ingress.TwoClass, plain), evaluate(t, ingress.ClosedForm, plain), 1e-5)

	wide := smallswitch.New(t, newSwitch(true, smooth(150, shares...)), 9, 9, 11, 6, 12)
	compare(t, evaluate(t, ingress.TwoClass, wide), evaluate(t, ingress.ManyWavelengths, wide), 1e-5)
}

// The wide port's own solver must agree with the general one, which two-class uses
// and which is exact for alike sources on one port.
func TestWidePortsWithSlowRetries(t *testing.T) {
	if testing.Short() {
		t.Skip("the general solver is slow at this size")
	}
	for _, c := range []struct {
		wavelengths int
		retryDelay  float64
	}{{360, 0.1}, {400, 300}} {
		s := newSwitch(true, smooth(1200, 1))
		s.RetryDelay = c.retryDelay
		p := smallswitch.New(t, s, c.wavelengths)
		compare(t, evaluate(t, ingress.ManyWavelengths, p), evaluate(t, ingress.TwoClass, p), 1e-6)
	}
}

// With instant retries and exponential bursts a port is a finite-source queue.
func TestMachineRepairLimit(t *testing.T) {
	const sources = 400
	u := smooth(sources, 1)
	s := newSwitch(true, u)
	s.RetryDelay = 1e-10
	for _, wavelengths := range []int{5, 110, 130, 200, 250} {
		weight, waiting, arrivals := 1e-200, 0.0, 0.0
		for n := range sources + 1 {
			rate := float64(sources-n) / u.Idle
			waiting, arrivals = waiting+weight*float64(max(n-wavelengths, 0)), arrivals+weight*rate
			if weight *= rate * u.Burst / float64(min(n+1, wavelengths)); weight > 1e200 {
				weight, waiting, arrivals = weight/1e200, waiting/1e200, arrivals/1e200
			}
		}
		got := evaluate(t, "", smallswitch.New(t, s, wavelengths)).Overall
		if want := waiting / arrivals; !conformance.Near(got, want, 1e-6) {
			t.Errorf("%d wavelengths: the wait is %.9g, want %.9g", wavelengths, got, want)
		}
	}
}

// Several such ports form a product-form network, for which Marie's method is exact.
// With this many sources the joins are interpolated and the emptiest states left out.
func TestThousandsOfSourcesGiveTheProductForm(t *testing.T) {
	const sources, mostAtPort = 6000, 1500
	u, wavelengths := smooth(sources, 0.6, 0.4), []int{1050, 690}
	s := newSwitch(true, u)
	s.RetryDelay = 1e-10
	logWeights := func(most, servers int, time float64) []float64 {
		logs := make([]float64, most+1)
		for n := 1; n <= most; n++ {
			logs[n] = logs[n-1] + math.Log(time/float64(min(n, servers)))
		}
		return logs
	}
	idle := logWeights(sources, sources, u.Idle)
	first, second := logWeights(mostAtPort, wavelengths[0], 0.6*u.Burst), logWeights(mostAtPort, wavelengths[1], 0.4*u.Burst)
	typical := first[wavelengths[0]] + second[wavelengths[1]] + idle[sources-wavelengths[0]-wavelengths[1]]
	var waiting, arrivals float64
	for i := range first {
		for j := range second {
			weight := math.Exp(first[i] + second[j] + idle[sources-i-j] - typical)
			waiting += weight * float64(max(i-wavelengths[0], 0)+max(j-wavelengths[1], 0))
			arrivals += weight * float64(sources-i-j) / u.Idle
		}
	}
	got := evaluate(t, "", smallswitch.New(t, s, wavelengths...)).Overall
	t.Logf("off by %.1e", got*arrivals/waiting-1)
	if want := waiting / arrivals; !conformance.Near(got, want, 1e-5) {
		t.Errorf("the wait is %.9g, want %.9g", got, want)
	}
}

func TestWaitsFallSmoothly(t *testing.T) {
	hotSpot, _ := conformance.Case(t, "ingress-smooth-converters")
	small := smallswitch.New(t, newSwitch(true, bursty(30, 0.5, 0.25, 0.25)), 1, 1, 1)
	for p, step := range map[*topology.Problem]int{hotSpot: 3, small: 1} {
		if testing.Short() {
			step *= 6
		}
		e, err := ingress.Model{}.Prepare(p)
		if err != nil {
			t.Fatal(err)
		}
		before := evaluator.Result{Overall: math.Inf(1)}
		for w := 1; before.Overall > 1e-25; w += step {
			r, err := e.Evaluate(t.Context(), slices.Repeat([]topology.Capacity{{Wavelengths: w, Slots: 1}}, p.NumLinks()))
			if err != nil || !r.Converged || r.Overall >= before.Overall || w > 1 && r.Method != before.Method {
				t.Fatalf("%d wavelengths give %g by %s after %g by %s: %v %q", w, r.Overall, r.Method, before.Overall, before.Method, err, r.Warnings)
			}
			before = r
		}
	}
}

func TestPortWithoutWavelengths(t *testing.T) {
	r := evaluate(t, "", smallswitch.New(t, newSwitch(true, bursty(6, 1, 0), smooth(4, 0.9, 0.1)), 2, 0))
	alone := smallswitch.Solve(t, smallswitch.New(t, newSwitch(true, bursty(6, 1)), 2))
	if !conformance.Near(r.Values[0], alone.Overall, 1e-6) || !math.IsInf(r.Values[1], 1) || !math.IsInf(r.Overall, 1) {
		t.Errorf("waits %v and %g overall, want %g, +Inf and +Inf", r.Values, r.Overall, alone.Overall)
	}
	if m := r.Switch; m.UserThroughput[1] != 0 || !math.IsInf(m.PortWaitingTime[1], 1) || m.PortUtilization[1] != 0 {
		t.Errorf("measures %+v", m)
	}
}

func TestErrors(t *testing.T) {
	with := smallswitch.New(t, newSwitch(true, bursty(9000, 0.5, 0.5)), 1500, 1500)
	without := smallswitch.New(t, newSwitch(false, bursty(9, 0.5, 0.5)), 2, 3)
	for _, test := range []struct {
		method ingress.Method
		p      *topology.Problem
		want   string
	}{
		{"exact", with, "use closed-form, two-phase, two-class or many-wavelengths"},
		{ingress.ClosedForm, with, "use two-phase, two-class or many-wavelengths"},
		{ingress.ManyWavelengths, without, "use closed-form or two-class"},
		{"", without, "port 1 has 2 wavelengths and port 2 has 3"},
		{ingress.TwoPhase, with, "use the many-wavelengths method"},
		{"", smallswitch.New(t, newSwitch(true, smooth(1_000_000, 1)), 8), "too large"},
	} {
		e, err := ingress.Model{Method: test.method}.Prepare(test.p)
		if err == nil {
			_, err = e.Evaluate(t.Context(), test.p.Capacity())
		}
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got error %v, want %q", err, test.want)
		}
	}
}

func logUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

// randomShares returns shares that differ by up to this factor.
func randomShares(rng *rand.Rand, ports int, skew float64) []float64 {
	shares, sum := make([]float64, ports), 0.0
	for i := range shares {
		shares[i] = logUniform(rng, 1, skew)
		sum += shares[i]
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares
}

// Rates that differ by many orders of magnitude must still give finite numbers.
// Only the most absurd may fail to converge, and must then say so.
func TestExtremeSwitches(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for trial := range 90 {
		span, ports := []float64{10, 1e4, 1e12}[trial%3], 1+rng.IntN(4)
		s := topology.Switch{Converters: trial%2 == 0, RetryDelay: logUniform(rng, 1/span, span)}
		for range 1 + rng.IntN(3) {
			s.Users = append(s.Users, topology.User{
				Sources: 1 + rng.IntN(8), Idle: logUniform(rng, 1/span, span), Burst: logUniform(rng, 1/span, span),
				Ratio: logUniform(rng, 1, min(span, 1e9)), ShortProbability: 1 - logUniform(rng, 1/span, 1),
				Destinations: randomShares(rng, ports, span*span),
			})
		}
		r := conformance.Evaluate(t, ingress.Model{}, smallswitch.New(t, s, slices.Repeat([]int{1 + rng.IntN(4)}, ports)...))
		if !r.Converged && (span < 1e12 || !strings.Contains(r.Warnings[0], "did not converge")) {
			t.Errorf("trial %d: %q", trial, r.Warnings)
		}
		for _, v := range smallswitch.Measures(r) {
			if math.IsNaN(v) || math.IsInf(v, 0) || v < 0 || slices.Max(r.Switch.PortUtilization) > 1 {
				t.Fatalf("trial %d: waits %v, measures %+v", trial, r.Values, r.Switch)
			}
		}
	}
}

// Unlike users that each saturate a port make the iteration very stiff.
func TestTwoSaturatedPorts(t *testing.T) {
	s := newSwitch(true, smooth(300, 0.9, 0.1), smooth(200, 0.2, 0.8))
	s.RetryDelay = 0.01
	r := evaluate(t, ingress.ManyWavelengths, smallswitch.New(t, s, 6, 4))
	// Both ports are always busy, which fixes the users' throughputs: 0.9x + 0.2y = 6/1.2 and 0.1x + 0.8y = 4/1.2.
	for u, want := range []float64{100.0 / 21, 75.0 / 21} {
		if got := r.Switch.UserThroughput[u]; !conformance.Near(got, want, 0.02) {
			t.Errorf("user %d has throughput %g, want %g", u, got, want)
		}
	}
}
