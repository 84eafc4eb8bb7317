package loss

import (
	"math/bits"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// A chain runs the jump chain of a system with exponential holding times, so it
// needs neither a clock nor an event queue. Every source offers arrivals at its
// full rate and every call departures at the fastest rate; the surplus is
// thinned away as events that change nothing. One draw of 64 bits decides an event.
type chain struct {
	network *network
	records []int32 // of the calls in progress, and then room for more
	calls   int
	_       private.Gap
}

// rates is what the chains of a system share.
type rates struct {
	arrivals random.Alias // picks a source in proportion to its rate

	// pace is the rate of all arrivals. Its unit is 2⁻³² of the departure rate
	// of a call with the shortest holding time.
	pace uint64
}

func newRates(s *system) *rates {
	each, total := make([]float64, s.sources), 0.0
	for source := range each {
		each[source] = s.demands[s.paths[source].demand].rate
		total += each[source]
	}
	return &rates{arrivals: random.NewAlias(each), pace: uint64(max(total*s.shortest*(1<<32), 1))}
}

// departure returns the greatest 32 random bits with which a call of this mean
// holding time takes an offer to depart.
func (s *system) departure(hold float64) uint32 { return uint32(s.shortest / hold * (1<<32 - 1)) }

func newChain(n *network, records []int32) *chain {
	return &chain{network: n, records: records, calls: len(records) / n.recordSize}
}

func (c *chain) state() *network { return c.network }

// spareRecords is the least room for further calls, and so the most events that
// can pass without a look at that room.
const spareRecords = 256

func (c *chain) step(events int, rng *random.Source, counts *counts) (done progress) {
	for done.events < events && !done.alarm {
		c.makeRoom()
		done.add(c.run((*chain).fastRun, min(events-done.events, spareRecords), rng, counts))
	}
	return done
}

func (c *chain) makeRoom() {
	if need := (c.calls + spareRecords) * c.network.recordSize; len(c.records) < need {
		c.records = append(c.records, make([]int32, need-len(c.records))...)
	}
}

// A loop handles events up to one that it cannot, and returns how many are left.
type loop func(c *chain, events int, rng *random.Source, counts *counts) (left, requests int)

// run is step, given that there is room for the calls. It leaves what it can to a
// fast loop.
func (c *chain) run(fast loop, events int, rng *random.Source, counts *counts) (done progress) {
	if s := c.network.system; s.fastLoop == nil || !hasVector && !s.hasShortRoutes() {
		return c.generalRun(events, rng, counts)
	}
	for done.events < events && !done.alarm {
		left, requests := fast(c, events-done.events, rng, counts)
		if done.events, done.requests = events-left, done.requests+requests; left > 0 {
			done.add(c.generalRun(1, rng, counts))
		}
	}
	return done
}

// generalRun handles any event, and says what the fast loops must do.
func (c *chain) generalRun(events int, rng *random.Source, counts *counts) (done progress) {
	n := c.network
	for ; done.events < events && !done.alarm; done.events++ {
		// The high bits choose the call that departs, or one beyond them for an
		// arrival. The low bits thin the departures, or choose the source.
		r := rng.Uint64()
		chosen, _ := bits.Mul64(r, n.rates.pace+uint64(c.calls)<<32)
		if call := int(chosen >> 32); call < c.calls {
			if record := c.record(call); uint32(r) <= n.demands[n.paths[record[0]].demand].departure {
				n.release(record)
				c.calls--
				for i, number := range c.record(c.calls) {
					record[i] = number
				}
			}
			continue
		}
		source := int(n.rates.arrivals.Pick(uint32(r)))
		if p := &n.paths[source]; p.rank >= n.active[p.demand] {
			done.requests++
			if record := c.record(c.calls); n.request(source, record, luck(r), counts) {
				c.calls++
				done.alarm = !n.demands[p.demand].quiet.holds(record[1])
			}
		}
	}
	return done
}

func (c *chain) record(call int) record {
	return c.records[call*c.network.recordSize:][:c.network.recordSize]
}

// span divides by the state's rate of events, because the chain visits each state
// in proportion to that rate.
func (c *chain) span(events int) float64 {
	s := c.network.system
	return float64(events) * s.shortest / (float64(s.rates.pace)/(1<<32) + float64(c.calls))
}

func (c *chain) branch(from process, _ *random.Source) {
	other := from.(*chain)
	c.network.copyFrom(other.network)
	c.calls = other.calls
	c.makeRoom()
	copy(c.records, other.records[:c.calls*c.network.recordSize])
}
