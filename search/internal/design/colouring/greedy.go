package colouring

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// construct leaves on the board the best of several first-fit colourings. Paths
// go first whose links are many, dear or lightly used, since a high wavelength
// wastes most there. The colourings differ in how much light use counts, and
// one starts with the busiest links instead, which is best for keeping to Max.
func (b *board) construct(ctx context.Context) error {
	var best []int
	least := int64(math.MaxInt64)
	for _, exponent := range []float64{-2, 2, 4, 8, 16} {
		order := b.byUrgency(exponent)
		if err := b.firstFit(ctx, order); err != nil {
			return err
		}
		if cost := b.cost(); cost < least {
			best, least = order, cost
		}
	}
	return b.firstFit(ctx, best)
}

func (b *board) byUrgency(exponent float64) []int {
	weight := make([]float64, len(b.fibres))
	for l, f := range b.fibres {
		weight[l] = float64(f.price) / math.Pow(float64(max(f.load, 1)), exponent)
	}
	order, urgency := make([]int, 0, len(b.paths)), make([]float64, len(b.paths))
	for p, path := range b.paths {
		if p >= b.options[b.demand[p]][0].end {
			continue
		}
		order = append(order, p)
		for _, l := range path.Links {
			urgency[p] += weight[l] * float64(path.Units)
		}
	}
	slices.SortFunc(order, func(p, q int) int { return cmp.Or(cmp.Compare(urgency[q], urgency[p]), p-q) })
	return order
}

// firstFit gives each path in turn the lowest wavelength with room.
func (b *board) firstFit(ctx context.Context, order []int) error {
	for p := range b.paths {
		b.lift(p)
	}
	full := make([]int, len(b.fibres)) // wavelengths up to this one have no room
	var last Path
	wavelength := 1
	for _, p := range order {
		path := b.paths[p]
		if path.Units != last.Units || !slices.Equal(path.Links, last.Links) {
			wavelength, last = 1, path // a path like the last goes on from where that stopped
		}
		for _, l := range path.Links {
			for !b.fibres[l].hasRoom(full[l]+1, 1) {
				full[l]++
			}
			wavelength = max(wavelength, full[l]+1)
		}
		for !b.fits(p, wavelength) {
			wavelength++
		}
		if b.cells+wavelength*len(path.Links) > maxCells {
			return ErrTooLarge
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		b.put(p, wavelength)
	}
	return nil
}
