// Package colouring gives each of a set of paths one wavelength on all its
// links, at little cost. A link is paid for up to the highest wavelength that it
// uses. Where a demand has a choice of routes, it chooses that too.
//
// The problem is NP-hard. [Solve] takes the best of a few greedy colourings and
// improves it by local search. Its effort is counted, so results are repeatable.
package colouring

import (
	"context"
	"errors"
	"math"
)

// ErrTooLarge means that a colouring would not fit in memory.
var ErrTooLarge = errors.New("the links would need more than 30 million wavelengths in all")

const maxCells = 30_000_000

// A Link can have Min wavelengths and any number of modules of Step more.
type Link struct {
	Slots     int // units that one wavelength holds
	Min, Step int
	Max       int     // a capacity that it can have, and should not pass
	Price     float64 // of one wavelength
}

// Capacity returns the least capacity that includes a wavelength, be it above Max.
func (l Link) Capacity(wavelength int) int {
	return l.Min + (max(wavelength-l.Min, 0)+l.Step-1)/l.Step*l.Step
}

// A Path needs Units, at most the Slots of any of its Links, on one wavelength.
type Path struct {
	Links []int
	Units int
}

// A Demand needs the paths of one of its options. The search starts from the first.
type Demand struct{ Options [][]Path }

// A Choice is the option of a demand, with a wavelength from 1 for each of its paths.
type Choice struct {
	Option      int
	Wavelengths []int
}

// Solve returns a choice for each demand, within about effort seconds. It passes a
// link's Max only where it finds no way to keep to it.
func Solve(ctx context.Context, links []Link, demands []Demand, effort float64) ([]Choice, error) {
	b := newBoard(links, demands)
	if err := b.construct(ctx); err != nil {
		return nil, err
	}
	wavelengths, err := improve(ctx, b, effort)
	if err != nil {
		return nil, err
	}
	choices := make([]Choice, len(demands))
	for d, options := range b.options {
		for k, o := range options {
			if o.first < o.end && wavelengths[o.first] > 0 {
				choices[d] = Choice{k, wavelengths[o.first:o.end]}
			}
		}
	}
	return choices, nil
}

// Costs are whole numbers, so that sums are exact. The dearest wavelength costs
// fullPrice and none costs nothing.
const (
	fullPrice = 1 << 20
	penalty   = 1 << 32 // for each wavelength above a link's Max
)

// A board is a partial colouring in which no wavelength is overfull.
type board struct {
	fibres     []fibre
	paths      []Path     // of all options
	options    [][]option // by demand
	demand     []int      // per path
	choosing   []int      // the demands with several options
	wavelength []int      // per path; 0 if it has none
	cells      int        // held by all fibres

	// The paths on one wavelength of a link form a list of seats. Path p has a
	// seat for each of its links, from firstSeat[p] on. Seat 0 ends every list.
	seats     []seat
	firstSeat []int32
}

// An option is a range of paths.
type option struct {
	first, end int
	length     float64 // the price of the units that it holds, in dearest wavelengths
}

type fibre struct {
	Link
	price int64
	load  int    // the capacity that the first options would need if they could change wavelength
	floor int    // the same for the demands that have no choice
	cells []cell // by wavelength, up to the highest in use; cells[0] stays empty
}

// A cell is one wavelength of one link.
type cell struct {
	used int32 // units
	head int32 // first seat
}

type seat struct{ path, previous, next int32 }

func newBoard(links []Link, demands []Demand) *board {
	b := &board{fibres: make([]fibre, len(links)), options: make([][]option, len(demands)), seats: []seat{{}}}
	first, fixed, dearest := make([]int, len(links)), make([]int, len(links)), math.SmallestNonzeroFloat64
	for d, demand := range demands {
		for k, paths := range demand.Options {
			b.options[d] = append(b.options[d], option{first: len(b.paths), end: len(b.paths) + len(paths)})
			for _, path := range paths {
				b.paths, b.demand, b.firstSeat = append(b.paths, path), append(b.demand, d), append(b.firstSeat, int32(len(b.seats)))
				for _, l := range path.Links {
					b.seats, dearest = append(b.seats, seat{path: int32(len(b.paths) - 1)}), max(dearest, links[l].Price)
					if k == 0 {
						first[l] += path.Units
					}
					if len(demand.Options) == 1 {
						fixed[l] += path.Units
					}
				}
			}
		}
	}
	for l, link := range links {
		holding := func(units int) int { return link.Capacity((units + link.Slots - 1) / link.Slots) }
		b.fibres[l] = fibre{
			Link: link, price: max(1, int64(min(link.Price/dearest, 1)*fullPrice)),
			load: holding(first[l]), floor: holding(fixed[l]), cells: []cell{{}},
		}
	}
	b.wavelength = make([]int, len(b.paths))
	b.measureOptions()
	return b
}

// top returns the highest wavelength in use.
func (f *fibre) top() int { return len(f.cells) - 1 }

func (f *fibre) cost(capacity int) int64 {
	return f.price*int64(capacity) + penalty*int64(max(capacity-f.Max, 0))
}

func (f *fibre) hasRoom(wavelength, units int) bool {
	return wavelength >= len(f.cells) || int(f.cells[wavelength].used)+units <= f.Slots
}

func (b *board) cost() (total int64) {
	for l := range b.fibres {
		f := &b.fibres[l]
		total += f.cost(f.Capacity(f.top()))
	}
	return total
}

func (b *board) fits(p, wavelength int) bool {
	path := &b.paths[p]
	for _, l := range path.Links {
		if !b.fibres[l].hasRoom(wavelength, path.Units) {
			return false
		}
	}
	return true
}

// occupant returns one of the paths on a wavelength of a link.
func (b *board) occupant(f *fibre, wavelength int) int {
	return int(b.seats[f.cells[wavelength].head].path)
}

// put gives a path that has no wavelength one that it fits on.
func (b *board) put(p, wavelength int) {
	b.wavelength[p] = wavelength
	for k, l := range b.paths[p].Links {
		f := &b.fibres[l]
		for f.top() < wavelength {
			f.cells = append(f.cells, cell{})
			b.cells++
		}
		c, s := &f.cells[wavelength], b.firstSeat[p]+int32(k)
		b.seats[s].previous, b.seats[s].next = 0, c.head
		b.seats[c.head].previous = s
		c.head = s
		c.used += int32(b.paths[p].Units)
	}
}

// lift takes a path's wavelength away, if it has one.
func (b *board) lift(p int) {
	if b.wavelength[p] == 0 {
		return
	}
	for k, l := range b.paths[p].Links {
		f := &b.fibres[l]
		c, s := &f.cells[b.wavelength[p]], b.seats[b.firstSeat[p]+int32(k)]
		if s.previous == 0 {
			c.head = s.next
		}
		b.seats[s.previous].next, b.seats[s.next].previous = s.next, s.previous
		c.used -= int32(b.paths[p].Units)
		for f.top() > 0 && f.cells[f.top()].used == 0 {
			f.cells = f.cells[:f.top()]
			b.cells--
		}
	}
	b.wavelength[p] = 0
}
