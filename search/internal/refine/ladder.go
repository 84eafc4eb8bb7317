package refine

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
)

// ladders is the method for plain first-fit, under which a wavelength's traffic
// hardly depends on the wavelengths above it. One pilot therefore shows each
// row's ladder: its blocking if it had one wavelength fewer, two fewer and so on.
// That gives the fewest that the row could do with, and each link needs the most
// that any of its rows does.
type ladders struct {
	fallback *corrected // for a simulator that gives no ladders
}

const (

	// A ladder errs on the safe side for a smaller plan, and is near the truth for
	// one that differs by less than this share of the cost.
	nearbyShare = 0.01

	ladderDoubt = 0.2

	// flattestLadder bounds the wavelengths added for a ladder that barely falls.
	flattestLadder = 0.05
)

const ladderGrowth, ladderPrice = 3, 0.002

func (*ladders) pace() pace { return pace{growth: ladderGrowth, price: ladderPrice} }

func (m *ladders) usable(e *evidence) bool {
	return !slices.ContainsFunc(e.pilots, func(p pilot) bool { return len(p.result.Sample.Ladders) != len(p.result.Values) })
}

// ladder returns a row's latest ladder, and the wavelengths that it then had.
func (e *evidence) ladder(row int) (rungs []evaluator.Estimate, wavelengths int) {
	r := e.Rows[row]
	p := &e.pilots[r.State]
	return p.result.Sample.Ladders[row-e.States[r.State].First], p.sizes.Smallest(r.Links)
}

func (m *ladders) propose(ctx context.Context, e *evidence, s stance) (proposal, error) {
	if !m.usable(e) {
		return m.fallback.propose(ctx, e, s)
	}
	p := proposal{doubt: ladderDoubt, ratios: make([]float64, len(e.Rows))}
	p.sizes = m.covering(e, func(rungs []evaluator.Estimate, target float64) int {
		if value := e.plannedFor(rungs[0], target, s); value > target {
			return -rungsToClimb(rungs, value/target)
		}
		return rungsToSpare(rungs, func(rung evaluator.Estimate) bool { return e.cautious(rung) <= target })
	})
	if s.onlyAdds() {
		p.sizes = e.AtLeast(e.sizes, p.sizes)
	}
	moved := 0.0
	for link, size := range p.sizes {
		moved += math.Abs(e.LinkCost(link, size) - e.LinkCost(link, e.sizes[link]))
	}
	p.shown = moved <= nearbyShare*e.Cost(e.sizes)
	for row, r := range e.Rows {
		rungs, _ := e.ladder(row)
		lost := e.sizes.Smallest(r.Links) - p.sizes.Smallest(r.Links)
		p.ratios[row] = math.Exp(min(max(float64(lost)*steepness(rungs), -steepestStep), steepestStep))
	}
	return p, nil
}

// covering returns the plan in which each row has its wavelengths less those
// that it can spare, which may be a negative number.
func (*ladders) covering(e *evidence, spare func(rungs []evaluator.Estimate, target float64) int) space.Sizes {
	needs := make([]int, len(e.Rows))
	for row, r := range e.Rows {
		rungs, wavelengths := e.ladder(row)
		needs[row] = wavelengths - spare(rungs, r.Target)
		// More than the smallest limit on its route would be of no use to it.
		for _, link := range r.Links {
			needs[row] = min(needs[row], e.Links[link].Most)
		}
	}
	return e.Covering(needs)
}

// rungsToSpare returns how far down a ladder every rung is safe.
func rungsToSpare(rungs []evaluator.Estimate, safe func(evaluator.Estimate) bool) (spare int) {
	for spare+1 < len(rungs) && safe(rungs[spare]) && safe(rungs[spare+1]) {
		spare++
	}
	return spare
}

// rungsToClimb returns how many wavelengths a row must gain to cut its blocking by
// a factor. A ladder steepens on the way up, so this errs on the high side.
func rungsToClimb(rungs []evaluator.Estimate, factor float64) int {
	return int(min(math.Ceil(math.Log(factor)/steepness(rungs)), float64(2*len(rungs))))
}

// steepness returns the logarithm of the step between the top two rungs, or 1 if
// they were not both seen.
func steepness(rungs []evaluator.Estimate) float64 {
	if len(rungs) < 2 || rungs[0].Value == 0 {
		return 1
	}
	return max(math.Log(rungs[1].Value/rungs[0].Value), flattestLadder)
}

// saving compares the cautious plan with the one that the estimates themselves
// would allow. If they are the same, a longer pilot has nothing to offer.
func (m *ladders) saving(e *evidence) float64 {
	if !m.usable(e) {
		return e.marginCost()
	}
	cost := func(value func(evaluator.Estimate) float64) float64 {
		return e.Cost(m.covering(e, func(rungs []evaluator.Estimate, target float64) int {
			if top := value(rungs[0]); top > target {
				return -int(math.Ceil(math.Log(top/target) / steepness(rungs)))
			}
			return rungsToSpare(rungs, func(rung evaluator.Estimate) bool { return value(rung) <= target })
		}))
	}
	cautious := cost(e.cautious)
	hopeful := cost(func(rung evaluator.Estimate) float64 { return (rung.Value + rung.Low) / 2 })
	return (cautious - hopeful) / max(cautious, math.SmallestNonzeroFloat32)
}
