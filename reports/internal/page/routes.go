package page

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/result"
)

// routes spells out the routes of a problem, which need not be valid, so that a
// table of connections can be read back as input.
type routes struct {
	*result.Problem
	hops map[[2]string]int // how many links lead from one node to another
}

func routesOf(p *result.Problem) routes {
	r := routes{p, map[[2]string]int{}}
	for i := range p.Links {
		l := &p.Links[i]
		if r.hops[[2]string{l.From, l.To}]++; l.Duplex {
			r.hops[[2]string{l.To, l.From}]++
		}
	}
	return r
}

// nodes returns the nodes along a route, or none if it is empty or broken.
func (r routes) nodes(from string, links []int) []string {
	if len(links) == 0 || slices.Min(links) < 0 || slices.Max(links) >= len(r.Links) {
		return nil
	}
	nodes := []string{from}
	for _, link := range links {
		l := &r.Links[link]
		if from == l.From {
			from = l.To
		} else {
			from = l.From
		}
		nodes = append(nodes, from)
	}
	return nodes
}

// byLinks spells a route by its links, if its nodes leave open which of some
// parallel links it takes.
func (r routes) byLinks(from string, links []int) string {
	nodes := r.nodes(from, links)
	if !some(len(nodes)-1, func(i int) bool { return r.hops[[2]string{nodes[i], nodes[i+1]}] > 1 }) {
		return ""
	}
	return spell(linkIDs(r.Problem, links))
}

// exactly spells routes by their nodes where that is enough.
func (r routes) exactly(from string, all ...[]int) string {
	texts := make([]string, len(all))
	for i, links := range all {
		if texts[i] = r.byLinks(from, links); texts[i] == "" {
			texts[i] = spell(r.nodes(from, links))
		}
	}
	return strings.Join(texts, " | ")
}

// spell joins the names along a route, and quotes any that holds a separator.
func spell(names []string) string {
	quoted := slices.Clone(names)
	for i, name := range names {
		if strings.ContainsAny(name, `"|`) || strings.Contains(name, " > ") || strings.Trim(name, ">") != name {
			quoted[i] = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
	}
	return strings.Join(quoted, " > ")
}

// via lists the nodes that a route passes through.
func via(route []string) string {
	if len(route) <= 2 {
		return ""
	}
	return strings.Join(route[1:len(route)-1], ", ")
}

// routeColumns gives what a connection's usual columns leave out. Only Data has
// them all.
func routeColumns(p *result.Problem) []column {
	if p.Ingress != nil {
		return nil
	}
	all, r := p.Connections, routesOf(p)
	return forData(
		numbers("holding_time", "Holding time", func(i int) Cell {
			if all[i].HoldingTime == 0 && all[i].Load > 0 {
				return plainCell(1)
			}
			return givenCell(all[i].HoldingTime)
		}),
		words("pinned", "Pinned", func(i int) string { return yesOrNo(all[i].Pinned) }),
		words("route_links", "Route links", func(i int) string { return r.byLinks(all[i].From, all[i].Links) }),
		words("alternate_routes", "Alternate routes", func(i int) string { return r.exactly(all[i].From, all[i].Alternates...) }),
		words("protection", "Protection", func(i int) string { return r.exactly(all[i].From, all[i].Protection) }),
		routeLength(all),
	)
}

func routeLength(all []result.Connection) column {
	return numbers("km", "km", func(i int) Cell { return lengthCell(all[i].Km) }).spare()
}

// detourTable lists the route that each connection takes in each failure that moves
// it. It is too long for people, and is what the network is configured from.
func (v *view) detourTable() Table {
	type move struct {
		failure    string
		connection int
	}
	var moves []move
	links := map[move][]int{}
	for _, s := range v.States {
		for _, c := range s.Changes {
			if m := (move{s.Failure(), c.Connection}); c.Links != nil && links[m] == nil { // each period repeats it
				moves, links[m] = append(moves, m), c.Links
			}
		}
	}
	r := routesOf(&v.Problem)
	t := newTable("detours", "Detours", Data, len(moves),
		words("failure", "Failure", func(i int) string { return moves[i].failure }),
		words("connection", "Connection", func(i int) string { return v.demands[moves[i].connection].Name }),
		words("detour", "Detour", func(i int) string { return r.exactly(v.Connections[moves[i].connection].From, links[moves[i]]) }),
	)
	t.Optional = true
	return t
}
