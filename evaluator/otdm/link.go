package otdm

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wavedim/wavedim/evaluator/internal/overlap"
	"github.com/wavedim/wavedim/topology"
)

// A link is a birth-death process of busy slots, whose arrivals fall as it
// fills. It is used only where some segment has more links than this one.
type link struct {
	index int // in the problem
	topology.Capacity
	table *slotTable
	views []view // one for each limit among its segments

	// mostIdle is the largest number of idle slots that has been likely enough to
	// count. It only grows during a solution, so that the iteration can settle.
	mostIdle int

	arrivals []float64 // α(m) at m−1 for m idle slots, as of the last solution
}

// resize gives the link a capacity, and extends its last solution to fit.
func (l *link) resize(c topology.Capacity, table *slotTable, offered float64) {
	l.Capacity, l.table, l.mostIdle = c, table, min(alwaysKept, c.Units())
	if n := len(l.arrivals); n > 0 {
		offered = l.arrivals[n-1]
	}
	for len(l.arrivals) < c.Units() {
		l.arrivals = append(l.arrivals, offered)
	}
	l.arrivals = l.arrivals[:c.Units()]
}

// scratch is the space for the work on one link.
type scratch struct {
	slots, crowded, wavelengths []float64
	counts                      counts
}

// solve finds the distribution of the busy slots (equations 2 and 3), and from
// it that of the idle wavelengths in each view (5).
func (l *link) solve(arrivals []float64, s *scratch) {
	units := l.Units()
	s.slots, s.crowded = overlap.Resize(s.slots, units+1), overlap.Resize(s.crowded, units+2)
	s.wavelengths = overlap.Resize(s.wavelengths, l.Wavelengths+1)
	overlap.BirthDeath(s.slots, func(n int) float64 { return arrivals[units-n-1] / float64(n+1) })
	fewest := slices.IndexFunc(s.slots, func(chance float64) bool { return chance > rounding })
	l.mostIdle = max(l.mostIdle, units-fewest)
	l.table.extend(l.mostIdle)
	s.counts.reach(l.Wavelengths)
	fewest = units - l.mostIdle
	for i := range l.views {
		v := &l.views[i]
		clear(s.crowded[fewest:])
		for n := fewest; n <= units; n++ {
			at, above := v.scale(n, units)
			s.crowded[at] += s.slots[n] * (1 - above)
			s.crowded[at+1] += s.slots[n] * above
		}
		clear(s.wavelengths)
		for n := fewest; n <= units; n++ {
			if busy := s.crowded[n]; busy > unlikely {
				least, chances := l.table.row(units - n)
				floats.AddScaled(s.wavelengths[least:least+len(chances)], busy, chances)
			}
		}
		v.narrow(s.wavelengths, s.counts)
	}
}

// accept writes the arrivals that follow from the calls offered to the views
// (equation 15).
func (l *link) accept(arrivals []float64, s *scratch) {
	units, fewest := l.Units(), l.Units()-l.mostIdle
	s.crowded, s.wavelengths = overlap.Resize(s.crowded, units+2), overlap.Resize(s.wavelengths, l.Wavelengths+1)
	clear(arrivals)
	for i := range l.views {
		v := &l.views[i]
		v.accept(s.wavelengths, s.counts)
		clear(s.crowded[units:])
		for n := fewest; n < units; n++ {
			least, chances := l.table.row(units - n)
			s.crowded[n] = floats.Dot(chances, s.wavelengths[least:least+len(chances)])
		}
		for n := fewest; n < units; n++ {
			at, above := v.scale(n, units)
			arrivals[units-n-1] += s.crowded[at]*(1-above) + s.crowded[at+1]*above
		}
	}
	// Emptier states do not count yet. Should they come to, this is a fair start.
	for m := l.mostIdle; m < units; m++ {
		arrivals[m] = arrivals[m-1]
	}
}
