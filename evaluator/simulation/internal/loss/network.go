package loss

import (
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/topology"
)

// A network is the state of the links. A process keeps the calls' records.
type network struct {
	*system
	cells  []uint64 // what is free; see layout.go
	active []int32  // by demand: its calls in progress

	// slots holds the free slots, if wavelengths have several: a row of links for
	// each wavelength.
	slots []int32

	open []uint64 // scratch: the wavelengths open along a segment
	_    private.Gap
}

// A record says what a call holds: its path, and then its wavelength on each segment.
type record []int32

// counts is what happened to the requests.
type counts struct {
	admitted, blocked []int64 // by demand
	overflow          []int64 // by alternate: those admitted on it
}

func (s *system) newCounts() *counts {
	return &counts{
		admitted: private.Make[int64](len(s.demands)), blocked: private.Make[int64](len(s.demands)),
		overflow: private.Make[int64](s.alternates),
	}
}

// newNetwork returns the network with no calls.
func (s *system) newNetwork() *network {
	n := &network{system: s, active: private.Make[int32](len(s.demands)), open: private.Make[uint64](s.words)}
	if s.pooled {
		n.cells = private.Make[uint64](len(s.capacity))
		for link, c := range s.capacity {
			n.cells[link] = uint64(c.Units())
		}
		return n
	}
	n.cells = private.Make[uint64](s.cell(len(s.sizes), 0))
	for link, c := range s.capacity {
		for size, units := range s.sizes {
			for w := 0; w < c.Wavelengths && units <= c.Slots; w += 64 {
				n.cells[s.cell(size, link)+w/64] = 1<<(c.Wavelengths-w) - 1
			}
		}
	}
	if s.slotted {
		most := slices.MaxFunc(s.capacity, func(a, b topology.Capacity) int { return a.Wavelengths - b.Wavelengths })
		n.slots = private.Make[int32](most.Wavelengths * len(s.capacity))
		for link, c := range s.capacity {
			for w := range c.Wavelengths {
				n.slots[w*len(s.capacity)+link] = int32(c.Slots)
			}
		}
	}
	return n
}

// request offers a source's call to each of its routes in turn, and counts the outcome.
func (n *network) request(source int, call record, luck luck, counts *counts) (admitted bool) {
	demand := n.paths[source].demand
	if n.admit(source, call, n.order, &luck) {
		counts.admitted[demand]++
		return true
	}
	d := &n.demands[demand]
	for k := 1; k < len(d.routes); k++ {
		if path := n.pathOf(d, k); n.admit(path, call, n.order, &luck) {
			counts.admitted[demand]++
			counts.overflow[path-n.sources]++
			return true
		}
	}
	counts.blocked[demand]++
	return false
}

// admit puts a call on a path and fills in its record, if every segment has room.
func (n *network) admit(path int, call record, order order, luck *luck) bool {
	p := n.paths[path]
	d := &n.demands[p.demand]
	segments := d.routes[p.route]
	for i, segment := range segments {
		*luck = luck.next()
		if call[1+i] = int32(n.find(segment, d, order, *luck)); call[1+i] < 0 {
			return false
		}
	}
	for i, segment := range segments {
		n.change(segment, int(call[1+i]), -d.units)
	}
	call[0] = int32(path)
	n.active[p.demand]++
	return true
}

func (n *network) release(call record) {
	p := n.paths[call[0]]
	d := &n.demands[p.demand]
	for i, segment := range d.routes[p.route] {
		n.change(segment, int(call[1+i]), d.units)
	}
	n.active[p.demand]--
}

// find returns a wavelength with room along a segment, or -1. A pool counts as
// wavelength 0.
func (n *network) find(segment topology.Route, d *demand, order order, luck luck) int {
	if n.pooled {
		if leastFree(n.cells, segment) < d.units {
			return -1
		}
		return 0
	}
	open := n.open
	if n.words > fastWords {
		reach := n.reach(segment)
		if order == anyFirst && reach > ordinaryWavelengths {
			if w := n.guess(segment, d.size, reach, &luck); w >= 0 {
				return w
			}
		}
		open = open[:(reach+63)/64]
	}
	for k := range open {
		open[k] = n.common(n.cells, segment, d.size, k)
		if open[k] != 0 && order == lowestFirst {
			open = open[:k+1]
			break
		}
	}
	return order.choose(open, luck)
}

// guess tries a few wavelengths at random, and returns the first that is open, or
// -1. That is as fair as listing all, and much quicker on a vast and empty link.
func (n *network) guess(segment topology.Route, size, reach int, luck *luck) int {
	const tries = 4
	for range tries {
		w := luck.below(reach)
		*luck = (*luck ^ *luck>>32).next() // apart from the sequence of the later segments
		if n.common(n.cells, segment, size, w/64)>>(w%64)&1 != 0 {
			return w
		}
	}
	return -1
}

// change adds units, which may be negative, to wavelength w along a segment.
func (n *network) change(segment topology.Route, w, units int) {
	if n.pooled {
		for _, link := range segment {
			n.cells[link] += uint64(units)
		}
		return
	}
	cells, pitch, bit := n.cells[w>>6:], n.pitch, uint64(1)<<(w&63)
	if !n.slotted {
		for _, link := range segment {
			cells[link*pitch] ^= bit
		}
		return
	}
	slots := n.slots[w*len(n.capacity):]
	for _, link := range segment {
		slots[link] += int32(units)
		for size, needed := range n.sizes {
			word, fits := &cells[n.cell(size, link)], uint64((needed-1-int(slots[link]))>>63)
			*word = *word&^bit | bit&fits
		}
	}
}

func (n *network) copyFrom(other *network) {
	copy(n.cells, other.cells)
	copy(n.active, other.active)
	copy(n.slots, other.slots)
}
