package design

import (
	"context"
	"math"
	"slices"
)

// A batch holds moves that were made on quotes and await a new estimate, which
// keeps or undoes them together. Quotes take no account of the other moves in the
// batch, so it closes at a load that is adjusted for about half to be kept.
type batch struct {
	load    float64 // at which it closes
	moved   float64 // load so far
	quoted  float64 // rise in cost so far
	changes []change
}

// After a batch, its load is multiplied by one of these.
const afterKept, afterUndone = 1.1, 0.9

type change struct {
	condition, connection int
	was                   int32
}

func (a *annealer) choose(b *batch, condition, connection int, choice int32) {
	b.changes = append(b.changes, change{condition, connection, a.chosen[condition][connection]})
	a.chosen[condition][connection] = choice
}

// book adds a connection's move to a batch, and reports whether that fills it.
func (a *annealer) book(b *batch, connection int, quoted float64) (full bool) {
	load := a.current[0].traffic.load[connection] + leastLoad
	b.moved, b.quoted = b.moved+load, b.quoted+quoted
	if b.load == 0 {
		b.load = load
	}
	return b.moved >= b.load
}

// conclude keeps or undoes a batch of moves in the conditions in focus. The moves
// have passed Metropolis's rule on their quotes, so only the excess must pass it now.
func (a *annealer) conclude(b *batch, first, end int) {
	if len(b.changes) == 0 {
		return
	}
	if !a.try(first, end, max(b.quoted, 0)+a.allowance()) {
		for _, c := range slices.Backward(b.changes) {
			a.chosen[c.condition][c.connection] = c.was
		}
		b.load = max(b.load*afterUndone, leastLoad)
	} else if b.moved >= b.load {
		b.load *= afterKept
	}
	b.moved, b.quoted, b.changes = 0, 0, b.changes[:0]
}

// offers is how many candidates are drawn for a connection in one sweep.
const offers = 6

// draw returns one of a connection's candidates. Shorter ones come first, and are
// likelier to be good.
func (a *annealer) draw(connection int) int32 {
	u := a.random.Float64()
	return int32(u * math.Sqrt(u) * float64(len(a.candidates[connection])))
}

// moveDetours offers other detours to the connections that one failure hits.
func (a *annealer) moveDetours(condition int) {
	var hit []int
	for c, choice := range a.chosen[condition] {
		if choice == a.chosen[intact][c] || choice == cutOff {
			continue
		}
		if _, kept := a.conditions[condition].kept[c]; !kept {
			hit = append(hit, c)
		}
	}
	if a.work += float64(len(a.candidates)); len(hit) == 0 {
		return
	}
	a.random.Shuffle(len(hit), func(i, j int) { hit[i], hit[j] = hit[j], hit[i] })
	a.focus(condition, condition+1)
	a.quoter.alone = 1
	for _, c := range hit {
		was := a.chosen[condition][c]
		choice, rise := a.offer(a.current[:a.periods], condition, c)
		if choice == was {
			continue
		}
		if a.choose(&a.detours, condition, c, choice); a.book(&a.detours, c, rise) {
			a.conclude(&a.detours, condition, condition+1)
		}
	}
	a.conclude(&a.detours, condition, condition+1)
}

// offer quotes a few candidates for a connection in one condition, whose estimates
// are given. It returns the one to take, which may be the present one, and the rise.
func (a *annealer) offer(periods []*estimate, condition, connection int) (best int32, rise float64) {
	present := a.chosen[condition][connection]
	a.quoter.lift(periods[0], connection, present)
	now := a.quote(periods, present, present, math.Inf(1))
	best, least := present, now
	for range min(offers, len(a.candidates[connection])) {
		choice := a.draw(connection)
		if choice == present || condition != intact && a.candidates[connection][choice].lostIn(a.conditions[condition].down) {
			continue
		}
		allowed := a.allowance()
		if cost := a.quote(periods, present, choice, least+allowed); cost < least+allowed {
			best, least, rise = choice, cost-allowed, cost-now
		}
	}
	return best, rise
}

// quote adds up the quotes of all periods for the connection that was lifted last.
func (a *annealer) quote(periods []*estimate, present, choice int32, limit float64) (cost float64) {
	for _, e := range periods {
		if e != a.quoter.estimate {
			a.quoter.lift(e, a.quoter.connection, present)
		}
		cost += a.quoter.quote(choice, limit-cost)
	}
	return cost
}

// moveRoutes offers other routes to the connections that may change theirs.
func (a *annealer) moveRoutes(ctx context.Context) error {
	all := len(a.conditions)
	a.quoter.alone = 1 / float64(len(a.current))
	for _, c := range a.random.Perm(len(a.candidates)) {
		if len(a.candidates[c]) == 1 || !a.reroutes(a.problem.Connection(c)) {
			continue
		}
		choices, rise := a.offerEverywhere(c)
		if choices == nil {
			continue
		}
		for condition, choice := range choices {
			a.choose(&a.routes, condition, c, choice)
		}
		if a.book(&a.routes, c, rise) {
			if a.conclude(&a.routes, intact, all); ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	a.conclude(&a.routes, intact, all)
	return nil
}

// offerEverywhere quotes another route for a connection, together with the detours
// that it would need. It returns the choice in each condition, or nil for no move.
func (a *annealer) offerEverywhere(connection int) (choices []int32, rise float64) {
	was := a.chosen[intact][connection]
	if len(a.conditions) == 1 {
		if choice, rise := a.offer(a.current, intact, connection); choice != was {
			return []int32{choice}, rise
		}
		return nil, 0
	}
	route := a.draw(connection)
	if route == was {
		return nil, 0
	}
	choices = make([]int32, len(a.conditions))
	for condition, chosen := range a.chosen {
		present, periods := chosen[connection], a.current[condition*a.periods:][:a.periods]
		if choices[condition] = present; present == cutOff {
			continue
		}
		if a.candidates[connection][route].lostIn(a.conditions[condition].down) {
			// What it has in this condition is up, and stays unless a better detour is drawn.
			detour, more := a.offer(periods, condition, connection)
			choices[condition], rise = detour, rise+more
			continue
		}
		a.quoter.lift(periods[0], connection, present)
		choices[condition] = route
		rise += a.quote(periods, present, route, math.Inf(1)) - a.quote(periods, present, present, math.Inf(1))
	}
	if rise > a.allowance() {
		return nil, 0
	}
	return choices, rise
}
