package design

import (
	"context"
	"math"
	"slices"
)

// Most of the saving lies in which links carry through traffic at all. A link that
// serves only its own two nodes can be small, but it gains nothing until the last
// long route has left it, so moving one connection at a time never gets there.
// Exploring makes such a change whole, lets the other routes settle, and keeps the
// result if it is cheaper: an iterated local search.

const (
	// Each link is changed at most this often for each second of effort.
	roundsPerSecond = 15

	// The routes get so many sweeps to settle. They are given up sooner if even
	// hopefulSweeps more, each as good as the last, would not pay for the change.
	settlingSweeps, hopefulSweeps = 8, 5

	// At first a change may raise the cost by this share of one link's, on average.
	tolerance = 0.06

	// While a change is made, the estimate is renewed after so many connections.
	renewal = 4

	// Every third change is one of converters, where those may move.
	converterTurn = 3
)

// explore needs a study with one condition.
func (a *annealer) explore(ctx context.Context, effort float64, sharpness int) error {
	a.temperature = warm * a.grain
	start := a.work
	for round := 0.0; round < effort*roundsPerSecond; round++ {
		a.sharpen(sharpness, sharpestOverStates)
		for _, link := range a.random.Perm(len(a.size)) {
			progress := max((a.work-start)/(effort*second), round/(effort*roundsPerSecond))
			if progress >= 1 {
				return nil
			}
			limit := a.cost() * (1 + tolerance/float64(len(a.size))*(1-progress)*a.random.ExpFloat64())
			if err := a.tryChange(ctx, link, limit); err != nil {
				return err
			}
		}
	}
	return nil
}

// tryChange clears or opens a link, or moves converters, and takes that back unless
// the cost settles below a limit.
func (a *annealer) tryChange(ctx context.Context, link int, limit float64) error {
	routes, converts := slices.Clone(a.chosen[intact]), slices.Clone(a.converts)
	a.focus(intact, intact+1)
	if a.scope.Converters && a.random.IntN(converterTurn) == 0 {
		a.toggle(a.drawConverters())
	} else if !a.clearOrOpen(a.withWayBack(link)) {
		return ctx.Err()
	}
	defer func() { a.quoter.barred = nil }()
	a.try(intact, intact+1, math.Inf(1))
	for sweep := range settlingSweeps {
		before := a.cost()
		if err := a.moveRoutes(ctx); err != nil {
			return err
		}
		after := a.cost()
		if sweep > 1 && after < limit || sweep > 0 && after-hopefulSweeps*(before-after) > limit {
			break
		}
	}
	if a.cost() >= limit {
		a.chosen[intact], a.converts = routes, converts
		a.resize(a.current[0])
	}
	return ctx.Err()
}

// withWayBack returns a link, half of the time with those that run the other way.
func (a *annealer) withWayBack(link int) []int {
	links, ends := []int{link}, a.problem.Link(link)
	if a.random.IntN(2) == 0 {
		for i, l := range a.problem.Links() {
			if l.From == ends.To && l.To == ends.From {
				links = append(links, i)
			}
		}
	}
	return links
}

// clearOrOpen moves the through traffic off some links. If they have none, it moves
// onto them what would gain if they grew for nothing. It reports whether any moved.
func (a *annealer) clearOrOpen(links []int) bool {
	uses := func(c int, choice int32) bool {
		hops := a.candidates[c][choice].hops
		a.work += hopWork * float64(len(hops)) / 2
		return slices.ContainsFunc(hops, func(h hop) bool { return slices.Contains(links, int(h.link)) })
	}
	var through, others []int
	for _, c := range a.random.Perm(len(a.candidates)) {
		switch choice := a.chosen[intact][c]; {
		case !a.reroutes(a.problem.Connection(c)):
		case !uses(c, choice):
			others = append(others, c)
		case len(a.candidates[c][choice].hops) > 1:
			through = append(through, c)
		}
	}
	if len(through) > 0 {
		moved := a.force(through, func(c int, choice int32) bool { return !uses(c, choice) })
		if moved {
			a.quoter.barred = links
		}
		return moved
	}
	a.quoter.free = links
	defer func() { a.quoter.free = nil }()
	return a.force(others, func(c int, choice int32) bool { return choice == a.chosen[intact][c] || uses(c, choice) })
}

// force puts each connection on the allowed candidate with the best quote, whatever
// that does to the cost. It reports whether any moved.
func (a *annealer) force(connections []int, allowed func(c int, choice int32) bool) bool {
	moved := 0
	for _, c := range connections {
		present := a.chosen[intact][c]
		a.quoter.lift(a.current[0], c, present)
		best, least := present, math.Inf(1)
		for choice := range int32(len(a.candidates[c])) {
			if !allowed(c, choice) {
				continue
			}
			if cost := a.quote(a.current, present, choice, least); cost < least {
				best, least = choice, cost
			}
		}
		if a.chosen[intact][c] = best; best != present {
			if moved++; moved%renewal == 0 {
				a.try(intact, intact+1, math.Inf(1))
			}
		}
	}
	return moved > 0
}
