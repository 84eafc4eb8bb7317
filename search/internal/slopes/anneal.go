package slopes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wavedim/wavedim/search/internal/space"
)

// The annealing minimises cost plus penalties, in units of the mean price of a
// step. Each row's penalty is its own weight times its excess over its target. The
// weight rises while the row is above its target and falls while it is below, so
// it settles near what that row's blocking is worth.
const (
	stages = 60

	// In the last stages every excess is forbidden, which repairs the plan and then
	// trims it.
	strictStages, strictWeight = 8, 1e4

	hottest, coldest = 0.2, 0.03

	firstWeight, leastWeight = 2, 0.2
	weightRise, weightFall   = 1.4, 0.93

	// Each stage tries between so many moves for each link, as the work allows.
	leastMoves, mostMoves = 1, 12

	// setShare of the moves change all the smallest links of a segment together,
	// since raising one of them alone does not lengthen its reach.
	setShare = 0.35

	// A row far above its target is asked to close only this share of the gap that
	// the radius allows. Otherwise it would raise every link that helps it at all.
	reachableShare = 0.8

	// leastPrice keeps a link that costs nothing from growing for the faintest help.
	leastPrice = 0.03

	// tolerance keeps a row that is planned exactly at its target from failing by rounding.
	tolerance = 1e-9
)

// A Move asks for the cheapest plan near a measured one.
type Move struct {
	Space  *space.Space
	From   space.Sizes
	Blames []*Blame  // by state
	Shares []float64 // by row: its value under From, as a share of its target
	Lowest space.Sizes

	// Radius limits how far links move: far enough to change the logarithm of
	// their rows' values by about this much, and at least one step.
	Radius float64

	// Momentum is each link's last change. It may go twice as far again in that
	// direction, so that a link with far to go gets there in a few moves.
	Momentum []int

	// Inertia is the share of its price that changing a link costs, and Pessimism
	// the share by which forecasts are distrusted. Both settle the plan.
	Inertia, Pessimism float64

	Seed uint64
	Work float64
}

type annealing struct {
	Move
	*forecast
	rng       *rand.Rand
	low, high space.Sizes
	unit      float64   // the mean price of a step
	weights   []float64 // by row
	watched   []int

	cost    float64 // with inertia, relative to From
	failing int     // rows

	links, before []int // scratch: the move being tried
}

// Cheapest returns the cheapest plan found that the forecast accepts, or else one
// that comes near. It also returns the work spent.
func (m Move) Cheapest(ctx context.Context) (space.Sizes, float64, error) {
	a := newAnnealing(m)
	var best space.Sizes
	bestCost := math.Inf(1)
	if a.failing == 0 {
		best, bestCost = slices.Clone(m.From), 0
	}
	links := len(m.Space.Used)
	for stage := 0; stage < stages && links > 0; stage++ {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		temperature := a.reweigh(stage)
		until := m.Work * float64(stage+1) / stages
		for moves := 0; moves < leastMoves*links || moves < mostMoves*links && a.work < until; moves++ {
			if a.attempt(temperature) && a.failing == 0 && a.cost < bestCost-tolerance {
				best, bestCost = append(best[:0], a.sizes...), a.cost
			}
		}
	}
	if best == nil {
		best = a.sizes
	}
	return best, a.work, nil
}

