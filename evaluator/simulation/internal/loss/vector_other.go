//go:build !amd64 || purego

package loss

import "github.com/wavedim/wavedim/evaluator/simulation/internal/random"

func (c *chain) run(events int, rng *random.Source, counts *counts) progress {
	return c.portableRun(events, rng, counts)
}

func sweep(nodes []node, cells, room []snapshots, words int) (passed int, failed uint32) {
	return portableSweep(nodes, cells, room, words)
}
