package design

import (
	"cmp"
	"slices"
)

// converterTries is how many changes of converters are tried in a sweep. Each takes
// a new estimate, as a batch of routes does.
const converterTries = 8

// moveConverters tries to add, drop or move converters.
func (a *annealer) moveConverters() {
	for range converterTries {
		before, changed := a.converters(), a.drawConverters()
		a.toggle(changed)
		price := float64(a.converters()-before) * a.problem.Prices().PerConverter
		if changed != nil && !a.try(intact, len(a.conditions), a.allowance()-price) {
			a.toggle(changed)
		}
	}
}

// drawConverters returns a node to give converters, a node to take them from, or
// one of each. Those that the problem states stay.
func (a *annealer) drawConverters() (changed []int) {
	var open, placed []int
	for node, n := range a.problem.Nodes() {
		if !a.converts[node] {
			open = append(open, node)
		} else if !n.Converter {
			placed = append(placed, node)
		}
	}
	room := a.scope.MaxConverters == 0 || a.converters() < a.scope.MaxConverters
	add, drop := len(open) > 0 && (room || len(placed) > 0), len(placed) > 0
	if add && drop {
		kind := a.random.IntN(4) // half of the draws move a converter
		add, drop = kind != 0, kind != 1 || !room
	}
	if add {
		changed = append(changed, open[a.random.IntN(len(open))])
	}
	if drop {
		changed = append(changed, placed[a.random.IntN(len(placed))])
	}
	return changed
}

func (l *layout) toggle(nodes []int) {
	for _, node := range nodes {
		l.converts[node] = !l.converts[node]
	}
}

// throughLoads returns, for each node, the load that could change wavelength there.
// It is summed over the conditions, and is 0 only if no route passes.
func (l *layout) throughLoads() []float64 {
	loads := make([]float64, len(l.converts))
	for condition, chosen := range l.chosen {
		for c, choice := range chosen {
			if choice == cutOff {
				continue
			}
			for _, h := range l.candidates[c][choice].hops {
				loads[h.node] += l.conditions[condition].traffic[0].load[c] + leastLoad
			}
		}
	}
	return loads[:len(loads)-1]
}

// sites returns the nodes where converters could be added and would be used, with
// the most through traffic first.
func (l *layout) sites() (nodes []int) {
	loads := l.throughLoads()
	for node, n := range l.problem.Nodes() {
		if loads[node] > 0 && !n.Converter {
			nodes = append(nodes, node)
		}
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(loads[b], loads[a]) })
	return nodes
}

// placeByTraffic gives the search a start: converters at the 0, 1, 2, 4 or more
// nodes with the most through traffic, whichever is cheapest.
func (a *annealer) placeByTraffic() {
	sites := a.sites()
	if a.scope.MaxConverters > 0 {
		sites = sites[:min(max(a.scope.MaxConverters-a.converters(), 0), len(sites))]
	}
	best, least := 0, a.cost()
	for placed := 0; placed < len(sites); {
		more := min(max(2*placed, 1), len(sites))
		a.toggle(sites[placed:more])
		if a.resize(a.current[0]); a.cost() < least {
			best, least = more, a.cost()
		}
		placed = more
	}
	a.toggle(sites[best:])
	a.resize(a.current[0])
}
