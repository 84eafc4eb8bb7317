// Package fixedpoint solves x = F(x) for the vectors of probabilities and
// loads that couple the parts of a model.
//
// It works on ratios, so a component of 1e-15 is solved as accurately as one of
// 0.5 and never turns negative. Steps are accelerated by Anderson mixing, and
// damped more and more if they stop making progress.
package fixedpoint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
)

// ErrNotFinite means that a [Map] produced NaN or an infinity.
var ErrNotFinite = errors.New("the model's equations gave a value that is not a finite number")

// A Map writes F(x) to every entry of next. It must not change x or keep either
// slice. Components are never negative.
type Map func(x, next []float64)

// mostKept is the longest x whose scratch space, about 4 MB, outlasts a solution.
// Beyond it allocating takes little of the time, and many idle solvers would add up.
const mostKept = 1 << 15

// A Solver holds settings and scratch space, and remembers nothing else from
// one solution to the next. The zero value is ready for use. It allocates only
// when x is longer than ever before or very long, and is not safe for concurrent use.
type Solver struct {
	Tolerance     float64 // largest relative change of any component; 0 means 1e-9
	MaxIterations int     // most calls of the map; 0 means 1000
	Floor         float64 // components below this count as equal; 0 means 1e-40
	Ceiling       float64 // no step goes above this, such as 1 for probabilities; 0 means no limit

	next  []float64
	mixer mixer
}

// Affordable returns the iterations to allow a map of this much work, in
// nanoseconds: most, unless that would take over ten seconds. An iteration that
// is going to converge seldom needs more than the fewest that it returns.
func Affordable(most int, work float64) int {
	const budget, fewest = 1e10, 50
	return int(min(float64(most), max(budget/work, fewest)))
}

// Status tells how an iteration ended.
type Status struct {
	Converged  bool    // false if the iterations ran out
	Iterations int     // calls of the map
	Change     float64 // largest relative change of a component in the last call
}

// Warning returns the sentence with which the named model reports an iteration
// that ran out, or "" if it converged.
func (s Status) Warning(model string) string {
	if s.Converged {
		return ""
	}
	return fmt.Sprintf("%s did not converge: after %d iterations its values still changed by %.2g%%; check them by simulation",
		model, s.Iterations, 100*s.Change)
}

// Solve iterates f from the guess in x, which may hold zeros, and leaves the
// output of the last call of f there. Whatever else that call computed therefore
// belongs to the solution. After an error, from ctx or [ErrNotFinite], x is
// still a valid guess.
//
// Besides the map, an iteration costs about 30 ns for each component.
func (s *Solver) Solve(ctx context.Context, x []float64, f Map) (Status, error) {
	tolerance, floor := cmp.Or(s.Tolerance, 1e-9), cmp.Or(s.Floor, 1e-40)
	limit, ceiling := cmp.Or(s.MaxIterations, 1000), cmp.Or(s.Ceiling, math.MaxFloat64)
	s.next = resize(s.next, len(x))
	s.mixer.reset(len(x))
	if len(x) > mostKept {
		defer func() { s.next, s.mixer = nil, mixer{} }()
	}
	var status Status
	for {
		if err := ctx.Err(); err != nil {
			return status, err
		}
		f(x, s.next)
		status.Iterations++
		change, finite := s.mixer.measure(x, s.next, floor)
		if !finite {
			return status, ErrNotFinite
		}
		status.Change, status.Converged = change, change <= tolerance
		if status.Converged || status.Iterations >= limit {
			copy(x, s.next)
			return status, nil
		}
		s.mixer.advance(x, s.next, floor, ceiling)
	}
}

// resize returns n values of any content, in v's storage if they fit.
func resize(v []float64, n int) []float64 {
	if n > cap(v) {
		return make([]float64, n, max(n, 2*cap(v)))
	}
	return v[:n]
}
