package chaintest

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Worst returns the largest ratio of a connection's blocking to its target, in
// any state of p. A plan holds if that is at most 1.
func Worst(p *topology.Problem, capacity []topology.Capacity) (worst float64, err error) {
	for i := range p.NumStates() {
		ratio, err := worstIn(p.State(i).Problem, capacity)
		if err != nil {
			return 0, err
		}
		worst = max(worst, ratio)
	}
	return worst, nil
}

func worstIn(state *topology.Problem, capacity []topology.Capacity) (worst float64, err error) {
	exact, err := Solve(state, capacity)
	for d, blocking := range exact.Blocking {
		worst = max(worst, blocking/state.Connection(d).Target)
	}
	return worst, err
}

// Cheapest tries, in order of cost, every plan with at most so many wavelengths
// on a link. It returns the first whose [Worst] is at most ratio, or nil.
func Cheapest(p *topology.Problem, most int, ratio float64) ([]topology.Capacity, error) {
	var states []*topology.Problem
	for i := range p.NumStates() {
		states = append(states, p.State(i).Problem)
	}
	plans := allPlans(p, most)
	slices.SortStableFunc(plans, func(a, b []topology.Capacity) int { return cmp.Compare(p.TotalCost(a), p.TotalCost(b)) })
	for _, plan := range plans {
		var err error
		missed := slices.IndexFunc(states, func(state *topology.Problem) bool {
			var worst float64
			worst, err = worstIn(state, plan)
			return err != nil || worst > ratio
		})
		switch {
		case err != nil:
			return nil, err
		case missed < 0:
			return plan, nil
		}
		// The next plan is likely to miss in the same state.
		states[0], states[missed] = states[missed], states[0]
	}
	return nil, nil
}

// allPlans keeps to each link's installed capacity, step and limit.
func allPlans(p *topology.Problem, most int) [][]topology.Capacity {
	plans := [][]topology.Capacity{nil}
	for i, link := range p.Links() {
		top := min(most, cmp.Or(link.MaxCapacity, most))
		if !p.Carries(i) {
			top = 0
		}
		var longer [][]topology.Capacity
		for w := link.MinCapacity; w <= max(top, link.MinCapacity); w += link.Step {
			for _, plan := range plans {
				longer = append(longer, append(slices.Clip(plan), topology.Capacity{Wavelengths: w, Slots: link.Capacity.Slots}))
			}
		}
		plans = longer
	}
	return plans
}
