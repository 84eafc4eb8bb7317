package sizing

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

const (
	// secantTries is how many secant steps come before plain bisection.
	secantTries = 6

	// With one point there is no secant. A factor of e in blocking then is taken
	// to be worth this share of a standard deviation, which errs on the short side.
	firstStepDivisor = 6

	// spareTries lets the search of a family go this far past a multiple of its
	// guess, which matters when the guess is near 0.
	spareTries = 8
)

// A family is a series of plans that grow with a whole number.
type family struct {
	plan        func(n int) space.Sizes
	guess, most int

	// patience is the number beyond which a row that still fails, and has a
	// link at its limit, is taken to be held back by that limit.
	patience int
}

// CheapestLevel searches the plans that give all links the same size.
func (s *Sizer) CheapestLevel(ctx context.Context) (Trial, error) {
	guess, limit := 1.0, 0
	z := math.Sqrt(2 * max(-math.Log(slices.Min(s.targets)), 1)) // a normal tail that small
	for _, link := range s.space.Used {
		l := s.space.Links[link]
		guess = max(guess, l.Mean+z*l.Deviation)
		if l.Limited {
			limit = max(limit, l.Most)
		}
	}
	n := int(min(math.Ceil(guess), topology.MaxCapacity))
	return s.cheapestOn(ctx, family{plan: s.space.Level, guess: n, most: topology.MaxCapacity, patience: 2*max(n, limit) + spareTries})
}

// cheapestOn returns the first plan on a family that meets the targets, or the
// last one tried if none does.
func (s *Sizer) cheapestOn(ctx context.Context, f family) (Trial, error) {
	var met, last Trial
	var tooLarge error
	b := bracket{low: -1, high: f.most + 1}
	for n := f.guess; b.high-b.low > 1; {
		if x := f.plan(n); !slices.Equal(x, last.Sizes) {
			t, err := s.Try(ctx, x)
			if err != nil && (ctx.Err() != nil || last.Sizes == nil || met.Sizes != nil) {
				return Trial{}, err
			}
			if err != nil {
				// The model took a smaller plan, so this one is past its limits.
				tooLarge, b.high, b.closed = err, n, true
				n = (b.low + b.high) / 2
				continue
			}
			last = t
		}
		if s.Meets(last) {
			met, b.high, b.closed = last, n, true
		} else if b.low = n; !b.closed && n >= f.patience && s.heldBack(last) {
			break
		}
		n = b.next(point{float64(n), math.Log(s.worst(last))})
	}
	if met.Sizes == nil {
		return last, tooLarge
	}
	return met, nil
}

// A bracket closes in on the first number of a family that meets the targets.
type bracket struct {
	low, high int  // low fails; high does not, or is past the end
	closed    bool // high has been tried
	tries     int
	previous  point
}

// next returns the number to try after a point. The logarithm of the worst value
// is nearly straight along a family, so secant steps come first, then bisection.
func (b *bracket) next(here point) int {
	aim := b.previous.secant(here)
	if b.tries == 0 {
		aim = here.n + here.excess*math.Sqrt(here.n+1)/firstStepDivisor
	}
	b.tries, b.previous = b.tries+1, here
	n := 2*int(here.n) + 1
	if b.tries <= secantTries && aim > float64(b.low)-1 && aim < float64(b.high)+1 {
		n = min(int(math.Ceil(aim)), n)
	} else if b.closed {
		n = (b.low + b.high) / 2
		if b.low < 0 && b.tries > secantTries {
			// The secants came down slowly and nothing has failed, so the answer is near.
			n = max(n, b.high-1<<(b.tries-secantTries))
		}
	}
	return min(max(n, b.low+1), b.high-1)
}

// A point is a place on a family, with the logarithm of the worst ratio there.
type point struct{ n, excess float64 }

// secant returns where the straight line through two points meets the targets.
// It may be NaN or infinite.
func (p point) secant(q point) float64 { return q.n - q.excess*(q.n-p.n)/(q.excess-p.excess) }

// heldBack reports whether some failing row has a link at its limit.
func (s *Sizer) heldBack(t Trial) bool {
	return slices.ContainsFunc(s.Failing(t.Values), func(row int) bool { return len(s.space.AtLimit(t.Sizes, row)) > 0 })
}
