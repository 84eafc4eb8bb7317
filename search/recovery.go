package search

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/design"
	"github.com/wavedim/wavedim/search/internal/design/availability"
	"github.com/wavedim/wavedim/topology"
)

// withRecovery returns p with a detour for each connection that a failure hits and
// any route can serve, or under 1+1 with a second route for each that can have one.
//
// Without a capacity they are all chosen afresh, for the cheapest plan. With one,
// those that p has are kept, and the rest are chosen to fit it.
func withRecovery(ctx context.Context, p *topology.Problem, capacity []topology.Capacity, o Options) (*topology.Problem, error) {
	scope := o.scope()
	scope.Capacity = capacity
	return design.Recover(ctx, p, scope, o.Effort)
}

// scope returns the kind of plan that the options ask for, with nothing left to
// choose but the recovery.
func (o Options) scope() design.Scope {
	return design.Scope{Uniform: o.Shape == Uniform, VarySlots: o.Vary == Slots}
}

// addAvailability fills in the plan's availability, if its problem states cut rates.
func (plan *Plan) addAvailability() error {
	result, warnings, err := availability.Of(plan.Problem)
	if result != nil {
		plan.Availability = &Availability{Connections: result.Connections, LeftOut: result.LeftOut}
	}
	for _, warning := range warnings {
		if !slices.Contains(plan.Warnings, warning) { // a baseline has them already
			plan.Warnings = append(slices.Clip(plan.Warnings), warning)
		}
	}
	return err
}
