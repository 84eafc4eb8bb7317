package web

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// However close or skewed the sizes are, a few each have a shade of their own, many
// have at least three, and a larger link is never paler.
func TestShadesTellSizesApart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		values := make([]int, 1+random.IntN(90))
		for i := range values {
			values[i] = 38 - int(random.ExpFloat64()*random.Float64()*4)%38
		}
		slices.Sort(values)
		m := measure{ranges: ranges(values)}
		var used []int
		for _, v := range values {
			used = append(used, m.shade(v))
		}
		want := len(slices.Compact(slices.Clone(values)))
		if want > shades {
			want = 3
		}
		if !slices.IsSorted(used) || len(slices.Compact(used)) < want {
			t.Fatalf("%v are drawn in the ranges %v", values, m.ranges)
		}
	}
}
