package reports_test

import (
	"math/rand/v2"
	"slices"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// countryPlan is a made-up plan the size of a national network: 50 nodes on a rough
// grid, 88 duplex links of nearly one size, and 662 connections that survive each cut.
func countryPlan() *search.Plan {
	const columns, nodes, links, connections = 7, 50, 88, 662
	random := rand.New(rand.NewPCG(5, 0))
	s := topology.Spec{
		Prices:   &topology.Prices{Currency: "EUR", PerWavelength: 2500, PerWavelengthKm: 1.15},
		Survival: topology.Survival{Links: true, CutsPer1000KmYear: 2, RepairHours: 12},
	}
	join := func(from, to int) {
		s.Links = append(s.Links, topology.Link{From: from, To: to, Duplex: true, Km: 40 + 100*random.Float64()})
	}
	for i := range nodes {
		name := []string{"Ash", "Brook", "Castle", "Dun", "Elms", "Fair", "Kings", "Long"}[i/columns] +
			[]string{"ford", "borough", "haven", "ley", "minster", "ton", "wick"}[i%columns]
		at := topology.Position{X: float64(i%columns) + 0.6*random.Float64(), Y: float64(i/columns) + 0.6*random.Float64()}
		s.Nodes = append(s.Nodes, topology.Node{Name: name, Position: &at, Converter: i%11 == 8})
		if i%columns > 0 {
			join(i-1, i)
		}
		if i >= columns { // the last node has only this link, so one cut isolates it
			join(i-columns, i)
		}
	}
	for i := 1; len(s.Links) < links; i += 2 * columns {
		join(i, i+columns+1)
	}
	for _, pair := range random.Perm(nodes * (nodes - 1))[:connections] {
		from := pair % nodes
		to := (from + 1 + pair/nodes) % nodes
		c := topology.Connection{From: from, To: to, Erlangs: random.Float64(), Target: 1e-3, Route: fewestHops(&s, from, to, -1)}
		for _, cut := range c.Route { // failure i is the cut of link i
			if detour := fewestHops(&s, from, to, cut); detour != nil {
				s.Survival.Detours = append(s.Survival.Detours, topology.Detour{Failure: cut, Connection: len(s.Connections), Route: detour})
			}
		}
		s.Connections = append(s.Connections, c)
	}
	p := planOf(s, search.Met, 36, 38, 35, 38, 37, 33, 38, 34, 37)
	addStates(p, func(_, connection int) float64 { return 0.79 * random.Float64() / float64(1+connection%40) })
	p.IntactCost, p.Availability = 0.75*p.Problem.TotalCost(p.Capacity), &search.Availability{LeftOut: 2e-4}
	for range connections {
		p.Availability.Connections = append(p.Availability.Connections, 0.9998)
	}
	for range links {
		use := 0.6 * random.Float64()
		p.Links = append(p.Links, search.LinkUse{
			Offered: 36 * use, Utilization: use, Binding: random.IntN(connections), BindingState: random.IntN(links + 1),
		})
	}
	return p
}

// fewestHops returns a route that avoids one link, or nil if there is none.
func fewestHops(s *topology.Spec, from, to, avoided int) topology.Route {
	routes := map[int]topology.Route{from: {}}
	for queue := []int{from}; len(queue) > 0 && routes[to] == nil; queue = queue[1:] {
		for i, l := range s.Links {
			if next, ok := l.Other(queue[0]); ok && i != avoided && routes[next] == nil {
				routes[next], queue = append(slices.Clip(routes[queue[0]]), i), append(queue, next)
			}
		}
	}
	return routes[to]
}
