package sizing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/search/internal/space"
)

const (
	// The busiest link may need a little more than in the level plan, once the
	// others are tight too. It may pass that by one part in so many.
	overLevelDivisor = 4

	// If so many times the guessed margin does not do, the shape does not suit.
	farthestFromGuess = 4

	// needSamples is the number of levels between which rows' needs are interpolated.
	needSamples = 8

	// leastValue keeps the logarithm of a value of 0 finite.
	leastValue = 1e-300
)

// bestShape returns a good plan from few evaluations, given the cheapest level
// plan. It descends from each shape that suits the problem, side by side.
func (s *Sizer) bestShape(ctx context.Context, level Trial) (Trial, error) {
	shapes := []func(*Sizer, context.Context, Trial) (Trial, error){(*Sizer).byLoad}
	if s.space.Continuous {
		shapes = append(shapes, (*Sizer).byNeed)
	}
	if s.assuredTrials() < usualDescent && !s.affords(len(shapes)*usualDescent) {
		shapes = shapes[len(shapes)-1:] // evaluations are too dear for more than the likelier one
	}
	spent, _ := s.spent()
	parts, trials := s.split(len(shapes)), make([]Trial, len(shapes))
	err := parallel.Each(s.workers, len(shapes), func(i int) error {
		// The shapes share half the budget, and leave the rest for exchanges.
		part := parts[i].For(s.targets, (s.until-spent)/float64(2*len(shapes)))
		t, err := shapes[i](part, ctx, level)
		if err != nil {
			return err
		}
		if !s.Meets(t) {
			t = level
		}
		trials[i], err = part.Descend(ctx, t)
		return err
	})
	return slices.MinFunc(append(trials, level), func(a, b Trial) int { return cmp.Compare(a.Cost, b.Cost) }), err
}

// byLoad gives every link its load plus the same number of standard deviations,
// which is near the best when links block independently.
func (s *Sizer) byLoad(ctx context.Context, level Trial) (Trial, error) {
	widest, ceiling := 1.0, slices.Max(level.Sizes)
	for _, l := range s.space.Links {
		widest = max(widest, l.Deviation)
	}
	guess := math.Inf(1)
	for _, l := range s.space.Links {
		if l.Deviation > 0 {
			guess = min(guess, (float64(ceiling)-l.Mean)/l.Deviation*widest)
		}
	}
	plan := func(n int) space.Sizes {
		x := s.space.Level(0)
		for _, link := range s.space.Used {
			l := s.space.Links[link]
			x[link] = l.Fit(min(int(math.Ceil(l.Mean+float64(n)*l.Deviation/widest)), ceiling+ceiling/overLevelDivisor))
		}
		return x
	}
	n := int(min(max(guess, 0), float64(ceiling)))
	most := farthestFromGuess*n + spareTries
	return s.cheapestOn(ctx, family{plan: plan, guess: n, most: most, patience: most})
}

// byNeed finds the level at which each row meets its target, and gives each
// link the highest level among its rows. That is near the best when a route
// is limited by its smallest link.
func (s *Sizer) byNeed(ctx context.Context, level Trial) (Trial, error) {
	top := slices.Max(level.Sizes)
	var levels []int
	var plans []space.Sizes
	for k := 1; k <= needSamples; k++ {
		if n := top * k / (needSamples + 1); n > 0 && !slices.Contains(levels, n) {
			levels, plans = append(levels, n), append(plans, s.space.Level(n))
		}
	}
	trials, err := s.tryAll(ctx, plans)
	if err != nil {
		return Trial{}, err
	}
	levels, trials = append(levels, top), append(trials, level)
	needs := make([]int, len(s.targets))
	for row, target := range s.targets {
		k := len(levels) - 1
		for k > 0 && trials[k-1].Values[row] <= target {
			k--
		}
		if needs[row] = levels[k]; k > 0 {
			share := crossing(trials[k-1].Values[row], trials[k].Values[row], target)
			needs[row] = levels[k-1] + max(int(math.Ceil(share*float64(levels[k]-levels[k-1]))), 1)
		}
	}
	return s.repair(ctx, s.space.Covering(needs))
}

// crossing returns how far from a value above the target to one below it the
// target lies, from 0 to 1, if the values fall as a normal tail does.
func crossing(above, below, target float64) float64 {
	depth := func(v float64) float64 { return math.Sqrt(-math.Log(max(v, leastValue))) }
	if share := (depth(target) - depth(above)) / (depth(below) - depth(above)); share >= 0 && share <= 1 {
		return share
	}
	return 1
}
