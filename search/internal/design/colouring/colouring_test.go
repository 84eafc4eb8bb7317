package colouring_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/search/internal/design/colouring"
)

// cost prices a colouring, or its first few paths. It is +Inf if a wavelength is
// overfull, and huge if a link passes its Max.
func cost(links []colouring.Link, paths []colouring.Path, wavelengths []int) (total float64) {
	used, top := map[[2]int]int{}, make([]int, len(links))
	for p, w := range wavelengths {
		for _, l := range paths[p].Links {
			if used[[2]int{l, w}] += paths[p].Units; w < 1 || used[[2]int{l, w}] > links[l].Slots {
				return math.Inf(1)
			}
			top[l] = max(top[l], w)
		}
	}
	for l, link := range links {
		capacity := link.Min
		for capacity < top[l] {
			capacity += link.Step
		}
		total += link.Price*float64(capacity) + 1e6*float64(max(capacity-link.Max, 0))
	}
	return total
}

// cheapest returns the least cost below bound of any way to finish a colouring.
func cheapest(links []colouring.Link, paths []colouring.Path, begun []int, bound float64) float64 {
	if c := cost(links, paths, begun); c >= bound || len(begun) == len(paths) {
		return min(c, bound)
	}
	for w := range paths {
		bound = cheapest(links, paths, append(begun, w+1), bound)
	}
	return bound
}

func randomInstance(rng *rand.Rand, numLinks, numPaths, hops int) ([]colouring.Link, []colouring.Path) {
	links, slots := make([]colouring.Link, numLinks), 1+rng.IntN(2)
	for l := range links {
		link := colouring.Link{Slots: slots + rng.IntN(slots), Min: rng.IntN(2), Step: 1 + rng.IntN(2), Price: float64(1 + rng.IntN(5))}
		link.Max = link.Min + link.Step*(numPaths/2+rng.IntN(numPaths))
		links[l] = link
	}
	paths := make([]colouring.Path, numPaths)
	for p := range paths {
		paths[p] = colouring.Path{Links: rng.Perm(numLinks)[:1+rng.IntN(hops)], Units: 1 + rng.IntN(slots)}
	}
	return links, paths
}

// solve colours paths that have no choice of route.
func solve(ctx context.Context, links []colouring.Link, paths []colouring.Path) ([]int, error) {
	choices, err := colouring.Solve(ctx, links, []colouring.Demand{{Options: [][]colouring.Path{paths}}}, 1)
	if err != nil {
		return nil, err
	}
	return choices[0].Wavelengths, nil
}

func TestRoutesMatchEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 30 {
		// The last of three demands has two paths in each of its two options.
		links, p := randomInstance(rng, 5, 8, 3)
		demands := []colouring.Demand{
			{Options: [][]colouring.Path{p[0:1], p[1:2]}}, {Options: [][]colouring.Path{p[2:3], p[3:4]}},
			{Options: [][]colouring.Path{p[4:6], p[6:8]}},
		}
		choices, err := colouring.Solve(t.Context(), links, demands, 1)
		if err != nil {
			t.Fatal(err)
		}
		var paths []colouring.Path
		var wavelengths []int
		for d, c := range choices {
			paths, wavelengths = append(paths, demands[d].Options[c.Option]...), append(wavelengths, c.Wavelengths...)
		}
		got := cost(links, paths, wavelengths)
		for bits := range 8 {
			paths = slices.Concat(demands[0].Options[bits&1], demands[1].Options[bits>>1&1], demands[2].Options[bits>>2])
			if want := cheapest(links, paths, nil, got); want < got || math.IsInf(got, 1) {
				t.Errorf("trial %d: cost %g, and %g is possible", trial, got, want)
			}
		}
	}
}

func TestMatchesEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 100 {
		links, paths := randomInstance(rng, 5, 7, 3)
		wavelengths, err := solve(t.Context(), links, paths)
		if err != nil {
			t.Fatal(err)
		}
		got := cost(links, paths, wavelengths)
		if want := cheapest(links, paths, nil, got); want < got {
			t.Errorf("trial %d: cost %g, and %g is possible", trial, got, want)
		}
	}
}

func TestValidAndRepeatable(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 8 {
		links, paths := randomInstance(rng, 10, 30, 4)
		first, err := solve(t.Context(), links, paths)
		if err != nil || math.IsInf(cost(links, paths, first), 1) {
			t.Fatalf("trial %d: error %v, or a wavelength is overfull in %v", trial, err, first)
		}
		if second, _ := solve(t.Context(), links, paths); !slices.Equal(first, second) {
			t.Errorf("trial %d: got %v, then %v", trial, first, second)
		}
	}
}

// BenchmarkLarge colours 20,000 paths of 15 hops on average, along 2,000 links
// in a ring.
func BenchmarkLarge(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 3))
	links := slices.Repeat([]colouring.Link{{Slots: 1, Step: 1, Max: 1e6, Price: 1}}, 2000)
	paths, hops := make([]colouring.Path, 20_000), 0
	for p := range paths {
		paths[p].Units = 1
		start := rng.IntN(len(links))
		for k := range 1 + rng.IntN(29) {
			paths[p].Links = append(paths[p].Links, (start+k)%len(links))
			hops++
		}
	}
	var wavelengths []int
	for b.Loop() {
		var err error
		if wavelengths, err = solve(b.Context(), links, paths); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(cost(links, paths, wavelengths)/float64(hops), "x-floor")
}
