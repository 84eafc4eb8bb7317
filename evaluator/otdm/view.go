package otdm

// A view is a link as it is seen by the segments that can use its wavelengths up
// to some limit.
type view struct {
	limit  int
	joined bool // some of these segments have other links too

	// crowding is how much busier these wavelengths are than the link's average.
	// They are taken to be part of a link that is this much busier throughout.
	crowding float64

	idle   []float64 // the distribution of the idle ones among them
	kernel *kernel   // only if joined, and only while its segments are solved

	// wanted[f] is the load of the calls that find f wavelengths idle on all
	// other links of their segment.
	wanted []float64
}

// scale returns the whole and the fractional part of the number of busy slots
// once it is multiplied by the crowding.
func (v *view) scale(busy, units int) (at int, above float64) {
	scaled := v.crowding * float64(busy)
	if at = int(scaled); at >= units {
		return units, 0
	}
	return at, scaled - float64(at)
}

// narrow sets the view's distribution from that of the idle wavelengths on the
// whole link, which it overwrites.
func (v *view) narrow(idle []float64, counts counts) {
	all := len(idle) - 1
	idle = trim(idle, rounding)
	for among := all; among > v.limit; among-- {
		idle = counts.leaveOneOut(idle, idle, among)
	}
	v.idle = append(v.idle[:0], idle...)
	clear(v.wanted)
}

// accept sets accepted[b] to the load accepted while b wavelengths of the link
// are idle: that of the calls for which one of them is idle on their other links
// too (equations 13 and 14). It uses up wanted. The time is O(wavelengths²) at
// most, and far less on wide links, where most calls are soon met.
func (v *view) accept(accepted []float64, counts counts) {
	accepted[0] = 0
	unmet := v.wanted
	for b := 1; b < len(accepted); b++ {
		// The b-th suits a call that none before it did with the chance f/left.
		left := len(accepted) - b
		unmet = unmet[:min(left+1, len(unmet))]
		each, met := 1/float64(left), 0.0
		for f, count := range counts[:len(unmet)] {
			part := unmet[f] * (count * each)
			met += part
			unmet[f] -= part
		}
		accepted[b] = accepted[b-1] + met
		unmet = trim(unmet, rounding*accepted[b])
	}
}
