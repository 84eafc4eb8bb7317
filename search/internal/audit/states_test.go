package audit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

// withStates draws a system with failures, periods or both. Its detours and second
// routes are left to the search.
func withStates(rng *rand.Rand) topology.Spec {
	features := chaintest.RandomFeatures(rng)
	recovery := []topology.Recovery{"", topology.Reroute, topology.Reroute, topology.OnePlusOne}[rng.IntN(4)]
	features.Protection, features.Bypass = false, true
	features.Alternates = features.Alternates && recovery != topology.OnePlusOne
	spec := sizable(rng, features)
	spec.Connections = spec.Connections[:min(len(spec.Connections), 3)]
	if recovery != "" {
		spec.Survival = topology.Survival{Links: true, Nodes: rng.IntN(5) == 0, Risks: rng.IntN(5) == 0, Recovery: recovery}
		spec.Risks = []topology.Risk{{Name: "duct", Links: rng.Perm(len(spec.Links))[:2]}}
		if rng.IntN(4) == 0 {
			spec.Survival.Target = 0.3
		}
	}
	if recovery == "" || rng.IntN(4) == 0 {
		evening := topology.Period{Name: "evening"}
		for _, c := range spec.Connections {
			growth := []float64{0, 0.5, 1.1, 2}[rng.IntN(4)]
			evening.Traffic = append(evening.Traffic, topology.Traffic{Load: min(growth*c.Load, 0.9), Erlangs: growth * c.Erlangs})
		}
		spec.Periods = []topology.Period{{Name: "day"}, evening}
	}
	return spec
}

func TestStatesAgreeWithTheChain(t *testing.T) {
	h := hunt{T: t}
	var c coverage
	for seed, rng := range seeds(10) {
		p := chaintest.Problem(t, withStates(rng))
		o := options(t, rng, p)
		o.Requests = int64(p.NumDemands()) * requestsEach
		plan, err := search.Simulate(t.Context(), p, o)
		if err == nil {
			p, err = plan.Problem, c.checkStates(plan)
		}
		h.report(seed, p, err)
	}
	c.judge(t, "in all states")
}

// checkStates counts the intervals of every state, and returns the first fault.
func (c *coverage) checkStates(plan *search.Plan) error {
	for i, result := range plan.States {
		state := plan.Problem.State(i)
		if err := checkRecovery(plan.Problem, state); err != nil {
			return fmt.Errorf("%s: %w", state.Name, err)
		}
		exact, err := chaintest.Solve(state.Problem, plan.Capacity)
		if err != nil || result.Simulated == nil {
			continue
		}
		s := system{state.Problem, exact}
		if err := impossible(s, *result.Simulated); err != nil {
			return fmt.Errorf("%s: %w", state.Name, err)
		}
		c.count(s, *result.Simulated)
	}
	return nil
}

// checkRecovery checks the routes of one state against the failure itself.
func checkRecovery(p *topology.Problem, state topology.State) error {
	if state.Failure < 0 {
		return nil
	}
	down := p.Failures()[state.Failure]
	for d, c := range state.Problem.Connections() {
		own := p.Connection(state.Connections[d])
		switch {
		case slices.ContainsFunc(append(c.Routes(), c.Protection), down.Hits):
			return fmt.Errorf("connection %d uses a link that is down", state.Connections[d])
		case !down.Hits(own.Route) && !slices.Equal(c.Route, own.Route):
			return fmt.Errorf("connection %d is moved although it is not hit", state.Connections[d])
		}
	}
	// One fixed pair of routes cannot always avoid every group of links that has a way round.
	if v := p.Survival(); v.Recovery == topology.OnePlusOne && v.Risks {
		return nil
	}
	for _, d := range state.CutOff {
		if c := p.Connection(d); reachable(p, down, c.From)[c.To] {
			return fmt.Errorf("connection %d is cut off although it has a way round", d)
		}
	}
	return nil
}

// reachable says for each node whether the links that are up lead there.
func reachable(p *topology.Problem, down topology.Failure, from int) []bool {
	reached := make([]bool, p.NumNodes())
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for i, link := range p.Links() {
			if next, ok := link.Other(queue[0]); ok && !reached[next] && !slices.Contains(down.Links, i) {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	return reached
}

func TestPlansForStatesHoldAndAreCheapest(t *testing.T) {
	h := hunt{T: t}
	var r record
	for seed, rng := range seeds(5) {
		p := chaintest.Problem(t, withStates(rng))
		h.report(seed, p, r.dimension(t.Context(), p, options(t, rng, p)))
	}
	r.conclude(t)
}
