package loss

import (
	"math"

	"github.com/wavedim/wavedim/topology"
)

// Finitely many ON-OFF sources may be too few to fill a route. No length of
// simulation could show that, so it is proved by counting. The proof holds for
// any choice of wavelength, since it supposes the worst.

// surplus returns for each demand how many wavelengths one of its routes could
// lose and still never block it, or a negative number if it may be blocked.
func (s *system) surplus() []int {
	r := rivals{system: s, users: make([][]use, len(s.capacity))}
	segments := 0
	for i, d := range s.demands {
		for _, route := range d.routes {
			for _, segment := range route {
				for _, link := range segment {
					r.users[link] = append(r.users[link], use{demand: int32(i), segment: int32(segments)})
				}
				segments++
			}
		}
	}
	r.counted = make([]int, segments)
	surplus := make([]int, len(s.demands))
	for i, d := range s.demands {
		surplus[i] = -1
		for _, route := range d.routes {
			least := math.MaxInt
			for _, segment := range route {
				least = min(least, r.surplusOn(i, segment))
			}
			surplus[i] = max(surplus[i], least)
		}
	}
	return surplus
}

// rivals finds the sources that compete with a demand.
type rivals struct {
	*system
	users   [][]use // by link
	counted []int   // by segment: the last round that counted it
	round   int
}

// A use is a segment of a demand. Segments are numbered through all demands.
type use struct{ demand, segment int32 }

func (r *rivals) surplusOn(d int, segment topology.Route) int {
	units := r.demands[d].units
	wavelengths, slots := math.MaxInt, math.MaxInt
	for k, link := range segment {
		c := r.capacity[link]
		wavelengths, slots = min(wavelengths, c.Wavelengths), min(slots, c.Slots)
		if r.pooled && r.held(d, segment[k:k+1], c.Units())+units > c.Units() {
			return -1
		}
	}
	if r.pooled {
		return 0
	}
	// Closing a wavelength to the demand takes at least this many units.
	closing := slots - units + 1
	if closing <= 0 {
		return -1
	}
	return wavelengths - 1 - r.held(d, segment, wavelengths*closing)/closing
}

// held bounds the units that other sources than one of d's can hold on these
// links, or returns limit if that is less.
//
// A call counts once for each of its segments that meets the links, because
// each may have a wavelength of its own. A rival's routes all count, although
// one call takes only one of them, up to the segments of its longest.
func (r *rivals) held(d int, links topology.Route, limit int) int {
	r.round++
	held, met := 0, map[int32]int{}
	for _, link := range links {
		for _, user := range r.users[link] {
			rival := &r.demands[user.demand]
			if r.counted[user.segment] == r.round || rival.rate == 0 {
				continue
			}
			r.counted[user.segment] = r.round
			if len(rival.routes) > 1 {
				if met[user.demand]++; met[user.demand] > min(rival.mostSegments(), len(links)) {
					continue
				}
			}
			held += rival.sources * rival.units
			if int(user.demand) == d {
				held -= rival.units
			}
			if rival.sources == 0 || held >= limit {
				return limit
			}
		}
	}
	return held
}