func newAnnealing(m Move) *annealing {
	s := m.Space
	a := &annealing{Move: m, rng: rand.New(rand.NewPCG(m.Seed, 0)), weights: slices.Repeat([]float64{firstWeight}, len(s.Rows))}
	a.Shares = slices.Clone(m.Shares)
	// How far each link may move follows from the gentlest segment on it, and how
	// far each row can then move from its own links.
	gentlest, rowSteepness := slices.Repeat([]float64{mostSteepness}, len(s.Links)), make([]float64, len(s.Rows))
	for state, b := range m.Blames {
		for i, segment := range b.segments {
			steepness := b.steepness(i, s.States[state].Loads, s.Rows[segment.Row].Target)
			rowSteepness[segment.Row] += segment.share * steepness
			for _, link := range segment.Links {
				gentlest[link] = min(gentlest[link], steepness)
			}
		}
	}
	radius := make(space.Sizes, len(s.Links))
	for link, l := range s.Links {
		steps := max(int(m.Radius/gentlest[link]/float64(l.Step)+0.5), 1)
		down, up := max(steps, -2*m.Momentum[link]/l.Step), max(steps, 2*m.Momentum[link]/l.Step)
		radius[link] = steps * l.Step
		a.low = append(a.low, min(max(l.Moved(m.From[link], -down), m.Lowest[link]), m.From[link]))
		a.high = append(a.high, l.Moved(m.From[link], up))
	}
	watched := make([]bool, len(s.Rows))
	for row, r := range s.Rows {
		widest := 0
		for _, link := range r.Links {
			widest = max(widest, m.From[link]-a.low[link])
		}
		a.Shares[row] = min(a.Shares[row], math.Exp(reachableShare*(1-m.Pessimism)*rowSteepness[row]*float64(radius.Smallest(r.Links))))
		if watched[row] = math.Log(a.Shares[row])+(1+m.Pessimism)*rowSteepness[row]*float64(widest) > 0; watched[row] {
			a.watched = append(a.watched, row)
		}
		if a.Shares[row] > 1+tolerance {
			a.failing++
		}
	}
	a.forecast = newForecast(s, m.From, m.Blames, func(row int) bool { return watched[row] }, m.Pessimism)
	for _, link := range s.Used {
		a.unit += s.Price(link) * float64(s.Links[link].Step) / float64(len(s.Used))
	}
	return a
}

// excess returns by what share a row would be above its target at this ratio.
func (a *annealing) excess(row int, ratio float64) float64 {
	return max(a.Shares[row]*ratio-1-tolerance, 0)
}

// reweigh sets the rows' weights for a stage, and returns its temperature.
func (a *annealing) reweigh(stage int) float64 {
	const warmStages = stages - strictStages
	for _, row := range a.watched {
		switch {
		case stage >= warmStages:
			a.weights[row] = strictWeight
		case a.excess(row, a.ratios[row]) > 0:
			a.weights[row] = min(a.weights[row]*weightRise, strictWeight)
		default:
			a.weights[row] = max(a.weights[row]*weightFall, leastWeight)
		}
	}
	if stage >= warmStages {
		return 0
	}
	return hottest * math.Pow(coldest/hottest, float64(stage)/warmStages)
}

// attempt tries a move at random, and keeps it by Metropolis's rule.
func (a *annealing) attempt(temperature float64) (kept bool) {
	cost := a.pick()
	if len(a.links) == 0 {
		a.work += workPerTrial
		return false
	}
	a.try(a.links)
	penalty, failing := 0.0, 0
	for _, row := range a.rowsHit {
		before, after := a.excess(int(row), a.ratios[row]), a.excess(int(row), a.ratios[row]+a.rowChange[row])
		penalty += a.weights[row] * (after - before)
		failing += cmp.Compare(after, 0) - cmp.Compare(before, 0)
	}
	if cost+penalty >= temperature*a.rng.ExpFloat64() {
		for k, link := range a.links {
			a.sizes[link] = a.before[k]
		}
		return false
	}
	a.commit()
	a.cost, a.failing = a.cost+cost, a.failing+failing
	return true
}

// pick moves some links up or down by a step, and returns what that adds to the cost.
func (a *annealing) pick() (cost float64) {
	s := a.Space
	first, steps := s.Used[a.rng.IntN(len(s.Used))], 2*a.rng.IntN(2)-1
	candidates, level := []int{first}, a.sizes[first]
	if on := a.onLink[first]; len(on) > 0 && a.rng.Float64() < setShare {
		segment := &a.segments[on[a.rng.IntN(len(on))]]
		candidates, level = segment.links, segment.reach
	}
	a.links, a.before = a.links[:0], a.before[:0]
	for _, link := range candidates {
		size := a.sizes[link]
		next := min(max(s.Links[link].Moved(size, steps), a.low[link]), a.high[link])
		if size == level && next != size {
			cost += a.linkCost(link, next) - a.linkCost(link, size)
			a.links, a.before, a.sizes[link] = append(a.links, link), append(a.before, size), next
		}
	}
	return cost
}

func (a *annealing) linkCost(link, size int) float64 {
	step := float64(a.Space.Links[link].Step)
	price := a.Space.Price(link) * step / a.unit
	cost := a.Space.LinkCost(link, size)/a.unit + max(leastPrice-price, 0)*float64(size)/step
	if size != a.From[link] {
		cost += a.Inertia * max(price, leastPrice)
	}
	return cost
}
