package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// When one of two parallel fibres is cut, the other must carry all the traffic.
const twoFibres = `network = {duplex = true}
link = [{id = "north", from = "A", to = "B"}, {id = "south", from = "A", to = "B"}]
connection = [{from = "A", to = "B", erlangs = 2}]
failures = {survive = ["links"]}
`

func TestEveryCommandTakesFailuresAndPeriods(t *testing.T) {
	enter(t)
	save(t, "s.toml", twoFibres+`period = [{name = "day", growth = 1}, {name = "evening", growth = 2}]`)
	const states = 3*2 - 1 // the top level is one of them
	const size = " s.toml --verify off --effort 0.01"
	each := serversFor(4, 1e-3)
	for name, r := range map[string]result{
		"dimension": resultOf(t, "dimension"+size),
		"compare":   resultOf(t, "compare"+size).Plans["per-link"],
		"sweep":     resultOf(t, "sweep --over growth=0.5,1 --cumulative"+size).Points[1].Result,
	} {
		wantEqual(t, name, fmt.Sprint(r.Status, r.Links, len(r.States)), fmt.Sprintf("predicted[{%d 1} {%[1]d 1}] %d", each, states))
	}
	// Eight wavelengths are enough by day and too few in the evening.
	for name, r := range map[string]result{
		"evaluate": resultOf(t, "evaluate s.toml --capacity 8 --target 1%"),
		"simulate": resultOf(t, "simulate s.toml --capacity 8 --target 1% --requests 1e5"),
		"sweep":    resultOf(t, "sweep s.toml --over capacity=8 --target 1% --requests 1e5").Points[0].Result,
	} {
		missed := slices.DeleteFunc(r.States, func(s state) bool { return s.Status != "missed" })
		wantEqual(t, name, fmt.Sprint(r.Status, len(missed)), "missed3")
	}
}

func TestAnAnalysisClaimsNeitherSizingNorRerouting(t *testing.T) {
	enter(t)
	stdout, _ := expect(t, 0, "evaluate ring.csv --erlangs 1 --capacity 9 --survive links --recovery 1+1")
	wantText(t, stdout, "On one")
	if lower := strings.ToLower(stdout); strings.Contains(lower, "sized") || strings.Contains(lower, "rerouted") {
		t.Errorf("the report speaks of what did not happen:\n%s", stdout)
	}
}
