package simulation_test

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

func timed(b *testing.B, s simulation.Simulator, p *topology.Problem) (evaluator.Result, float64) {
	began := time.Now()
	r := conformance.Evaluate(b, s, p)
	return r, time.Since(began).Seconds()
}

// BenchmarkRequests reports the requests simulated in a second on one core, the
// gain from a second core, and the time that a unit of counted work takes.
func BenchmarkRequests(b *testing.B) {
	for _, name := range []string{"peer-first-fit", "libpe-uknet-w10", "otdm-nsfnet-32x1", "otdm-nsfnet-8x4", "grooming-tandem-128", "multiclass-2hop"} {
		for _, e := range estimators[:2] {
			b.Run(name+"/"+string(e), func(b *testing.B) {
				p, _ := conformance.Case(b, name)
				var one, two, requests, work float64
				for b.Loop() {
					r, seconds := timed(b, simulation.Simulator{Requests: 20_000_000, Estimator: e, Workers: 1}, p)
					one, requests, work = one+seconds, requests+float64(r.Sample.Requests), work+r.Work
					_, seconds = timed(b, simulation.Simulator{Requests: 20_000_000, Estimator: e, Workers: 2}, p)
					two += seconds
				}
				b.ReportMetric(requests/one/1e6, "Mrequests/s")
				b.ReportMetric(one/two, "x-on-two-cores")
				b.ReportMetric(one*1e9/work, "ns/work")
			})
		}
	}
}

// ordinarySystems returns NSFNet with about 80 wavelengths and some blocking.
func ordinarySystems(b *testing.B) (names []string, problems []*topology.Problem) {
	for _, c := range []struct {
		name, assignment string
		erlangs          float64
		slots            int
	}{
		{"first-fit", "first-fit", 4.2, 1}, {"last-fit", "last-fit", 4.2, 1}, {"random", "random", 4.2, 1},
		{"4-slots", "random", 20, 4}, {"pooled", "pooled", 4.2, 1},
	} {
		s, err := scenario.Load("nsfnet", scenario.Overrides{Assignment: c.assignment, Erlangs: &c.erlangs, Slots: &c.slots, Capacity: new(80)})
		if err != nil {
			b.Fatal(err)
		}
		names, problems = append(names, c.name), append(problems, s.Problem)
	}
	return names, problems
}

// BenchmarkOrdinary reports the time of a request as a multiple of that on
// peer-first-fit, and how many times longer counting takes than scanning for
// equally narrow intervals. The systems take short turns, so that the ratios hold
// on a busy machine.
func BenchmarkOrdinary(b *testing.B) {
	const turns, requests = 20, 500_000
	peer, _ := conformance.Case(b, "peer-first-fit")
	names, problems := ordinarySystems(b)
	for i, p := range problems {
		b.Run(names[i], func(b *testing.B) {
			runs := []*timedRun{start(b, peer, simulation.Counting), start(b, p, simulation.Counting), start(b, p, simulation.Scanning)}
			var ratios []float64
			for b.Loop() {
				for range turns {
					reference := runs[0].extend(b, requests)
					ratios = append(ratios, runs[1].extend(b, requests)/reference)
					runs[2].extend(b, requests)
				}
			}
			slices.Sort(ratios)
			b.ReportMetric(ratios[len(ratios)/2], "x-peer-first-fit")
			b.ReportMetric(runs[1].costOfPrecision()/runs[2].costOfPrecision(), "x-scanning")
		})
	}
}

type timedRun struct {
	run     evaluator.Run
	result  evaluator.Result
	seconds float64
}

// start returns a run that has finished its warm-up.
func start(b *testing.B, p *topology.Problem, e simulation.Estimator) *timedRun {
	run, err := simulation.Simulator{Estimator: e, Workers: 1}.Start(p, p.Capacity(), 0)
	if err != nil {
		b.Fatal(err)
	}
	t := &timedRun{run: run}
	t.extend(b, 1)
	t.seconds = 0
	return t
}

// extend returns the seconds that so many more requests take.
func (t *timedRun) extend(b *testing.B, requests int64) float64 {
	began := time.Now()
	result, err := t.run.Extend(b.Context(), requests)
	if err != nil {
		b.Fatal(err)
	}
	seconds := time.Since(began).Seconds()
	t.result, t.seconds = result, t.seconds+seconds
	return seconds
}

// costOfPrecision is the time by the squared widths of the intervals, which does
// not depend on the length of a long run.
func (t *timedRun) costOfPrecision() (cost float64) {
	for _, i := range t.result.Sample.Intervals {
		cost += t.seconds * (i.High - i.Low) * (i.High - i.Low)
	}
	return cost
}

// BenchmarkRareEvents reports how many times longer counting takes than each
// other estimator for an equally narrow interval on the worst connection.
func BenchmarkRareEvents(b *testing.B) {
	p, references := conformance.Case(b, "libpe-nsfnet-w12-rare")
	worst := slices.Index(references, slices.MaxFunc(references, func(x, y conformance.Reference) int {
		return cmp.Compare(x.Truth, y.Truth)
	}))
	// An interval narrows as the root of the time, so their product is the cost.
	cost := func(e simulation.Estimator, requests int64, seed uint64) float64 {
		r, seconds := timed(b, simulation.Simulator{Seed: seed, Requests: requests, Estimator: e}, p)
		width := r.Sample.Intervals[worst].High - r.Sample.Intervals[worst].Low
		return seconds * width * width
	}
	var counting, scanning, splitting float64
	for seed := uint64(1); b.Loop(); seed++ {
		counting += cost(simulation.Counting, 1e9, seed)
		scanning += cost(simulation.Scanning, 5e8, seed)
		splitting += cost(simulation.Splitting, 1e8, seed)
	}
	b.ReportMetric(counting/scanning, "x-scanning")
	b.ReportMetric(counting/splitting, "x-splitting")
}
