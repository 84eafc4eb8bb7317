package routes

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Lengths are whole numbers, so that ties are exact and no cycle is negative by
// rounding.
const (
	longestLink = 1 << 20
	sharing     = 1 << 38 // for two routes to share a part; more than any route's length
)

// A flowNetwork finds the shortest pair of disjoint routes as a cheapest flow of
// two calls (Suurballe, 1974). The second call may push the first back off a
// link, so the pair is found even where the shortest route leaves no second one.
//
// Each node is an entrance and an exit, so that passing it is an arc like a link.
// Each part has one arc for the first call and a far dearer one for the second.
// The routes therefore share only what they cannot avoid.
type flowNetwork struct {
	arcs    []arc   // arc i^1 undoes arc i
	leaving [][]int // by vertex
	lengths []int64 // by link
}

type arc struct {
	to     int
	link   int // noLink if it passes a node
	length int64
	open   bool
}

const noLink = -1

func entrance(node int) int { return 2 * node }
func exit(node int) int     { return 2*node + 1 }

func newFlowNetwork(p *topology.Problem, prices []float64) *flowNetwork {
	n := &flowNetwork{leaving: make([][]int, 2*p.NumNodes())}
	var sharedNode int64 = 1 // only breaks ties, unless nodes fail
	if p.Survival().Nodes {
		sharedNode = sharing
	}
	for node := range p.NumNodes() {
		n.addPart(entrance(node), exit(node), noLink, 0, sharedNode)
	}
	dearest := slices.Max(prices)
	for i, link := range p.Links() {
		length := max(int64(prices[i]/dearest*longestLink), 1)
		n.lengths = append(n.lengths, length)
		n.addPart(exit(link.From), entrance(link.To), i, length, sharing)
		if link.Duplex {
			n.addPart(exit(link.To), entrance(link.From), i, length, sharing)
		}
	}
	return n
}

func (n *flowNetwork) addPart(from, to, link int, length, surcharge int64) {
	for _, length := range []int64{length, length + surcharge} {
		n.leaving[from], n.leaving[to] = append(n.leaving[from], len(n.arcs)), append(n.leaving[to], len(n.arcs)+1)
		n.arcs = append(n.arcs, arc{to, link, length, true}, arc{from, link, -length, false})
	}
}

// route returns the cheapest routes for one call or two, between nodes that some
// route joins. With one call, each link may have a surcharge.
func (n *flowNetwork) route(from, to, calls int, surcharge map[int]int64) (found []topology.Route) {
	for range calls {
		via := n.shortestTree(exit(from), surcharge)
		for at := entrance(to); at != exit(from); at = n.arcs[via[at]^1].to {
			n.push(via[at])
		}
	}
	// Follow each call, and leave the network empty again.
	for range calls {
		var route topology.Route
		for at := exit(from); at != entrance(to); {
			taken := n.leaving[at][slices.IndexFunc(n.leaving[at], func(i int) bool { return i%2 == 0 && !n.arcs[i].open })]
			n.push(taken ^ 1)
			if at = n.arcs[taken].to; n.arcs[taken].link != noLink {
				route = append(route, n.arcs[taken].link)
			}
		}
		found = append(found, route)
	}
	return found
}

func (n *flowNetwork) push(i int) { n.arcs[i].open, n.arcs[i^1].open = false, true }

// shortestTree returns the last arc of the shortest path to each vertex. Arcs that
// undo others are negative, so it uses the algorithm of Bellman and Ford.
func (n *flowNetwork) shortestTree(root int, surcharge map[int]int64) (via []int) {
	distance := slices.Repeat([]int64{math.MaxInt64}, len(n.leaving))
	via, waiting := make([]int, len(n.leaving)), make([]bool, len(n.leaving))
	distance[root] = 0
	for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		waiting[at] = false
		for _, i := range n.leaving[at] {
			a := &n.arcs[i]
			if !a.open || distance[at]+a.length >= distance[a.to] {
				continue
			}
			if d := distance[at] + a.length + surcharge[a.link]; d < distance[a.to] {
				if distance[a.to], via[a.to] = d, i; !waiting[a.to] {
					queue, waiting[a.to] = append(queue, a.to), true
				}
			}
		}
	}
	return via
}

// reachable tells, for each node, whether a route leads there during a failure.
func (n *flowNetwork) reachable(from int, down topology.Failure) []bool {
	reached := make([]bool, len(n.leaving)/2)
	reached[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, i := range n.leaving[exit(queue[0])] {
			if a := n.arcs[i]; a.open && !reached[a.to/2] && !down.Hits(topology.Route{a.link}) {
				queue, reached[a.to/2] = append(queue, a.to/2), true
			}
		}
	}
	return reached
}
