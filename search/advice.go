package search

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/search/internal/design"
	"github.com/wavedim/wavedim/search/internal/design/dedicated"
	"github.com/wavedim/wavedim/topology"
)

// Advice begins with one of these. The first is for a plan that was found and holds,
// and the second for what is only estimated.
const (
	adviceFact  = "dedicated wavelengths, which block nothing, "
	adviceGuess = "worth trying: "
)

const (
	// A dedicated plan for advice gets this share of the work of the plan's check,
	// which comes to a few percent of the run, and at most mostAdvice seconds.
	adviceShare, mostAdvice = 0.1, 0.5

	// reliefEffort is the share of the effort for finding routes where a plan is infeasible.
	reliefEffort = 0.2
)

// advise adds a note to a plan if a choice that the options do not allow would be
// cheaper, or is likely to be. Advice is never worth failing for, so it has no error.
func advise(ctx context.Context, plan *Plan, o Options) {
	if plan.Owned != nil {
		return
	}
	for _, advice := range []func(context.Context, *Plan, Options) string{adviseRelief, adviseDedicated, adviseOptimizing} {
		if line := advice(ctx, plan, o); line != "" {
			plan.Notes = append(slices.Clip(plan.Notes), line)
			return
		}
	}
}

// withoutAdvice returns a copy of a plan as it was before advise.
func withoutAdvice(plan Plan) *Plan {
	if n := len(plan.Notes); n > 0 && (strings.HasPrefix(plan.Notes[n-1], adviceFact) || strings.HasPrefix(plan.Notes[n-1], adviceGuess)) {
		plan.Notes = append([]string(nil), plan.Notes[:n-1]...)
	}
	return &plan
}

// adviseDedicated makes a quick dedicated plan. A longer search may find a cheaper one.
func adviseDedicated(ctx context.Context, plan *Plan, o Options) string {
	p, m := plan.Problem, plan.merit()
	if o.Reassign && p.Assignment() != topology.Pooled || !o.canDedicate(p) ||
		m.standing == holds && dedicated.LeastCost(p) >= m.cost {
		return ""
	}
	if o.Reroute, o.Effort = false, leastEffort; plan.Simulated != nil {
		o.Effort = min(adviceShare*plan.Simulated.Work/1e9, mostAdvice)
	}
	rival, err := dedicate(ctx, p, o)
	if err != nil || rival.Status != Met {
		return ""
	}
	how, cost := "--optimize assignment chooses them", rival.merit().cost
	if p.Assignment() == topology.Pooled {
		how = "compare shows that plan"
	}
	switch {
	case plan.Status == Infeasible:
		return fmt.Sprintf("%sfit the limits at a cost of at most %s; %s", adviceFact, amount(cost), how)
	case cost < m.cost:
		return fmt.Sprintf("%scost at most %s against this plan's %s; %s", adviceFact, amount(cost), amount(m.cost), how)
	}
	return ""
}

// amount writes a cost to the cent, rounded up so that "at most" stays true.
func amount(cost float64) string {
	const cents, slack = 100, 1e-6
	return strconv.FormatFloat(math.Ceil(cost*cents-slack)/cents, 'f', -1, 64)
}

// adviseRelief looks for routes on which an infeasible plan would fit its limits.
func adviseRelief(ctx context.Context, plan *Plan, o Options) string {
	if plan.Status != Infeasible || o.Reroute || !hasOtherRoutes(plan.Problem) {
		return ""
	}
	o.Progress(Progress{Stage: "looking for routes within the limits"})
	scope := o.scope()
	scope.Routes = true
	study, err := design.NewStudy(ctx, plan.Problem, scope)
	if err != nil {
		return ""
	}
	study.Calibrate(plan.Capacity)
	proposal, err := study.Propose(ctx, 0, reliefEffort*o.Effort)
	if err != nil {
		return ""
	}
	if rough, err := sizeRoughly(ctx, proposal.Problem, o, 1); err != nil || rough.Status != Predicted {
		return ""
	}
	return adviceGuess + "--optimize routing; by a rough sizing, other routes would fit within the limits"
}

// adviseOptimizing names the choices that are likely to pay.
func adviseOptimizing(_ context.Context, plan *Plan, o Options) string {
	p, m := plan.Problem, plan.merit()
	if m.standing == fails {
		return ""
	}
	var choices, reasons []string
	if !o.Reassign && o.Verify == Refine {
		if reason := betterAssignment(plan); reason != "" {
			choices, reasons = append(choices, "assignment"), append(reasons, reason)
		}
	}
	// Routes save mostly what wavelength continuity and unshared margins cost.
	if !o.Reroute && hasOtherRoutes(p) && p.NumDemands() >= p.NumNodes() {
		choices, reasons = append(choices, "routing"), append(reasons, "other routes are often cheaper")
	}
	if choices == nil {
		return ""
	}
	return fmt.Sprintf("%s--optimize %s; %s", adviceGuess, strings.Join(choices, ","), strings.Join(reasons, ", and "))
}

// betterAssignment says which other way of sharing wavelengths should be cheaper.
// They differ only for calls that keep a wavelength over several links, and last-fit
// gains only where those links differ in size.
func betterAssignment(plan *Plan) string {
	p := plan.Problem
	var continuous, unequal bool
	for _, c := range p.Connections() {
		for _, segment := range p.Segments(c.From, c.Route) {
			for _, link := range segment[1:] {
				continuous, unequal = true, unequal || plan.Capacity[link].Wavelengths != plan.Capacity[segment[0]].Wavelengths
			}
		}
	}
	switch {
	case p.Assignment() == topology.Random && continuous:
		return "first-fit or last-fit usually needs fewer wavelengths than random assignment"
	case p.Assignment() == topology.FirstFit && unequal:
		return "last-fit usually needs fewer wavelengths than first-fit"
	}
	return ""
}

// hasOtherRoutes reports whether some connection is free to move, in a network that
// has a loop or parallel links to move it on.
func hasOtherRoutes(p *topology.Problem) bool {
	free := false
	for _, c := range p.Connections() {
		free = free || !c.Pinned
	}
	pairs, arcs := map[[2]int]bool{}, map[[2]int]bool{}
	for _, link := range p.Links() {
		if arcs[[2]int{link.From, link.To}] {
			return free
		}
		arcs[[2]int{link.From, link.To}], pairs[[2]int{min(link.From, link.To), max(link.From, link.To)}] = true, true
	}
	return free && len(pairs) >= p.NumNodes()
}
