package loss

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
)

// A splitting run goes in phases, each longer than the last, with the scores
// learnt anew in between. Every phase is unbiased whatever its scores, so the
// phases add up.
//
// An interval must allow for blocking that was not seen, at the weight that it
// would have had in the least favourable phase. Where the new scores serve a demand
// far better, it therefore pays to drop the earlier phases for that demand alone.

const (
	// A phase ends once the run's work has grown by this factor, pilots included. A
	// guess at the requests that this takes is corrected in at most so many steps.
	phaseGrowth, stepsInPhase = 1.5, 8

	// A new phase starts only if the run is to grow by this factor, since a demand
	// may have nothing else to go by.
	leastGrowth = 1.5

	// A demand starts afresh if that gains this many levels, which is more than it
	// loses in time, and if one unseen episode is worth this share of its target.
	freshLevels = 3
	freshShare  = 0.1

	// The gain is judged this many steps deeper than the run has been, where the
	// next phase is likely to get.
	stepsAhead = 2
)

// phases is the history of a splitting run.
type phases struct {
	scores [][]float64 // of each phase, the present one last
	since  []int       // by demand: the first phase that counts for it
	before float64     // the work done when the present phase began
}

// An origin is a replication's totals at the start of a demand's first phase.
type origin struct{ time, control float64 }

func newPhases(run *Run) *phases {
	for _, r := range run.replications {
		r.splitter.origins = make([]origin, len(run.demands))
		r.splitter.newPhase()
		r.splitter.reached = slices.Clone(run.importance.first[1:])
	}
	return &phases{scores: [][]float64{slices.Clone(run.importance.score)}, since: make([]int, len(run.demands)), before: run.work()}
}

// advanceInPhases is [Run.advance] for splitting.
func (run *Run) advanceInPhases(ctx context.Context, requests int64) error {
	for run.requests < requests {
		done := run.requests
		if run.work() >= phaseGrowth*run.phases.before && float64(requests) >= leastGrowth*float64(done) && done > 0 {
			run.nextPhase()
		}
		work := max(phaseGrowth*run.phases.before-run.work(), run.work()/stepsInPhase)
		more := 1 + int64(work/run.work()*float64(run.rehearsed+done))
		if err := run.advance(ctx, min(done+more, requests)); err != nil {
			return err
		}
	}
	return nil
}

func (run *Run) nextPhase() {
	run.noteReached()
	run.tails.learn(run.replications)
	p := run.phases
	p.scores, p.before = append(p.scores, slices.Clone(run.importance.score)), run.work()
	for d := range run.demands {
		time := 0.0
		for _, r := range run.replications {
			time += r.time - r.splitter.origins[d].time
		}
		demand := &run.demands[d]
		gain := run.assuredLevel(d, len(p.scores)-1, stepsAhead) - run.assuredLevel(d, p.since[d], stepsAhead)
		if gain < freshLevels || math.Ldexp(run.episode(demand), -run.assuredLevel(d, p.since[d], 0))/time < freshShare*demand.target {
			continue
		}
		p.since[d] = len(p.scores) - 1
		for _, r := range run.replications {
			clear(r.tally.rungs[run.scan.firstRung[d]:run.scan.firstRung[d+1]])
			r.splitter.origins[d] = origin{time: r.time, control: run.scan.controlOf(demand, &r.tally)}
		}
	}
}

// noteReached brings up to date how deep each replication has been for each item.
func (run *Run) noteReached() {
	for _, r := range run.replications {
		for item, reached := range r.splitter.reached {
			from := run.importance.first[item]
			if k := slices.IndexFunc(r.splitter.looks[from:reached], func(looks float64) bool { return looks > 0 }); k >= 0 {
				r.splitter.reached[item] = from + k
			}
		}
	}
}

// assuredLevel returns a level that a trajectory must pass on its way to blocking
// a demand, in every phase from this one on, and that the run has been seen to
// reach for that demand's sake, or would with so many more steps towards blocking.
func (run *Run) assuredLevel(d, phase, steps int) int {
	m, demand := run.importance, &run.demands[d]
	own := max(run.reached(d)-steps, m.first[d])
	var links []int // the demand's last wavelength must be in use on one of them
	for k := 0; m.reserves != nil && k < len(demand.links); k++ {
		link := demand.links[k]
		last := m.linkEntry(link, m.order.beyond(demand.reach, m.reserves.used[link]))
		links = append(links, max(last, run.reached(len(run.demands)+link)))
	}
	level := maxLevel
	for _, score := range run.phases.scores[phase:] {
		least := 0.0
		for k, entry := range links {
			if k == 0 || score[entry] < least {
				least = score[entry]
			}
		}
		level = min(level, levelOf(score[own]+least))
	}
	return level
}

// reached returns an item's least entry that has enough witnesses.
func (run *Run) reached(item int) int {
	var entries [estimate.Replications]int
	for i, r := range run.replications {
		entries[i] = r.splitter.reached[item]
	}
	slices.Sort(entries[:])
	return min(entries[witnesses-1], run.importance.first[item+1]-1)
}
