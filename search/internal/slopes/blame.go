// Package slopes finds a cheaper plan near a simulated one, without a model of
// the assignment.
//
// A call needs one wavelength that is free on every link of a segment, and the
// segment can use only wavelengths 1 to its reach, the least size of its links.
// The network depends on the sizes through the reaches alone. Cutting a reach by
// one does two things. The segment loses its top wavelength, and the calls that
// were on that wavelength crowd the lower ones of all its links.
//
// Snapshots in which a segment is nearly blocked show how much of its blocking is
// due to each (tally.go). Together they forecast every row under any plan nearby
// (forecast.go), and simulated annealing finds the cheapest plan that the
// forecast accepts (anneal.go). The forecast is rough. It only has to point the
// way, since the next pilot measures where the move has led.
package slopes

import "github.com/wavedim/wavedim/search/internal/space"

// Blame says what each segment of one state owes its blocking to.
type Blame struct {
	segments []segment
	hops     []hop
}

type segment struct {
	space.Segment
	firstHop int

	share float64 // of its row's blocking
	top   float64 // the part of that which losing its top wavelength accounts for

	// topSteepness is the logarithm of what losing its top wavelength does to its
	// blocking, or 0 if it was never seen blocked.
	topSteepness float64
}

// A hop is one link of one segment.
type hop struct {
	// crowding is the part of the segment's blocking that this link accounts for.
	// With the segment's top, these add up to 1.
	crowding float64

	// displaced is the mean number of the segment's calls that a lower reach would
	// push down on this link, less those that other calls would make up for by
	// moving up into the gap.
	displaced float64

	// spill is the chance that the wavelength above the reach is in use on this link
	// when the segment is nearly blocked. Under last-fit, calls that are pushed down
	// from higher up get to the segment no more often than that.
	spill float64
}

// NewBlame prepares to measure the segments of one state.
func NewBlame(segments []space.Segment) *Blame {
	b := &Blame{}
	for _, s := range segments {
		b.segments = append(b.segments, segment{Segment: s, firstHop: len(b.hops)})
		b.hops = append(b.hops, make([]hop, len(s.Links))...)
	}
	return b
}

// mostSteepness keeps a forecast for a nearly idle link within reason.
const mostSteepness = 6

// steepness returns the logarithm of what one wavelength on every link does to a
// segment's blocking. A short run cannot measure that, so it is taken from the
// loads of the links that are to blame, unless the top wavelength alone does more.
func (b *Blame) steepness(i int, loads []space.Load, target float64) float64 {
	segment := b.segments[i]
	sum, weight, gentlest := 0.0, 0.0, float64(mostSteepness)
	for k, link := range segment.Links {
		own, crowding := min(loads[link].Steepness(target), mostSteepness), b.hops[segment.firstHop+k].crowding
		sum, weight, gentlest = sum+crowding*own, weight+crowding, min(gentlest, own)
	}
	return min(max(sum+(1-weight)*gentlest, segment.topSteepness), mostSteepness)
}
