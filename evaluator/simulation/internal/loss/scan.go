package loss

import (
	"math"
	"sync"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
)

// Scanning looks at the network every so many events, and credits the time since
// the last look to each demand that would be blocked. Poisson arrivals see time
// averages, so that share of time is the blocking; [demand.asSeen] does the same
// for ON-OFF sources. Every demand is measured in every look, however seldom it
// requests.

// A scanner adds the states that it is shown to a tally. It is scratch space, and
// keeps nothing once it is flushed.
type scanner interface {
	// look takes a state and the time that it stands for.
	look(n *network, time float64, t *tally)
	// flush finishes with the states that look has put off.
	flush(t *tally)
}

// A tally is what a replication has seen by scanning.
type tally struct {
	// rungs holds the time spent on each rung of each demand, as far as its
	// sources could request. Rung 0 is that the demand is blocked. In a layered
	// system rung k is that its lowest open wavelength is the k-th from the top.
	rungs []float64

	controls []float64 // by link and size of call; see control.go
	work     float64   // of the close looks, whose number depends on the states
}

// A scanPlan is what the scanners of a system share.
type scanPlan struct {
	*system
	firstRung []int      // by demand, and one more
	tree      *routeTree // nil if links are pooled
	users     [][]int32  // by pooled link: the demands whose first route has it
	controls  []control  // by link; nil if there are none
	lookCost  float64    // in units of work
	scanners  sync.Pool  // a scanner can be large, so replications take turns with a few
}

// The work of a look, in nanoseconds of a fast core.
const (
	lookWork    = 20.0
	cellWork    = 0.8  // to copy or test a link's word
	nodeWork    = 0.25 // for each word of a node of the route tree
	sourceWork  = 0.12 // for each demand, if some have ON-OFF sources
	controlWork = 1.5  // for each link and size of call
	suspectWork = 25.0 // for a node or link that fails in a batch
	rungWork    = 6.0  // for each demand there, and each state
)

func newScanPlan(s *system) *scanPlan {
	p := &scanPlan{system: s, firstRung: make([]int, 1, len(s.demands)+1), lookCost: lookWork}
	for d := range s.demands {
		p.firstRung = append(p.firstRung, p.firstRung[d]+1+s.ladderDepth(&s.demands[d]))
	}
	if s.pooled {
		p.users = make([][]int32, len(s.capacity))
		for i, d := range s.demands {
			for _, link := range d.links {
				p.users[link] = append(p.users[link], int32(i))
			}
		}
		p.controls = newControls(s, p.users)
		p.lookCost += cellWork*float64(len(s.capacity)) + controlWork*float64(len(p.controls)*len(s.sizes))
		p.scanners.New = func() any { return newPoolScanner(p) }
		return p
	}
	p.tree = newRouteTree(s, func(d int) int {
		if s.layered() {
			return s.demands[d].reach - s.ladderDepth(&s.demands[d])
		}
		return 64 * s.decisiveWords
	})
	p.lookCost += cellWork*float64(s.snapshotCell(len(s.sizes), 0)) + nodeWork*float64(len(p.tree.nodes)*s.decisiveWords)
	if s.onOff {
		p.lookCost += sourceWork * float64(len(s.demands))
	}
	p.scanners.New = func() any { return newSetScanner(p) }
	return p
}

// ladderDepth returns how many wavelengths fewer a demand's ladder describes. A
// fifth of them, and on a large link two standard deviations of its load, is as
// far as a search moves at once. It must be able to move by a whole step.
func (s *system) ladderDepth(d *demand) int {
	if !s.layered() {
		return 0
	}
	return min(d.reach, max(2, d.step, min(d.reach/5, int(2*math.Sqrt(float64(d.reach))))))
}

func (p *scanPlan) newTally() tally {
	return tally{
		rungs:    private.Make[float64](p.firstRung[len(p.demands)]),
		controls: private.Make[float64](len(p.controls) * len(p.sizes)),
	}
}

// spellDepartures is how many departures from a full route it takes, on average,
// for the blocking to end and not come straight back.
const spellDepartures = 3

// spell returns the number of events for which a typical demand stays blocked.
func (s *system) spell() float64 {
	share := 0.0 // of a holding time
	for i := range s.demands {
		d := &s.demands[i]
		share += min(1, spellDepartures*float64(d.units)/float64(max(s.fewestUnits(d), 1)))
	}
	return share / float64(len(s.demands)) * s.shortest * s.eventRate
}

// bestInterval returns the number of events between looks that gives a precision
// for the least work.
//
// If blocking is forgotten at a steady rate, looks that are 2x spells apart have
// x·coth(x) times the variance of watching all the time. So looks well within a
// spell add almost nothing.
func (p *scanPlan) bestInterval() int {
	look := p.lookCost
	if p.layered() {
		look *= ladderLooks
	}
	spell := p.spell()
	cost := func(events float64) float64 {
		x := events / (2 * spell)
		return (p.eventCost + look/events) * x / math.Tanh(x)
	}
	const growth = 1.1
	events := 1.0
	// Where blocking is brief only because the links are vast, it is also far too
	// rare to see. So looks that are close together never take most of the work.
	least := min(look/p.eventCost, p.shortest*p.eventRate/closeLooks)
	for cost(events*growth) < cost(events) || events < least {
		events *= growth
	}
	return int(events) | 1
}

// closeLooks in a holding time count as close together.
const closeLooks = 10

// ladderLooks is about how many times dearer a look is with ladders, whose lower
// rungs are often occupied.
const ladderLooks = 3
