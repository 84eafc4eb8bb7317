// Package loss simulates a network in which a request that finds no room is
// lost. It runs the system itself and shares no formula with the models.
//
// A process (lean.go, markov.go, calendar.go) moves calls in and out of a
// fabric (grid.go, pools.go). A replication (replication.go) estimates blocking
// from it by counting requests, by scanning every route at intervals
// (gauge.go), or by scanning and splitting (splitting.go).
package loss

import (
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

// Every replication holds its own copy of the state, which sets these limits.
const (
	maxCalls = 1_000_000 // ON-OFF sources plus erlangs
	maxCells = 4_000_000 // links times wavelengths, when wavelengths have slots
)

// A system is what all replications of a run share. It does not change.
type system struct {
	capacity []topology.Capacity
	assignment
	constant bool // holding times are constant
	demands  []demand
	sources  []source
	arrivals random.Alias // picks a source in proportion to its rate
	paths    []leanPath   // by demand; nil unless the process is lean

	sizes   []int // the distinct units of a call, ascending
	words   int   // in a set of wavelengths
	slotted bool  // some wavelength has several slots
	simple  bool  // every demand has one route of one segment

	arrivalRate       float64 // of all sources, if none were ON
	offered           float64 // mean calls in progress, if none were blocked
	callRate          float64 // calls started per unit of time, if none were blocked
	shortest, longest float64 // mean holding times
	longestRoute      int
}

// A demand is a connection.
type demand struct {
	routes  []route
	links   topology.Route // of the first route and its protection
	units   int
	size    int     // index of units in system.sizes
	hold    float64 // mean holding time
	rate    float64 // requests per unit of time from one source that is not ON
	sources int     // ON-OFF sources; 0 for Poisson traffic
	offered float64
	target  float64
	reach   int // the fewest wavelengths on a link of the first route
	step    int // the largest module in which such a link is bought

	// A call that takes or frees this wavelength or a higher one may change the
	// level of splitting. It changes only between pilot rounds.
	alarm int32
}

// A route is a list of segments, each a list of links that share a wavelength.
// A call holds all of them or none, so those of a protection route are simply
// further segments.
type route []topology.Route

// A source is one ON-OFF source, or all the arrivals of a Poisson connection.
type source struct {
	demand int32
	// rank numbers a demand's sources. They are alike, so with n calls in
	// progress the first n count as ON. A Poisson source is never ON.
	rank int32
}

func newSystem(p *topology.Problem, capacity []topology.Capacity) (*system, error) {
	rule, err := newAssignment(p.Assignment())
	if err != nil {
		return nil, err
	}
	s := &system{
		capacity:   slices.Clone(capacity),
		assignment: rule,
		constant:   p.Holding() == topology.Constant,
		simple:     true,
		words:      1,
		shortest:   math.Inf(1),
	}
	for link, c := range capacity {
		if p.Carries(link) && !s.pooled {
			s.words = max(s.words, (c.Wavelengths+63)/64)
			s.slotted = s.slotted || c.Slots > 1
		}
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
	if cells := len(capacity) * s.words; cells > maxCells || s.slotted && cells*64 > maxCells {
		return nil, fmt.Errorf("%d links of up to %d wavelengths are more than the simulator takes; "+
			"use a model alone, or pooled assignment", len(capacity), s.words*64)
	}
	s.listSizes()
	s.listSources()
	return s, nil
}

func (s *system) addDemand(p *topology.Problem, c topology.Connection) {
	d := demand{
		units: c.Units, hold: c.HoldingTime, sources: c.Sources, offered: c.Offered(), target: c.Target,
		rate: c.Erlangs / c.HoldingTime, reach: math.MaxInt, alarm: math.MaxInt32,
	}
	if c.OnOff() {
		d.rate = c.Load / (1 - c.Load) / c.HoldingTime
	}
	for _, r := range c.Routes() {
		segments := append(p.Segments(c.From, r), p.ProtectionSegments(c)...)
		if s.pooled {
			segments = route{slices.Concat(segments...)}
		}
		d.routes = append(d.routes, segments)
		s.longestRoute = max(s.longestRoute, len(r)+len(c.Protection))
	}
	d.links = slices.Concat(d.routes[0]...)
	for _, link := range d.links {
		d.reach, d.step = min(d.reach, s.capacity[link].Wavelengths), max(d.step, p.Link(link).Step)
	}
	s.simple = s.simple && len(d.routes) == 1 && len(d.routes[0]) == 1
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
	s.sizes = slices.Compact(s.sizes)
	for i := range s.demands {
		s.demands[i].size, _ = slices.BinarySearch(s.sizes, s.demands[i].units)
	}
}

func (s *system) listSources() {
	var rates []float64
	for i, d := range s.demands {
		for rank := range max(d.sources, 1) {
			if d.sources == 0 {
				rank = math.MaxInt32
			}
			s.sources = append(s.sources, source{demand: int32(i), rank: int32(rank)})
			rates = append(rates, d.rate)
			s.arrivalRate += d.rate
		}
	}
	if s.arrivalRate > 0 {
		s.arrivals = random.NewAlias(rates)
	}
}

// layered reports whether each demand takes the lowest free wavelength of one
// route. What happens on a wavelength then hardly depends on those above it.
func (s *system) layered() bool { return s.simple && s.ladders }

// episode is a generous guess at how long a demand stays blocked in all, once
// it has become blocked. Any departure from a full route ends the blocking,
// but it tends to return, and the total shrinks as the root of the route's size.
func (s *system) episode(d *demand) float64 {
	calls := math.MaxInt
	for _, link := range d.links {
		calls = min(calls, s.capacity[link].Units()/s.sizes[len(s.sizes)-1])
	}
	return s.longest * min(1, 2/math.Sqrt(float64(calls)))
}
