//go:build !purego

package loss

import (
	"golang.org/x/sys/cpu"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// hasVector tells whether the assembly can run. Every processor with these three
// also has POPCNT and LZCNT. The assembly checks no bounds.
var hasVector = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// vectorRun is the fast loop. It stops before a request that must try its
// alternates or would set off an alarm, and returns the events that are left.
//
//go:noescape
func vectorRun(f *fastLoop, c *chain, r *rates, events int, rng *random.Source, admitted, blocked []int64) (left, requests int)

// vectorSweep does [portableSweep].
//
//go:noescape
func vectorSweep(nodes []node, cells, room []snapshots, words int) (passed int, failed uint32)

func (c *chain) fastRun(events int, rng *random.Source, counts *counts) (left, requests int) {
	if !hasVector {
		return c.shortRun(events, rng, counts)
	}
	return vectorRun(c.network.fastLoop, c, c.network.rates, events, rng, counts.admitted, counts.blocked)
}

func sweep(nodes []node, cells, room []snapshots, words int) (passed int, failed uint32) {
	if !hasVector {
		return portableSweep(nodes, cells, room, words)
	}
	return vectorSweep(nodes, cells, room, words)
}
