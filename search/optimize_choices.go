package search

import (
	"cmp"
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/wavedim/wavedim/search/internal/design"
	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/topology"
)

const (
	// Estimates of routes are off by a percent or two, so several are sized. On a
	// small network rounding decides more and sizing is quick, so it gets as many as
	// have proposalHops in all. With detours sizing takes long, and they differ less.
	fewestProposals, mostProposals, proposalsWithDetours = 4, 12, 2
	proposalHops                                         = 3500

	proposalEffort = 1.5 // for finding each

	// On a network of few links, whole wavelengths matter more than the estimate can
	// tell. Sizing is quick there, so this many placements of converters are sized.
	fewLinks, placementsOnFewLinks = 20, 32
)

// assignments returns the ways of sharing wavelengths that may be the
// cheapest. With one size for all links, last-fit is first-fit upside down.
func (z *optimizer) assignments() []topology.Assignment {
	switch stated := z.stated.Problem.Assignment(); {
	case !z.Reassign || stated == topology.Pooled || z.Verify != Refine:
		return []topology.Assignment{stated}
	case z.Shape == Uniform || z.Vary == Slots:
		return []topology.Assignment{topology.FirstFit}
	}
	return []topology.Assignment{topology.FirstFit, topology.LastFit}
}

// promising returns the assignments to choose routes for. Good routes narrow the
// gap between two assignments, but do not close a wide one.
func (z *optimizer) promising() []topology.Assignment {
	const wideGap = 1.05
	cost := func(a topology.Assignment) float64 {
		if p := z.variants[a]; z.needs[p] != nil {
			return p.TotalCost(z.needs[p])
		}
		return math.Inf(1)
	}
	assignments := z.assignments()
	least := cost(slices.MinFunc(assignments, func(a, b topology.Assignment) int { return cmp.Compare(cost(a), cost(b)) }))
	return slices.DeleteFunc(assignments, func(a topology.Assignment) bool { return cost(a) > wideGap*least })
}

// tryAssignments sizes the stated routes under each other assignment. Only
// refinement by simulation can tell those that share wavelengths apart.
func (z *optimizer) tryAssignments(ctx context.Context) error {
	p := z.stated.Problem
	if p.Assignment() == topology.Pooled {
		return nil
	}
	if err := z.tryDedicated(ctx, p, false); err != nil || z.Verify != Refine {
		return err
	}
	// Random assignment wins only by rounding, so it is tried where sizing is quick.
	assignments := z.assignments()
	if z.proposals() == mostProposals {
		assignments = append(assignments, topology.Random)
	}
	var problems []*topology.Problem
	for _, assignment := range assignments {
		if assignment == p.Assignment() {
			continue
		}
		other, err := withAssignment(p, assignment)
		if err == nil {
			other, err = withRecovery(ctx, other, nil, z.Options)
		}
		if err != nil {
			return err
		}
		problems, z.variants[assignment] = append(problems, other), other
	}
	return z.sizeAll(ctx, "sizing other assignments", problems)
}

func withAssignment(p *topology.Problem, assignment topology.Assignment) (*topology.Problem, error) {
	if assignment == p.Assignment() {
		return p, nil
	}
	spec := p.Spec()
	spec.Assignment = assignment
	return topology.New(spec)
}

// tryDedicated gives each source of a problem its own wavelength, if the options
// and the traffic allow it.
func (z *optimizer) tryDedicated(ctx context.Context, p *topology.Problem, reroute bool) error {
	if !z.Reassign || p.Assignment() == topology.Pooled || !z.canDedicate(p) {
		return nil
	}
	z.Progress(Progress{Stage: "assigning dedicated wavelengths", Cost: z.finished().merit().cost})
	p, err := withAssignment(p, z.stated.Problem.Assignment())
	if err != nil {
		return err
	}
	o := z.Options
	o.Reroute = reroute
	// It can also fail for being too large, which only means that it is no rival.
	if plan, err := dedicate(ctx, p, o); err == nil && (z.dedicated == nil || plan.merit().beats(z.dedicated.merit())) {
		z.dedicated = plan
	}
	return ctx.Err()
}

