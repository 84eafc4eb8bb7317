package loss

import (
	"math/bits"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// lean is the jump chain of [markov] for the commonest system: first-fit or last-fit, one
// word of wavelengths, short single routes and one holding time.
//
// Whether an event is an arrival or a departure is a coin toss that a processor
// cannot predict, so both run the same instructions and masks pick the result.
type lean struct {
	*system
	pace    pace
	highest bool              // last-fit
	open    [leanLinks]uint64 // a byte indexes it without a bounds check
	off     []int8            // by demand: all ones unless its source is ON

	// calls[1:n+1] are in progress. The entries on either side take the writes
	// that an event does not need.
	calls []leanCall
	n     uint64
	_     private.Gap
}

const (
	leanLinks = 256
	leanHops  = 8
)

// A leanPath is a demand in 32 bytes, a size that the assembly relies on.
type leanPath struct {
	links   [leanHops]uint8 // padded by repeating the last
	alarm   uint64          // the wavelengths from the demand's alarm up
	poisson int8            // all ones if the source is never ON
	long    bool            // the route has more than four links
	_       [14]byte
}

type leanCall struct{ demand, bit uint64 }

func (s *system) fitsLean() bool {
	return s.simple && s.lean && s.words == 1 && !s.slotted && s.sizes[len(s.sizes)-1] == 1 && s.shortest == s.longest &&
		len(s.sources) == len(s.demands) && len(s.capacity) <= leanLinks && s.longestRoute <= leanHops
}

func leanPaths(s *system) []leanPath {
	paths := make([]leanPath, len(s.demands))
	for i, d := range s.demands {
		p := &paths[i]
		for k := range p.links {
			p.links[k] = uint8(d.links[min(k, len(d.links)-1)])
		}
		p.long, p.alarm = len(d.links) > 4, ^uint64(0)<<d.alarm
		if d.sources == 0 {
			p.poisson = -1
		}
	}
	return paths
}

func newLean(s *system) *lean {
	l := &lean{system: s, pace: newPace(s), highest: s.highest, off: private.Make[int8](len(s.demands))}
	copy(l.open[:], newGrid(s).open)
	for d := range l.off {
		l.off[d] = -1
	}
	// Each call holds a wavelength on some link. The assembly checks no bounds.
	most := 0
	for _, c := range s.capacity {
		most += min(c.Wavelengths, 64)
	}
	l.calls = private.Make[leanCall](most + 2)
	return l
}

// portableStep is step in Go. The assembly does exactly the same.
func (l *lean) portableStep(events int, rng *random.Source, counts []count) (done progress) {
	for ; done.events < events && !done.alarm; done.events++ {
		r := rng.Uint64()
		i := l.pace.choose(r, l.n)
		departure := uint64(int64(i-l.n) >> 63) // all ones or none, like request
		leaving := &l.calls[l.n+(i-l.n)&departure+1]
		demand := uint64(l.arrivals.Pick(uint32(r)))
		request := uint64(l.off[demand]) &^ departure
		demand ^= (demand ^ leaving.demand) & departure
		bit := leaving.bit & departure
		*leaving = l.calls[l.n]

		p := &l.paths[demand]
		common := l.common(p.links[:4]) & request
		if p.long {
			common &= l.common(p.links[4:])
		}
		counts[demand].requests -= int64(request)
		done.requests -= int(request)
		if common|^request == 0 {
			counts[demand].blocked++
			continue
		}
		taken := common & -common
		if l.highest {
			taken = 1 << 63 >> bits.LeadingZeros64(common)
		}
		l.change(p.links[:4], bit, taken)
		if p.long {
			l.change(p.links[4:], bit, taken)
		}
		l.off[demand] = p.poisson | int8(departure)
		l.calls[l.n+1] = leanCall{demand, taken}
		l.n += departure - request
		done.alarm = (bit|taken)&p.alarm != 0
	}
	return done
}

func (l *lean) common(four []uint8) uint64 {
	return l.open[four[0]] & l.open[four[1]] & l.open[four[2]] & l.open[four[3]]
}

func (l *lean) change(four []uint8, freed, taken uint64) {
	for _, link := range four {
		l.open[link] = l.open[link]&^taken | freed
	}
}

func (l *lean) span(events int) float64 { return l.pace.span(l.system, events, int(l.n)) }

func (l *lean) idle(demand int) float64 { return float64(-l.off[demand]) }

func (l *lean) cells() []uint64 { return l.open[:] }

func (l *lean) branch(from process, _ *random.Source) {
	other := from.(*lean)
	copy(l.open[:len(l.capacity)], other.open[:])
	copy(l.off, other.off)
	copy(l.calls[:other.n+1], other.calls)
	l.n = other.n
}
