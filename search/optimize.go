package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// Optimizing goes through the choices in turn: assignment, routes, converters.
// For each, package design proposes problems and they are sized roughly. Only the
// best of all is refined and checked, like any other plan and on random numbers of
// its own, and it replaces the plan for the system as stated only if it beats it.

const (
	// A rough plan is a little dearer than the full one will be, so it is worth
	// finishing unless it is this many times dearer than the plan to beat.
	roughness = 1.02

	// mostFinished bounds the rough plans that are refined and checked. Each is one
	// more chance for a plan above its target to pass by luck.
	mostFinished = 2
)

// improve takes the plan for the system as stated. It makes the further choices that
// the options allow, and gives advice on those that they do not.
func improve(ctx context.Context, plan *Plan, o Options) (*Plan, error) {
	if plan.Problem.Switch() != nil {
		return plan, nil
	}
	if o.Reassign || o.Reroute || o.PlaceConverters {
		var err error
		if plan, err = optimize(ctx, plan, o); cancelled(ctx, err) {
			plan.Status, plan.Shortfalls = Interrupted, nil
			plan.Warnings = append(slices.Clip(plan.Warnings),
				"optimizing was interrupted; this is the best finished plan, and a cheaper one may exist")
			return plan, nil
		} else if err != nil {
			return nil, err
		}
	}
	advise(ctx, plan, o)
	return plan, nil
}

// An optimizer holds what has been tried for one problem.
type optimizer struct {
	Options
	stated  *Plan   // the finished plan for the system as stated
	rough   []draft // best first
	sized   int     // rough plans so far, each with random numbers of its own
	refusal error   // the first error from sizing a proposal

	dedicated *Plan // the best plan with dedicated wavelengths, if any

	// The stated routes under each assignment that was tried, and the capacity that
	// each problem was found to need. The estimates are fitted to these.
	variants map[topology.Assignment]*topology.Problem
	needs    map[*topology.Problem][]topology.Capacity

	// leaders has the best plan after each choice, be it only a rough one.
	leaders []leader
}

// optimize returns the best plan that the options allow, given the one for the
// system as stated. If it is cancelled, it returns the best finished plan with the
// error.
func optimize(ctx context.Context, stated *Plan, o Options) (*Plan, error) {
	z := &optimizer{
		Options: o, stated: stated,
		variants: map[topology.Assignment]*topology.Problem{stated.Problem.Assignment(): stated.Problem},
		needs:    map[*topology.Problem][]topology.Capacity{stated.Problem: stated.Capacity},
	}
	z.record("capacity")
	for _, choice := range []struct {
		name    string
		allowed bool
		try     func(context.Context) error
	}{
		{"assignment", o.Reassign, z.tryAssignments},
		{"routing", o.Reroute, z.tryRoutes},
		{"converters", o.PlaceConverters, z.tryConverters},
	} {
		if !choice.allowed {
			continue
		}
		err := choice.try(ctx)
		if z.record(choice.name); err != nil {
			return z.withSteps(z.finished()), err
		}
	}
	best, err := z.finish(ctx)
	return z.withSteps(best), err
}

// finished returns the best of the plans that need no further check.
func (z *optimizer) finished() *Plan {
	if z.dedicated != nil && z.dedicated.merit().beats(z.stated.merit()) {
		return z.dedicated
	}
	return z.stated
}

// finish refines and checks the best rough plans, and returns the best plan of all.
func (z *optimizer) finish(ctx context.Context) (*Plan, error) {
	best, allowance := z.finished(), roughness
	for _, rough := range z.rough[:min(len(z.rough), mostFinished)] {
		hope := rough.merit()
		if hope.cost /= allowance; best.merit().standing == holds && !hope.beats(best.merit()) {
			break
		}
		checked, err := verify(ctx, rough, z.Options)
		if err != nil {
			return best, err
		}
		if checked.merit().beats(best.merit()) {
			best = checked.complete(false)
		}
		allowance = 1 // the runner-up must be better as it stands
	}
	return best, nil
}

// sizeAll sizes problems roughly and ranks them among those sized before.
func (z *optimizer) sizeAll(ctx context.Context, stage string, problems []*topology.Problem) error {
	for i, p := range problems {
		z.Progress(Progress{Stage: stage, Done: float64(i) / float64(len(problems)), Cost: z.finished().merit().cost})
		z.sized++
		rough, err := sizeRoughly(ctx, p, z.Options, z.sized)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			// The model may refuse another assignment or converters, or routes may
			// gather more on a link than it can take. The stated system still stands.
			z.refusal = cmp.Or(z.refusal, err)
			continue
		}
		z.rough, z.needs[p] = append(z.rough, rough), rough.space.Capacity(rough.sizes)
		slices.SortStableFunc(z.rough, func(a, b draft) int { return a.merit().compare(b.merit()) })
		z.rough = z.rough[:min(len(z.rough), mostFinished)]
	}
	return nil
}

// A merit is what plans are ranked by.
type merit struct {
	standing   standing
	cost       float64
	converters int
}

// A standing tells how sure a plan is, best first.
type standing int

const (
	holds standing = iota
	inDoubt
	fails
)

func meritOf(p *topology.Problem, capacity []topology.Capacity, status Status) merit {
	m := merit{standing: fails, cost: p.TotalCost(capacity), converters: converters(p)}
	switch status {
	case Met, Predicted:
		m.standing = holds
	case Unresolved:
		m.standing = inDoubt
	}
	return m
}

func (plan *Plan) merit() merit { return meritOf(plan.Problem, plan.Capacity, plan.Status) }
func (d draft) merit() merit    { return meritOf(d.Problem, d.space.Capacity(d.sizes), d.Status) }

func (m merit) compare(other merit) int {
	return cmp.Or(cmp.Compare(m.standing, other.standing), cmp.Compare(m.cost, other.cost), m.converters-other.converters)
}

// beats reports whether a plan is surer than another, or as sure and cheaper.
func (m merit) beats(other merit) bool {
	if m.standing != other.standing {
		return m.standing < other.standing
	}
	return m.standing != fails && space.Cheaper(m.cost, other.cost)
}

func converters(p *topology.Problem) (nodes int) {
	for _, node := range p.Nodes() {
		if node.Converter {
			nodes++
		}
	}
	return nodes
}