func (z *optimizer) tryRoutes(ctx context.Context) error {
	if err := z.tryDedicated(ctx, z.stated.Problem, true); err != nil {
		return err
	}
	z.Progress(Progress{Stage: "choosing routes", Cost: z.finished().merit().cost})
	scope := z.scope()
	scope.Routes = true
	problems, err := z.propose(ctx, scope)
	if err != nil {
		return err
	}
	return z.sizeAll(ctx, "sizing other routes", problems)
}

// tryConverters places converters on the best routes so far. Where routes may change,
// it also chooses both afresh, since converters draw long routes to themselves.
func (z *optimizer) tryConverters(ctx context.Context) error {
	start := z.stated.Problem
	if start.Assignment() == topology.Pooled {
		return nil
	}
	if len(z.rough) > 0 && z.rough[0].merit().beats(z.stated.merit()) {
		start = z.rough[0].Problem
	}
	z.Progress(Progress{Stage: "placing converters", Cost: z.finished().merit().cost})
	scope := z.scope()
	scope.Converters, scope.MaxConverters = true, z.MaxConverters
	problems, err := z.place(ctx, start, scope)
	if scope.Routes = z.Reroute; err == nil && scope.Routes {
		var joint []*topology.Problem
		joint, err = z.propose(ctx, scope)
		problems = append(problems, joint...)
	}
	if err == nil {
		err = z.sizeAll(ctx, "sizing with converters", problems)
	}
	if err != nil || len(z.rough) == 0 || converters(z.rough[0].Problem) == converters(start) {
		return err
	}
	// Converters let dedicated wavelengths pack more tightly too.
	return z.tryDedicated(ctx, z.rough[0].Problem, z.Reroute)
}

// place returns the problem with each of its most promising placements of converters.
func (z *optimizer) place(ctx context.Context, p *topology.Problem, scope design.Scope) (problems []*topology.Problem, err error) {
	study, err := z.study(ctx, p, scope)
	if err != nil {
		return nil, err
	}
	n := z.proposals()
	if p.NumLinks() <= fewLinks {
		n = placementsOnFewLinks
	} else if z.Reroute {
		n = 1
	}
	placements, err := study.Placements(ctx, n, proposalEffort*z.Effort)
	for _, placement := range placements {
		if converters(placement.Problem) > converters(p) {
			problems = append(problems, placement.Problem)
		}
	}
	return problems, err
}

func (z *optimizer) proposals() int {
	p, hops := z.stated.Problem, 0
	if len(p.Survival().Detours) > 0 {
		return proposalsWithDetours
	}
	for _, c := range p.Connections() {
		hops += len(c.Route) + len(c.Protection)
	}
	return min(max(proposalHops/hops, fewestProposals), mostProposals)
}

// propose returns the different problems that several searches find, each for one
// of the assignments.
func (z *optimizer) propose(ctx context.Context, scope design.Scope) (distinct []*topology.Problem, err error) {
	var studies []*design.Study
	for _, assignment := range z.promising() {
		study, err := z.study(ctx, z.variants[assignment], scope)
		if err != nil {
			return nil, err
		}
		studies = append(studies, study)
	}
	found := make([]design.Proposal, z.proposals())
	if err := parallel.Each(z.Workers, len(found), func(i int) (err error) {
		found[i], err = studies[i%len(studies)].Propose(ctx, uint64(i), proposalEffort*z.Effort)
		return err
	}); err != nil {
		return nil, err
	}
	seen := []topology.Spec{z.stated.Problem.Spec()}
	for _, proposal := range found {
		if spec := proposal.Problem.Spec(); !slices.ContainsFunc(seen, func(s topology.Spec) bool { return reflect.DeepEqual(s, spec) }) {
			seen, distinct = append(seen, spec), append(distinct, proposal.Problem)
		}
	}
	return distinct, nil
}

// study prepares a search, with its estimate fitted to what the problem needs.
func (z *optimizer) study(ctx context.Context, p *topology.Problem, scope design.Scope) (*design.Study, error) {
	study, err := design.NewStudy(ctx, p, scope)
	if err == nil && z.needs[p] != nil {
		study.Calibrate(z.needs[p])
	}
	return study, err
}
