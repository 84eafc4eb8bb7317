package design

import (
	"cmp"
	"context"
	"slices"
)

// A placement is a set of nodes with converters.
type placement struct {
	converts []bool
	cost     float64
	expanded bool // its neighbours have been estimated
}

// Placements returns up to n proposals that differ in their converters alone, best
// first. From the best that annealing finds, it goes on to estimate the neighbours
// of the best placements so far. On a small network that comes to all of them.
func (s *Study) Placements(ctx context.Context, n int, effort float64) ([]Proposal, error) {
	a := s.newAnnealer(0)
	if err := a.run(ctx, effort/2); err != nil {
		return nil, err
	}
	sites, until := a.sites(), a.work+effort/2*second
	for node, n := range s.problem.Nodes() {
		a.converts[node] = n.Converter || a.converts[node] && slices.Contains(sites, node)
	}
	var best []*placement
	seen := map[string]bool{}
	visit := func(changed ...int) {
		a.toggle(changed)
		defer a.toggle(changed)
		key := make([]byte, len(sites))
		for k, node := range sites {
			if a.converts[node] {
				key[k] = 1
			}
		}
		if seen[string(key)] || len(changed) > 0 && (a.work > until || a.overLimit()) {
			return
		}
		seen[string(key)] = true
		a.resize(a.current[0])
		best = append(best, &placement{converts: slices.Clone(a.converts), cost: a.cost()})
		slices.SortStableFunc(best, func(p, q *placement) int { return cmp.Compare(p.cost, q.cost) })
		best = best[:min(len(best), n)]
	}
	for visit(); ctx.Err() == nil; {
		next := slices.IndexFunc(best, func(p *placement) bool { return !p.expanded })
		if next < 0 || a.work > until {
			return a.proposals(best)
		}
		best[next].expanded = true
		copy(a.converts, best[next].converts)
		for k, node := range sites {
			visit(node)
			for _, other := range sites[:k] {
				if a.converts[node] != a.converts[other] && a.work <= until && ctx.Err() == nil {
					visit(node, other)
				}
			}
		}
	}
	return nil, ctx.Err()
}

func (l *layout) overLimit() bool {
	return l.scope.MaxConverters > 0 && l.converters() > l.scope.MaxConverters
}

func (a *annealer) proposals(placements []*placement) (proposals []Proposal, err error) {
	proposals = make([]Proposal, len(placements))
	for i, p := range placements {
		copy(a.converts, p.converts)
		if proposals[i], err = a.proposal(); err != nil {
			return nil, err
		}
		proposals[i].Estimate = p.cost
	}
	return proposals, nil
}
