package slopes

import (
	"math"
	"math/bits"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

const (
	// A snapshot counts for a segment this many times less with each wavelength
	// that the segment could use. Blocking itself is too rare for a short run, and
	// this leans on the states nearest to it.
	nearness = 3

	// Snapshots this many wavelengths further from blocking than the nearest so
	// far count too little to be worth a look.
	depth = 2

	// ordinarySnapshots is how many it takes to measure what is not rare.
	ordinarySnapshots = 200

	// memory is the weight of earlier plans in the blame, which steadies it.
	memory = 0.5

	workPerHop = 2
)

// A Tally gathers snapshots of one plan.
type Tally struct {
	blame      *Blame
	sizes      space.Sizes
	assignment topology.Assignment
	snapshots  int

	words  int
	open   []uint64 // by size of call, link and word
	units  []int    // the sizes of call
	common []uint64 // scratch: the wavelengths open along a segment

	segments []segmentTally
	hops     []hopTally
}

type segmentTally struct {
	reach, offset int // offset is that of its size of call in open

	nearest     int     // the fewest usable wavelengths seen
	weight, top float64 // relative to a snapshot with that many
	takesTop    float64 // ordinary snapshots in which a call would take the top wavelength
}

type hopTally struct {
	crowding, spill float64
	busyAbove       float64 // ordinary snapshots with the wavelength above the reach in use
}

// NewTally starts to gather snapshots of plan x.
func (b *Blame) NewTally(x space.Sizes, assignment topology.Assignment) *Tally {
	t := &Tally{blame: b, sizes: x, assignment: assignment, words: 1, hops: make([]hopTally, len(b.hops))}
	for _, s := range b.segments {
		for _, link := range s.Links {
			t.words = max(t.words, x[link]/64+1)
		}
	}
	offsets := map[int]int{}
	for _, s := range b.segments {
		if _, known := offsets[s.Units]; !known {
			offsets[s.Units], t.units = len(t.units)*len(x)*t.words, append(t.units, s.Units)
		}
		t.segments = append(t.segments, segmentTally{reach: x.Smallest(s.Links), offset: offsets[s.Units], nearest: math.MaxInt32})
	}
	t.open, t.common = make([]uint64, len(t.units)*len(x)*t.words), make([]uint64, t.words)
	return t
}

// See takes in one snapshot.
func (t *Tally) See(snapshot evaluator.Snapshot) {
	for size, units := range t.units {
		for link := range t.sizes {
			at := (size*len(t.sizes) + link) * t.words
			copy(t.open[at:at+t.words], snapshot(link, units))
		}
	}
	for i := range t.segments {
		s, usable := &t.segments[i], 0
		for k := range t.common {
			common := ^uint64(0)
			for _, link := range t.blame.segments[i].Links {
				common &= t.open[s.offset+link*t.words+k]
			}
			t.common[k], usable = common, usable+bits.OnesCount64(common)
		}
		if t.snapshots < ordinarySnapshots && s.reach > 0 {
			t.seeOrdinary(i, usable)
		}
		if usable <= s.nearest+depth {
			t.seeNearBlocking(i, usable)
		}
	}
	t.snapshots++
}

// has reports whether a set holds a wavelength, numbered from 1.
func has(set []uint64, wavelength int) bool {
	return set[(wavelength-1)/64]>>((wavelength-1)%64)&1 != 0
}

func (t *Tally) openOn(s *segmentTally, link int) []uint64 {
	return t.open[s.offset+link*t.words:][:t.words]
}

func (t *Tally) busyAbove(s *segmentTally, link int) bool {
	return t.sizes[link] > s.reach && !has(t.openOn(s, link), s.reach+1)
}

func (t *Tally) seeOrdinary(i, usable int) {
	s, segment := &t.segments[i], &t.blame.segments[i]
	if has(t.common, s.reach) && t.assignment == topology.LastFit {
		s.takesTop++
	} else if has(t.common, s.reach) {
		s.takesTop += 1 / float64(usable)
	}
	for k, link := range segment.Links {
		if t.busyAbove(s, link) {
			t.hops[segment.firstHop+k].busyAbove++
		}
	}
}

// seeNearBlocking asks what would become of a segment's few usable wavelengths if
// every reach were one lower. It would lose the top one, if that is among them.
// Otherwise each call on the top wavelength would land on a free one of its link.
// Under first-fit those calls had found no lower one, so they would only be lost.
func (t *Tally) seeNearBlocking(i, usable int) {
	s, segment := &t.segments[i], &t.blame.segments[i]
	hops := t.hops[segment.firstHop:][:len(segment.Links)]
	if usable < s.nearest {
		fade := math.Pow(nearness, float64(usable-s.nearest))
		s.nearest, s.weight, s.top = usable, s.weight*fade, s.top*fade
		for k := range hops {
			hops[k].crowding *= fade
			hops[k].spill *= fade
		}
	}
	weight := 1.0
	for range usable - s.nearest {
		weight /= nearness
	}
	s.weight += weight
	for k, link := range segment.Links {
		if t.assignment != topology.LastFit || t.busyAbove(s, link) {
			hops[k].spill += weight
		}
	}
	switch {
	case usable == 0:
	case has(t.common, s.reach) || t.assignment == topology.FirstFit:
		s.top += weight
	default:
		for k, link := range segment.Links {
			if open := t.openOn(s, link); !has(open, s.reach) {
				hops[k].crowding += weight * float64(usable) / float64(countUpTo(open, t.landingZone(s, link)))
			}
		}
	}
}

// landingZone returns the highest wavelength on which a link's displaced calls may
// land. Under last-fit they push each other down until one enters the segment's
// reach. Under random assignment they land anywhere.
func (t *Tally) landingZone(s *segmentTally, link int) int {
	if t.assignment == topology.LastFit {
		return s.reach
	}
	return t.sizes[link]
}

// countUpTo returns how many of wavelengths 1 to top a set holds.
func countUpTo(set []uint64, top int) int {
	n := bits.OnesCount64(set[top/64] & (1<<(top%64) - 1))
	for _, word := range set[:top/64] {
		n += bits.OnesCount64(word)
	}
	return n
}

// Finish updates the blame with what was seen, and returns the work of the tally.
func (t *Tally) Finish() (work float64) {
	b := t.blame
	for first, end := 0, 0; first < len(b.segments); first = end {
		nearest := math.MaxInt32
		for ; end < len(b.segments) && b.segments[end].Row == b.segments[first].Row; end++ {
			nearest = min(nearest, t.segments[end].nearest)
		}
		shares, total := make([]float64, end-first), 0.0
		for k, s := range t.segments[first:end] {
			shares[k] = s.weight * math.Pow(nearness, float64(nearest-s.nearest))
			total += shares[k]
		}
		for k, share := range shares {
			t.finishSegment(first+k, share/total)
		}
	}
	return workPerHop * float64(t.snapshots*len(t.hops)*t.words)
}

func (t *Tally) finishSegment(i int, share float64) {
	s, segment := t.segments[i], &t.blame.segments[i]
	tallies, hops := t.hops[segment.firstHop:][:len(segment.Links)], t.blame.hops[segment.firstHop:]
	// The odds that the top wavelength is usable, with the lean towards blocking
	// taken out. That is exact if wavelengths are busy independently.
	if segment.topSteepness = 0; s.nearest == 0 {
		segment.topSteepness = math.Log1p(nearness * s.top / max(s.weight-s.top, 1))
	}
	total := s.top
	for _, h := range tallies {
		total += h.crowding
	}
	if total == 0 { // it was always blocked, so it needs more wavelengths of its own
		s.top, total = 1, 1
	}
	kept := memory
	if segment.share == 0 {
		kept = 0
	}
	blend := func(old *float64, fresh float64) { *old = kept**old + (1-kept)*fresh }
	blend(&segment.share, share)
	blend(&segment.top, s.top/total)
	ordinary := float64(min(t.snapshots, ordinarySnapshots) + 1) // one more of each outcome keeps these above 0
	for k, h := range tallies {
		blend(&hops[k].crowding, h.crowding/total)
		blend(&hops[k].spill, h.spill/s.weight)
		hops[k].displaced = segment.Calls * (s.takesTop + 1) / ordinary * (1 - h.busyAbove/ordinary)
	}
}
