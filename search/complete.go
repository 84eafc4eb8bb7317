package search

import (
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
)

// complete returns the draft as a plan.
func (d draft) complete(interrupted bool) *Plan {
	if interrupted {
		d.Status, d.Shortfalls = Interrupted, nil
		warning := "the search was interrupted; this is the best plan so far, and a cheaper one may exist"
		switch {
		case d.sizes == nil:
			d.sizes, warning = d.space.Level(0), "the search was interrupted before it had any plan; these capacities meet no target"
		case d.verdicts == nil:
			warning = "the search was interrupted; this is the best plan so far, and no simulation has confirmed it"
		}
		d.Warnings = append(slices.Clip(d.Warnings), warning)
	}
	plan := d.withEvidence()
	if d.floor.Reachable {
		capacity := d.space.Capacity(d.floor.Sizes)
		plan.Floor = &Floor{Cost: d.Problem.TotalCost(capacity) - d.Problem.ConverterCost(), Capacity: capacity, Basis: d.floor.Basis}
	}
	plan.Notes = append(slices.Clip(plan.Notes), d.idleLinkNotes(plan.Links)...)
	return plan
}

// withEvidence returns the plan with its capacities, and all that is known of them.
func (d draft) withEvidence() *Plan {
	plan := d.Plan
	plan.Capacity = d.space.Capacity(d.sizes)
	if d.predicted != nil {
		plan.Predicted = d.forAllDemands(d.predicted[0])
	}
	if d.simulated != nil {
		plan.Simulated = d.forAllDemands(d.simulated[0])
	}
	for state := 0; len(d.space.States) > 1 && state < len(d.space.States); state++ {
		plan.States = append(plan.States, d.stateResult(state))
	}
	if d.Problem.Switch() == nil && (plan.Predicted != nil || plan.Simulated != nil) {
		plan.Links = d.linkUse()
	}
	return &plan
}

func (d draft) stateResult(state int) StateResult {
	r := StateResult{Status: Interrupted}
	if d.predicted != nil {
		r.Predicted, r.Status = d.predicted[state], Predicted
		first := d.space.States[state].First
		for i, value := range r.Predicted.Values {
			if value > d.space.Rows[first+i].Target {
				r.Status = Missed
			}
		}
	}
	if d.simulated != nil {
		r.Simulated = d.simulated[state]
	}
	if d.verdicts != nil {
		r.Status = Status(d.verdicts[state])
	}
	return r
}

// forAllDemands spreads a result of state 0 over all the problem's demands. One
// that makes no request in that state has none blocked.
func (d draft) forAllDemands(r *evaluator.Result) *evaluator.Result {
	n, served := d.Problem.NumDemands(), d.space.States[0].Connections
	if r == nil || len(served) == n {
		return r
	}
	whole := r.Clone()
	whole.Values = scatter(r.Values, served, n)
	if whole.Sample != nil {
		whole.Sample.Intervals, whole.Sample.Ladders = scatter(r.Sample.Intervals, served, n), nil
	}
	return &whole
}

// scatter returns n items, zero but for these at their places.
func scatter[T any](items []T, places []int, n int) []T {
	all := make([]T, n)
	for i, place := range places {
		all[place] = items[i]
	}
	return all
}

// idleLinkNotes explains the links that get capacity although no traffic uses them.
func (d draft) idleLinkNotes(uses []LinkUse) (notes []string) {
	busy := make([]bool, len(d.sizes))
	for row, r := range d.space.Rows {
		if state := d.space.States[r.State]; state.Problem.Demand(row-state.First).Offered > 0 {
			for _, link := range r.Links {
				busy[link] = true
			}
		}
	}
	var idle []int
	for link, use := range uses {
		if !busy[link] && !d.space.Uniform && use.Binding >= 0 && d.sizes[link] > d.space.Links[link].Least {
			idle = append(idle, link)
		}
	}
	if len(idle) == 0 {
		return nil
	}
	link, others := idle[0], ""
	if len(idle) > 1 {
		others = fmt.Sprintf(", and %d more links are sized likewise", len(idle)-1)
	}
	return []string{fmt.Sprintf("link %s carries no traffic, and has capacity so that a call of %s would meet its target%s; "+
		"to save it, leave out the connections with no traffic", d.Problem.Link(link).ID, d.Problem.DemandName(uses[link].Binding), others)}
}
