package refine

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

// Under first-fit a wavelength's traffic hardly depends on the wavelengths
// above it. One simulation therefore shows, in each demand's ladder, how few
// wavelengths that demand could do with, and each link needs the most that any
// of its demands does.

// laddered reports whether a simulation's ladders can size this space.
func (f *Refiner) laddered(r *evaluator.Result) bool { return f.Continuous && r.Sample.Ladders != nil }

// climb returns the plan that the ladders of a simulation of x call for.
func (f *Refiner) climb(x space.Sizes, ladders [][]evaluator.Estimate, ph phase) space.Sizes {
	needs := make([]int, len(f.Rows))
	for d, ladder := range ladders {
		needs[d] = x.Smallest(f.Rows[d].Links) - spareRungs(ladder, f.Rows[d].Target, ph)
		// More than the smallest limit on its route would be of no use to it.
		for _, link := range f.Rows[d].Links {
			needs[d] = min(needs[d], f.Links[link].Most)
		}
	}
	next := f.Covering(needs)
	if ph >= repairing {
		for link := range next {
			next[link] = max(next[link], x[link])
		}
	}
	return next
}

// spareRungs returns how many wavelengths a demand can lose, or minus how many
// it must gain.
func spareRungs(ladder []evaluator.Estimate, target float64, ph phase) int {
	if value := ph.planned(ladder[0], target); value > target {
		slope := 1.0
		if len(ladder) > 1 {
			slope = max(math.Log(ladder[1].Value/ladder[0].Value), 0.05)
		}
		// The slope steepens on the way up, so this errs on the high side.
		return -int(min(math.Ceil(math.Log(value/target)/slope), float64(2*len(ladder))))
	}
	unsafe := slices.IndexFunc(ladder, func(e evaluator.Estimate) bool { return verdict.Widen(e, caution).High > target })
	if unsafe < 0 {
		unsafe = len(ladder)
	}
	return max(unsafe-1, 0)
}

// decided reports whether a longer pilot could save nothing: the ladders call
// for x, and would with every estimate at the low end of its interval.
func (f *Refiner) decided(x space.Sizes, r *evaluator.Result) bool {
	if !f.laddered(r) {
		return false
	}
	hopeful := make([][]evaluator.Estimate, len(f.Rows))
	for d, ladder := range r.Sample.Ladders {
		if verdict.Widen(ladder[0], caution).High > f.Rows[d].Target {
			return false
		}
		for _, e := range ladder {
			e.Value, e.High = e.Low, e.Low
			hopeful[d] = append(hopeful[d], e)
		}
	}
	return slices.Equal(x, f.climb(x, hopeful, deciding))
}
