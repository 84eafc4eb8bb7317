package search_test

import (
	"os"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/grooming"
	"github.com/wavedim/wavedim/evaluator/libpe"
	"github.com/wavedim/wavedim/evaluator/multiclass"
	"github.com/wavedim/wavedim/evaluator/otdm"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

func seconds(f func()) float64 {
	start := time.Now()
	f()
	return time.Since(start).Seconds()
}

// BenchmarkTwoCores reports the gain of a per-link search from a second core.
func BenchmarkTwoCores(b *testing.B) {
	for name, c := range map[string]struct {
		problem *topology.Problem
		model   evaluator.Model
	}{
		"libpe-uknet":     {load(b, "uknet", scenario.Overrides{}), libpe.Model{}},
		"otdm-nsfnet":     {load(b, "nsfnet", scenario.Overrides{Erlangs: new(3.6)}), otdm.Model{}},
		"grooming-nsfnet": {groomed(b), grooming.Model{}},
	} {
		b.Run(name, func(b *testing.B) {
			var one, two float64
			on := func(cores int) float64 {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
				return seconds(func() { dimension(b, c.problem, search.Options{Model: c.model}) })
			}
			for b.Loop() {
				one, two = one+on(1), two+on(2)
			}
			b.ReportMetric(one/two, "x-on-two-cores")
		})
	}
}

// groomed is NSFNet with calls of 1, 4 and 16 units, on wavelengths of 16.
func groomed(tb testing.TB) *topology.Problem {
	p := load(tb, "nsfnet", scenario.Overrides{Assignment: "pooled", Erlangs: new(25.0), Slots: new(16)})
	return edited(tb, p, func(s *topology.Spec) {
		for _, c := range s.Connections {
			for _, c.Units = range []int{4, 16} {
				c.Erlangs = 25 / float64(c.Units)
				s.Connections = append(s.Connections, c)
			}
		}
	})
}

// BenchmarkPoisson sizes NSFNet per link with about 80 wavelengths on the
// busiest link. Run one at a time to see its memory.
func BenchmarkPoisson(b *testing.B) {
	for _, c := range []struct {
		name    string
		problem *topology.Problem
		model   evaluator.Model
	}{
		{"otdm", load(b, "nsfnet", scenario.Overrides{Erlangs: new(20.0), Slots: new(4)}), otdm.Model{}},
		{"multiclass", load(b, "nsfnet", scenario.Overrides{Erlangs: new(3.7)}), multiclass.Model{}},
		{"grooming", groomed(b), grooming.Model{}},
	} {
		for verify, want := range map[search.Verification]search.Status{search.Off: search.Predicted, search.Refine: search.Met} {
			b.Run(c.name+"/"+string(verify), func(b *testing.B) {
				for b.Loop() {
					plan := dimension(b, c.problem, search.Options{Model: c.model, Simulator: simulation.Simulator{Seed: 1}, Verify: verify})
					if plan.Status != want {
						b.Errorf("the status is %s", plan.Status)
					}
					b.ReportMetric(float64(slices.Max(wavelengths(plan))), "busiest")
					b.ReportMetric(cost(plan), "cost")
				}
				b.ReportMetric(megabytes(), "MB")
			})
		}
	}
}

// megabytes returns the memory that the process has taken from the system.
func megabytes() float64 {
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return float64(m.Sys) / 1e6
}

// BenchmarkModelAgainstSimulation reports how many times faster LIBPE finds
// UKNet's uniform size than plain simulation does. The simulation bisects from 1
// to 32 wavelengths, and runs each size until its worst connection is known to
// 5%, or to be under a tenth of the target.
func BenchmarkModelAgainstSimulation(b *testing.B) {
	p := load(b, "uknet", scenario.Overrides{})
	meets := func(w int) bool {
		capacity := slices.Repeat([]topology.Capacity{{Wavelengths: w, Slots: 1}}, p.NumLinks())
		run := must(simulation.Simulator{Workers: 1, Estimator: simulation.Counting}.Start(p, capacity, 0))(b)
		for more := int64(1e5); ; {
			r := must(run.Extend(b.Context(), more))(b)
			v := slices.Max(r.Values)
			i := r.Sample.Intervals[slices.Index(r.Values, v)]
			if target := p.Demand(0).Target; i.High-i.Low <= 0.1*v || i.High < target/10 {
				return v <= target
			}
			more = r.Sample.Requests / 8
		}
	}
	var model, simulated float64
	for b.Loop() {
		const repeats = 100
		model += seconds(func() {
			for range repeats {
				dimension(b, p, search.Options{Model: libpe.Model{}, Shape: search.Uniform, Workers: 1})
			}
		}) / repeats
		simulated += seconds(func() {
			for low, high := 0, 32; high-low > 1; {
				if w := (low + high) / 2; meets(w) {
					high = w
				} else {
					low = w
				}
			}
		})
	}
	b.ReportMetric(simulated/model, "x-faster")
	b.ReportMetric(1e3*model/float64(b.N), "model-ms")
}

// BenchmarkContinental reports the price of sizing 9,900 connections per link,
// in cold evaluations of the plan found.
func BenchmarkContinental(b *testing.B) {
	const path = "../../shared/samples/topohub/gabriel-100-0.json"
	if _, err := os.Stat(path); err != nil {
		b.Skip("needs a graph from TopoHub:", err)
	}
	p := load(b, path, scenario.Overrides{Load: new(0.02)})
	var sizing, cold float64
	for b.Loop() {
		var plan *search.Plan
		sizing += seconds(func() { plan = dimension(b, p, search.Options{Model: libpe.Model{}, Workers: 1}) })
		cold += seconds(func() { must(must(libpe.Model{}.Prepare(p))(b).Evaluate(b.Context(), plan.Capacity))(b) })
	}
	b.ReportMetric(sizing/cold, "cold-evaluations")
}

// BenchmarkStatesTogether reports what is gained by sizing for all fibre cuts at
// once, against sizing each state alone on the same detours and giving each link
// its largest size. It then counts blocked requests in every state of the joint
// plan, on another seed, and reports the worst connection against its target.
func BenchmarkStatesTogether(b *testing.B) {
	for name, c := range map[string]struct {
		input string
		scenario.Overrides
	}{
		"nsfnet":        {"nsfnet", scenario.Overrides{}},
		"nobel-germany": {"../../shared/samples/sndlib-native/nobel-germany.txt", scenario.Overrides{TotalErlangs: new(120.0), Duplex: new(true)}},
	} {
		b.Run(name, func(b *testing.B) {
			if _, err := os.Stat(c.input); err != nil && c.input != "nsfnet" {
				b.Skip("needs a network from SNDlib:", err)
			}
			p := edited(b, load(b, c.input, c.Overrides), func(s *topology.Spec) { s.Assignment, s.Survival.Links = topology.FirstFit, true })
			o := search.Options{Simulator: simulation.Simulator{Seed: 1}}
			for b.Loop() {
				var plan *search.Plan
				together, alone, worst := seconds(func() { plan = dimension(b, p, o) }), 0.0, 0.0
				for i := range p.NumStates() {
					state := plan.Problem.State(i).Problem
					alone += seconds(func() { dimension(b, state, o) })
					long := simulation.Simulator{Seed: 2, Estimator: simulation.Counting}
					r := must(must(long.Start(state, plan.Capacity, 0))(b).Extend(b.Context(), 1e8))(b)
					for d, c := range state.Connections() {
						if worst = max(worst, r.Values[d]/c.Target); r.Sample.Intervals[d].Low > c.Target {
							b.Errorf("%s: %s has blocking %g", plan.Problem.State(i).Name, state.DemandName(d), r.Values[d])
						}
					}
				}
				b.ReportMetric(cost(plan), "cost")
				b.ReportMetric(alone/together, "x-faster")
				b.ReportMetric(worst, "of-target")
			}
		})
	}
}
