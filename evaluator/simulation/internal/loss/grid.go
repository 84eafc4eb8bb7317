package loss

import (
	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

// A grid is a fabric of numbered wavelengths. For each size of call and each
// link, its cells hold the bit set of the wavelengths with room for that size.
type grid struct {
	*system
	open  []uint64
	slots []int32 // free slots by link and wavelength; nil unless slotted

	// list holds, as linked lists, the wavelengths of calls with several
	// segments. Entry 0 ends a list, and spare heads the unused entries.
	list  []entry
	spare int32

	choices []uint64 // scratch: the wavelengths open along a segment
	chosen  []int32  // scratch: a wavelength for each segment
	_       private.Gap
}

type entry struct{ wavelength, next int32 }

// cell returns the index of the first word of a link's set for a size of call.
func (s *system) cell(size, link int) int { return (size*len(s.capacity) + link) * s.words }

// common returns word k of the wavelengths open along a segment.
func (s *system) common(cells []uint64, segment topology.Route, size, k int) uint64 {
	cells, words, common := cells[s.cell(size, 0)+k:], s.words, ^uint64(0)
	for _, link := range segment {
		common &= cells[link*words]
	}
	return common
}

func newGrid(s *system) *grid {
	g := &grid{
		system:  s,
		open:    private.Make[uint64](s.cell(len(s.sizes), 0)),
		list:    private.Make[entry](1),
		choices: private.Make[uint64](s.words),
		chosen:  private.Make[int32](s.longestRoute),
	}
	if s.slotted {
		g.slots = private.Make[int32](len(s.capacity) * s.words * 64)
	}
	for link, c := range s.capacity {
		for w := range min(c.Wavelengths, s.words*64) {
			g.setSlots(link, w, int32(c.Slots))
		}
	}
	return g
}

func (g *grid) setSlots(link, w int, free int32) {
	if g.slotted {
		g.slots[link*g.words*64+w] = free
	}
	for size, units := range g.sizes {
		word := &g.open[g.cell(size, link)+w>>6]
		fits := uint64(units-1-int(free)) >> 63
		*word = *word&^(1<<(w&63)) | fits<<(w&63)
	}
}

// change adds units, which may be negative, to wavelength w along a segment.
func (g *grid) change(segment topology.Route, w, units int) {
	if !g.slotted {
		open, words, bit := g.open[w>>6:], g.words, uint64(1)<<(w&63)
		for _, link := range segment {
			open[link*words] ^= bit
		}
		return
	}
	for _, link := range segment {
		g.setSlots(link, w, g.slots[link*g.words*64+w]+int32(units))
	}
}

// choose returns a wavelength that is open along a segment, or -1.
func (g *grid) choose(segment topology.Route, size int, rng *random.Source) int {
	var all uint64
	for k := range g.words {
		g.choices[k] = g.common(g.open, segment, size, k)
		all |= g.choices[k]
	}
	if all == 0 {
		return -1
	}
	return g.assignment.choose(g.choices, rng)
}

func (g *grid) admit(d *demand, rng *random.Source) (hold, bool) {
	if g.simple {
		w := g.choose(d.links, d.size, rng)
		if w >= 0 {
			g.change(d.links, w, -d.units)
		}
		return hold{wavelength: int32(w)}, w >= 0
	}
routes:
	for i, r := range d.routes {
		for k, segment := range r {
			if g.chosen[k] = int32(g.choose(segment, d.size, rng)); g.chosen[k] < 0 {
				continue routes
			}
		}
		for k, segment := range r {
			g.change(segment, int(g.chosen[k]), -d.units)
		}
		if len(r) == 1 {
			return hold{route: int32(i), wavelength: g.chosen[0]}, true
		}
		return hold{route: int32(i), wavelength: g.remember(g.chosen[:len(r)])}, true
	}
	return hold{}, false
}

// remember stores wavelengths as a list and returns its head.
func (g *grid) remember(wavelengths []int32) (head int32) {
	for k := len(wavelengths) - 1; k >= 0; k-- {
		if g.spare == 0 {
			g.spare = int32(len(g.list))
			g.list = append(g.list, entry{})
		}
		at := g.spare
		g.spare = g.list[at].next
		g.list[at], head = entry{wavelengths[k], head}, at
	}
	return head
}

func (g *grid) release(d *demand, h hold) {
	if g.simple {
		g.change(d.links, int(h.wavelength), d.units)
		return
	}
	r := d.routes[h.route]
	if len(r) == 1 {
		g.change(r[0], int(h.wavelength), d.units)
		return
	}
	at := h.wavelength
	for _, segment := range r {
		e := g.list[at]
		g.change(segment, int(e.wavelength), d.units)
		g.list[at].next, g.spare = g.spare, at
		at = e.next
	}
}

func (g *grid) cells() []uint64 { return g.open }

func (g *grid) copyFrom(other fabric) {
	from := other.(*grid)
	copy(g.open, from.open)
	copy(g.slots, from.slots)
	g.list, g.spare = append(g.list[:0], from.list...), from.spare
}
