package loss

import (
	"slices"
	"testing"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

func TestUnknownAssignment(t *testing.T) {
	if _, err := newAssignment("most-used"); err == nil {
		t.Error("an unknown assignment was accepted")
	}
}

func TestShrink(t *testing.T) {
	for _, c := range []struct {
		order      order
		from, want []int
	}{
		{lowestFirst, []int{5, 1000, 0, 1003, 9000}, []int{5, 105, 0, 108, 208}},
		{highestFirst, []int{70, 30}, []int{70, 30}},
		{anyFirst, []int{5, 9000}, []int{5, 9000}},
		{anyFirst, []int{500, 0, 9000}, []int{100, 0, 100}},
	} {
		if got := c.order.shrink(c.from, 100); !slices.Equal(got, c.want) {
			t.Errorf("order %d shrinks %v to %v, want %v", c.order, c.from, got, c.want)
		}
	}
}

func TestReserve(t *testing.T) {
	rng := random.New(0, 0, 0)
	for range 1000 {
		n, order := 1+rng.IntN(192), pick(&rng, lowestFirst, highestFirst)
		open, want := []uint64{^uint64(0), ^uint64(0), ^uint64(0)}, n
		for range rng.IntN(3) {
			k := rng.IntN(n)
			w := order.fromEnd(k, n)
			open[w/64] &^= 1 << (w % 64)
			want = min(want, k)
		}
		if got := order.reserve(open, n); got != want {
			t.Fatalf("order %d: the reserve of %d wavelengths %x is %d, want %d", order, n, open, got, want)
		}
	}
}
