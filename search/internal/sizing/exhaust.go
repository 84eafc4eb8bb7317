package sizing

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/space"
)

// A network is small enough to exhaust within these bounds.
const (
	maxExhaustLinks = 12
	maxExhaustPlans = 50_000
	exhaustHeadroom = 6 // steps that a link may rise above the best plan

	// Finding each link's lowest size takes about so many evaluations of it.
	trialsPerLink = 4

	// Plans are tried in batches, large enough to keep all workers busy.
	exhaustBatch = 256
)

// exhaust tries, on a small network, every cheaper plan that could meet the
// targets, cheapest first.
func (s *Sizer) exhaust(ctx context.Context, best Trial) (Trial, error) {
	if len(s.space.Used) > maxExhaustLinks || !s.affords(trialsPerLink*len(s.space.Used)) {
		return best, nil
	}
	high := slices.Clone(best.Sizes)
	for _, link := range s.space.Used {
		high[link] = s.space.Links[link].Moved(high[link], exhaustHeadroom)
	}
	low, err := s.lowest(ctx, best.Sizes, high)
	if err != nil {
		return Trial{}, err
	}
	// Blocking is not monotone: less on one link can shield another. So look a
	// step below those bounds too, if that leaves few enough plans.
	plans, ok := s.between(s.lowered(low, slices.Repeat([]int{1}, len(low))), high, best.Cost)
	if !ok {
		plans, _ = s.between(low, high, best.Cost)
	}
	s.sortByCost(plans)
	for batch := range slices.Chunk(plans, exhaustBatch) {
		if t, err := s.bestOf(ctx, best, batch); err != nil || space.Cheaper(t.Cost, best.Cost) {
			return t, err
		}
	}
	return best, nil
}

// lowest returns the least size of each link that meets the targets while all
// other links are high.
func (s *Sizer) lowest(ctx context.Context, known, high space.Sizes) (space.Sizes, error) {
	low := slices.Clone(known)
	for _, link := range s.space.Used {
		x := slices.Clone(high)
		for x[link] = low[link]; low[link] > s.space.Links[link].Least && s.affords(1); low[link] = x[link] {
			x[link] = s.space.Links[link].Moved(x[link], -1)
			t, err := s.Try(ctx, x)
			if err != nil {
				return nil, err
			}
			if !s.Meets(t) {
				break
			}
		}
	}
	return low, nil
}

// between lists the plans from low to high that cost less than limit, unless
// they are too many.
func (s *Sizer) between(low, high space.Sizes, limit float64) (plans []space.Sizes, ok bool) {
	x := slices.Clone(low)
	var fill func(links []int) bool
	fill = func(links []int) bool {
		if len(links) == 0 {
			plans = append(plans, slices.Clone(x))
			return len(plans) <= maxExhaustPlans
		}
		link := links[0]
		for ; x[link] <= high[link] && space.Cheaper(s.space.Cost(x), limit); x[link] += s.space.Links[link].Step {
			if !fill(links[1:]) {
				return false
			}
		}
		x[link] = low[link]
		return true
	}
	if !fill(s.space.Used) || !s.affords(len(plans)) {
		return nil, false
	}
	return plans, true
}
