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
	fallback *corrected  // for a simulator that gives no ladders
	previous space.Sizes // the plan of the round before
}

const (
	// A ladder errs on the safe side for a smaller plan, and is near the truth for
	// one that differs by less than this share of the cost.
	nearbyShare = 0.015

	// At a rare target, a smaller change than this is not worth a new run.
	restartShare = 0.004

	ladderDoubt = 0.2 // a ladder is measured, so it errs least of the methods

	// flattestLadder bounds the wavelengths added for a ladder that barely falls.
	flattestLadder = 0.05
)

// pace is for few and long pilots, since one shows the whole way. Its saving is
// counted, not estimated, and so commands more time.
func (*ladders) pace() pace { return pace{growth: 3, travel: 0.008, price: 0.0022, fullSteps: 200} }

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
	p.sizes = e.Covering(needs(e, func(rungs []evaluator.Estimate, target float64) int {
		if value := e.plannedFor(rungs[0], target, s); value > target {
			return -rungsToClimb(rungs, value/target)
		}
		return rungsToSpare(rungs, func(rung evaluator.Estimate) bool { return e.allowed(rung, s) <= target })
	}))
	if s.onlyAdds() {
		p.sizes = e.AtLeast(e.sizes, p.sizes)
	}
	// A link that the pilot before found too small stays as it was raised. Of two
	// looks at one doubt, the more hopeful is the likelier to fail the check.
	for link, size := range m.previous {
		if s.phase == deciding && size < e.sizes[link] && !e.Uniform {
			p.sizes[link] = max(p.sizes[link], e.sizes[link])
		}
	}
	m.previous = e.sizes
	// At a rare target a run learns where to split as it goes, which a restart would lose.
	if p.shown = e.within(p.sizes, nearbyShare); e.within(p.sizes, restartShare) && s.phase == exploring && e.Rare {
		p.sizes = e.sizes
	}
	for row, r := range e.Rows {
		rungs, _ := e.ladder(row)
		lost := e.sizes.Smallest(r.Links) - p.sizes.Smallest(r.Links)
		p.ratios[row] = math.Exp(min(max(float64(lost)*steepness(rungs), -steepestStep), steepestStep))
	}
	return p, nil
}

// needs returns each row's wavelengths less those that it can spare, which may be
// a negative number.
func needs(e *evidence, spare func(rungs []evaluator.Estimate, target float64) int) []int {
	needs := make([]int, len(e.Rows))
	for row, r := range e.Rows {
		rungs, wavelengths := e.ladder(row)
		needs[row] = wavelengths - spare(rungs, r.Target)
		// More than the smallest limit on its route would be of no use to it.
		for _, link := range r.Links {
			needs[row] = min(needs[row], e.Links[link].Most)
		}
	}
	return needs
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

// within reports whether plan x adds, and takes away, at most a share of the present cost.
func (e *evidence) within(x space.Sizes, share float64) bool {
	var raised, lowered float64
	for link, size := range x {
		change := e.LinkCost(link, size) - e.LinkCost(link, e.sizes[link])
		raised, lowered = raised+max(change, 0), lowered+max(-change, 0)
	}
	return max(raised, lowered) <= share*e.Cost(e.sizes)
}

// bounds returns the rows' needs with the full margin for noise, and the plan that
// would do if the estimates were a little too high. The best plan lies between.
func bounds(e *evidence) (cautious []int, hopeful space.Sizes) {
	needsAt := func(value func(evaluator.Estimate) float64, beyondLadder int) []int {
		return needs(e, func(rungs []evaluator.Estimate, target float64) int {
			if top := value(rungs[0]); top > target {
				return -int(math.Ceil(math.Log(top/target) / steepness(rungs)))
			}
			spare := rungsToSpare(rungs, func(rung evaluator.Estimate) bool { return value(rung) <= target })
			if spare == len(rungs)-1 {
				spare += beyondLadder
			}
			return spare
		})
	}
	halfwayDown := func(rung evaluator.Estimate) float64 { return (rung.Value + rung.Low) / 2 }
	return needsAt(e.cautious, 0), e.Covering(needsAt(halfwayDown, 1))
}

// saving is the gap between the bounds. If there is none, a longer pilot has
// nothing to offer.
func (m *ladders) saving(e *evidence) float64 {
	if !m.usable(e) {
		return e.marginCost()
	}
	cautious, hopeful := bounds(e)
	cost := e.Cost(e.Covering(cautious))
	return max(cost-e.Cost(hopeful), 0) / max(cost, math.SmallestNonzeroFloat32)
}

// attention goes to the states that keep the bounds apart, and to those that
// decide a link's size by the ladders of an outdated plan.
func (m *ladders) attention(e *evidence) []float64 {
	if !m.usable(e) {
		return e.nearTargets()
	}
	cautious, hopeful := bounds(e)
	shares, outdated := make([]float64, len(e.States)), make([]bool, len(e.States))
	for state, p := range e.pilots {
		outdated[state] = !e.within(p.sizes, nearbyShare)
	}
	for row, r := range e.Rows {
		if least := hopeful.Smallest(r.Links); cautious[row] > least || cautious[row] == least && outdated[r.State] {
			shares[r.State] = 1
		}
	}
	return shares
}
