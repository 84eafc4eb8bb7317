package design

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/design/routes"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
)

// Listing routes takes about as long as choosing among them, so a large problem
// gets fewer for each connection.
const (
	routeBudget  = 40_000 // routes listed, over all connections
	fewestRoutes = 6      // for a connection, if it has so many
	mostExtra    = 3      // hops beyond the shortest route, for any further one

	detourBudget               = 20_000 // routes listed, over all failures and connections
	fewestDetours, mostDetours = 2, 8   // for one connection during one failure

	pairBudget = 5000 // routes that are tried as one half of a pair, over all connections
)

// A candidate is what a connection's calls could hold: a route, and under 1+1 a
// second one.
type candidate struct {
	route, protection topology.Route
	hops              []hop
}

// A hop is a link of a candidate and the node that it leads to. Where the call
// gives up its wavelength in any case, the node is one past the last.
type hop struct{ link, node int32 }

// lostIn reports whether a failure leaves the candidate no route.
func (c *candidate) lostIn(down topology.Failure) bool {
	return down.Hits(c.route) && (c.protection == nil || down.Hits(c.protection))
}

// add gives a connection a candidate unless it has it, and returns its index.
func (s *Study) add(connection int, route, protection topology.Route) int {
	known := slices.IndexFunc(s.candidates[connection], func(c candidate) bool {
		return slices.Equal(c.route, route) && slices.Equal(c.protection, protection)
	})
	if known >= 0 {
		return known
	}
	p, c := s.problem, s.problem.Connection(connection)
	c.Route, c.Protection = route, protection
	added := candidate{route: route, protection: protection}
	for _, stretch := range append([]topology.Route{route}, p.ProtectionSegments(c)...) {
		for k, link := range stretch {
			node := p.NumNodes()
			if k+1 < len(stretch) && p.Assignment() != topology.Pooled {
				node = joint(p.Link(link), p.Link(stretch[k+1]))
			}
			added.hops = append(added.hops, hop{int32(link), int32(node)})
		}
	}
	s.candidates[connection] = append(s.candidates[connection], added)
	return len(s.candidates[connection]) - 1
}

// joint returns the node between two successive links of a loop-free route.
func joint(a, b topology.Link) int {
	if a.To == b.From || a.To == b.To {
		return a.To
	}
	return a.From
}

func (s *Study) listCandidates(ctx context.Context) error {
	p := s.problem
	s.candidates = make([][]candidate, p.NumDemands())
	prices := make([]float64, len(s.tariffs))
	for link, t := range s.tariffs {
		prices[link] = t.perUnit
	}
	finder := routes.NewFinder(p, prices)
	if p.Survival().Recovery == topology.OnePlusOne && len(p.Failures()) > 0 {
		return s.listPairs(ctx, finder)
	}
	var free []int
	for i, c := range p.Connections() {
		if s.add(i, c.Route, c.Protection); s.reroutes(c) {
			free = append(free, i)
		}
	}
	shortest, err := finder.Shortest(free, topology.Failure{}, max(routeBudget/p.NumDemands(), fewestRoutes))
	if err != nil {
		return err
	}
	for k, i := range free {
		for rank, route := range shortest[k] {
			if rank < fewestRoutes || len(route) <= len(shortest[k][0])+mostExtra {
				s.add(i, route, nil)
			}
		}
		if slices.Min(prices) < slices.Max(prices) {
			s.add(i, finder.Cheapest(p.Connection(i)), nil)
		}
	}
	return s.listDetours(ctx, finder)
}

// reroutes reports whether the study chooses the route that c has while nothing is
// down. Under 1+1 it has no other candidates than those that it may choose.
func (s *Study) reroutes(c topology.Connection) bool {
	if len(s.conditions) == 1 && len(s.problem.Failures()) > 0 {
		return true
	}
	return s.scope.Routes && !c.Pinned && c.Protection == nil
}

// listPairs gives each connection its most disjoint pairs. Unless routes are to be
// optimized, these are only the shortest, and the search breaks the ties.
func (s *Study) listPairs(ctx context.Context, finder *routes.Finder) error {
	var open []int
	for i, c := range s.problem.Connections() {
		if c.Protection != nil && (c.Pinned || s.scope.Capacity != nil) {
			s.add(i, c.Route, c.Protection)
		} else {
			open = append(open, i)
		}
	}
	halves := pairBudget / s.problem.NumDemands()
	if s.scope.Routes || s.problem.Survival().Risks {
		halves = max(2*halves, fewestRoutes)
	}
	shortest, err := finder.Shortest(open, topology.Failure{}, max(halves, 1))
	if err != nil {
		return err
	}
	for k, i := range open {
		if err := ctx.Err(); err != nil {
			return err
		}
		pairs := finder.Pairs(s.problem.Connection(i), shortest[k])
		for _, pair := range pairs[:min(len(pairs), routing.MaxPaths)] {
			if s.scope.Routes || pair.Length == pairs[0].Length {
				s.add(i, pair.Route, pair.Protection)
			}
		}
	}
	return nil
}

// listDetours adds, for each failure, routes that avoid it for the connections
// that it hits. Any other failure leaves them the route that they start with.
func (s *Study) listDetours(ctx context.Context, finder *routes.Finder) error {
	p, failures := s.problem, s.conditions[intact+1:]
	if s.scope.Capacity != nil {
		for _, d := range p.Survival().Detours {
			failures[d.Failure].kept[d.Connection] = s.add(d.Connection, d.Route, nil)
		}
	}
	hit, hits, paths := make([][]int, len(failures)), 0, 0
	for i, c := range p.Connections() {
		for _, f := range finder.FailuresOn(slices.Concat(c.Routes()...)) {
			if _, kept := failures[f].kept[i]; kept {
				continue
			}
			// The user's own alternates come before any route of the study's.
			left := slices.DeleteFunc(c.Routes(), failures[f].down.Hits)
			if c.Pinned && len(left) > 0 {
				failures[f].kept[i] = s.add(i, left[0], nil)
				continue
			}
			hit[f], hits, paths = append(hit[f], i), hits+1, max(paths, len(c.Alternates)+1)
		}
	}
	paths = max(paths, min(max(detourBudget/max(hits, 1), fewestDetours), mostDetours))
	for f, connections := range hit {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, avoided := range s.toAvoid(failures[f].down) {
			shortest, err := finder.Shortest(connections, avoided, paths)
			if err != nil {
				return err
			}
			for k, i := range connections {
				for _, route := range shortest[k] {
					s.add(i, route, nil)
				}
			}
		}
	}
	return nil
}

// toAvoid returns the failure and, if a given plan has links without capacity, the
// failure with those too. The shortest detours might all cross one.
func (s *Study) toAvoid(down topology.Failure) []topology.Failure {
	var dark topology.Failure
	for link, c := range s.scope.Capacity {
		if c.Wavelengths == 0 || down.Hits(topology.Route{link}) {
			dark.Links = append(dark.Links, link)
		}
	}
	if len(dark.Links) <= len(down.Links) {
		return []topology.Failure{down}
	}
	return []topology.Failure{down, dark}
}
