package main

import (
	"math"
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
