// Package sizing finds the cheapest plan that a model accepts.
//
// It first finds the least level plan, in which all links are alike (level.go).
// From there it tries two shapes that are often near the best (shapes.go) and
// lowers all links at once for as long as the targets hold (descend.go). It then
// trades links against each other by their prices (exchange.go), and on a small
// network tries every cheaper plan nearby (exhaust.go).
//
// Blocking is not monotone in one link's size, so no plan is accepted until it
// has been evaluated. Work is counted, never timed, so the result is repeatable.
package sizing

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/search/internal/space"
)

// A Sizer searches a space with a model, within a budget.
type Sizer struct {
	*Model
	targets []float64 // by row
	until   float64   // the model's work at which improving stops

	// Found, if set, is told of each better plan that meets the targets, and of
	// the share of the budget that is spent.
	Found func(x space.Sizes, done float64)
}

// For returns a sizer for these targets, one for each row, that may spend this
// much work on improving a plan. Finding a first plan is never cut short.
func (m *Model) For(targets []float64, work float64) *Sizer {
	spent, _ := m.spent()
	return &Sizer{Model: m, targets: targets, until: spent + work}
}

// Size returns the cheapest plan that it finds to meet the targets, or else a
// plan at the limits that does not.
func (s *Sizer) Size(ctx context.Context) (Trial, error) {
	level, err := s.CheapestLevel(ctx)
	if err != nil || s.space.Uniform {
		return level, err
	}
	if !s.Meets(level) {
		return s.trimInfeasible(ctx, level)
	}
	s.report(level)
	best, err := s.bestShape(ctx, level)
	if err != nil {
		return Trial{}, err
	}
	s.report(best)
	if best, err = s.exchange(ctx, best); err != nil {
		return Trial{}, err
	}
	return s.exhaust(ctx, best)
}

// Adjust moves from x to a cheap plan nearby that meets the targets, if it can.
// Without trim it only adds capacity.
func (s *Sizer) Adjust(ctx context.Context, x space.Sizes, trim bool) (Trial, error) {
	if s.space.Uniform && trim {
		return s.CheapestLevel(ctx)
	}
	t, err := s.repair(ctx, x)
	if err != nil || !trim || !s.Meets(t) {
		return t, err
	}
	if t, err = s.Descend(ctx, t); err != nil {
		return t, err
	}
	return s.exchange(ctx, t)
}

// MaxRepairs bounds the rounds of a repair, whose steps grow as it goes.
const MaxRepairs = 16

// repair raises links until x meets the targets or nothing more can be done.
func (s *Sizer) repair(ctx context.Context, x space.Sizes) (Trial, error) {
	for round := 0; ; round++ {
		t, err := s.Try(ctx, x)
		if err != nil {
			return Trial{}, err
		}
		x = s.space.Raised(x, s.Failing(t.Values), round)
		if round == MaxRepairs || slices.Equal(x, t.Sizes) {
			return t, nil
		}
	}
}

// unnoticed is the factor by which trimming may worsen a row that fails anyway.
const unnoticed = 1.01

// trimInfeasible takes a plan that fails at the limits, and trims it as far as it
// can without making the failing rows noticeably worse.
func (s *Sizer) trimInfeasible(ctx context.Context, t Trial) (Trial, error) {
	lenient := &Sizer{Model: s.Model, targets: slices.Clone(s.targets), until: s.until}
	for _, row := range s.Failing(t.Values) {
		lenient.targets[row] = min(unnoticed*t.Values[row], math.MaxFloat64)
	}
	return lenient.Descend(ctx, t)
}

func (s *Sizer) report(best Trial) {
	if s.Found != nil {
		spent, _ := s.spent()
		s.Found(best.Sizes, min(spent/s.until, 1))
	}
}

// affords reports whether the budget covers n more evaluations.
func (s *Sizer) affords(n int) bool {
	total, each := s.spent()
	return total+float64(n)*each <= s.until
}

// worst returns the highest ratio of a row's value to its target.
func (s *Sizer) worst(t Trial) float64 {
	worst := 0.0
	for row, v := range t.Values {
		worst = max(worst, v/s.targets[row])
	}
	return worst
}

// Meets reports whether a trial meets every target.
func (s *Sizer) Meets(t Trial) bool { return s.holds(t.Values) }

func (s *Sizer) holds(values []float64) bool {
	for row, v := range values {
		if v > s.targets[row] {
			return false
		}
	}
	return true
}

// Failing returns the rows whose values are above their targets.
func (s *Sizer) Failing(values []float64) (rows []int) {
	for row, v := range values {
		if v > s.targets[row] {
			rows = append(rows, row)
		}
	}
	return rows
}
