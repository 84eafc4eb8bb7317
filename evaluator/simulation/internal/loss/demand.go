package loss

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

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

// idle returns the share of a demand's sources that could request, while it has
// this many calls in progress.
func (d *demand) idle(active int32) float64 {
	if d.sources == 0 {
		return 1
	}
	return 1 - float64(active)/float64(d.sources)
}

func (r route) hops() (hops int) {
	for _, segment := range r {
		hops += len(segment)
	}
	return hops
}
