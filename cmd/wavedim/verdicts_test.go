package main

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// These tests run small systems on which a verdict or a plan is easily wrong.
const verdicts = "../../testdata/inputs/verdicts/"

// engset is the share of requests that alike ON-OFF sources lose on one link.
func engset(servers, sources int, load float64) float64 {
	b := 1.0
	for n := 1; n <= servers; n++ {
		offered := float64(sources-n) * load / (1 - load) * b
		b = offered / (float64(n) + offered)
	}
	return b
}

// A rival that leaves the route, is converted and rejoins holds two wavelengths of it.
func TestARivalThatRejoinsCanBlock(t *testing.T) {
	r := resultOf(t, "simulate --requests 2e5 "+verdicts+"rejoin.toml")
	wantEqual(t, "status", r.Status, "missed")
	if direct := r.Connections[0].Simulated; math.Abs(direct.Value-0.147) > 0.01 {
		t.Errorf("the direct connection has %+v, want about 0.147", *direct)
	}
}

func TestManySourcesOnOneConnectionGiveEngset(t *testing.T) {
	want := 0
	for engset(want, 500, 0.1) > 1e-3 {
		want++
	}
	wantEqual(t, "wavelengths", resultOf(t, "dimension --verify off "+verdicts+"sources500.toml").TotalCapacity, want)
}

func TestMixedTrafficIsSizedAndVerified(t *testing.T) {
	// The link has a product form: 5 erlangs of Poisson calls, and 5 sources at load 0.3.
	// Poisson calls see all the sources, so they are blocked more often than a source.
	blocking := func(servers int) float64 {
		var full, all float64
		for on, ways := 0, 1.0; on <= 5; on, ways = on+1, ways*float64(5-on)/float64(on+1)*0.3/0.7 {
			for calls, weight := 0, ways; on+calls <= servers; calls, weight = calls+1, weight*5/float64(calls+1) {
				if all += weight; on+calls == servers {
					full += weight
				}
			}
		}
		return full / all
	}
	want := 0
	for blocking(want) > 1e-3 {
		want++
	}
	r := resultOf(t, "dimension "+verdicts+"mixed.toml")
	wantEqual(t, "plan", fmt.Sprint(r.Status, " ", r.TotalCapacity), fmt.Sprint("met ", want))
}

func TestCapacityWithoutTrafficIsExplained(t *testing.T) {
	r := resultOf(t, "dimension --effort 0.05 "+verdicts+"zero-erlangs.toml")
	if r.Links[1].Capacity == 0 {
		t.Error("B>C has no wavelengths, so a first call from A to C would be blocked")
	}
	wantText(t, strings.Join(r.Notes, "\n"), "B>C", "A > C")
}

// Alternate routes give this mesh a congested state that lasts, at 3.5% blocking.
func TestALastingCongestedStateIsNeverMet(t *testing.T) {
	stdout, stderr := expect(t, 0, "simulate --duplex --erlangs 50 --capacity 124 --seed 3 --requests 1e6 --format json "+verdicts+"mesh10.toml")
	if r := decode(t, stdout); r.Status == "met" {
		t.Errorf("the status is met, with %+v", *r.Simulated)
	}
	wantText(t, stderr, "started full")
}

// Both are cheapest with all the traffic on one link, whose wavelengths cost 1.
func TestAlternatesMakeNoPlanDearer(t *testing.T) {
	if testing.Short() {
		t.Skip("resolves a margin of a tenth of the target")
	}
	for _, name := range []string{"parallel.toml", "triangle.toml"} {
		r := resultOf(t, "dimension --paths 2 "+verdicts+name)
		wantEqual(t, name, fmt.Sprint(r.Status, " ", r.TotalCost), fmt.Sprint("met ", serversFor(10, 1e-3)))
	}
}
