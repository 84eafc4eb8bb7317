package loss

import (
	"math"
	"math/bits"
	"slices"
)

// The work of scoring a state, in nanoseconds of a fast core.
const (
	levelWork    = 50.0 // for any reading
	headroomWork = 12.0 // for a demand on its own, and each word of wavelengths
	groupWork    = 3.5  // for a group of links, when all demands are scored in one pass
	alarmWork    = 1.2
	entryWork    = 2.0 // to tally an item's entry
)

// headroom returns how many wavelengths a demand could use, or with pooled links
// how many more calls would fit. It is 0 only if the demand is blocked.
func (n *network) headroom(demand int) (total int) {
	d := &n.demands[demand]
	if n.simple && n.words == 1 && !n.pooled {
		return bits.OnesCount64(n.common(n.cells, d.links, d.size, 0))
	}
	for _, r := range d.routes {
		if n.pooled {
			total += leastFree(n.cells, r[0]) / d.units
			continue
		}
		least := math.MaxInt
		for _, segment := range r {
			open := 0
			for k := range n.decisiveWords {
				open += bits.OnesCount64(n.common(n.cells, segment, d.size, k))
			}
			least = min(least, open)
		}
		total += least
	}
	return total
}

// entry returns the index of a demand's score in a state.
func (m *importance) entry(n *network, demand int) int {
	return m.first[demand] + min(n.headroom(demand), maxHeadroom)
}

// A demandGroup is up to four links of a demand, padded by repeating the last. A
// pass over these is several times quicker than a loop over each route.
type demandGroup struct {
	cells [groupLinks]uint32
	first int32 // the demand's entry at headroom 0, or -1 if more of its links follow
}

// newDemandGroups returns nil unless each demand has one segment of narrow links.
func newDemandGroups(s *system, first []int) (groups []demandGroup) {
	if !s.simple || s.pooled || s.words > fastWords {
		return nil
	}
	for i, d := range s.demands {
		for links := range slices.Chunk(d.links, groupLinks) {
			g := demandGroup{first: -1}
			for k := range g.cells {
				g.cells[k] = uint32(s.cell(d.size, links[min(k, len(links)-1)]))
			}
			groups = append(groups, g)
		}
		groups[len(groups)-1].first = int32(first[i])
	}
	return groups
}

func (m *importance) headroomCost() float64 { return headroomWork * float64(max(m.decisiveWords, 1)) }

func (m *importance) allDemandsCost() float64 {
	if m.groups != nil {
		return groupWork * float64(len(m.groups)*m.words)
	}
	return m.headroomCost() * float64(len(m.demands))
}

// readDemands scores a state by all its demands.
func (m *importance) readDemands(n *network, r *reading) {
	r.entries, r.near, r.work = r.entries[:len(m.demands)], true, levelWork+m.allDemandsCost()
	if m.groups != nil {
		r.score, r.blocked = scoreGroups(m.groups, n.cells, m.words > 1, m.score, r.entries)
		return
	}
	r.score, r.blocked = 0, false
	for d := range r.entries {
		r.entries[d] = m.entry(n, d)
		r.score, r.blocked = r.score+m.score[r.entries[d]], r.blocked || r.entries[d] == m.first[d]
	}
}

// scoreGroups leaves each demand's entry in entries, and returns the sum of their scores.
func scoreGroups(groups []demandGroup, cells []uint64, twoWords bool, score []float64, entries []int) (sum float64, blocked bool) {
	low, high, d, negative := ^uint64(0), ^uint64(0), 0, 0
	for i := range groups {
		g := &groups[i]
		low &= cells[g.cells[0]] & cells[g.cells[1]] & cells[g.cells[2]] & cells[g.cells[3]]
		open := bits.OnesCount64(low)
		if twoWords {
			high &= cells[g.cells[0]+1] & cells[g.cells[1]+1] & cells[g.cells[2]+1] & cells[g.cells[3]+1]
			open += bits.OnesCount64(high)
		}
		if g.first >= 0 {
			entries[d] = int(g.first) + open
			sum += score[entries[d]]
			low, high, d, negative = ^uint64(0), ^uint64(0), d+1, negative|(open-1)
		}
	}
	return sum, negative < 0
}
