package design

import (
	"context"
	"math/rand/v2"
	"slices"
)

// An annealer improves a layout by simulated annealing.
type annealer struct {
	*layout
	quoter      *quoter
	random      *rand.Rand
	grain       float64 // about what one connection adds to the cost of one link
	temperature float64 // the mean rise in cost that a move may cause

	// The estimates of the states at hand, and room for those of a trial.
	current, trial []*estimate

	detours, routes batch
	scratch         struct {
		terms       [][]float64
		total, size []float64
	}
}

func (s *Study) newAnnealer(seed uint64) *annealer {
	a := &annealer{layout: s.newLayout(), random: rand.New(rand.NewPCG(seed, 0))}
	a.quoter = a.newQuoter()
	conditions := 1
	if a.movesAll() {
		conditions = len(s.conditions)
	}
	for range conditions {
		a.scratch.terms = append(a.scratch.terms, make([]float64, len(a.size)))
		for range s.periods {
			a.current, a.trial = append(a.current, a.newEstimate()), append(a.trial, a.newEstimate())
		}
	}
	a.scratch.total, a.scratch.size = slices.Clone(a.total), slices.Clone(a.size)
	a.sharpen(sharpest, sharpestOverStates)
	a.grain = a.measureGrain()
	return a
}

// movesAll reports whether there are moves that change every state. They need the
// estimates of all states at once, which a very large problem has no room for.
func (a *annealer) movesAll() bool {
	const mostCells = 2_000_000 // about 250 MB
	cells := len(a.conditions) * a.periods * (len(a.candidates) + len(a.size))
	return len(a.conditions) == 1 || (a.scope.Routes || a.scope.Converters) && cells <= mostCells
}

// measureGrain returns the grain, which is the scale of the temperature.
func (a *annealer) measureGrain() float64 {
	e := a.current[0]
	a.estimate(e, intact, 0)
	var load, slopes, used float64
	for _, each := range e.traffic.load {
		load += each / float64(len(e.traffic.load))
	}
	for link, stress := range e.stress {
		if stress > 0 {
			_, slope := e.traffic.need(a.pressure(stress))
			slopes, used = slopes+slope*a.tariffs[link].perUnit, used+1
		}
	}
	return load * slopes / used
}

// sharpen sets the norms, and brings the sizes up to date.
func (a *annealer) sharpen(overSegments, overStates int) {
	if a.sharpness, a.stateSharpness = overSegments, overStates; a.scope.Capacity != nil {
		a.stateSharpness = bluntestOverStates
	}
	a.resize(a.current[0])
}

// sweep offers each route and detour that may change the chance to do so.
func (a *annealer) sweep(ctx context.Context) error {
	if a.movesAll() {
		a.focus(intact, len(a.conditions))
		if a.scope.Converters {
			a.moveConverters()
		}
		if err := a.moveRoutes(ctx); err != nil {
			return err
		}
	}
	for condition := intact + 1; condition < len(a.conditions) && ctx.Err() == nil; condition++ {
		a.moveDetours(condition)
	}
	return ctx.Err()
}

// focus makes the current estimates those of the conditions from first up to end.
func (a *annealer) focus(first, end int) {
	for i, e := range a.current[:(end-first)*a.periods] {
		a.estimate(e, first+i/a.periods, i%a.periods)
		a.price(e)
	}
}

// try estimates the conditions in focus as they now are. It keeps the estimates and
// reports true unless the links' cost has risen by more than allowed.
func (a *annealer) try(first, end int, allowed float64) bool {
	s, trial := &a.scratch, a.trial[:(end-first)*a.periods]
	clear(s.total)
	if end-first < len(a.conditions) {
		for link, total := range a.total {
			s.total[link] = max(total-a.terms[first][link], 0)
		}
	}
	for k, terms := range s.terms[:end-first] {
		clear(terms)
		for period, e := range trial[k*a.periods:][:a.periods] {
			a.estimate(e, first+k, period)
			a.addTerms(terms, e)
		}
		for link, term := range terms {
			s.total[link] += term
		}
	}
	a.sizeFrom(s.total, s.size)
	rise := 0.0
	for link := range a.tariffs {
		before, _ := a.tariffs[link].cost(a.size[link])
		after, _ := a.tariffs[link].cost(s.size[link])
		rise += after - before
	}
	if accepted := rise <= allowed; !accepted { // a cost out of range is no number, and is refused too
		return false
	}
	a.total, s.total, a.size, s.size = s.total, a.total, s.size, a.size
	a.current, a.trial = a.trial, a.current
	for k := range end - first {
		a.terms[first+k], s.terms[k] = s.terms[k], a.terms[first+k]
	}
	for _, e := range trial {
		a.price(e)
	}
	return true
}

// allowance draws the rise in cost that one move may cause, by Metropolis's rule.
func (a *annealer) allowance() float64 { return a.temperature * a.random.ExpFloat64() }
