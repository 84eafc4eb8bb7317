package loss

import (
	"context"
	"slices"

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
	maxCascade = 2e7

	// The work of a change of level, and of copying a trajectory.
	levelWork, copyWork, copyWordWork = 15.0, 20.0, 0.05
)

// A splitter holds the state of a replication's splitting.
type splitter struct {
	root    trajectory
	copies  []process // scratch, one for each depth of the recursion
	counts  *counts   // of the copies, which nothing reads
	cutOff  float64   // the work at which the present cascade is cut short
	entries []int     // scratch: see [importance.review]

	deepest []int // by demand: the least entry that it has been seen at

	// In a pilot, the time spent and the number of reviews at each entry.
	time, reviews []float64
	_             private.Gap
}

type trajectory struct {
	process
	level   int
	depth   int // 0 for the main trajectory
	watched watchList
}

// restart begins splitting afresh from the main trajectory, at level 0.
func (r *replication) restart(pilot bool) {
	if r.splitter == nil {
		r.splitter = &splitter{counts: r.newCounts(), entries: private.Make[int](len(r.demands))}
	}
	s := r.splitter
	s.root, s.deepest = trajectory{process: r.main}, slices.Clone(r.importance.first[1:])
	if s.time, s.reviews = nil, nil; pilot {
		s.time, s.reviews = private.Make[float64](len(r.importance.score)), private.Make[float64](len(r.importance.score))
	}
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

// visit advances t by one interval, and follows to their end the copies that its
// new state gives rise to.
func (r *replication) visit(ctx context.Context, t *trajectory) error {
	var time float64
	if t.depth == 0 {
		time = r.step(t.process, r.interval, r.counts)
		r.time += time
	} else {
		time = r.step(t.process, r.interval, r.splitter.counts)
	}
	from, level := t.level, levelOf(r.observe(t, time/float64(uint64(1)<<t.level)))
	if r.work > r.splitter.cutOff {
		level = min(level, from)
	}
	if level < from && level > 0 {
		level = min(level+hysteresis, from)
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

// observe tallies t's state, which stands for this much time, and returns its score.
//
// A state in which a watched demand is blocked is always tallied. Any other is
// tallied only if chance picks it for a review, and then stands for those passed over.
func (r *replication) observe(t *trajectory, time float64) float64 {
	m, s, n := r.importance, r.splitter, t.state()
	score, blocked := m.update(n, &t.watched)
	r.work += levelWork + float64(t.watched.n)*m.scoreCost
	if blocked {
		r.look(n, time)
	}
	if r.rng.IntN(m.reviewEvery) > 0 {
		return score
	}
	if time *= float64(m.reviewEvery); !blocked {
		r.look(n, time)
	}
	score = m.review(n, s.entries, &t.watched)
	r.work += float64(len(s.entries)) * m.scoreCost
	for d, entry := range s.entries {
		s.deepest[d] = min(s.deepest[d], entry)
		if s.time != nil {
			s.time[entry] += time
			s.reviews[entry]++
		}
	}
	return score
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

// assuredLevel returns a level that a trajectory must pass on its way to blocking
// a demand, and that enough replications have been seen to reach for its sake.
func (run *Run) assuredLevel(d int) int {
	var deepest []int
	for _, r := range run.replications {
		deepest = append(deepest, r.splitter.deepest[d])
	}
	slices.Sort(deepest)
	if entry := deepest[witnesses-1]; entry < run.importance.first[d+1] {
		return levelOf(run.importance.score[entry])
	}
	return 0
}
