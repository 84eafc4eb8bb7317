package otdm

import (
	"gonum.org/v1/gonum/floats"

	"github.com/wavedim/wavedim/evaluator/internal/overlap"
)

// Blocking comes from the states with few idle wavelengths or slots, so their
// chances are kept down to unlikely, far below the lowest target. States with many
// only add to sums near 1, so they are dropped once they are lost in rounding.
// The first alwaysKept counts stay, since in overload they are all that is accepted.
const (
	unlikely   = 1e-50
	rounding   = 1e-17
	alwaysKept = 8
)

// trim drops the last values of a distribution while they are at most least.
func trim(chances []float64, least float64) []float64 {
	n := len(chances)
	for n > alwaysKept && chances[n-1] <= least {
		n--
	}
	return chances[:n]
}

// counts lists 0, 1, 2 and so on, which spares the inner loops a conversion.
type counts []float64

func (c *counts) reach(n int) {
	for len(*c) <= n {
		*c = append(*c, float64(len(*c)))
	}
}

// leaveOneOut takes the distribution of the idle wavelengths among some, and
// returns that among all but a random one of them. It is written to storage,
// which may be idle itself.
func (c counts) leaveOneOut(idle, storage []float64, among int) []float64 {
	last, all, each := len(idle)-1, c[among], 1/c[among]
	own, next := idle[0], storage[:last]
	free := c[1:][:len(next)]
	for g, above := range idle[1:][:len(next)] {
		next[g] = (own*(all+1-free[g]) + above*free[g]) * each
		own = above
	}
	if last < among {
		next = append(next, own*c[among-last]*each)
	}
	return trim(next, rounding)
}

// A kernel holds in row f the distribution of the idle wavelengths of a view among
// f given ones. Kernels are most of the model's memory, so views share them in turn.
type kernel struct {
	rows  [][]float64
	cells []float64
}

// kernelCells returns the most numbers that a kernel holds.
func kernelCells(limit int) float64 { return float64(limit+1) * float64(limit+2) / 2 }

// fill finds each row from the next, which gives the hypergeometric law in
// O(wavelengths²).
func (k *kernel) fill(v *view, counts counts) {
	k.rows, k.cells = overlap.Resize(k.rows, v.limit+1), overlap.Resize(k.cells, int(kernelCells(v.limit)))
	k.rows[v.limit] = v.idle
	storage := k.cells
	for f := v.limit; f > 0; f-- {
		k.rows[f-1] = counts.leaveOneOut(k.rows[f], storage, f)
		storage = storage[len(k.rows[f-1]):]
	}
}

// intersect takes the distribution of the wavelengths idle on some links, and
// writes that of the ones also idle on this one. This replaces the alternating
// sums of equations 8 and 13. The time is O(wavelengths²).
func (k *kernel) intersect(idle, next []float64) {
	clear(next)
	for f, chance := range idle {
		if row := k.rows[f]; chance > unlikely {
			floats.AddScaled(next[:len(row)], chance, row)
		}
	}
}

// blocking returns the chance that none of the wavelengths that are idle on some
// other links is idle on this one.
func (k *kernel) blocking(idle []float64) (blocked float64) {
	for f, chance := range idle {
		blocked += chance * k.rows[f][0]
	}
	return blocked
}
