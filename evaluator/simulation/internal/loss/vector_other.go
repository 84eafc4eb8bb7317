//go:build !amd64 || purego

package loss

import "github.com/wavedim/wavedim/evaluator/simulation/internal/random"

const hasVector = false

func (c *chain) fastRun(events int, rng *random.Source, counts *counts) (left, requests int) {
	return c.shortRun(events, rng, counts)
}

func sweep(nodes []node, cells, room []snapshots, words int) (passed int, failed uint32) {
	return portableSweep(nodes, cells, room, words)
}
