package colouring

import (
	"context"
	"math/rand/v2"
	"slices"
)

const (
	maxEffort = 120_000_000 // cells looked at; about a second
	swapSpan  = 4           // how far apart two swapped wavelengths may be

	// The mean rise in cost that a move may cause at first, in modules.
	lowerHeat, swapHeat, divertHeat = 2.0, 0.4, 1.0
)

// A descent improves a colouring by simulated annealing.
type descent struct {
	*board
	rng      *rand.Rand
	capacity []int // per link
	total    int64 // cost of capacity
	effort   int

	// The move in progress.
	homeless []int    // paths without a wavelength
	moved    []change // what the paths had before
	resized  []change // and the links
	evicted  []int32  // per path: times that it has lost its wavelength

	harm, victim []int32 // scratch, by wavelength
}

type change struct{ index, was int }

// improve returns the cheapest colouring that it comes across.
func improve(ctx context.Context, b *board, effort float64) ([]int, error) {
	d := &descent{
		board:    b,
		rng:      rand.New(rand.NewPCG(1, 1)),
		capacity: make([]int, len(b.fibres)),
		total:    b.cost(),
		evicted:  make([]int32, len(b.paths)),
	}
	for l := range b.fibres {
		f := &b.fibres[l]
		d.capacity[l] = f.Capacity(f.top())
	}
	size := min(len(b.seats), 1000)
	floor, budget := b.floor(), int(effort*float64(min(maxEffort, 500*size*size)))
	best, least := slices.Clone(b.wavelength), d.total
	for turn := 0; least > floor && d.effort < budget; turn++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.effort += 10
		link := d.rng.IntN(len(b.fibres))
		f := &b.fibres[link]
		if d.capacity[link] <= f.floor {
			continue
		}
		rise := float64(f.price) * float64(f.Step) * (1 - float64(d.effort)/float64(budget)) * d.rng.ExpFloat64()
		switch {
		case turn%2 == 0:
			d.lower(link, d.total+int64(lowerHeat*rise))
		case turn%4 == 1 && len(d.choosing) > 0:
			d.divert(d.total + int64(divertHeat*rise))
		default:
			d.swap(d.total + int64(swapHeat*rise))
		}
		if d.total < least {
			least = d.total
			copy(best, b.wavelength)
			d.effort += len(best) / 8
		}
	}
	return best, nil
}

// swap picks a path and a nearby wavelength, and exchanges the two wavelengths
// among all the paths that this entangles: a Kempe chain.
func (d *descent) swap(limit int64) {
	p := d.rng.IntN(len(d.paths))
	for d.wavelength[p] == 0 { // of an option that is not taken
		p = d.rng.IntN(len(d.paths))
	}
	other := d.wavelength[p] + (1+d.rng.IntN(swapSpan))*(2*d.rng.IntN(2)-1)
	if other < 1 {
		return
	}
	sum := d.wavelength[p] + other
	d.evict(p)
	for i := 0; i < len(d.moved); i++ { //nolint:intrange // the list grows
		to := sum - d.moved[i].was
		for _, l := range d.paths[d.moved[i].index].Links {
			for f := &d.fibres[l]; !f.hasRoom(to, f.Slots); {
				d.evict(d.occupant(f, to))
			}
		}
	}
	for _, m := range d.moved {
		d.put(m.index, sum-m.was)
	}
	d.homeless = d.homeless[:0]
	d.conclude(limit)
}

func (d *descent) evict(p int) {
	if d.evicted[p] == 0 {
		d.moved = append(d.moved, change{p, d.wavelength[p]})
	}
	d.evicted[p]++
	d.lift(p)
	d.homeless = append(d.homeless, p)
	d.effort += 12 * len(d.paths[p].Links)
}

func (d *descent) resize(link, capacity int) {
	f := &d.fibres[link]
	d.resized = append(d.resized, change{link, d.capacity[link]})
	d.total += f.cost(capacity) - f.cost(d.capacity[link])
	d.capacity[link] = capacity
}

// conclude fits the links to the paths that moved. It undoes the move if a path
// is left without a wavelength or the total cost is above limit.
func (d *descent) conclude(limit int64) {
	for _, m := range d.moved {
		d.evicted[m.index] = 0
		for _, l := range d.paths[m.index].Links {
			if f := &d.fibres[l]; f.top() > d.capacity[l] || f.top() <= d.capacity[l]-f.Step {
				d.resize(l, f.Capacity(f.top()))
			}
		}
	}
	if len(d.homeless) > 0 || d.total > limit {
		for _, m := range d.moved {
			d.lift(m.index)
		}
		for _, m := range d.moved {
			if m.was > 0 {
				d.put(m.index, m.was)
			}
		}
		for _, r := range slices.Backward(d.resized) {
			d.resize(r.index, r.was)
		}
	}
	d.homeless, d.moved, d.resized = d.homeless[:0], d.moved[:0], d.resized[:0]
}
