package main

import (
	"strings"
	"testing"
)

func TestAChosenModelGivesWay(t *testing.T) {
	enter(t)
	save(t, "busy.toml", `link = [{from = "A", to = "B", one_way = true}, {from = "B", to = "C", one_way = true}]
connection = [{from = "A", to = "C", erlangs = 600}]`)
	// One connection alone on its route meets Erlang B under any assignment.
	r := resultOf(t, "evaluate busy.toml --capacity 640")
	if want := erlangB(640, 600); r.Model == "multiclass" || r.NetworkBlocking < want/2 {
		t.Errorf("%s predicts %g, and the blocking is %g", r.Model, r.NetworkBlocking, want)
	}
	wantEqual(t, "assignment", r.Assignment, "random")
	wantText(t, strings.Join(r.Settings.Notes, "\n"), "512 wavelengths", r.Model+" took its place")

	r = resultOf(t, "dimension busy.toml --verify off --effort 0.01")
	if least := serversFor(600, 1e-3); r.Status != "predicted" || r.Assignment != "random" || r.Links[0].Capacity < least {
		t.Errorf("got %s, %s, %v; want a plan for random assignment with at least %d", r.Status, r.Assignment, r.Links, least)
	}
	_, stderr := expect(t, exitBadInput, "evaluate busy.toml --capacity 640 --model multiclass")
	wantText(t, stderr, "512 wavelengths")
}

func TestOnlySimulationServesSomeTraffic(t *testing.T) {
	enter(t)
	save(t, "wide.toml", `network = {source = "ring.csv", capacity = 3, slots = 4}
connection = [{from = "A", to = "C", load = 0.4, sources = 9, units = 2}]`)
	for input, traffic := range map[string]string{
		"mixed.toml":                      "ON-OFF and Poisson traffic together",
		"wide.toml":                       "ON-OFF sources that hold several units",
		"ring.csv --capacity 1 --slots 2": "ON-OFF sources on wavelengths of several slots",
	} {
		for _, command := range []string{"evaluate", "dimension --verify off", "compare --verify check"} {
			_, stderr := expect(t, exitBadInput, command+" "+input)
			wantText(t, stderr, "no model describes "+traffic, "simulat")
		}
	}
	point := resultOf(t, "sweep mixed.toml --over capacity=1 --requests 2e4").Points[0].Result
	if point.Model != "" || point.Simulated.Value <= 0 {
		t.Errorf("a sweep over capacity used the model %q and measured %g", point.Model, point.Simulated.Value)
	}
}
