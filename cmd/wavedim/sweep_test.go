package main

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"testing"
)

func TestAxisValues(t *testing.T) {
	for text, want := range map[string][]float64{
		"load=0.1:0.9:0.1":      {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9},
		"growth=1:2:0.3":        {1, 1.3, 1.6, 1.9},
		"capacity=8:2:-3":       {8, 5, 2},
		"slots=4:4:1":           {4},
		"Target=1e-2, 0.07%":    {1e-2, 7e-4},
		"target=0.1%:0.3%:0.1%": {1e-3, 2e-3, 3e-3},
	} {
		if a, err := parseAxis(text); err != nil || !slices.Equal(a.values, want) {
			t.Errorf("%s: got %v, %v; want %v", text, a.values, err, want)
		}
	}
}

func TestAxisDoesNotDrift(t *testing.T) {
	for step := 1; step < 40; step++ {
		a, err := parseAxis(fmt.Sprintf("erlangs=7e-3:%de-3:%de-3", 7+199*step, step))
		if err != nil || len(a.values) != 200 {
			t.Fatalf("step %d: %d values, %v", step, len(a.values), err)
		}
		for i, v := range a.values {
			typed, _ := strconv.ParseFloat(fmt.Sprintf("%de-3", 7+i*step), 64)
			wantEqual(t, "point", v, typed)
		}
	}
}

func TestPointsEqualSingleRuns(t *testing.T) {
	enter(t)
	for _, c := range []struct{ variable, values, command, flags string }{
		{"load", "0.1:0.3:0.1", "dimension --verify off", ""},
		{"erlangs", "1,2", "dimension --verify off", " --plan uniform"},
		{"growth", "1,1.5", "dimension --verify off", " --erlangs 1"},
		{"target", "1e-2,1e-4", "dimension --verify off", ""},
		{"slots", "2,4", "dimension --verify off", " --erlangs 1"},
		{"capacity", "1,2", "dimension --verify off", " --erlangs 1 --vary slots"},
		{"capacity", "0:2:1", "evaluate", ""},
	} {
		if c.command != "evaluate" {
			c.flags += " --effort 0.01"
		}
		sweep := resultOf(t, "sweep ring.csv --verify off --over "+c.variable+"="+c.values+c.flags)
		wantEqual(t, "points", len(sweep.Points), len(sweep.Values))
		for i, point := range sweep.Points {
			line := fmt.Sprintf("%s ring.csv --%s %g%s", c.command, c.variable, sweep.Values[i], c.flags)
			if !reflect.DeepEqual(point.Result, resultOf(t, line)) {
				t.Errorf("the sweep differs from %s", line)
			}
		}
	}
}

func TestSweepOverCapacityPredictsAndSimulates(t *testing.T) {
	enter(t)
	for i, point := range resultOf(t, "sweep pair.csv --erlangs 2 --over capacity=1:3:1 --requests 1e5").Points {
		r, want := point.Result, erlangB(i+1, 2)
		if math.Abs(r.NetworkBlocking/want-1) > 1e-6 || math.Abs(r.Simulated.Value/want-1) > 0.05 {
			t.Errorf("capacity %d: predicted %g and simulated %g, want %g", i+1, r.NetworkBlocking, r.Simulated.Value, want)
		}
	}
}

func TestSweepOverSlotsKeepsOneModel(t *testing.T) {
	enter(t)
	for _, point := range resultOf(t, "sweep ring.csv --erlangs 1 --over slots=1,2 --verify off --effort 0.01").Points {
		wantEqual(t, "model", point.Result.Model, "otdm")
	}
}

func TestJoinedPartsEqualTheWhole(t *testing.T) {
	enter(t)
	for _, line := range []string{
		"sweep ring.csv --over load=0.1:0.5:0.1 --verify off --effort 0.01",
		"sweep ring.csv --over capacity=1:4:1 --requests 2e4",
		"sweep ring.csv --over slots=1,2 --erlangs 1 --verify off --effort 0.01", // the last part is empty
		"sweep switch.toml --over growth=1,1.2,1.4 --target 0.1 --verify off --effort 0.01",
	} {
		for part := 1; part <= 3; part++ {
			succeed(t, fmt.Sprintf("%s --part %d/3 -o %[2]d.json", line, part))
		}
		for _, format := range []string{" --format json", " --format html"} {
			if succeed(t, "report 3.json 1.json 2.json"+format) != succeed(t, line+format) {
				t.Errorf("%s%s: the joined parts differ from the whole", line, format)
			}
		}
	}
	_, stderr := expect(t, exitBadInput, "report 1.json 3.json")
	wantText(t, stderr, "2/3 is missing")
}

func TestASweepSaysWhatItsPlansRequire(t *testing.T) {
	enter(t)
	stdout, _ := expect(t, 0, "sweep ring.csv --over load=0.8,0.9 --optimize assignment --effort 0.01")
	wantText(t, stdout, "Requires  each source keeps the wavelength listed for it")
}
