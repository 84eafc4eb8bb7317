package loss

import "github.com/wavedim/wavedim/evaluator/simulation/internal/random"

// A process is one trajectory of the system.
type process interface {
	// step advances by about this many events, and adds to the counts. A chain
	// stops early after a call that sets off its demand's alarm.
	step(events int, rng *random.Source, counts *counts) progress

	// span returns the time that the present state stands for, if one state is
	// looked at in every so many events. That number should be odd, because a
	// jump chain alternates between odd and even numbers of calls.
	span(events int) float64

	// state returns the process's own network, which it keeps for life.
	state() *network

	// branch makes the receiver a copy of another process of the same system,
	// with a future of its own.
	branch(from process, rng *random.Source)
}

// progress is what a step did.
type progress struct {
	events, requests int
	alarm            bool
}

func (p *progress) add(more progress) {
	p.events, p.requests, p.alarm = p.events+more.events, p.requests+more.requests, more.alarm
}

// An engine is the kind of process that suits a system, and what it costs.
type engine struct {
	rates     *rates // nil if the process is a calendar
	fastLoop  *fastLoop
	eventRate float64 // events per unit of time
	eventCost float64 // in units of work
}

const (
	// The chain has idle events as well as useful ones. It beats the calendar up
	// to about this many events for each useful one, with and without the fast loop.
	maxFastWaste = 12
	maxWaste     = 6
)

// The work of an event, in nanoseconds of a fast core.
const (
	fastEventWork    = 7.0
	fastGroupWork    = 3.5  // for each group of links
	fastBranchWork   = 11.0 // for each after the first, whose number is hard to predict
	fastRandomWork   = 1.5  // for each random choice
	fastSizeWork     = 7.0  // for each group and size of call, if wavelengths have slots
	generalEventWork = 32.0
	generalHopWork   = 2.0 // for each link, and each word or size of call

	// Beyond about this many paths their groups miss the cache, up to this factor.
	cachedPaths, mostCacheFactor = 20_000, 3

	calendarWork = 60.0
)

func newEngine(s *system) engine {
	if s.callRate == 0 {
		return engine{}
	}
	var arrivals, hops float64
	for _, d := range s.demands {
		arrivals += d.fullRate()
		hops += float64(len(d.links)) * d.offered / d.hold / s.callRate
	}
	// A search for a wavelength seldom goes further than the calls on a link reach.
	words := min(float64(s.decisiveWords), 1+s.offered*hops*hops/float64(len(s.capacity))/64)
	e := engine{
		eventRate: arrivals + s.offered/s.shortest,
		eventCost: generalEventWork + generalHopWork*hops*(words+float64(len(s.sizes))),
	}
	fast, waste := s.fitsFastLoop(), e.eventRate/(2*s.callRate)
	if s.constant || waste > maxFastWaste || waste > maxWaste && !fast {
		return engine{eventRate: 2 * s.callRate, eventCost: e.eventCost + calendarWork}
	}
	if e.rates = newRates(s); fast {
		e.fastLoop, e.eventCost = newFastLoop(s), s.fastEventCost()
	}
	return e
}

// fastEventCost returns the mean work of an event in the fast loop. It is charged
// on every processor, so that budgets and results are the same on all.
func (s *system) fastEventCost() float64 {
	group := fastGroupWork
	if s.slotted {
		group += fastSizeWork * float64(len(s.sizes))
	}
	cost := fastEventWork - fastBranchWork
	for _, d := range s.demands {
		share := d.offered / d.hold / s.callRate
		for _, segment := range d.routes[0] {
			cost += share * (group + fastBranchWork) * float64((len(segment)+groupLinks-1)/groupLinks)
			if !s.pooled && s.order == anyFirst {
				cost += share * fastRandomWork
			}
		}
	}
	return cost * min(1+float64(len(s.paths))/cachedPaths, mostCacheFactor)
}

// newProcess starts a trajectory from an empty network. The system must have traffic.
func (s *system) newProcess(rng *random.Source) process { return s.resume(s.newNetwork(), nil, rng) }

// resume starts a trajectory from a network and the records of its calls.
func (s *system) resume(n *network, records []int32, rng *random.Source) process {
	if s.rates == nil {
		return newCalendar(n, records, rng)
	}
	return newChain(n, records)
}
