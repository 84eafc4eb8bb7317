package audit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

// compare runs every estimator on a family of systems. Those that are small
// enough to be solved afresh are shrunk when they fail.
func compare(t *testing.T, quick int, small bool, family func(*testing.T, *rand.Rand) system) {
	for _, estimator := range []simulation.Estimator{simulation.Counting, simulation.Scanning, simulation.Splitting} {
		t.Run(string(estimator), func(t *testing.T) {
			h, tr := hunt{T: t}, trial{estimator: estimator}
			for seed, rng := range seeds(quick) {
				s := family(t, rng).withOwnTargets(t) // splitting spends its effort near the targets
				if fault := tr.check(t.Context(), s, seed); small {
					h.reportSmallest(seed, s, fault, tr.recheck(t.Context(), seed))
				} else {
					h.report(seed, s.Problem, fault)
				}
			}
			tr.judge(t, fmt.Sprintf("%s, with %d systems run again", estimator, tr.suspects))
		})
	}
}

func TestEstimators(t *testing.T) {
	compare(t, 30, true, func(t *testing.T, rng *rand.Rand) system {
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
	compare(t, 4, true, func(t *testing.T, rng *rand.Rand) system {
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

// Pooled links have few states, so with three connections they can be larger.
func TestEstimatorsOnLargerPools(t *testing.T) {
	const moreTraffic, moreCapacity = 6, 4
	compare(t, 6, true, func(t *testing.T, rng *rand.Rand) system {
		return draw(t, func() topology.Spec {
			spec := anySystem(rng)
			spec.Assignment, spec.Connections = topology.Pooled, spec.Connections[:min(len(spec.Connections), 3)]
			for d := range spec.Connections {
				c := &spec.Connections[d]
				if c.Erlangs *= moreTraffic; c.OnOff() {
					c.Sources = max(c.Sources, 1) * moreTraffic
				}
			}
			for i := range spec.Links {
				spec.Links[i].Capacity.Wavelengths *= moreCapacity
			}
			return spec
		})
	})
}

// The simulator treats many connections or links in other ways than a few.
// Systems that share no link keep their exact values when they are run as one.
func TestEstimatorsOnSystemsSideBySide(t *testing.T) {
	compare(t, 2, false, func(t *testing.T, rng *rand.Rand) system {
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
		return system{chaintest.Problem(t, all), exact}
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
