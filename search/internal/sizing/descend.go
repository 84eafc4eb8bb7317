package sizing

import (
	"cmp"
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/space"
)

// On any budget a descent gets usualDescent evaluations, since it is what saves
// the most. If they would take more than descentWork, it gets fewer.
const (
	usualDescent, leastDescent = 40, 8
	descentWork                = 3e9
)

func (s *Sizer) assuredTrials() int {
	_, each := s.spent()
	return int(min(max(descentWork/each, leastDescent), usualDescent))
}

// Descend lowers all links at once, and takes back the moves that failing
// rows point to. Each link's stride doubles until it first fails and halves
// from then on, so the evaluations grow with the logarithm of the distance and
// hardly at all with the number of links.
func (s *Sizer) Descend(ctx context.Context, best Trial) (Trial, error) {
	strides, failed := make([]int, len(s.space.Links)), make([]bool, len(s.space.Links))
	for _, link := range s.space.Used {
		strides[link] = 1
	}
	x := s.lowered(best.Sizes, strides)
	for tries := 0; !slices.Equal(x, best.Sizes) && (tries < s.assuredTrials() || s.affords(1)); tries++ {
		t, err := s.Try(ctx, x)
		if err != nil {
			return Trial{}, err
		}
		if s.Meets(t) {
			for link := range x {
				if x[link] < best.Sizes[link] && !failed[link] {
					strides[link] *= 2
				}
			}
			best = t
		} else {
			for _, link := range s.blame(best, t) {
				x[link], failed[link] = best.Sizes[link], true
				strides[link] /= 2
			}
		}
		if slices.Equal(x, best.Sizes) {
			x = s.lowered(x, strides)
		}
	}
	return best, nil
}

// lowered returns x with each link down by its stride, in steps.
func (s *Sizer) lowered(x space.Sizes, strides []int) space.Sizes {
	x = slices.Clone(x)
	for link, stride := range strides {
		x[link] = s.space.Links[link].Moved(x[link], -stride)
	}
	return x
}

// blame returns at least one of the links lowered on the way from a plan that
// meets the targets to one that fails.
func (s *Sizer) blame(from, to Trial) []int {
	unchanged := func(link int) bool { return to.Sizes[link] == from.Sizes[link] }
	var blamed []int
	for _, row := range s.Failing(to.Values) {
		if links := slices.DeleteFunc(slices.Clone(s.space.Rows[row].Links), unchanged); len(links) > 0 {
			blamed = append(blamed, s.space.Suspects(to.Sizes, row, links)...)
		}
	}
	if len(blamed) > 0 {
		slices.Sort(blamed)
		return slices.Compact(blamed)
	}
	// The harm was indirect: blame the half of the links under most pressure.
	pressure := make([]float64, len(s.space.Links))
	for row, v := range to.Values {
		for _, link := range s.space.Rows[row].Links {
			pressure[link] = max(pressure[link], v/s.targets[row])
		}
	}
	blamed = slices.DeleteFunc(slices.Clone(s.space.Used), unchanged)
	slices.SortStableFunc(blamed, func(a, b int) int { return cmp.Compare(pressure[b], pressure[a]) })
	return blamed[:(len(blamed)+1)/2]
}
