package search

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/design/dedicated"
	"github.com/wavedim/wavedim/topology"
)

// dedicatedLimit is the most sources times hops that a plan may list.
const dedicatedLimit = 10_000_000

// Dedicated returns a plan in which nothing is ever blocked, because each ON-OFF
// source owns a wavelength along its route. It may change wavelength only at a
// converter or between pooled links, and shares one only as far as the slots go.
// Alternate routes are not used.
//
// A source keeps its wavelengths in every period, and under 1+1 it owns them on
// both routes. A problem that recovers from failures by rerouting is refused.
//
// A link needs every wavelength up to the highest that it uses. The plan is the
// cheapest that a repeatable search of about a second finds. Its status is [Met],
// or [Infeasible] if none was found within the links' limits.
func Dedicated(ctx context.Context, p *topology.Problem) (*Plan, error) {
	if err := dedicatedCheck(p); err != nil {
		return nil, err
	}
	o := Options{Effort: 1}
	p, err := withRecovery(ctx, p, nil, o)
	if err != nil {
		return nil, err
	}
	plan, err := dedicate(ctx, p, o)
	if err != nil {
		return nil, err
	}
	return plan, plan.addAvailability()
}

// CheckDedicated returns the plan in which p has its stated capacities and its
// sources own these wavelengths, as in [Plan]. If that plan does not hold, the
// error says why.
func CheckDedicated(p *topology.Problem, owned [][][]int) (*Plan, error) {
	if err := dedicatedCheck(p); err != nil {
		return nil, err
	}
	// A connection may lack a second route only if the network has none for it.
	protected, err := withRecovery(context.Background(), p, p.Capacity(), Options{Effort: leastEffort})
	if err != nil {
		return nil, err
	}
	if rerouted(protected, p) > 0 {
		return nil, errors.New("under 1+1 a source needs wavelengths on a second route, and some have none")
	}
	if err := dedicated.Check(p, owned); err != nil {
		return nil, err
	}
	plan := &Plan{Problem: p, Capacity: p.Capacity()}
	plan.own(owned)
	return plan, plan.addAvailability()
}

// dedicatedCheck says why a problem can have no dedicated plan, if it cannot.
func dedicatedCheck(p *topology.Problem) error {
	switch {
	case p.Switch() != nil:
		return errors.New("a dedicated plan needs a network, and this is an ingress switch; use a uniform or per-link plan")
	case len(p.Failures()) > 0 && p.Survival().Recovery != topology.OnePlusOne:
		return errors.New("a source with a dedicated wavelength cannot be rerouted; recover by 1+1, or use a uniform or per-link plan")
	}
	size := 0
	for i, c := range p.Connections() {
		sources := dedicated.Sources(p, i)
		if sources == 0 {
			return fmt.Errorf("a dedicated plan needs ON-OFF sources, and connection %d (%s) has Poisson traffic; "+
				"give it a load, or use a uniform or per-link plan", i+1, p.DemandName(i))
		}
		if size += sources * (len(c.Route) + len(c.Protection)); size > dedicatedLimit {
			return fmt.Errorf("a dedicated plan would list more than %d sources times hops; "+
				"use fewer sources or split the study", dedicatedLimit)
		}
	}
	return nil
}

// canDedicate reports whether a dedicated plan, which chooses wavelengths, is of the
// kind that the options ask for, and p can have one.
func (o Options) canDedicate(p *topology.Problem) bool {
	return o.Vary != Slots && dedicatedCheck(p) == nil
}

// dedicate returns the dedicated plan of a problem that has passed dedicatedCheck
// and has its recovery. Of the options it heeds Shape, Reroute and Effort.
func dedicate(ctx context.Context, p *topology.Problem, o Options) (*Plan, error) {
	found, err := dedicated.Plan(ctx, p, dedicated.Options{Uniform: o.Shape == Uniform, Routes: o.Reroute, Effort: o.Effort})
	if err != nil {
		return nil, err
	}
	plan := &Plan{Problem: found.Problem, Capacity: found.Capacity, Status: Infeasible}
	for connection, links := range found.Short {
		if links != nil {
			plan.Shortfalls = append(plan.Shortfalls, Shortfall{Demand: connection, Links: links})
		}
	}
	if plan.Shortfalls == nil {
		plan.own(found.Owned)
	} else if p.NumStates() > 1 {
		plan.States = slices.Repeat([]StateResult{{Status: Infeasible}}, p.NumStates())
	}
	return plan, nil
}

// own makes a plan a dedicated one that holds.
func (plan *Plan) own(owned [][][]int) {
	p := plan.Problem
	plan.Status, plan.Owned, plan.Predicted = Met, owned, neverBlocked(p)
	plan.Links = dedicatedUse(plan)
	for i := 0; p.NumStates() > 1 && i < p.NumStates(); i++ {
		plan.States = append(plan.States, StateResult{Status: Met, Predicted: neverBlocked(p.State(i).Problem)})
	}
}

func neverBlocked(p *topology.Problem) *evaluator.Result {
	return &evaluator.Result{Metric: evaluator.Blocking, Values: make([]float64, p.NumDemands()), Converged: true, Method: "dedicated"}
}
