package design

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
