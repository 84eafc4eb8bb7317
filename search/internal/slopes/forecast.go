package slopes

import (
	"cmp"
	"math"
	"slices"

	"github.com/wavedim/wavedim/search/internal/space"
)

// A forecast gives the rows' values under plans near the one that was measured.
// It keeps them up to date as links change, in time that grows with the routes
// that a change meets.
//
// Harm and help are counted in wavelengths, so that lowering every link by one
// does a harm of 1 to every segment. They are kept apart because they do not
// cancel: blocking rises faster than it falls.
type forecast struct {
	sizes    space.Sizes
	segments []forecastSegment
	onLink   [][]int32 // the segments that use each link, in any state
	ratios   []float64 // by row: its value over that under the measured plan

	// The segments on one link in one state are listed in victims by falling
	// reach. Those with the same reach form a group, whose displaced calls crowd
	// every segment from the group's own to the end of the list.
	victims []victim
	groups  []group

	pessimism float64

	// A change that is being tried.
	moved      []reachChange
	groupsHit  []int32
	segmentHit []int32
	rowsHit    []int32
	rowChange  []float64 // by row
	rowSeen    []int
	trial      int
	work       float64
}

type shift struct{ harm, help float64 }

func (s *shift) add(other shift, times float64) {
	s.harm, s.help = s.harm+other.harm*times, s.help+other.help*times
}

type forecastSegment struct {
	shift
	change shift // being tried

	row             int32
	share, top      float64
	steepness       float64 // the logarithm of what a harm of 1 does
	rise, fall      float64 // the relative changes that a harm and a help of 1 make
	measured, reach int
	links           []int
	sources         []source // by hop
	hit, tried      int      // the last trial that changed its shift, and that looked at its reach
	watched         bool
}

type source struct {
	group     int32
	displaced float64
}

type victim struct {
	segment  int32
	crowding float64 // for each displaced call
}

type group struct {
	first, end int32 // in victims
	change     shift
	hit        int
}

type reachChange struct {
	segment int32
	reach   int
}

// newForecast forecasts the rows that are watched. Pessimism is the share by
// which it overstates harm and understates help.
func newForecast(s *space.Space, x space.Sizes, blames []*Blame, watched func(row int) bool, pessimism float64) *forecast {
	f := &forecast{
		sizes: slices.Clone(x), onLink: make([][]int32, len(x)), pessimism: pessimism,
		ratios: slices.Repeat([]float64{1}, len(s.Rows)), rowChange: make([]float64, len(s.Rows)), rowSeen: make([]int, len(s.Rows)),
	}
	for state, b := range blames {
		first, users := len(f.segments), make([][]user, len(x))
		for i, segment := range b.segments {
			steepness := b.steepness(i, s.States[state].Loads, s.Rows[segment.Row].Target)
			f.segments = append(f.segments, forecastSegment{
				row: int32(segment.Row), share: segment.share, top: segment.top, links: segment.Links, watched: watched(segment.Row),
				steepness: steepness, rise: math.Expm1(steepness), fall: -math.Expm1(-steepness),
				measured: x.Smallest(segment.Links), reach: x.Smallest(segment.Links), sources: make([]source, len(segment.Links)),
			})
			for k, link := range segment.Links {
				users[link] = append(users[link], user{int32(first + i), k, b.hops[segment.firstHop+k]})
				f.onLink[link] = append(f.onLink[link], int32(first+i))
			}
		}
		for _, onLink := range users {
			f.addLink(onLink)
		}
	}
	return f
}

// A user is a segment as one of its links sees it.
type user struct {
	segment int32
	place   int // of the link in the segment
	hop
}

// addLink lists the users of one link in one state.
func (f *forecast) addLink(users []user) {
	reach := func(u user) int { return f.segments[u.segment].measured }
	slices.SortStableFunc(users, func(a, b user) int { return cmp.Compare(reach(b), reach(a)) })
	// Of the calls displaced at the link's top, the share passing gets down to the
	// present group. All that get there from anywhere are its inflow.
	firstGroup, passing, inflow := len(f.groups), 1.0, 0.0
	for len(users) > 0 {
		n, spill, displaced := 0, 0.0, 0.0
		for ; n < len(users) && reach(users[n]) == reach(users[0]); n++ {
			spill, displaced = max(spill, users[n].spill), displaced+users[n].displaced
		}
		if spill = max(spill, leastSpill); spill < min(inflow, 1) && passing > leastPassing {
			passing, inflow = passing*spill/inflow, spill
		}
		inflow += displaced
		f.groups = append(f.groups, group{first: int32(len(f.victims))})
		for _, u := range users[:n] {
			f.segments[u.segment].sources[u.place] = source{int32(len(f.groups) - 1), u.displaced / passing}
			if f.segments[u.segment].watched && u.crowding > negligibleCrowding && inflow > 0 {
				f.victims = append(f.victims, victim{u.segment, u.crowding * passing / inflow})
			}
		}
		users = users[n:]
	}
	for i := firstGroup; i < len(f.groups); i++ {
		f.groups[i].end = int32(len(f.victims))
	}
}

