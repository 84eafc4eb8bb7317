package audit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

// compare runs every estimator on a family of systems. Those that are small
// enough to be solved afresh are shrunk when they fail.
func compare(t *testing.T, quick int, small bool, family func(*rand.Rand) system) {
	h := hunt{T: t}
	trials := []*trial{{estimator: simulation.Counting}, {estimator: simulation.Scanning}, {estimator: simulation.Splitting}}
	for seed, rng := range seeds(quick) {
		s := family(rng).withOwnTargets(t) // splitting spends its effort near the targets
		for _, tr := range trials {
			if fault := tr.check(t.Context(), s, seed); small {
				h.reportSmallest(seed, s, fault, tr.recheck(t.Context(), seed))
			} else {
				h.report(seed, s.Problem, fault)
			}
		}
	}
	for _, tr := range trials {
		tr.judge(t, fmt.Sprintf("%s (%d systems run again)", tr.estimator, tr.suspects))
	}
}

func TestEstimators(t *testing.T) {
	compare(t, 30, true, func(rng *rand.Rand) system {
		return draw(t, func() topology.Spec { return anySystem(rng) })
	})
}

// Only a few ON-OFF sources can be too few to block a connection, and a proof of
// that goes wrong where they are just enough. Such systems are quick to solve,
// and the proof needs no long run, so many are tried.
func TestCannotBeBlocked(t *testing.T) {
	h := hunt{T: t}
	proofs := 0
	check := func(s system) error {
		result, err := simulate(t.Context(), simulation.Simulator{Estimator: simulation.Counting}, s, 2)
		if err != nil {
			return err
		}
		if slices.Contains(result.Sample.Intervals, evaluator.Interval{}) {
			proofs++
		}
		return impossible(s, result)
	}
	for seed, rng := range seeds(1000) {
		s := draw(t, func() topology.Spec {
			features := chaintest.RandomFeatures(rng)
			features.Converters, features.Long = true, false
			spec := chaintest.Random(rng, features)
			spec.Connections = spec.Connections[:min(len(spec.Connections), 2+rng.IntN(2))]
			for d := range spec.Connections {
				spec.Connections[d].Load, spec.Connections[d].Erlangs = 0.3, 0
			}
			return spec
		})
		h.reportSmallest(seed, s, check(s), check)
	}
	if t.Logf("%d systems have a connection that is proved safe", proofs); *systems == 0 && proofs == 0 {
		t.Error("no proof was tested")
	}
}

// With a thirtieth of the traffic, most blocking is too rare to count.
func TestEstimatorsOnRareBlocking(t *testing.T) {
	const lighter = 30
	compare(t, 4, true, func(rng *rand.Rand) system {
		return draw(t, func() topology.Spec {
			spec := anySystem(rng)
			for d := range spec.Connections {
				spec.Connections[d].Load /= lighter
				spec.Connections[d].Erlangs /= lighter
			}
			return spec
		})
	})
}

// The simulator treats many connections or links in other ways than a few.
// Systems that share no link keep their exact values when they are run as one.
func TestEstimatorsOnSystemsSideBySide(t *testing.T) {
	compare(t, 2, false, func(rng *rand.Rand) system {
		features := chaintest.RandomFeatures(rng)
		all := topology.Spec{Assignment: chaintest.Assignments[rng.IntN(len(chaintest.Assignments))]}
		var exact chaintest.Solution
		for range 5 + rng.IntN(20) {
			part := draw(t, func() topology.Spec {
				spec := chaintest.Random(rng, features)
				spec.Assignment = all.Assignment
				return spec
			})
			appendNetwork(&all, part.Spec())
			exact.Blocking = append(exact.Blocking, part.exact.Blocking...)
			exact.Carried = append(exact.Carried, part.exact.Carried...)
		}
		return system{problem(t, all), exact}
	})
}

