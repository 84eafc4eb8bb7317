package loss

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// An assignment is the rule by which a call is given a wavelength. It holds
// everything in the simulator that depends on that rule. The fast loop has a
// branch for each order, so a new order needs one too, or must clear fast.
type assignment struct {
	order order

	// pooled tells that a link is one pool of units, with no wavelength to choose.
	pooled bool

	// ladders tells that the traffic on a wavelength does not depend on those
	// above it, so that one run also describes the links with fewer wavelengths.
	ladders bool

	fast bool // the fast loop knows the rule
}

// An order says which of the open wavelengths a call takes.
type order uint8

const (
	anyFirst order = iota // each with equal chance
	lowestFirst
	highestFirst
)

func newAssignment(name topology.Assignment) (assignment, error) {
	switch name {
	case topology.FirstFit:
		return assignment{order: lowestFirst, ladders: true, fast: true}, nil
	case topology.LastFit:
		return assignment{order: highestFirst, fast: true}, nil
	case topology.Random:
		return assignment{order: anyFirst, fast: true}, nil
	case topology.Pooled:
		return assignment{pooled: true, fast: true}, nil
	}
	return assignment{}, fmt.Errorf("the simulator does not know the assignment %q", name)
}

// choose returns one wavelength of a set, or -1 if it is empty.
func (o order) choose(open []uint64, luck luck) int {
	switch o {
	case lowestFirst:
		for k, word := range open {
			if word != 0 {
				return k*64 + bits.TrailingZeros64(word)
			}
		}
	case highestFirst:
		for k, word := range slices.Backward(open) {
			if word != 0 {
				return k*64 + bits.Len64(word) - 1
			}
		}
	case anyFirst:
		total := 0
		for _, word := range open {
			total += bits.OnesCount64(word)
		}
		if total > 0 {
			return nthBit(open, luck.below(total))
		}
	}
	return -1
}

// nthBit returns the position of set bit number n, counting from 0.
func nthBit(set []uint64, n int) int {
	k := 0
	for ; n >= bits.OnesCount64(set[k]); k++ {
		n -= bits.OnesCount64(set[k])
	}
	// Halve the word's range six times, with masks in place of branches.
	word, at := set[k], 0
	for half := 32; half > 0; half /= 2 {
		below := bits.OnesCount64(word >> (at & 63) << ((64 - half) & 63))
		above := (below - 1 - n) >> 63
		n, at = n-below&above, at+half&above
	}
	return k*64 + at
}

// reserve returns how many of the first n wavelengths in a row are open, from the
// end that calls take last. It is for the orders that have such an end.
func (o order) reserve(open []uint64, n int) int {
	if o == highestFirst {
		for k, word := range open {
			if word != ^uint64(0) {
				return min(k*64+bits.TrailingZeros64(^word), n)
			}
		}
		return n
	}
	for k := (n - 1) >> 6; k >= 0; k-- {
		top := min(n-k*64, 64)
		if closed := ^open[k] << (64 - top); closed != 0 {
			return n - k*64 - top + bits.LeadingZeros64(closed)
		}
	}
	return n
}

// fromEnd returns the one of the first n wavelengths that is k from that end.
func (o order) fromEnd(k, n int) int {
	if o == highestFirst {
		return k
	}
	return n - 1 - k
}

// before cuts from a range those of the first n wavelengths that are within k of that end.
func (o order) before(r wavelengthRange, k, n int) wavelengthRange {
	if o == highestFirst {
		return wavelengthRange{max(r.from, int32(k)), r.to}
	}
	return wavelengthRange{r.from, min(r.to, int32(n-k))}
}

// beyond returns how many of the first n wavelengths lie between that end and the
// last that a route of this reach would take.
func (o order) beyond(reach, n int) int {
	if o == highestFirst {
		return 0
	}
	return n - reach
}

// shrink returns fewer wavelengths for the links, with the same blocking, given
// that calls can never close plenty wavelengths of one segment.
//
// The links' sizes cut the wavelengths into bands. Calls that take wavelengths
// in order never get through a band of plenty, so its further width is idle.
// A random choice does depend on the widths, unless no call can be blocked.
func (o order) shrink(wavelengths []int, plenty int) []int {
	edges := slices.Compact(slices.Sorted(slices.Values(append([]int{0}, wavelengths...))))
	if len(edges) == 1 || o == anyFirst && edges[1] < plenty {
		return wavelengths
	}
	moved := make([]int, len(edges))
	for i := 1; i < len(edges); i++ {
		if moved[i] = plenty; o != anyFirst {
			moved[i] = moved[i-1] + min(edges[i]-edges[i-1], plenty)
		}
	}
	shrunk := make([]int, len(wavelengths))
	for link, w := range wavelengths {
		i, _ := slices.BinarySearch(edges, w)
		shrunk[link] = moved[i]
	}
	return shrunk
}

// luck is the random bits that come with a request, for choosing its wavelengths.
// Since they belong to the request, it has the same outcome whichever loop
// handles it, and a loop may give up half way and leave it to another.
type luck uint64

// luckMultiplier passes the spectral test for 64 bits (Steele and Vigna, 2022).
const luckMultiplier = 0xd1342543de82ef95

// next returns the bits for a further choice.
func (l luck) next() luck { return l * luckMultiplier }

// below returns a number in [0, n).
func (l luck) below(n int) int { return int(uint64(l) >> 32 * uint64(n) >> 32) }
