package main

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

// quick sizes small networks by simulation in a fraction of a second.
const quick = " --target 5% --effort 0.01"

func TestOptimizedRoutingHasTwoSpellings(t *testing.T) {
	enter(t)
	const line = "dimension ring.csv --erlangs 1 --verify off --effort 0.01"
	if !reflect.DeepEqual(resultOf(t, line+" --routing optimized"), resultOf(t, line+" --optimize routing")) {
		t.Error("--routing optimized and --optimize routing differ")
	}
}

func TestDedicatedWavelengthsCanWin(t *testing.T) {
	enter(t)
	r := resultOf(t, "dimension ring.csv --load 0.6 --optimize assignment --verify off --effort 0.01")
	// Three sources share each of ten links, and at this load each needs a wavelength.
	wantEqual(t, "plan", fmt.Sprint(r.Status, " ", r.Settings.Plan, " ", r.TotalCapacity), "met dedicated 30")
}

func TestConvertersStayWithinTheirLimit(t *testing.T) {
	enter(t)
	const line = "dimension ring.csv --erlangs 2 --duplex --optimize converters --max-converters "
	none, one := resultOf(t, line+"0"+quick), resultOf(t, line+"1"+quick)
	if len(none.Converters) > 0 || len(one.Converters) > 1 || one.TotalCost > none.TotalCost {
		t.Errorf("a limit of 0 gives %v at %g, and 1 gives %v at %g", none.Converters, none.TotalCost, one.Converters, one.TotalCost)
	}
}

func TestCompareGivesOptimizingAPlanOfItsOwn(t *testing.T) {
	enter(t)
	const flags, choices = " ring.csv --erlangs 1 --duplex" + quick, " --optimize assignment,routing"
	plain, plans := resultOf(t, "compare"+flags).Plans, resultOf(t, "compare"+flags+choices).Plans
	for _, kind := range []string{"uniform", "per-link"} {
		if !reflect.DeepEqual(plans[kind], plain[kind]) {
			t.Errorf("--optimize changed the %s plan", kind)
		}
	}
	best := plans["optimized"]
	if !reflect.DeepEqual(best, resultOf(t, "dimension"+flags+choices)) {
		t.Error("the optimized plan differs from that of dimension")
	}
	if best.Status != "met" || best.TotalCost > plans["per-link"].TotalCost {
		t.Errorf("the optimized plan is %s at %g, against %g", best.Status, best.TotalCost, plans["per-link"].TotalCost)
	}
}

func TestAnAssignmentThatCannotBeChosenIsNoted(t *testing.T) {
	enter(t)
	for flags, want := range map[string]string{"": "leave out --verify", "--assignment pooled": "the assignment stays"} {
		r := resultOf(t, "dimension pair.csv --erlangs 1 --optimize assignment --verify off "+flags)
		wantText(t, strings.Join(r.Settings.Notes, "\n"), want)
	}
}
