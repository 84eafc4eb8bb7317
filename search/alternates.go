package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/sizing"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// withoutAlternates returns the cheapest of a plan and those that leave alternate
// routes without capacity. Splitting traffic over routes costs more than keeping
// it together, but no small step leads from the one to the other: a route saves
// nothing until its last wavelength is gone.
//
// It sizes the problem as if each connection had only its first route, and as if
// it had only its cheapest, and then judges those plans with all routes allowed.
func withoutAlternates(ctx context.Context, d draft, o Options, best sizing.Trial, sizer *sizing.Sizer, share float64) (sizing.Trial, error) {
	price := func(r topology.Route) (sum float64) {
		for _, link := range r {
			sum += d.space.Price(link)
		}
		return sum
	}
	first := func(routes []topology.Route) topology.Route { return routes[0] }
	cheapest := func(routes []topology.Route) topology.Route {
		return slices.MinFunc(routes, func(a, b topology.Route) int { return cmp.Compare(price(a), price(b)) })
	}
	for _, choose := range []func([]topology.Route) topology.Route{first, cheapest} {
		s, err := singleRoutes(d.Problem, choose, o)
		if err != nil {
			return best, err
		}
		alone, err := sizing.NewModel(s, o.guide(), o.Workers).For(s.Targets(), share*o.Effort*modelBudget/2).Size(ctx)
		if err != nil {
			return best, err
		}
		t, err := sizer.Adjust(ctx, alone.Sizes, true)
		if err != nil {
			return best, err
		}
		if sizer.Meets(t) && (!sizer.Meets(best) || space.Cheaper(t.Cost, best.Cost)) {
			best = t
		}
	}
	return best, nil
}

// singleRoutes returns the space of p with one route left to each connection.
func singleRoutes(p *topology.Problem, choose func([]topology.Route) topology.Route, o Options) (*space.Space, error) {
	spec := p.Spec()
	for i, c := range spec.Connections {
		spec.Connections[i].Route, spec.Connections[i].Alternates = choose(c.Routes()), nil
	}
	for i := range spec.Survival.Detours {
		spec.Survival.Detours[i].Alternates = nil
	}
	single, err := topology.New(spec)
	if err != nil {
		return nil, err
	}
	return space.New(single, space.Shape{VarySlots: o.Vary == Slots})
}
