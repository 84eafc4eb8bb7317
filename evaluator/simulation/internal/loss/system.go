package loss

import (
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Every replication holds its own copy of the state, which sets these limits.
const (
	maxCalls = 1_000_000 // ON-OFF sources plus erlangs
	maxCells = 4_000_000 // links times words of wavelengths, or times wavelengths if they have slots
)

// A system is what all replications of a run share. It does not change.
type system struct {
	assignment
	engine
	capacity []topology.Capacity // as simulated; see [system.dropIdleWavelengths]
	constant bool                // holding times are constant
	demands  []demand

	// paths has a demand's first route once for each of its sources, for all
	// demands in turn, and then the alternates.
	paths   []path
	sources int // the paths before the alternates

	sizes []int // the distinct units of a call, ascending
	words int   // in a set of wavelengths
	pitch int   // words from one link's set to the next

	// A route that has no room among the wavelengths in this many words has none.
	decisiveWords int

	slotted    bool // some wavelength has several slots
	simple     bool // every demand has one route of one segment
	onOff      bool // some demand has ON-OFF sources
	alternates int  // of all demands together
	recordSize int  // numbers in a [record]

	offered           float64 // mean calls in progress, if none were blocked
	callRate          float64 // calls started per unit of time, if none were blocked
	shortest, longest float64 // mean holding times
}

// A form says whether a system may differ from its problem where the blocking
// cannot tell.
type form bool

const asStated, simplified form = false, true

// newSystem takes a capacity that is valid for p.
func newSystem(p *topology.Problem, capacity []topology.Capacity, form form) (*system, error) {
	rule, err := newAssignment(p.Assignment())
	if err != nil {
		return nil, err
	}
	s := &system{
		assignment: rule, capacity: slices.Clone(capacity), constant: p.Holding() == topology.Constant,
		demands: make([]demand, 0, p.NumDemands()), shortest: math.Inf(1),
	}
	calls := 0.0
	for _, c := range p.Connections() {
		s.addDemand(p, c)
		calls += float64(c.Sources) + c.Erlangs
	}
	if calls > maxCalls {
		return nil, fmt.Errorf("the traffic has %.3g sources and erlangs and the simulator takes %d; "+
			"use a model alone, or check the traffic's unit", calls, maxCalls)
	}
	s.listSizes()
	s.listPaths()
	s.shapeRoutes(form)
	if err := s.layOutLinks(p, form); err != nil {
		return nil, err
	}
	s.engine = newEngine(s)
	return s, nil
}

// shapeRoutes settles whether links are pools, and how large a call's record is.
func (s *system) shapeRoutes(form form) {
	segments, links := 1, 1 // the most in a route and in a segment
	for _, d := range s.demands {
		segments = max(segments, d.mostSegments())
		for _, r := range d.routes {
			for _, segment := range r {
				links = max(links, len(segment))
			}
		}
	}
	// With converters everywhere a call of one unit can take any slot of any link,
	// and pools are the quicker way to say so.
	if form == simplified && segments > 1 && links == 1 && slices.Equal(s.sizes, []int{1}) {
		s.assignment = assignment{pooled: true, fast: true}
	}
	if s.pooled {
		segments = 1
		for _, d := range s.demands {
			for k, r := range d.routes {
				d.routes[k] = route{slices.Concat(r...)}
			}
		}
	}
	s.simple = segments == 1 && s.alternates == 0
	s.recordSize = (segments + 2) &^ 1 // even, so that the fast loop can move it in pairs
}

// layered reports whether each demand takes the lowest free wavelength of one
// route. What happens on a wavelength then hardly depends on those above it.
func (s *system) layered() bool { return s.simple && s.ladders }

// largest returns the units of the largest call.
func (s *system) largest() int { return s.sizes[len(s.sizes)-1] }

// fewestUnits returns the capacity of the smallest link on a demand's first route.
func (s *system) fewestUnits(d *demand) int {
	units := math.MaxInt
	for _, link := range d.links {
		units = min(units, s.capacity[link].Units())
	}
	return units
}
