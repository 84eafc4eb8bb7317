// Package availability works out how much of the time fibre cuts leave each
// connection a route.
//
// Each fibre pair is cut at a rate in proportion to its length, independently of
// the others, and is then down for the repair time on average. Its odds of being
// down are the rate times that time. So the probability that it alone is down is
// those odds times the probability that nothing is.
//
// Only the intact network and single cuts are examined. Nodes and shared-risk
// groups have no failure rates, so they are taken never to fail.
package availability

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/topology"
)

const hoursPerYear = 8760

// A Result holds the probabilities of the states examined.
type Result struct {
	Connections []float64 // by connection: of the states in which it has a route
	LeftOut     float64   // of the states not examined
}

// Of returns the availability of p's connections under its recovery, with a
// warning for each thing that the figures leave out. The result is nil if p states
// no cut rate or repair time, or if no link has a length.
func Of(p *topology.Problem) (result *Result, warnings []string, err error) {
	survival := p.Survival()
	if survival.CutsPer1000KmYear == 0 || survival.RepairHours == 0 || p.Switch() != nil {
		return nil, nil, nil
	}
	cuts, err := fibreCuts(p)
	if err != nil {
		return nil, nil, err
	}
	odds, logIntact := make([]float64, len(cuts)), 0.0
	var unmeasured []string
	for i, cut := range cuts {
		km := 0.0
		for _, link := range cut.Links {
			km = max(km, p.Link(link).Km)
		}
		if km == 0 {
			unmeasured = append(unmeasured, p.Link(cut.Links[0]).ID)
		}
		odds[i] = survival.CutsPer1000KmYear * km / 1000 * survival.RepairHours / hoursPerYear
		logIntact -= math.Log1p(odds[i])
	}
	if len(unmeasured) == len(cuts) {
		return nil, []string{"there is no availability, because no link has a length; give each its km"}, nil
	}
	if len(unmeasured) > 0 {
		warnings = append(warnings, fmt.Sprintf("availability is too high, because fibres without a length count as never cut "+
			"(%d of %d, such as %s); give each its km", len(unmeasured), len(cuts), unmeasured[0]))
	}
	if !survival.Links {
		odds = nil
		warnings = append(warnings, "availability counts only the time when no fibre is cut; "+
			"add links to the failures to survive, so that cuts are examined")
	}
	return tally(p, odds, logIntact), warnings, nil
}

// fibreCuts returns the cut of each fibre pair, in the order in which a problem
// that survives them lists them.
func fibreCuts(p *topology.Problem) ([]topology.Failure, error) {
	spec := p.Spec()
	network, err := topology.New(topology.Spec{Nodes: spec.Nodes, Links: spec.Links, Survival: topology.Survival{Links: true}})
	if err != nil {
		return nil, err
	}
	return network.Failures(), nil
}

// tally takes the odds of p's first failures, and the logarithm of the probability
// that nothing is down.
func tally(p *topology.Problem, odds []float64, logIntact float64) *Result {
	intact := math.Exp(logIntact)
	result := &Result{Connections: make([]float64, p.NumDemands()), LeftOut: -math.Expm1(logIntact)}
	lost := make([]float64, p.NumDemands())
	for failure, odds := range odds {
		result.LeftOut = max(result.LeftOut-intact*odds, 0)
		// A state lists only those who have traffic in its period.
		cutOff := map[int]bool{}
		for state := 1 + failure; state < p.NumStates(); state += 1 + len(p.Failures()) {
			for _, c := range p.State(state).CutOff {
				cutOff[c] = true
			}
		}
		for c := range cutOff {
			lost[c] += intact * odds
		}
	}
	for c := range lost {
		result.Connections[c] = max(1-result.LeftOut-lost[c], 0)
	}
	return result
}
