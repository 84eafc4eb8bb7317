package loss

import (
	"math"
	"math/bits"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

const (
	maxHeadroom = 2047 // more counts as this much
	maxLevel    = 62   // so that 2 to that power fits a word
	firstLevel  = 4    // the score at which level 1 begins

	// fewDemands can all be scored at every look for less than their links would cost.
	fewDemands = 12

	// looksPerSpell is enough for a level to rise by few steps at a time; see [system.spell].
	looksPerSpell = 3

	// farLooks is how many times further apart the looks are while the links show
	// that no demand is near blocking.
	farLooks = 4

	// The looks that are tallied in full get about this share of the work: more
	// where they make the ladders, and less where they only guide the splitting.
	ladderShare, sampleShare = 0.25, 0.1
)

// importance gives each state its level for splitting.
//
// It follows the headroom of some items: the demands (headroom.go), and where
// wavelengths are taken in order, the links too (reserves.go). An item scores the
// inverse of the probability that its headroom is as small as it is now, which
// spreads the effort evenly over the steps to blocking. The level is the binary
// logarithm of the scores' weighted mean. Pilot runs find the scores (pilot.go).
type importance struct {
	*system
	groups   []demandGroup // nil if the demands must be scored one by one
	reserves *reserves     // nil unless links are items; they come after the demands

	first []int     // by item, and one more: the entry of its score at headroom 0
	score []float64 // by entry, weighted

	near, far   spacing
	sampleEvery int // looks between those that are tallied in full, on average
}

// A spacing is a mean number of events between looks.
type spacing struct {
	events int
	scale  float64 // turns an exponential number into a geometric one of that mean
}

func newSpacing(events int) spacing { return spacing{events, -1 / math.Log1p(-1/float64(events))} }

func newImportance(p *scanPlan) *importance {
	m := &importance{system: p.system, first: make([]int, 1)}
	var most []int // headroom, by item
	empty := p.newNetwork()
	for d := range p.demands {
		most = append(most, empty.headroom(d))
	}
	// Links need a chain, which can stop at the very call that changes a reserve.
	if p.simple && p.order != anyFirst && p.rates != nil && len(p.demands) > fewDemands {
		m.reserves = newReserves(p.system)
		for d := range most {
			most[d]++ // for while it is not scored
		}
		most = append(most, m.reserves.used...)
	}
	for item, headroom := range most {
		m.first = append(m.first, m.first[item]+min(headroom, maxHeadroom)+1)
	}
	m.score, m.groups = make([]float64, m.first[len(most)]), newDemandGroups(p.system, m.first)

	events := int(p.spell()/looksPerSpell) | 1
	m.near, m.far = newSpacing(events), newSpacing(farLooks*events)
	sample, look := p.lookCost/ladderShare, float64(events)*p.eventCost+m.readingCost()
	if !p.layered() {
		sample = (p.lookCost + entryWork*float64(len(most))) / sampleShare
	}
	m.sampleEvery = int(math.Ceil(sample / look))
	return m
}

func (m *importance) items() int { return len(m.first) - 1 }

// readingCost returns about the work of [importance.read] near blocking.
func (m *importance) readingCost() float64 {
	if m.reserves != nil {
		return levelWork + alarmWork*float64(len(m.capacity)) + fewDemands*m.headroomCost()
	}
	return levelWork + m.allDemandsCost()
}

// A reading is the score of a state, and scratch space for finding it.
type reading struct {
	score   float64
	entries []int // of the items that were scored
	near    bool  // some of them are demands
	blocked bool  // one of those is blocked
	work    float64

	scored []int // by demand: the last reading that scored it
	number int
}

// read scores a state.
func (m *importance) read(n *network, r *reading) {
	if m.reserves != nil {
		m.readReserves(n, r)
	} else {
		m.readDemands(n, r)
	}
}

// nextLook returns the events until a trajectory is next looked at, unless an alarm
// comes first, and the mean of that number.
//
// With alarms, every state has the same small chance of a look, and counts for the
// inverse of that chance. The chance can then follow the trajectory without bias,
// and copies do not all look at the same moments.
func (m *importance) nextLook(t *trajectory, rng *random.Source) (events, mean int) {
	if m.reserves == nil {
		return m.near.events, m.near.events
	}
	spacing := m.far
	if t.near {
		spacing = m.near
	}
	if events = int(rng.Exp() * spacing.scale); !t.alarmed {
		events++
	}
	return events, spacing.events
}

func levelOf(score float64) int {
	return min(bits.Len64(uint64(int64(min(score/firstLevel, 1<<maxLevel)))), maxLevel)
}