// appendNetwork renumbers part's nodes and links to follow those of all.
func appendNetwork(all *topology.Spec, part topology.Spec) {
	nodes, links := len(all.Nodes), len(all.Links)
	for i, node := range part.Nodes {
		node.Name = "n" + strconv.Itoa(nodes+i)
		all.Nodes = append(all.Nodes, node)
	}
	for _, l := range part.Links {
		l.ID, l.From, l.To = "", l.From+nodes, l.To+nodes
		all.Links = append(all.Links, l)
	}
	for _, c := range part.Connections {
		for _, route := range append(c.Routes(), c.Protection) {
			for i := range route {
				route[i] += links
			}
		}
		c.From, c.To = c.From+nodes, c.To+nodes
		all.Connections = append(all.Connections, c)
	}
}

// Fibres of many wavelengths are beyond the chain. But if every route crosses one
// link, and no other link is smaller, that link alone blocks calls. The formulas
// of Erlang and Engset are then exact, for any assignment and holding times.
func TestEstimatorsOnWideFibres(t *testing.T) {
	compare(t, 6, false, func(rng *rand.Rand) system {
		spec, bottleneck := wideLine(rng)
		places, onOff := spec.Links[bottleneck].Capacity.Units(), rng.IntN(2) == 0
		connections := 2 + rng.IntN(4)
		offered := float64(places) * (0.85 + 0.2*rng.Float64()) / float64(connections)
		traffic := topology.Connection{Erlangs: offered, Target: 0.01}
		blocking := teletraffic.ErlangB(offered*float64(connections), places)
		if onOff {
			traffic.Erlangs, traffic.Load, traffic.Sources = 0, 0.25, int(4*offered)
			blocking = teletraffic.Engset(traffic.Load, traffic.Sources*connections, places)
		}
		// A blocked ON-OFF source comes back sooner, which makes up for part of its loss.
		calls := traffic.Offered() * (1 - blocking) / (1 - traffic.Load*blocking)
		exact := chaintest.Solution{Blocking: slices.Repeat([]float64{blocking}, connections), Carried: make([]float64, len(spec.Links))}
		for range connections {
			c := traffic
			c.From, c.To = rng.IntN(bottleneck+1), bottleneck+1+rng.IntN(len(spec.Links)-bottleneck)
			for link := c.From; link < c.To; link++ {
				c.Route = append(c.Route, link)
				exact.Carried[link] += calls
			}
			spec.Connections = append(spec.Connections, c)
		}
		return system{problem(t, spec), exact}
	})
}

// wideLine returns links in a row, with sizes on both sides of a machine word.
func wideLine(rng *rand.Rand) (spec topology.Spec, bottleneck int) {
	sizes := []topology.Capacity{
		{Wavelengths: 16}, {Wavelengths: 17}, {Wavelengths: 32}, {Wavelengths: 33}, {Wavelengths: 63}, {Wavelengths: 64},
		{Wavelengths: 65}, {Wavelengths: 96}, {Wavelengths: 128}, {Wavelengths: 129}, {Wavelengths: 260},
		{Wavelengths: 20, Slots: 4}, {Wavelengths: 66, Slots: 2}, {Wavelengths: 2, Slots: 130}, {Wavelengths: 1, Slots: 300},
	}
	size, links := sizes[rng.IntN(len(sizes))], 1+rng.IntN(12)
	size.Slots = max(size.Slots, 1)
	spec.Assignment = chaintest.Assignments[rng.IntN(len(chaintest.Assignments))]
	if rng.IntN(5) == 0 {
		spec.Holding = topology.Constant
	}
	converters, unequal := rng.IntN(4) == 0, rng.IntN(3) == 0
	bottleneck = rng.IntN(links)
	for i := range links + 1 {
		spec.Nodes = append(spec.Nodes, topology.Node{Name: "n" + strconv.Itoa(i), Converter: converters && rng.IntN(2) == 0})
	}
	for i := range links {
		link := topology.Link{From: i, To: i + 1, Capacity: size}
		if unequal && i != bottleneck {
			link.Capacity.Wavelengths += rng.IntN(size.Wavelengths + 1)
		}
		spec.Links = append(spec.Links, link)
	}
	return spec, bottleneck
}
