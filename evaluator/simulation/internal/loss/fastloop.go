package loss

import "math"

// The fast loop is [chain.generalRun] in assembly. It handles every event but a
// request that must try its alternates or sets off an alarm, which it leaves to Go. So one loop serves
// every assignment, with slots, converters and protection too. Other processors
// have a part of it in Go (shortroutes.go).
//
// A link's set of wavelengths fits one vector register, and links are handled four
// at a time, so that the length of a route seldom costs a mispredicted branch.

const (
	fastWords  = 2 // in the register: 128 wavelengths
	groupLinks = 4 // most routes need no second group
)

// fitsFastLoop reports whether the assembly can run the system's chain.
func (s *system) fitsFastLoop() bool {
	return s.fast && s.words <= fastWords && s.cell(1, 0) <= math.MaxUint16 && len(s.sizes) <= math.MaxUint8
}

// hasShortRoutes reports whether a route of one group can be short; see [linkGroup].
func (s *system) hasShortRoutes() bool { return !s.pooled && !s.slotted && s.recordSize == 2 }

// A fastLoop is a system laid out for the assembly.
type fastLoop struct {
	// groups starts with the first group of each of the system's paths.
	groups []linkGroup

	// only[w] is the set of just wavelength w.
	only [64 * fastWords][fastWords]uint64

	tooFew []int32 // by size of call: the most free slots that do not fit it

	// Distances in bytes: from one record to the next, from one size's sets to the
	// next in [network.cells], and from one row to the next in [network.slots].
	recordBytes, sizeBytes, rowBytes int

	order           order
	pooled, slotted bool
	alternates      bool
}

// A linkGroup is up to four links of one segment. It takes 32 bytes, which the
// assembly relies on.
type linkGroup struct {
	// cells is padded by repeating the last. The loop reads them before it writes
	// any, so a repeated link is changed only once.
	cells [groupLinks]uint16

	// next is the index of the route's next group, or minus that if it starts a
	// segment, or 0 at the end.
	next int32

	// The rest is read only in a route's first group.
	demand, rank int32
	units        uint32
	departure    uint32
	size         uint8

	// short tells that the route is this one group, that its wavelengths have no
	// slots, and that records hold one wavelength.
	short bool

	// alarm is how many of the register's wavelengths, in the order that calls take
	// them, set off no alarm. lowAlarm is the same within the low word.
	alarm, lowAlarm uint8
}

func newFastLoop(s *system) *fastLoop {
	f := &fastLoop{
		groups:      make([]linkGroup, len(s.paths)),
		recordBytes: 4 * s.recordSize, sizeBytes: 8 * s.cell(1, 0), rowBytes: 4 * len(s.capacity),
		order: s.order, pooled: s.pooled, slotted: s.slotted, alternates: s.alternates > 0,
	}
	for w := range f.only {
		f.only[w][w/64] = 1 << (w % 64)
	}
	for _, units := range s.sizes {
		f.tooFew = append(f.tooFew, int32(units-1))
	}
	for i, p := range s.paths {
		d := &s.demands[p.demand]
		if p.route == 0 && i > d.firstSource {
			f.groups[i] = f.groups[d.firstSource]
		} else {
			f.addRoute(s, i, d.routes[p.route])
		}
		g := &f.groups[i]
		g.demand, g.rank, g.units, g.departure, g.size = p.demand, p.rank, uint32(d.units), d.departure, uint8(d.size)
		g.short = g.next == 0 && d.units == 1 && s.hasShortRoutes()
	}
	f.setAlarms(s)
	return f
}

// setAlarms follows a change of the demands' alarms.
func (f *fastLoop) setAlarms(s *system) {
	const all = 64 * fastWords
	for i, p := range s.paths {
		quiet := s.demands[p.demand].quiet
		alarm := min(quiet.to, all) - quiet.from // the range includes the end that calls take first
		f.groups[i].alarm, f.groups[i].lowAlarm = uint8(alarm), uint8(min(alarm, 64))
	}
}

// addRoute fills the group at an index, and appends those that follow it.
func (f *fastLoop) addRoute(s *system, at int, r route) {
	for i, segment := range r {
		for from := 0; from < len(segment); from += groupLinks {
			if i > 0 || from > 0 {
				if f.groups[at].next = int32(len(f.groups)); from == 0 {
					f.groups[at].next *= -1
				}
				at, f.groups = len(f.groups), append(f.groups, linkGroup{})
			}
			for k := range groupLinks {
				f.groups[at].cells[k] = uint16(s.cell(0, segment[min(from+k, len(segment)-1)]))
			}
		}
	}
}
