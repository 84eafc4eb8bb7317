package sizing

import (
	"cmp"
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/search/internal/space"
)

const (
	// shortlist is how many combinations of moves are evaluated in a round.
	shortlist = 16

	// leastSlack keeps a row that is exactly at its target from dividing by zero.
	leastSlack = 1e-9
)

// A move changes one link by one step.
type move struct {
	link, size int
	saving     float64
	effect     []float64 // on each row's value
	harm       float64   // the largest share of a row's slack that it takes
	victim     int       // that row
}

// exchange improves a plan by lowering links, and by raising one link to lower
// dearer ones. It evaluates every single move, assumes that their effects add
// up, and evaluates the combinations that then look best.
func (s *Sizer) exchange(ctx context.Context, best Trial) (Trial, error) {
	for s.affords(len(s.space.Used)) {
		downs, err := s.moves(ctx, best, -1)
		if err != nil {
			return Trial{}, err
		}
		slices.SortStableFunc(downs, func(a, b move) int { return cmp.Compare(a.harm*b.saving, b.harm*a.saving) })
		next, err := s.bestOf(ctx, best, s.trims(best, downs))
		if err == nil && !space.Cheaper(next.Cost, best.Cost) && s.affords(len(s.space.Used)) {
			next, err = s.swap(ctx, best, downs)
		}
		if err != nil || !space.Cheaper(next.Cost, best.Cost) {
			return best, err
		}
		best = next
		s.report(best)
	}
	return best, nil
}

// moves evaluates a change of so many steps on each link that allows it.
func (s *Sizer) moves(ctx context.Context, base Trial, steps int) ([]move, error) {
	var moves []move
	var plans []space.Sizes
	for _, link := range s.space.Used {
		if size := s.space.Links[link].Moved(base.Sizes[link], steps); size != base.Sizes[link] {
			x := slices.Clone(base.Sizes)
			x[link] = size
			moves, plans = append(moves, move{link: link, size: size}), append(plans, x)
		}
	}
	trials, err := s.tryAll(ctx, plans)
	for i, t := range trials {
		m := &moves[i]
		m.saving, m.effect = s.space.LinkCost(m.link, base.Sizes[m.link])-s.space.LinkCost(m.link, m.size), t.Values
		for row, v := range base.Values {
			m.effect[row] -= v
			if harm := m.effect[row] / (s.targets[row] - v + leastSlack*s.targets[row]); harm > m.harm {
				m.harm, m.victim = harm, row
			}
		}
	}
	return moves, err
}

// combine makes the first move, then each of the lowering moves that still
// seems to fit. It returns the plan after each that leaves the targets met.
func (s *Sizer) combine(base Trial, first move, downs []move) (plans []space.Sizes) {
	x, values := slices.Clone(base.Sizes), slices.Clone(base.Values)
	apply := func(m move) {
		x[m.link] = m.size
		for row, e := range m.effect {
			values[row] += e
		}
		if s.holds(values) {
			plans = append(plans, slices.Clone(x))
		}
	}
	apply(first)
	for _, m := range downs {
		if m.link != first.link && s.fits(values, m) {
			apply(m)
		}
	}
	return plans
}

func (s *Sizer) fits(values []float64, m move) bool {
	if row := m.victim; values[row]+m.effect[row] > s.targets[row] {
		return false
	}
	for row, e := range m.effect {
		if values[row]+e > s.targets[row] {
			return false
		}
	}
	return true
}

// trims returns plans that lower many links, fewer, and at last only one.
func (s *Sizer) trims(base Trial, downs []move) (plans []space.Sizes) {
	first := slices.IndexFunc(downs, func(m move) bool { return s.fits(base.Values, m) })
	if first < 0 {
		return nil
	}
	chain := s.combine(base, downs[first], downs)
	for n := len(chain); n > 0; n /= 2 {
		plans = append(plans, chain[n-1])
	}
	return plans
}

// swap returns the best plan found by raising one link and lowering others.
func (s *Sizer) swap(ctx context.Context, base Trial, downs []move) (Trial, error) {
	ups, err := s.moves(ctx, base, +1)
	if err != nil {
		return Trial{}, err
	}
	found := make([][]space.Sizes, len(ups))
	err = parallel.Each(s.workers, len(ups), func(i int) error {
		found[i] = slices.DeleteFunc(s.combine(base, ups[i], downs), func(x space.Sizes) bool { return !space.Cheaper(s.space.Cost(x), base.Cost) })
		return ctx.Err()
	})
	if err != nil {
		return Trial{}, err
	}
	plans := slices.Concat(found...)
	s.sortByCost(plans)
	return s.bestOf(ctx, base, plans[:min(len(plans), shortlist)])
}

func (s *Sizer) sortByCost(plans []space.Sizes) {
	type priced struct {
		plan space.Sizes
		cost float64
	}
	list := make([]priced, len(plans))
	for i, x := range plans {
		list[i] = priced{x, s.space.Cost(x)}
	}
	slices.SortStableFunc(list, func(a, b priced) int { return cmp.Compare(a.cost, b.cost) })
	for i := range plans {
		plans[i] = list[i].plan
	}
}

// bestOf returns the cheapest of best and those plans that meet the targets.
func (s *Sizer) bestOf(ctx context.Context, best Trial, plans []space.Sizes) (Trial, error) {
	trials, err := s.tryAll(ctx, plans)
	for _, t := range trials {
		if space.Cheaper(t.Cost, best.Cost) && s.Meets(t) {
			best = t
		}
	}
	return best, err
}
