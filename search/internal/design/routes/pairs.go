package routes

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// A Pair is a route and the second one that protects it. Protection is nil where
// there is only one route.
type Pair struct {
	Route, Protection topology.Route

	Length int64 // of the links that it holds, by price; only for comparing pairs

	// What the two routes have in common.
	sharedFailures, sharedLinks int
}

func compareSharing(a, b Pair) int {
	return cmp.Or(a.sharedFailures-b.sharedFailures, a.sharedLinks-b.sharedLinks)
}

// Pairs returns the most disjoint pairs that it finds for c, shortest first. They
// are those that the fewest failures hit together, and of those the ones that share
// the fewest links. If c is pinned, they all keep its route.
//
// For the failures of fibres and nodes, the first pair is the shortest there is.
// For shared-risk groups that problem is NP-hard, so each of the candidates is
// tried as well, with the second route that best avoids its risks.
func (f *Finder) Pairs(c topology.Connection, candidates []topology.Route) []Pair {
	pairs := []Pair{f.pair(c, c.Route, f.protect(c, c.Route))}
	for _, route := range candidates {
		pairs = append(pairs, f.pair(c, c.Route, route))
		if !c.Pinned {
			pairs = append(pairs, f.pair(c, route, f.protect(c, route)))
		}
	}
	if !c.Pinned {
		joint := f.flow.route(c.From, c.To, 2, nil)
		pairs = append(pairs, f.pair(c, joint[0], joint[1]))
	}
	slices.SortStableFunc(pairs, func(a, b Pair) int { return cmp.Or(compareSharing(a, b), cmp.Compare(a.Length, b.Length)) })
	var best []Pair
	for _, pair := range pairs {
		if compareSharing(pair, pairs[0]) == 0 && !slices.ContainsFunc(best, pair.equal) {
			best = append(best, pair)
		}
	}
	return best
}

func (a Pair) equal(b Pair) bool {
	return slices.Equal(a.Route, b.Route) && slices.Equal(a.Protection, b.Protection)
}

// protect returns the shortest route of those that have least in common with r.
func (f *Finder) protect(c topology.Connection, r topology.Route) topology.Route {
	// A failure in common outweighs this many links in common.
	const linksPerFailure = 64
	surcharge := map[int]int64{}
	for _, link := range r {
		surcharge[link] = sharing / linksPerFailure
	}
	for _, i := range f.FailuresOn(r) {
		failure := f.problem.Failures()[i]
		if slices.Contains(failure.Nodes, c.From) || slices.Contains(failure.Nodes, c.To) {
			continue // no route avoids it
		}
		for _, link := range failure.Links {
			surcharge[link] += sharing
		}
	}
	return f.flow.route(c.From, c.To, 1, surcharge)[0]
}

// pair measures two routes of c. Its own route stays the working one if it is
// among them, and otherwise the shorter is.
func (f *Finder) pair(c topology.Connection, a, b topology.Route) Pair {
	if slices.Equal(b, c.Route) || !slices.Equal(a, c.Route) && f.length(b) < f.length(a) {
		a, b = b, a
	}
	pair := Pair{Route: a, Length: f.length(a)}
	if !slices.Equal(a, b) {
		pair.Protection = b
	}
	for _, link := range b {
		if slices.Contains(a, link) {
			pair.sharedLinks++
		} else {
			pair.Length += f.flow.lengths[link]
		}
	}
	for _, i := range f.FailuresOn(a) {
		if f.problem.Failures()[i].Hits(b) {
			pair.sharedFailures++
		}
	}
	return pair
}

func (f *Finder) length(r topology.Route) (length int64) {
	for _, link := range r {
		length += f.flow.lengths[link]
	}
	return length
}
