package retrial

import (
	"context"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// minBatch is the least number of events between two settlements of the clock.
const minBatch = 4096

// A plane is the Markov chain of one layout. It needs no event queue: the next
// event is drawn in proportion to its rate, and time advances by the mean
// holding time of the state, which keeps every time average and removes some
// noise. Retries at a full port change nothing and are left out, so a long
// wait costs no more than a short one.
type plane struct {
	system *system
	weight float64 // the number of planes that this one stands for
	batch  int
	random random.Source

	bins    []bin
	ports   []port
	open    []uint32 // ports that have both a free wavelength and waiting sources
	retries int      // sources waiting at those ports

	// Times count from origin, which moves up after every batch so that short
	// durations are not lost in rounding.
	origin, now float64
	next        float64 // instant of the next event
}

// A bin holds the sources whose stages end at about the same rate.
type bin struct {
	rate    float64
	sources []source
}

type port struct {
	free    int
	waiting []source
	place   int // in plane.open, while it is there
}

type source struct {
	stage, port uint32
	since       float64 // start of the part of its wait or burst that is not yet tallied
}

func newPlane(s *system, l layout, r random.Source) plane {
	n := plane{
		system: s, weight: float64(l.copies), batch: minBatch + len(l.servers), random: r,
		bins: private.Make[bin](len(s.binRates)), ports: private.Make[port](len(l.servers)), open: private.Make[uint32](0),
	}
	for b, rate := range s.binRates {
		n.bins[b] = bin{rate: rate, sources: private.Make[source](0)}
	}
	const few = 4 // a waiting list that outgrows this fills cache lines of its own
	waiting := private.Make[source](few * len(l.servers))
	for p, servers := range l.servers {
		n.ports[p] = port{free: servers, waiting: waiting[few*p : few*p : few*(p+1)]}
	}
	rate := 0.0
	for u, count := range l.sources {
		for range count {
			n.enter(source{stage: uint32(u*stages + idle)})
		}
		n.batch += 8 * count
		rate += float64(count) * s.binRates[s.stages[u*stages+idle].bin]
	}
	n.next = n.random.Exp() / rate
	return n
}

// runTo simulates up to an instant.
func (n *plane) runTo(ctx context.Context, instant float64, t *tally) error {
	for n.origin < instant {
		if err := ctx.Err(); err != nil {
			return err
		}
		span := instant - n.origin
		if n.runBatch(span, t); n.next < span {
			n.origin += n.now
		} else {
			n.origin, n.now = instant, span
		}
		n.settle(t)
	}
	return nil
}

// runBatch simulates a batch of events, or those that come within span. An
// event takes time in proportion to the number of bins.
func (n *plane) runBatch(span float64, t *tally) {
	retryRate := 1 / n.system.retryDelay
	total, events := n.rate(retryRate), 0
	for ; events < n.batch && n.next < span; events++ {
		n.now = n.next
		x, b := n.random.Float64()*total, 0
		for ; b < len(n.bins); b++ {
			if x -= n.bins[b].rate * float64(len(n.bins[b].sources)); x < 0 {
				break
			}
		}
		if b < len(n.bins) {
			n.endStage(&n.bins[b], t)
		} else if n.retries > 0 {
			n.retry(t)
		}
		total = n.rate(retryRate)
		n.next += 1 / total
	}
	t.events += int64(events)
}

func (n *plane) rate(retryRate float64) float64 {
	total := retryRate * float64(n.retries)
	for b := range n.bins {
		total += n.bins[b].rate * float64(len(n.bins[b].sources))
	}
	return total
}

// endStage picks a source of the bin and, unless its lower rate thins the event away, ends
// its idle time or its burst.
func (n *plane) endStage(b *bin, t *tally) {
	bits := n.random.Uint64()
	i := (bits >> 32) * uint64(len(b.sources)) >> 32
	s := b.sources[i]
	if uint64(uint32(bits)) >= n.system.stages[s.stage].keep {
		return
	}
	b.sources = remove(b.sources, int(i))
	if s.stage%stages == idle {
		n.arrive(s, t)
	} else {
		n.release(s, t)
	}
}

// arrive makes the first try of a new burst.
func (n *plane) arrive(s source, t *tally) {
	u := s.stage / stages
	s.port, s.since = n.system.users[u].ports.Pick(uint32(n.random.Uint64())), n.now
	t.requests++
	t.users[u].bursts += n.weight
	t.ports[s.port].bursts += n.weight
	if p := &n.ports[s.port]; p.free == 0 {
		p.waiting = append(p.waiting, s)
		return
	}
	n.send(s)
}

// retry lets in one of the sources that wait at an open port.
func (n *plane) retry(t *tally) {
	i := n.random.IntN(n.retries)
	for _, index := range n.open {
		p := &n.ports[index]
		if i >= len(p.waiting) {
			i -= len(p.waiting)
			continue
		}
		s := p.waiting[i]
		p.waiting = remove(p.waiting, i)
		if n.retries--; len(p.waiting) == 0 {
			n.close(p)
		}
		t.waited(s, n.weight*(n.now-s.since))
		s.since = n.now
		n.send(s)
		return
	}
}

// send starts a burst at a port that has a free wavelength.
func (n *plane) send(s source) {
	p := &n.ports[s.port]
	if p.free--; p.free == 0 && len(p.waiting) > 0 {
		n.close(p)
	}
	kind := uint32(short)
	if n.random.Float64() < n.system.users[s.stage/stages].longShare {
		kind = long
	}
	s.stage += kind
	n.enter(s)
}

// release ends a burst.
func (n *plane) release(s source, t *tally) {
	t.ports[s.port].busy += n.weight * (n.now - s.since)
	p := &n.ports[s.port]
	if p.free++; p.free == 1 && len(p.waiting) > 0 {
		p.place, n.open = len(n.open), append(n.open, s.port)
		n.retries += len(p.waiting)
	}
	s.stage -= s.stage % stages
	n.enter(s)
}

// close takes a port off the open list.
func (n *plane) close(p *port) {
	n.retries -= len(p.waiting)
	n.ports[n.open[len(n.open)-1]].place = p.place
	n.open = remove(n.open, p.place)
}

func (n *plane) enter(s source) {
	b := &n.bins[n.system.stages[s.stage].bin]
	b.sources = append(b.sources, s)
}

// settle tallies the waits and bursts in progress, and restarts the clock.
func (n *plane) settle(t *tally) {
	for _, b := range n.bins {
		for i, s := range b.sources {
			if s.stage%stages != idle {
				t.ports[s.port].busy += n.weight * (n.now - s.since)
				b.sources[i].since = 0
			}
		}
	}
	for _, p := range n.ports {
		for i, s := range p.waiting {
			t.waited(s, n.weight*(n.now-s.since))
			p.waiting[i].since = 0
		}
	}
	n.now, n.next = 0, n.next-n.now
}

// remove drops item i and puts the last in its place.
func remove[T any](items []T, i int) []T {
	last := len(items) - 1
	items[i] = items[last]
	return items[:last]
}
