package loss

import (
	"context"
	"math"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
)

// Splitting follows RESTART (Villén-Altamirano and Villén-Altamirano, 1991).
// Every state has a level. A trajectory that rises a level is doubled, and the
// copy is dropped when it falls below the level it was made for. On average
// there are then 2^k trajectories at level k for each that a plain simulation
// would have, so counting their time at 2^-k keeps every estimate unbiased,
// however well or badly the levels are chosen.

const (
	maxRise = 7 // levels gained at once, which bounds the copies made

	// maxCascade is the work after which the copies of one state stop making more.
	// It guards against badly chosen levels, and costs precision but adds no bias.
	maxCascade = 4e7

	// A trajectory that has been above level 0 for this many holding times is in a
	// congested state that lasts. It counts as at level 0 until it has left that
	// state, or its copies would never end.
	maxRiseHolds = 40

	// The work of copying a trajectory, and more for each word of its state.
	copyWork, copyWordWork = 50.0, 0.15
)

// A splitter holds the state of a replication's splitting.
type splitter struct {
	root    trajectory
	copies  []process // scratch, one for each depth of the recursion
	counts  *counts   // of the copies, which nothing reads
	cutOff  float64   // the work at which the present cascade is cut short
	reading reading

	// The looks that found an item at each entry in this phase, and their time. A
	// demand that was not scored has no entry, so there are totals as well.
	looks, time       []float64
	allLooks, allTime float64

	reached []int    // by item: its least entry in the earlier phases
	origins []origin // by demand

	_ private.Gap
}

type trajectory struct {
	process
	level   int
	age     int  // events since its score was last that of level 0
	depth   int  // 0 for the main trajectory
	alarmed bool // it stopped at an alarm, so its state is yet to have its chance of a look
	near    bool // as at its last reading
}

func newSplitter(m *importance, main process) *splitter {
	return &splitter{
		root: trajectory{process: main}, counts: m.newCounts(),
		reading: reading{entries: private.Make[int](m.items()), scored: private.Make[int](len(m.demands))},
		looks:   private.Make[float64](len(m.score)), time: private.Make[float64](len(m.score)),
	}
}

// newPhase drops what has been seen of the items.
func (s *splitter) newPhase() {
	clear(s.looks)
	clear(s.time)
	s.allLooks, s.allTime = 0, 0
}

// split advances the main trajectory until the replication's work reaches a mark
// and it is back at level 0. Stopping higher would count its copies' time
// without its own.
func (r *replication) split(ctx context.Context, until float64) error {
	for r.work < until || r.splitter.root.level > 0 {
		r.splitter.cutOff = r.work + maxCascade
		if err := r.visit(ctx, &r.splitter.root); err != nil {
			return err
		}
	}
	return nil
}

// visit advances t to its next look or alarm, and follows to their end the copies
// that its new state gives rise to.
func (r *replication) visit(ctx context.Context, t *trajectory) error {
	s, counts := r.splitter, r.splitter.counts
	if t.depth == 0 {
		counts = r.counts
	}
	events, mean := r.importance.nextLook(t, &r.rng)
	done := r.step(t.process, events, counts)
	t.alarmed, t.age = done.alarm, t.age+done.events
	r.importance.read(t.state(), &s.reading)
	if t.near, r.work = s.reading.near, r.work+s.reading.work; !t.alarmed {
		r.record(t, t.span(mean))
	}
	from, level := t.level, levelOf(s.reading.score)
	if level == 0 {
		t.age = 0
	} else if float64(t.age) > maxRiseHolds*r.longest*r.eventRate {
		level = 0
	}
	if r.work > s.cutOff {
		level = min(level, from)
	}
	t.level = min(level, from+maxRise)
	for floor := from + 1; floor <= t.level; floor++ {
		for range 1 << (floor - from - 1) {
			if err := r.follow(ctx, t, floor); err != nil {
				return err
			}
		}
	}
	return nil
}

// record tallies the state just read, which stands for this much of t's time.
//
// A state in which a demand was found blocked is always tallied. The others only
// add to ladders and controls, so a sample of them stands for all.
func (r *replication) record(t *trajectory, time float64) {
	m, s, n := r.importance, r.splitter, t.state()
	if t.depth == 0 {
		r.time += time
	}
	if time /= float64(uint64(1) << t.level); s.reading.blocked {
		r.look(n, time)
	}
	if r.rng.IntN(m.sampleEvery) > 0 {
		return
	}
	if time *= float64(m.sampleEvery); !s.reading.blocked {
		r.look(n, time)
	}
	s.allLooks, s.allTime = s.allLooks+1, s.allTime+time
	s.add(s.reading.entries, time)
	if m.reserves != nil && t.depth == 0 {
		// These are common, so the main trajectory sees enough of them on its own.
		s.add(m.quietLinks(n, s.reading.entries[:0]), math.Ldexp(time, t.level))
		r.work += m.headroomCost() * float64(len(m.capacity))
	}
	r.work += entryWork * float64(len(s.reading.entries))
}

func (s *splitter) add(entries []int, time float64) {
	for _, entry := range entries {
		s.looks[entry]++
		s.time[entry] += time
	}
}

// follow runs a copy of a trajectory until it falls below floor.
func (r *replication) follow(ctx context.Context, parent *trajectory, floor int) error {
	s := r.splitter
	if parent.depth == len(s.copies) {
		s.copies = append(s.copies, r.newProcess(&r.rng))
	}
	t := *parent
	t.process, t.depth = s.copies[parent.depth], parent.depth+1
	t.branch(parent.process, &r.rng)
	n := t.state()
	r.work += copyWork + copyWordWork*(float64(len(n.cells)+len(n.active)/2+len(n.slots)/2)+r.offered)
	err := ctx.Err()
	for err == nil && t.level >= floor {
		err = r.visit(ctx, &t)
	}
	return err
}
