package loss

import (
	"fmt"
	"math/bits"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

// An assignment is the rule by which a call is given a wavelength. It holds
// everything in the simulator that depends on that rule.
type assignment struct {
	// pooled tells that a link is one pool of units, with no wavelength to choose.
	pooled bool

	// choose returns one wavelength of a set that is not empty. It is nil if pooled.
	choose func(open []uint64, rng *random.Source) int

	// ladders tells that the traffic on a wavelength does not depend on those
	// above it, so that one run also describes the links with fewer wavelengths.
	ladders bool

	// lean tells that the fast loop knows the rule, and highest that it is last-fit.
	lean, highest bool
}

func newAssignment(name topology.Assignment) (assignment, error) {
	switch name {
	case topology.FirstFit:
		return assignment{choose: lowest, ladders: true, lean: true}, nil
	case topology.LastFit:
		return assignment{choose: highest, lean: true, highest: true}, nil
	case topology.Random:
		return assignment{choose: anyOne}, nil
	case topology.Pooled:
		return assignment{pooled: true}, nil
	}
	return assignment{}, fmt.Errorf("the simulator does not know the assignment %q", name)
}

func lowest(open []uint64, _ *random.Source) int {
	k := 0
	for open[k] == 0 {
		k++
	}
	return k*64 + bits.TrailingZeros64(open[k])
}

func highest(open []uint64, _ *random.Source) int {
	k := len(open) - 1
	for open[k] == 0 {
		k--
	}
	return k*64 + bits.Len64(open[k]) - 1
}

func anyOne(open []uint64, rng *random.Source) int {
	total := 0
	for _, word := range open {
		total += bits.OnesCount64(word)
	}
	n, k := rng.IntN(total), 0
	for ; n >= bits.OnesCount64(open[k]); k++ {
		n -= bits.OnesCount64(open[k])
	}
	word := open[k]
	for range n {
		word &= word - 1
	}
	return k*64 + bits.TrailingZeros64(word)
}
