package loss

import (
	"math"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// A calendar is a classic discrete-event process. It serves constant holding
// times, and rates too unlike for the chain. An event takes O(log n).
type calendar struct {
	*network
	now     float64
	timers  []timer // a heap, earliest first
	records []int32
	unused  []int // where the records start that no call has
	_       private.Gap
}

// A timer is a source's next request or a call's departure.
type timer struct {
	at     float64
	demand int
	isCall bool
	call   int // where its record starts
}

// rewindHolds is the age of the clock, in shortest holding times, at which it is
// set back. It then still has ten digits for a holding time.
const rewindHolds = 1e6

func newCalendar(n *network, records []int32, rng *random.Source) *calendar {
	c := &calendar{network: n, timers: private.Make[timer](0), records: records}
	for at := 0; at < len(records); at += n.recordSize {
		t := timer{demand: int(n.paths[records[at]].demand), isCall: true, call: at}
		if t.at = c.delay(t, rng); n.constant {
			t.at *= rng.Float64() // or the calls would all end together
		}
		c.push(t)
	}
	for i, d := range n.demands {
		waiting := d.sources - int(n.active[i])
		if d.sources == 0 && d.rate > 0 {
			waiting = 1
		}
		for range waiting {
			t := timer{demand: i}
			if t.at = c.delay(t, rng); n.constant && d.sources > 0 {
				t.at += d.hold * rng.Float64() // or the sources would stay in step
			}
			c.push(t)
		}
	}
	return c
}

func (c *calendar) state() *network { return c.network }

// delay draws the time until a new timer rings.
func (c *calendar) delay(t timer, rng *random.Source) float64 {
	d := &c.demands[t.demand]
	switch {
	case !t.isCall:
		return rng.Exp() / d.rate
	case c.constant:
		return d.hold
	}
	return rng.Exp() * d.hold
}

func (c *calendar) step(events int, rng *random.Source, counts *counts) progress {
	done := progress{events: events}
	end := c.now + c.span(events)
	for c.timers[0].at <= end {
		if c.now = c.timers[0].at; c.timers[0].isCall {
			c.depart(c.timers[0], rng)
		} else {
			c.arrive(c.timers[0], rng, counts)
			done.requests++
		}
	}
	c.now = end
	c.rewind()
	return done
}

// arrive handles the earliest timer, which is a request. An ON-OFF source has one
// timer for both its periods, and each Poisson call has one of its own.
func (c *calendar) arrive(t timer, rng *random.Source, counts *counts) {
	if len(c.unused) == 0 {
		c.unused, c.records = append(c.unused, len(c.records)), append(c.records, make(record, c.recordSize)...)
	}
	call := timer{demand: t.demand, isCall: true, call: c.unused[len(c.unused)-1]}
	if !c.request(c.demands[t.demand].firstSource, c.records[call.call:], luck(rng.Uint64()), counts) {
		c.reset(t, rng)
		return
	}
	c.unused = c.unused[:len(c.unused)-1]
	if c.demands[t.demand].sources > 0 {
		c.reset(call, rng)
		return
	}
	c.reset(t, rng)
	call.at = c.now + c.delay(call, rng)
	c.push(call)
}

// depart handles the earliest timer, which is the end of a call.
func (c *calendar) depart(t timer, rng *random.Source) {
	c.release(c.records[t.call:])
	if c.unused = append(c.unused, t.call); c.demands[t.demand].sources > 0 {
		c.reset(timer{demand: t.demand}, rng)
	} else {
		c.pop()
	}
}

func (c *calendar) span(events int) float64 { return float64(events) / (2 * c.callRate) }

// rewind moves the clock back to 0 before its size costs precision.
func (c *calendar) rewind() {
	if c.now < rewindHolds*c.shortest {
		return
	}
	for i := range c.timers {
		c.timers[i].at -= c.now
	}
	c.now = 0
}

// reset replaces the earliest timer with t, set afresh.
func (c *calendar) reset(t timer, rng *random.Source) {
	t.at = c.now + c.delay(t, rng)
	c.sink(0, t)
}

func (c *calendar) push(t timer) {
	i := len(c.timers)
	c.timers = append(c.timers, t)
	for ; i > 0 && c.timers[(i-1)/2].at > t.at; i = (i - 1) / 2 {
		c.timers[i] = c.timers[(i-1)/2]
	}
	c.timers[i] = t
}

func (c *calendar) pop() {
	last := c.timers[len(c.timers)-1]
	c.timers = c.timers[:len(c.timers)-1]
	c.sink(0, last)
}

// sink puts t at place i or below it. container/heap would box every timer.
func (c *calendar) sink(i int, t timer) {
	for {
		child, at := 2*i+1, math.Inf(1)
		if child < len(c.timers) {
			at = c.timers[child].at
		}
		if child+1 < len(c.timers) && c.timers[child+1].at < at {
			child, at = child+1, c.timers[child+1].at
		}
		if at >= t.at {
			c.timers[i] = t
			return
		}
		c.timers[i], i = c.timers[child], child
	}
}

// branch redraws the exponential timers, which have no memory.
func (c *calendar) branch(from process, rng *random.Source) {
	other := from.(*calendar)
	c.copyFrom(other.network)
	c.records, c.unused = append(c.records[:0], other.records...), append(c.unused[:0], other.unused...)
	c.now, c.timers = other.now, c.timers[:0]
	for _, t := range other.timers {
		if !t.isCall || !c.constant {
			t.at = c.now + c.delay(t, rng)
		}
		c.push(t)
	}
}
