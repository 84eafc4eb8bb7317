package colouring

import (
	"math"
	"slices"
)

const (
	optionsTried = 3 // for a path that finds no free wavelength

	// A longer option counts as this much harm for each wavelength more that it
	// holds. Without that, long routes would fill every gap and leave none to close.
	harmPerLength = 3
)

// measureOptions gives each option its length.
func (b *board) measureOptions() {
	for d, options := range b.options {
		if len(options) > 1 {
			b.choosing = append(b.choosing, d)
		}
		for k, o := range options {
			for _, path := range b.paths[o.first:o.end] {
				for _, l := range path.Links {
					f := &b.fibres[l]
					options[k].length += float64(f.price) / fullPrice * float64(path.Units) / float64(f.Slots)
				}
			}
		}
	}
}

// floor returns a cost that no colouring is below.
func (b *board) floor() int64 {
	var byLinks int64
	for l := range b.fibres {
		byLinks += b.fibres[l].cost(b.fibres[l].floor)
	}
	byDemands := 0.0
	for _, options := range b.options {
		shortest := math.Inf(1)
		for _, o := range options {
			shortest = min(shortest, o.length)
		}
		byDemands += shortest
	}
	return max(byLinks, int64(byDemands*fullPrice))
}

// reroute looks for an option on which the demand of a path without a wavelength
// would do less harm. If it finds one, that option's paths become homeless instead.
func (d *descent) reroute(p int, harm int32) bool {
	options := d.options[d.demand[p]]
	if len(options) == 1 {
		return false
	}
	present := options[slices.IndexFunc(options, func(o option) bool { return p < o.end })]
	best, least := present, float64(harm)
	for range optionsTried {
		o := options[d.rng.IntN(len(options))]
		total := harmPerLength * (o.length - present.length)
		for q := o.first; o != present && q < o.end && total < least; q++ {
			_, harm := d.leastHarmful(q)
			total += float64(harm)
		}
		if o != present && total < least {
			best, least = o, total
		}
	}
	if best != present {
		d.exchange(present, best)
	}
	return best != present
}

// exchange takes one option's paths off the board, and makes another's homeless.
func (d *descent) exchange(from, to option) {
	for p := from.first; p < from.end; p++ {
		d.evict(p)
	}
	d.homeless = slices.DeleteFunc(d.homeless, func(p int) bool { return p >= from.first && p < from.end })
	for p := to.first; p < to.end; p++ {
		d.evict(p)
	}
}

// divert gives a demand another option on the lowest free wavelengths, for a total
// cost of at most limit. Unlike lower, it can open links that nothing uses yet.
func (d *descent) divert(limit int64) {
	options := d.options[d.choosing[d.rng.IntN(len(d.choosing))]]
	present := options[slices.IndexFunc(options, func(o option) bool { return d.wavelength[o.first] > 0 })]
	d.exchange(present, options[d.rng.IntN(len(options))])
	for _, p := range d.homeless {
		wavelength := 1
		for !d.fits(p, wavelength) {
			wavelength++
		}
		d.put(p, wavelength)
		d.effort += wavelength * len(d.paths[p].Links)
	}
	d.homeless = d.homeless[:0]
	d.conclude(limit)
}
