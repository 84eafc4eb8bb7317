package loss

import (
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
)

// A poolScanner scans pooled links. Only a demand that crosses a nearly full link
// can be blocked, so it looks at the links first.
type poolScanner struct {
	*scanPlan
	looks   int
	tallied []int // by demand: the last look in which it was tallied
	_       private.Gap
}

func newPoolScanner(p *scanPlan) *poolScanner {
	return &poolScanner{scanPlan: p, tallied: private.Make[int](len(p.demands))}
}

func (s *poolScanner) look(n *network, time float64, t *tally) {
	s.looks++
	largest := uint64(s.largest())
	for link, free := range n.cells {
		if free >= largest {
			continue
		}
		t.work += suspectWork + rungWork*float64(len(s.users[link]))
		for _, d := range s.users[link] {
			demand := &s.demands[d]
			if int(free) >= demand.units || s.tallied[d] == s.looks {
				continue
			}
			s.tallied[d] = s.looks
			if !slices.ContainsFunc(demand.routes[1:], func(r route) bool { return leastFree(n.cells, r[0]) >= demand.units }) {
				t.rungs[s.firstRung[d]] += time * demand.idle(n.active[d])
				s.controlBlocked(demand, n.cells, time, t)
			}
		}
	}
	s.controlLinks(n.cells, time, t)
}

func (*poolScanner) flush(*tally) {}
