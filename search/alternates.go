package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/refine"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// firstSingleRouteDraft numbers these drafts apart from those of optimizing.
const firstSingleRouteDraft = 1 << 16

// withoutAlternates returns the better of a finished draft and a plan that was
// sized as if there were no alternates. Splitting traffic over routes often costs
// more than keeping it together, but no small step leads from the one plan to the
// other, because a route saves little until its last wavelength is gone.
//
// The other plan is judged like any, with all its routes allowed. If that is
// cancelled, it returns the finished draft with the error.
func withoutAlternates(ctx context.Context, d draft, o Options) (draft, error) {
	alone, err := bestSingleRoutes(ctx, d, o)
	if err != nil || d.merit().standing == holds && !space.Cheaper(alone.cost(), roughness*d.cost()) {
		return d, err
	}
	length := unrefinedLength(d.space, o)
	if o.Verify == Refine {
		var refined *refine.Refinement
		if alone, refined, err = refineDraft(ctx, alone, o, pilotStreams); err != nil {
			return d, err
		}
		length = refinedLength(d.space, o, refined)
	}
	rival := d
	rival.sizes, rival.Status, rival.Shortfalls = d.space.AtLeast(alone.sizes, d.floor.Sizes), Predicted, nil
	if !rival.merit().beats(d.merit()) {
		return d, nil
	}
	if rival, err = describe(ctx, rival, o); err != nil || o.Verify != Refine && len(rival.failingRows()) > 0 {
		return d, err
	}
	if o.Verify != Off {
		rival, err = check(ctx, rival, o, length, alone.stream(checkStreams))
	}
	if err != nil || !rival.merit().beats(d.merit()) {
		return d, err
	}
	return rival, nil
}

// bestSingleRoutes sizes the problem roughly with only each connection's first
// route, and with only its cheapest, and returns the better.
func bestSingleRoutes(ctx context.Context, d draft, o Options) (best draft, err error) {
	byPrice := func(a, b topology.Route) int { return cmp.Compare(routePrice(d.space, a), routePrice(d.space, b)) }
	first, cheapest := d.Problem.Spec(), d.Problem.Spec()
	variants := []*topology.Spec{&first}
	for i, c := range first.Connections {
		cheapest.Connections[i].Route = slices.MinFunc(c.Routes(), byPrice)
		if !slices.Equal(cheapest.Connections[i].Route, c.Route) {
			variants = []*topology.Spec{&first, &cheapest}
		}
	}
	for k, spec := range variants {
		for i := range spec.Connections {
			spec.Connections[i].Alternates = nil
		}
		keepDetours(d.Problem, spec)
		p, err := topology.New(*spec)
		if err != nil {
			return best, err
		}
		rough, err := sizeRoughly(ctx, p, o, firstSingleRouteDraft+k)
		if err != nil {
			return best, err
		}
		if k == 0 || rough.merit().beats(best.merit()) {
			best = rough
		}
	}
	return best, nil
}

// keepDetours gives a spec with single routes the first of the routes that p uses
// in each failure, so that a plan for the one suits the other.
func keepDetours(p *topology.Problem, spec *topology.Spec) {
	spec.Survival.Detours = nil
	listed := map[[2]int]bool{}
	for i := range p.NumStates() {
		state := p.State(i)
		for k, c := range state.Problem.Connections() {
			key := [2]int{state.Failure, state.Connections[k]}
			if state.Failure >= 0 && !listed[key] && p.Failures()[state.Failure].Hits(spec.Connections[key[1]].Route) {
				listed[key] = true
				spec.Survival.Detours = append(spec.Survival.Detours, topology.Detour{Failure: key[0], Connection: key[1], Route: c.Route})
			}
		}
	}
}

func routePrice(s *space.Space, r topology.Route) (price float64) {
	for _, link := range r {
		price += s.Price(link)
	}
	return price
}
