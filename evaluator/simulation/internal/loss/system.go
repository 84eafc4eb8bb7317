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

// A demand is a connection.
type demand struct {
	routes  []route
	links   topology.Route // of the first route, with its protection
	units   int
	size    int     // index of units in system.sizes
	hold    float64 // mean holding time
	rate    float64 // requests per unit of time from one source that is not ON
	sources int     // ON-OFF sources; 0 for Poisson traffic
	offered float64
	target  float64
	reach   int // the fewest wavelengths on one of links
	step    int // the largest module in which such a link is bought

	// A call that takes a wavelength outside this range sets off an alarm, as it may
	// change the level of splitting. The range changes only between pilot rounds.
	quiet wavelengthRange

	departure      uint32 // see [system.departure]
	firstSource    int    // its number among the sources of all demands
	firstAlternate int    // likewise
}

// A wavelengthRange includes from and excludes to.
type wavelengthRange struct{ from, to int32 }

var allWavelengths = wavelengthRange{0, math.MaxInt32}

func (r wavelengthRange) holds(w int32) bool { return r.from <= w && w < r.to }

// A path is a route of a demand, as taken by one of its sources: an ON-OFF source,
// or all the arrivals of a Poisson connection.
type path struct {
	demand, route int32

	// rank numbers a demand's sources. They are alike, so with n calls in
	// progress the first n count as ON. A Poisson source is never ON.
	rank int32
}

// A route is a list of segments, each a list of links that share a wavelength.
// A call holds all of them or none, so those of a protection route are simply
// further segments. With pooled links a route is one segment.
type route []topology.Route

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

func (s *system) addDemand(p *topology.Problem, c topology.Connection) {
	d := demand{
		units: c.Units, hold: c.HoldingTime, sources: c.Sources, offered: c.Offered(), target: c.Target,
		rate: c.Erlangs / c.HoldingTime, firstAlternate: s.alternates, quiet: allWavelengths,
	}
	if c.OnOff() {
		d.rate, s.onOff = c.Load/(1-c.Load)/c.HoldingTime, true
	}
	for _, r := range c.Routes() {
		d.routes = append(d.routes, append(p.Segments(c.From, r), p.ProtectionSegments(c)...))
	}
	d.links = slices.Concat(d.routes[0]...)
	for _, link := range d.links {
		d.step = max(d.step, p.Link(link).Step)
	}
	s.alternates += len(c.Alternates)
	s.offered += d.offered
	s.callRate += d.offered / d.hold
	s.shortest, s.longest = min(s.shortest, d.hold), max(s.longest, d.hold)
	s.demands = append(s.demands, d)
}

func (s *system) listSizes() {
	for _, d := range s.demands {
		s.sizes = append(s.sizes, d.units)
	}
	slices.Sort(s.sizes)
	s.sizes = slices.Clone(slices.Compact(s.sizes))
	for i := range s.demands {
		s.demands[i].size, _ = slices.BinarySearch(s.sizes, s.demands[i].units)
	}
}

func (s *system) listPaths() {
	for i := range s.demands {
		d := &s.demands[i]
		d.firstSource, d.departure = len(s.paths), s.departure(d.hold)
		if d.sources == 0 {
			s.paths = append(s.paths, path{demand: int32(i), rank: math.MaxInt32})
		}
		for rank := range d.sources {
			s.paths = append(s.paths, path{demand: int32(i), rank: int32(rank)})
		}
	}
	s.sources = len(s.paths)
	for i, d := range s.demands {
		for k := 1; k < len(d.routes); k++ {
			s.paths = append(s.paths, path{demand: int32(i), route: int32(k)})
		}
	}
}

// pathOf returns the path of a demand's route k.
func (s *system) pathOf(d *demand, k int) int {
	if k == 0 {
		return d.firstSource
	}
	return s.sources + d.firstAlternate + k - 1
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

// mostSegments returns the most segments that one call holds.
func (d *demand) mostSegments() (most int) {
	for _, r := range d.routes {
		most = max(most, len(r))
	}
	return most
}

// allLinks yields the links of each of a demand's routes.
func (d *demand) allLinks(yield func(link int) bool) {
	for _, r := range d.routes {
		for _, segment := range r {
			for _, link := range segment {
				if !yield(link) {
					return
				}
			}
		}
	}
}

// fullRate returns the requests per unit of time if no source were ON.
func (d *demand) fullRate() float64 { return d.rate * float64(max(d.sources, 1)) }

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
