package otdm

import (
	"math/bits"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/internal/overlap/overlaptest"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

var suite = overlaptest.Suite{Model: Model{}, MaxSlots: 4}

type flow = overlaptest.Flow

func TestRandomAssignment(t *testing.T) { suite.Run(t) }

func TestAccuracy(t *testing.T) {
	for _, name := range []string{"otdm-nsfnet-32x1", "otdm-nsfnet-8x4"} {
		suite.MatchFormula(t, name)
		t.Logf("%s: %v", name, suite.CaseErrors(t, name))
	}
}

func TestAccuracyOnUnequalLinks(t *testing.T) {
	for _, slots := range []int{1, 4} {
		e := suite.SimulatedErrors(t, overlaptest.Builtin(t, "nsfnet", 3.5, 4.5-0.25*float64(slots), slots))
		t.Logf("NSFNet per link, %d slots: %v", slots, e)
		if e.Median < 1.0/3 || e.Median > 3 {
			t.Errorf("%d slots: the median ratio is %g", slots, e.Median)
		}
	}
}

func TestSlotTableCountsEveryPattern(t *testing.T) {
	const wavelengths, slots = 4, 3
	var patterns [wavelengths*slots + 1][wavelengths + 1]float64
	var totals [wavelengths*slots + 1]float64
	for pattern := range uint(1) << (wavelengths * slots) {
		idle := 0
		for rest := pattern; rest > 0; rest >>= slots {
			idle += int(min(rest%(1<<slots), 1))
		}
		patterns[bits.OnesCount(pattern)][idle]++
		totals[bits.OnesCount(pattern)]++
	}
	table := newSlotTable(topology.Capacity{Wavelengths: wavelengths, Slots: slots})
	table.extend(wavelengths * slots)
	for n, counts := range patterns {
		var got [wavelengths + 1]float64
		least, chances := table.row(n)
		copy(got[least:], chances)
		for b, count := range counts {
			if !conformance.Near(got[b], count/totals[n], 1e-12) {
				t.Errorf("%d idle slots on %d wavelengths: got %g, want %g", n, b, got[b], count/totals[n])
			}
		}
	}
}

// A link is Erlang's system of all its slots, also when a route without traffic
// joins it to another.
func TestSlotsOfOneLink(t *testing.T) {
	for _, c := range []topology.Capacity{{Wavelengths: 8, Slots: 300}, {Wavelengths: 1, Slots: 720}, {Wavelengths: 100, Slots: 1000}} {
		erlangs := 0.98 * float64(c.Units())
		want := teletraffic.ErlangB(erlangs, c.Units())
		spec := overlaptest.Line([]int{0, 0}, flow{From: 0, To: 1, Erlangs: erlangs}, flow{From: 0, To: 2})
		spec.Links[0].Capacity, spec.Links[1].Capacity.Wavelengths = c, c.Wavelengths
		suite.Expect(t, spec, 1e-8, want, want)
		spec.Connections = spec.Connections[:1]
		suite.Expect(t, spec, 1e-8, want)
	}
}

func TestRefusesAbsurdSizes(t *testing.T) {
	p := conformance.Problem(t, overlaptest.Line([]int{4, 4}, flow{From: 0, To: 2, Erlangs: 1}))
	e, err := Model{}.Prepare(p)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []topology.Capacity{{Wavelengths: 1_000_000, Slots: 1}, {Wavelengths: 1000, Slots: 1000}} {
		if _, err := e.Evaluate(t.Context(), []topology.Capacity{c, c}); err == nil || !strings.Contains(err.Error(), "grooming") {
			t.Errorf("capacity %v: got error %v", c, err)
		}
	}
}

func BenchmarkEvaluate(b *testing.B) {
	suite.Benchmark(b, "nsfnet-80x1", overlaptest.Builtin(b, "nsfnet", 3.5, 5, 1))
	suite.Benchmark(b, "nsfnet-80x4", overlaptest.Builtin(b, "nsfnet", 18, 5, 4))
	suite.Benchmark(b, "nsfnet-760x4", overlaptest.Builtin(b, "nsfnet", 200, 4, 4))
	suite.Benchmark(b, "nsfnet-8x200", overlaptest.Builtin(b, "nsfnet", 100, 5, 200))
	suite.Benchmark(b, "uknet-80x1", overlaptest.Builtin(b, "uknet", 1.5, 7, 1))
}
