// Package space is the search's view of a problem: links to size, and rows to satisfy.
//
// A link has a range of sizes, a price and a load. A row is one target, with
// the links that decide whether it is met: one demand in one state of the
// network. A plan is a size for every link, and it holds if every row is at or
// below its target. The algorithms of the search see nothing else, so failures
// and periods are to them only more rows.
package space

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Sizes holds, for each link, the part of its capacity that the search varies.
type Sizes []int

// A Space is the set of plans that the links' limits allow. It does not change.
type Space struct {
	Links  []Link
	Used   []int // the links that some row depends on
	Rows   []Row
	States []State

	// Uniform means that all links get the same size, as nearly as they can.
	Uniform bool

	// Continuous means that a call needs one wavelength along its route, so
	// that the smallest link limits it.
	Continuous bool

	// Alternates means that some call has a choice of routes.
	Alternates bool

	// Layered means that every call takes the lowest free wavelength of one
	// route, so that a wavelength's traffic hardly depends on those above it.
	Layered bool

	// Rare means that some target is too low for plain simulation to see.
	Rare bool

	problem   *topology.Problem
	varySlots bool
	tieBreak  float64 // a negligible price on size
}

// A Link can have the sizes Least, Least+Step and so on up to Most.
type Link struct {
	Least, Step, Most int
	Limited           bool // Most is the user's limit
	Used              bool // some row depends on it
	Load                   // in the state that loads it most
}

// A Row is the target of one demand in one state.
type Row struct {
	Target float64
	Links  []int // every link that the demand can use, ascending
	State  int
}

// A State is a run of rows that are evaluated together.
type State struct {
	First, End int    // its rows
	Loads      []Load // by link
	topology.State
}

// Shape says which plans a space holds.
type Shape struct {
	Uniform   bool
	VarySlots bool // size the slots of each wavelength, not the wavelengths
}

// tieBreakShare is the price that a size has for its own sake, as a share of the
// dearest link's. It keeps what is free from being wasted, and is too small to
// outweigh any real price.
const tieBreakShare = 1e-7

// rareTarget is where the simulator turns to its estimator for rare events.
const rareTarget = 3e-5

// New returns the plans of a shape for p.
func New(p *topology.Problem, shape Shape) (*Space, error) {
	s := &Space{
		problem: p, varySlots: shape.VarySlots, Uniform: shape.Uniform, Links: make([]Link, p.NumLinks()),
		Continuous: p.Switch() == nil && p.Assignment() != topology.Pooled && !shape.VarySlots,
	}
	s.Layered = s.Continuous && p.Assignment() == topology.FirstFit
	for i := range p.NumStates() {
		s.addState(p.State(i))
	}
	s.Rare = slices.ContainsFunc(s.Rows, func(r Row) bool { return r.Target > 0 && r.Target < rareTarget })
	dearest := 0.0
	for link := range s.Links {
		if err := s.setRange(link); err != nil {
			return nil, err
		}
		if s.Links[link].Used {
			s.Used = append(s.Used, link)
		}
		dearest = max(dearest, s.Price(link))
	}
	s.tieBreak = tieBreakShare * cmp.Or(dearest, 1)
	return s, nil
}

func (s *Space) addState(state topology.State) {
	p := state.Problem
	added := State{First: len(s.Rows), End: len(s.Rows) + p.NumDemands(), Loads: s.loads(p), State: state}
	for i := range p.NumDemands() {
		d := p.Demand(i)
		s.Rows = append(s.Rows, Row{Target: d.Target, Links: d.Links, State: len(s.States)})
	}
	for _, c := range p.Connections() {
		s.Alternates = s.Alternates || len(c.Alternates) > 0
		s.Layered = s.Layered && !s.Alternates && len(c.Protection) == 0 && len(p.Segments(c.From, c.Route)) == 1
	}
	for link, d := range added.Loads {
		l := &s.Links[link]
		if l.Used = l.Used || p.Carries(link); d.Mean > l.Mean {
			l.Load = d
		}
	}
	s.States = append(s.States, added)
}

// setRange sets the sizes that a link may have.
func (s *Space) setRange(link int) error {
	stated, l, units := s.problem.Link(link), &s.Links[link], s.UnitsPerSize(link)
	l.Least, l.Step, l.Most = stated.MinCapacity, stated.Step, topology.MaxCapacity/units
	switch {
	case s.varySlots && stated.Capacity.Wavelengths == 0 && l.Used:
		return fmt.Errorf("link %s has no wavelengths to divide into slots; give it a capacity", stated.ID)
	case s.varySlots:
		l.Least, l.Step = 1, 1
	case stated.MaxCapacity > 0:
		l.Most, l.Limited = min(l.Most, stated.MaxCapacity), true
	}
	l.Most -= (l.Most - l.Least) % l.Step
	return nil
}

// Targets returns a new slice with the target of each row.
func (s *Space) Targets() []float64 {
	targets := make([]float64, len(s.Rows))
	for i, row := range s.Rows {
		targets[i] = row.Target
	}
	return targets
}

// Strictest returns the lowest target of any row.
func (s *Space) Strictest() float64 { return slices.Min(s.Targets()) }

// Assignment returns the way that calls choose among wavelengths.
func (s *Space) Assignment() topology.Assignment { return s.problem.Assignment() }

// Demand returns the index in the whole problem of a row's demand.
func (s *Space) Demand(row int) int {
	state := s.States[s.Rows[row].State]
	return state.Connections[row-state.First]
}
