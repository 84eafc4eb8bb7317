package loss

import "math"

const (
	maxHeadroom = 2047 // more counts as this much
	maxLevel    = 62   // so that 2 to that power fits a word
	firstLevel  = 4    // the score at which level 1 begins

	// mostWatched is how many demands a trajectory follows between full reviews.
	mostWatched = 12

	headroomWork = 4.0 // to find a demand's score, for each word of wavelengths
)

var (
	spellSteps  = 4.0
	reviewShare = 1.0
	watchShare  = 64.0
	hysteresis  = 0
	boostPower  = 0.0
)

// importance gives each state its level for splitting.
//
// A demand scores the inverse of the probability that its headroom is as small as
// it is now, which spreads the effort evenly over the steps to blocking. The level
// is the binary logarithm of the scores' weighted mean.
//
// Near blocking, a few demands make up almost all of that mean. So a trajectory
// follows only those, and reviews all demands now and then. A level that lags
// behind the state costs efficiency, not correctness.
type importance struct {
	interval    int     // events between changes of level
	reviewEvery int     // intervals between reviews, on average
	scoreCost   float64 // the work of one demand's score

	first []int     // by demand, and one more: the index of its score at headroom 0
	score []float64 // weighted
}

func newImportance(p *scanPlan) *importance {
	m := &importance{first: make([]int, 1), scoreCost: headroomWork * float64(max(p.decisiveWords, 1))}
	empty := p.newNetwork()
	for d := range p.demands {
		m.first = append(m.first, m.first[d]+min(empty.headroom(d), maxHeadroom)+1)
	}
	m.score = make([]float64, m.first[len(p.demands)])
	m.interval = int(p.spell()/spellSteps) | 1
	step := float64(m.interval)*p.eventCost + mostWatched*m.scoreCost
	review := float64(len(p.demands))*m.scoreCost + p.lookCost
	m.reviewEvery = max(int(review/step/reviewShare), 1)
	return m
}

// entry returns the index of a demand's score in a state.
func (m *importance) entry(n *network, demand int) int {
	return m.first[demand] + min(n.headroom(demand), maxHeadroom)
}

// A watchList is the demands with the highest scores at a trajectory's last review.
type watchList struct {
	demands [mostWatched]int32
	n       int
	rest    float64 // the other demands' scores at that time
}

// review leaves each demand's entry in entries, draws up a new watch list, and
// returns the sum of the scores.
func (m *importance) review(n *network, entries []int, w *watchList) (sum float64) {
	for d := range entries {
		entries[d] = m.entry(n, d)
		sum += m.score[entries[d]]
	}
	var scores [mostWatched]float64 // descending
	*w = watchList{rest: sum}
	least := sum / watchShare
	for d, entry := range entries {
		score := m.score[entry]
		if score <= least {
			continue
		}
		w.n = min(w.n+1, mostWatched)
		k := w.n - 1
		for ; k > 0 && scores[k-1] < score; k-- {
			scores[k], w.demands[k] = scores[k-1], w.demands[k-1]
		}
		if scores[k], w.demands[k] = score, int32(d); w.n == mostWatched {
			least = scores[mostWatched-1]
		}
	}
	for _, score := range scores {
		w.rest -= score
	}
	return sum
}

// update returns the sum of the scores as far as a watch list tells, and whether
// one of its demands is blocked.
func (m *importance) update(n *network, w *watchList) (sum float64, blocked bool) {
	sum = max(w.rest, 0)
	for _, d := range w.demands[:w.n] {
		entry := m.entry(n, int(d))
		sum, blocked = sum+m.score[entry], blocked || entry == m.first[d]
	}
	return sum, blocked
}

func levelOf(score float64) int {
	_, exponent := math.Frexp(score / firstLevel)
	return min(max(exponent, 0), maxLevel)
}
