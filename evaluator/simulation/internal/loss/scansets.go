package loss

import (
	"math/bits"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
)

// A setScanner scans links with numbered wavelengths. It collects a batch of
// states, and one sweep of the route tree then clears nearly every demand in all
// of them. Only the rest get a close look.
type setScanner struct {
	*scanPlan
	looks  int
	time   [batchLooks]float64
	cells  []snapshots
	active [batchLooks][]int32 // nil without ON-OFF sources

	room []snapshots // see [portableSweep]

	// closed tells, by demand, in which states its first route has no room.
	// It is 0 for the demands that are not listed in suspects.
	closed   []uint32
	suspects []int32
	_        private.Gap
}

func newSetScanner(p *scanPlan) *setScanner {
	s := &setScanner{
		scanPlan: p,
		cells:    private.Make[snapshots](p.snapshotCell(len(p.sizes), 0)),
		room:     private.Make[snapshots]((1 + p.tree.depth) * p.decisiveWords),
		closed:   private.Make[uint32](len(p.demands)),
	}
	for look := range batchLooks {
		for k := range p.decisiveWords {
			s.room[k][look] = ^uint64(0) // the root has no link
		}
		if p.onOff {
			s.active[look] = private.Make[int32](len(p.demands))
		}
	}
	return s
}

func (s *setScanner) look(n *network, time float64, t *tally) {
	look, words, pitch, cells := s.looks%batchLooks, s.decisiveWords, s.pitch, n.cells
	for k := range words {
		for to, from, snapshots := k, k, s.cells; to < len(snapshots); to, from = to+words, from+pitch {
			snapshots[to][look] = cells[from]
		}
	}
	copy(s.active[look], n.active)
	s.time[look] = time
	if s.looks++; s.looks == batchLooks {
		s.flush(t)
	}
}

func (s *setScanner) flush(t *tally) {
	taken, nodes := uint32(1)<<s.looks-1, s.tree.nodes
	for at := 0; taken != 0; at++ {
		passed, failed := sweep(nodes[at:], s.cells, s.room, s.decisiveWords)
		if at += passed; at == len(nodes) {
			break
		}
		if failed &= taken; failed == 0 {
			continue
		}
		t.work += suspectWork + rungWork*float64(len(s.tree.ending[at])*bits.OnesCount32(failed))
		for _, d := range s.tree.ending[at] {
			if s.layered() {
				s.tallyLadder(int(d), s.room[int(nodes[at].parent)+s.decisiveWords:], failed, t)
				continue
			}
			if s.closed[d] == 0 {
				s.suspects = append(s.suspects, d)
			}
			s.closed[d] |= failed
		}
	}
	for _, d := range s.suspects {
		s.tallyBlocked(int(d), s.closed[d], t)
		s.closed[d] = 0
	}
	s.looks, s.suspects = 0, s.suspects[:0]
}

// tallyLadder takes the wavelengths open to a demand, and the states in which it
// is on some rung.
func (s *setScanner) tallyLadder(d int, open []snapshots, states uint32, t *tally) {
	rungs, reach := t.rungs[s.firstRung[d]:], s.demands[d].reach
	for ; states != 0; states &= states - 1 {
		look := bits.TrailingZeros32(states) % batchLooks
		lowest := 0
		for k := 0; lowest == 64*k && k < s.decisiveWords; k++ {
			lowest += bits.TrailingZeros64(open[k][look])
		}
		rungs[max(reach-lowest, 0)] += s.exposure(d, look)
	}
}

// tallyBlocked takes the states in which a demand's first route has no room.
func (s *setScanner) tallyBlocked(d int, states uint32, t *tally) {
	demand := &s.demands[d]
	for ; states != 0; states &= states - 1 {
		look := bits.TrailingZeros32(states)
		if !slices.ContainsFunc(demand.routes[1:], func(r route) bool { return s.hasRoom(r, demand.size, look) }) {
			t.rungs[s.firstRung[d]] += s.exposure(d, look)
		}
	}
}

func (s *setScanner) hasRoom(r route, size, look int) bool {
	for _, segment := range r {
		var open uint64
		for k := 0; open == 0 && k < s.decisiveWords; k++ {
			open = ^open
			for _, link := range segment {
				open &= s.cells[s.snapshotCell(size, link)+k][look]
			}
		}
		if open == 0 {
			return false
		}
	}
	return true
}

// exposure returns the time that a state stands for, as far as a demand's sources
// could request.
func (s *setScanner) exposure(d, look int) float64 {
	if !s.onOff {
		return s.time[look]
	}
	return s.time[look] * s.demands[d].idle(s.active[look][d])
}