const (
	// negligibleCrowding is a share of the blame that is below its own noise.
	negligibleCrowding = 0.005

	// These keep a share that was never seen, and the product of many, above 0.
	leastSpill, leastPassing = 0.01, 1e-100
)

// try works out what the present sizes, of which these links have changed, do to
// the rows. It leaves those in rowsHit, and their changes in rowChange.
func (f *forecast) try(links []int) {
	f.trial++
	f.moved, f.groupsHit, f.segmentHit, f.rowsHit = f.moved[:0], f.groupsHit[:0], f.segmentHit[:0], f.rowsHit[:0]
	for _, link := range links {
		for _, i := range f.onLink[link] {
			// A link that was and is above the segment's reach makes no difference to it.
			if s := &f.segments[i]; s.tried != f.trial {
				s.tried = f.trial
				if reach := f.sizes.Smallest(s.links); reach != s.reach {
					f.tryReach(i, reach)
				}
			}
		}
		f.work += workPerSegment * float64(len(f.onLink[link]))
	}
	for _, i := range f.groupsHit {
		g := &f.groups[i]
		for _, v := range f.victims[g.first:g.end] {
			f.shiftSegment(v.segment, g.change, v.crowding)
		}
		f.work += workPerVictim * float64(g.end-g.first)
	}
	for _, i := range f.segmentHit {
		s := &f.segments[i]
		if f.rowSeen[s.row] != f.trial {
			f.rowSeen[s.row], f.rowChange[s.row], f.rowsHit = f.trial, 0, append(f.rowsHit, s.row)
		}
		after := s.shift
		after.add(s.change, 1)
		f.rowChange[s.row] += s.share * (f.effect(s, after) - f.effect(s, s.shift))
	}
	f.work += workPerTrial + 2*workPerSegment*float64(len(f.segmentHit))
}

const workPerTrial, workPerSegment, workPerVictim = 60, 6, 3

func (f *forecast) tryReach(i int32, reach int) {
	s := &f.segments[i]
	f.moved = append(f.moved, reachChange{i, reach})
	change := shift{
		harm: float64(max(s.measured-reach, 0) - max(s.measured-s.reach, 0)),
		help: float64(max(reach-s.measured, 0) - max(s.reach-s.measured, 0)),
	}
	if s.watched {
		f.shiftSegment(i, change, s.top)
	}
	for _, source := range s.sources {
		g := &f.groups[source.group]
		if g.hit != f.trial {
			g.hit, g.change, f.groupsHit = f.trial, shift{}, append(f.groupsHit, source.group)
		}
		g.change.add(change, source.displaced)
	}
}

func (f *forecast) shiftSegment(i int32, change shift, times float64) {
	s := &f.segments[i]
	if s.hit != f.trial {
		s.hit, s.change, f.segmentHit = f.trial, shift{}, append(f.segmentHit, i)
	}
	s.change.add(change, times)
}

// effect returns the relative change in a segment's blocking. Less than a whole
// wavelength stands for a whole one on links that have that share of the blame,
// so it acts in proportion. Beyond one, the effects multiply.
func (f *forecast) effect(s *forecastSegment, by shift) float64 {
	harm, help := by.harm*(1+f.pessimism), by.help*(1-f.pessimism)
	rise, fall := harm*s.rise, help*s.fall
	if harm > 1 {
		rise = math.Expm1(min(harm*s.steepness, mostLogRise))
	}
	if help > 1 {
		fall = -math.Expm1(-help * s.steepness)
	}
	return rise - fall
}

// mostLogRise keeps sums of forecasts exact enough to take changes back.
const mostLogRise = 12

// commit makes the change that was last tried.
func (f *forecast) commit() {
	for _, m := range f.moved {
		f.segments[m.segment].reach = m.reach
	}
	for _, i := range f.segmentHit {
		f.segments[i].add(f.segments[i].change, 1)
	}
	for _, row := range f.rowsHit {
		f.ratios[row] += f.rowChange[row]
	}
}

// leastRatio is the most that a forecast promises.
const leastRatio = 1e-6

// Ratios returns each row's value under plan next over that under x, which the
// blames were last measured on.
func Ratios(s *space.Space, x, next space.Sizes, blames []*Blame) []float64 {
	f := newForecast(s, x, blames, func(int) bool { return true }, 0)
	f.sizes = next
	f.try(s.Used)
	f.commit()
	for row, ratio := range f.ratios {
		f.ratios[row] = max(ratio, leastRatio)
	}
	return f.ratios
}
