package main

import (
	"strings"
	"testing"
)

func TestAComparisonStandsForItsRecommendedPlan(t *testing.T) {
	enter(t)
	succeed(t, "compare ring.csv --erlangs 1 --duplex --verify off --effort 0.01 --title Ring -o plans.json")
	plans, r := decode(t, contentOf(t, "plans.json")), resultOf(t, "evaluate plans.json")
	wantEqual(t, "capacity", r.TotalCapacity, plans.Plans[plans.Recommended].TotalCapacity)
	wantEqual(t, "title", r.Title, "Ring")
	wantText(t, strings.Join(r.Settings.Notes, "\n"), "its recommended one was taken: "+plans.Recommended)
}

func TestASavedDedicatedPlanIsCheckedAsOne(t *testing.T) {
	enter(t)
	// Three sources share each link, and at this load no shared plan has fewer wavelengths.
	succeed(t, "compare ring.csv --load 0.6 --verify off --effort 0.01 -o plans.json")
	wantEqual(t, "recommended", decode(t, contentOf(t, "plans.json")).Recommended, "dedicated")
	for _, line := range []string{"simulate plans.json", "evaluate plans.json --growth 1.5", "simulate plans.json --capacity 9"} {
		r := resultOf(t, line)
		wantEqual(t, line, r.Status+" "+r.Settings.Plan, "met dedicated")
	}
	const simulate = "simulate --requests 2e4 --format json plans.json "
	for _, flags := range []string{"--capacity 2", "--erlangs 1", "--duplex"} {
		stdout, stderr := expect(t, 0, simulate+flags)
		wantEqual(t, flags, decode(t, stdout).Status, "missed")
		wantText(t, stderr, "its dedicated wavelengths do not fit")
	}
	if r := decode(t, succeed(t, simulate+"--assignment random")); r.Simulated == nil || r.Simulated.Value == 0 {
		t.Errorf("shared at random, the wavelengths gave %+v", r.Simulated)
	}
}
