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
	wantText(t, strings.Join(r.Settings.Notes, "\n"), "the "+plans.Recommended+" one, was taken")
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

func TestOwnedWavelengthsMustNotClashOrChange(t *testing.T) {
	enter(t)
	save(t, "line.toml", `network = {source = "ring.csv", capacity = 2}
connection = [{from = "A", to = "C", load = 0.5}, {from = "B", to = "C", load = 0.5}]`)
	p := problemOf(t, "line.toml").Problem
	for _, c := range []struct {
		name  string
		owned [][][]int
		holds bool
	}{
		{"apart", [][][]int{{{1, 1}}, {{2}}}, true},
		{"a clash", [][][]int{{{2, 2}}, {{2}}}, false},
		{"a change without a converter", [][][]int{{{2, 1}}, {{2}}}, false},
		{"beyond the capacity", [][][]int{{{1, 1}}, {{3}}}, false},
		{"no wavelength", [][][]int{{{1, 1}}, {{0}}}, false},
		{"a short route", [][][]int{{{1}}, {{2}}}, false},
		{"a source left out", [][][]int{{{1, 1}}, {}}, false},
	} {
		wantEqual(t, c.name, ownedHolds(p, c.owned), c.holds)
	}
}
