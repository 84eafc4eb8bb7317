package audit_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

// wideSizes lie on both sides of the sizes of machine words.
var wideSizes = []topology.Capacity{
	{Wavelengths: 16}, {Wavelengths: 17}, {Wavelengths: 32}, {Wavelengths: 33}, {Wavelengths: 63}, {Wavelengths: 64},
	{Wavelengths: 65}, {Wavelengths: 96}, {Wavelengths: 128}, {Wavelengths: 129}, {Wavelengths: 260},
	{Wavelengths: 20, Slots: 4}, {Wavelengths: 66, Slots: 2}, {Wavelengths: 2, Slots: 130}, {Wavelengths: 1, Slots: 300},
}

// Fibres of many wavelengths are beyond the chain. But if every route crosses one
// link, and no other link is smaller, that link alone blocks calls. The formulas
// of Erlang and Engset are then exact, for any assignment and holding times.
func TestEstimatorsOnWideFibres(t *testing.T) {
	compare(t, 6, false, func(t *testing.T, rng *rand.Rand) system {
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
		return system{chaintest.Problem(t, spec), exact}
	})
}

// wideLine returns links in a row, of which none is smaller than the bottleneck.
func wideLine(rng *rand.Rand) (spec topology.Spec, bottleneck int) {
	size, links := wideSizes[rng.IntN(len(wideSizes))], 1+rng.IntN(12)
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

// Which wavelengths of a wide fibre are taken shows on a route without traffic that
// goes on over a narrow one. It is blocked when the first few are all busy.
func TestAssignmentsOnWideFibres(t *testing.T) {
	compare(t, 4, false, func(t *testing.T, rng *rand.Rand) system {
		wide := max(wideSizes[rng.IntN(len(wideSizes))].Wavelengths, 8)
		erlangs := float64(wide) * (0.8 + 0.2*rng.Float64())
		assignment, narrow := topology.FirstFit, 1+rng.IntN(wide)
		blocked := teletraffic.ErlangB(erlangs, narrow) // the first few never notice the others
		if rng.IntN(2) == 0 {
			assignment, narrow = topology.Random, 1+rng.IntN(8)
			blocked = 1
			for w := wide; w > wide-narrow; w-- {
				// Given that some are busy, the rest are an Erlang system of their own.
				blocked *= erlangs * (1 - teletraffic.ErlangB(erlangs, w)) / float64(w)
			}
		}
		p := chaintest.Problem(t, topology.Spec{
			Assignment: assignment,
			Nodes:      []topology.Node{{Name: "n0"}, {Name: "n1"}, {Name: "n2"}},
			Links: []topology.Link{
				{From: 0, To: 1, Capacity: topology.Capacity{Wavelengths: wide}},
				{From: 1, To: 2, Capacity: topology.Capacity{Wavelengths: narrow}},
			},
			Connections: []topology.Connection{
				{To: 1, Route: topology.Route{0}, Erlangs: erlangs, Target: 0.01},
				{To: 2, Route: topology.Route{0, 1}, Target: 0.01},
			},
		})
		lost := teletraffic.ErlangB(erlangs, wide)
		return system{p, chaintest.Solution{Blocking: []float64{lost, blocked}, Carried: []float64{erlangs * (1 - lost), 0}}}
	})
}
