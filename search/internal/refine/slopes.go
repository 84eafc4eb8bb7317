package refine

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/search/internal/slopes"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// sloped is the method for calls that keep one wavelength, under any assignment.
// It takes many small steps, each guided by package slopes.
type sloped struct {
	observer evaluator.Observer
	blames   []*slopes.Blame // by state
	observed []space.Sizes   // by state: the plan that its blame is from
	lastFit  bool
	momentum []int // by link: its last change

	// By row: the rounds in a row that it has clearly missed its target without
	// coming nearer, and its value before them.
	stuck []int
	since []float64
}

const (
	slopeDoubt = 0.4 // its forecasts are the roughest of the methods

	// Snapshots and annealing each take about this share of the pilots' work.
	observeShare, annealShare = 0.12, 0.1

	// The radius while pilots are short, when they are nearly full, and after a
	// check that failed.
	wideRadius, narrowRadius, rescueRadius = 1.5, 0.7, 3.0

	// As the pilots near their full length, inertia and pessimism rise to these.
	fullInertia, fullPessimism = 0.2, 0.2

	// Fewer snapshots blame links at random, and more add nothing.
	leastSnapshots, mostSnapshots = 300, 20_000

	// A row that has not come nearer by a factor of stuckGain in stuckRounds is
	// held back by a limit. It may then get worse by lenience, so that the links
	// which do it no good are trimmed.
	stuckRounds, stuckGain, lenience = 5, 2, 1.1
)

func newSlopes(s *space.Space, observer evaluator.Observer) *sloped {
	m := &sloped{
		observer: observer, observed: make([]space.Sizes, len(s.States)),
		lastFit: s.Assignment() == topology.LastFit, momentum: make([]int, len(s.Links)),
		stuck: make([]int, len(s.Rows)), since: make([]float64, len(s.Rows)),
	}
	for state := range s.States {
		m.blames = append(m.blames, slopes.NewBlame(s.Segments(state)))
	}
	return m
}

// pace is for many small steps. Last-fit leaves more to gain from them.
func (m *sloped) pace() pace {
	if m.lastFit {
		return pace{growth: 1.5, travel: 0.005, price: 0.007, fullSteps: 2000}
	}
	return pace{growth: 1.7, travel: 0.005, price: 0.011, fullSteps: 2000}
}

func (*sloped) attention(e *evidence) []float64 { return e.nearTargets() }

// rareBudget makes up for the work that each of the many pilots spends, at a rare
// target, on learning where to split.
const rareBudget = 2

func (*sloped) saving(e *evidence) float64 {
	if e.Rare {
		return rareBudget * e.marginCost()
	}
	return e.marginCost()
}

func (m *sloped) propose(ctx context.Context, e *evidence, s stance) (proposal, error) {
	if err := m.observe(ctx, e); err != nil {
		return proposal{}, err
	}
	settled := 1 / math.Sqrt(s.growth)
	move := slopes.Move{
		Space: e.Space, From: e.sizes, Blames: m.blames, Shares: m.shares(e, s), Lowest: e.AtLeast(e.Level(0), e.Floor),
		Radius: wideRadius + settled*(narrowRadius-wideRadius), Inertia: settled * fullInertia, Pessimism: settled * fullPessimism,
		Seed: e.newStreams(1), Work: annealShare * e.lastWork, Momentum: m.momentum,
	}
	if s.onlyAdds() {
		move.Lowest, move.Radius = e.sizes, rescueRadius
	}
	next, work, err := move.Cheapest(ctx)
	if err != nil {
		return proposal{}, err
	}
	e.spent += work
	for link, size := range next {
		m.momentum[link] = size - e.sizes[link]
	}
	return proposal{sizes: next, ratios: slopes.Ratios(e.Space, e.sizes, next, m.blames), doubt: slopeDoubt}, nil
}

// observe brings up to date the blame of each state that has a pilot of the present plan.
func (m *sloped) observe(ctx context.Context, e *evidence) error {
	first, work := e.newStreams(len(e.States)), make([]float64, len(e.States))
	err := parallel.Each(e.Workers, len(e.States), func(state int) (err error) {
		p, rows := &e.pilots[state], e.States[state].End-e.States[state].First
		if rows == 0 || m.observed[state] != nil && !slices.Equal(p.sizes, e.sizes) {
			return nil
		}
		// A snapshot takes a quarter of a holding time, and a look at every route.
		const workPerCall, workPerRow = 10, 15
		each := workPerCall*e.Calls(state) + workPerRow*float64(rows)
		snapshots := min(max(observeShare*p.result.Work/each, leastSnapshots), mostSnapshots)
		tally := m.blames[state].NewTally(e.sizes, e.Assignment())
		if work[state], err = e.Observe(ctx, m.observer, e.sizes, state, first+uint64(state), int(snapshots), tally.See); err == nil {
			work[state], m.observed[state] = work[state]+tally.Finish(), e.sizes
		}
		return err
	})
	for _, w := range work {
		e.spent += w
	}
	return err
}

// shares returns each row's planned value as a share of its target.
// Unlike the other methods it adds capacity for any doubt even while exploring,
// since its steps are small and soon taken back.
func (m *sloped) shares(e *evidence, s stance) []float64 {
	shares := make([]float64, len(e.Rows))
	for row, r := range e.Rows {
		estimate, value := e.beliefs[row].estimate(), e.planned(row, s)
		if s.phase == exploring && estimate.Value > 0 {
			value = min(e.allowed(estimate, s), max(mostOverEstimate*estimate.Value, r.Target))
		}
		if shares[row] = value / r.Target; m.isStuck(e, row, estimate) {
			shares[row] = min(shares[row], 1/lenience)
		}
	}
	return shares
}

// isStuck notes a row's progress, and reports whether a limit holds it back.
func (m *sloped) isStuck(e *evidence, row int, estimate evaluator.Estimate) bool {
	if estimate.Low <= e.Rows[row].Target || estimate.Value < m.since[row]/stuckGain || m.stuck[row] == 0 {
		m.stuck[row], m.since[row] = 0, estimate.Value
	}
	if estimate.Low > e.Rows[row].Target && len(e.AtLimit(e.sizes, row)) > 0 {
		m.stuck[row]++
	}
	if m.stuck[row] > stuckRounds && estimate.Value > stuckGain*m.since[row] {
		m.since[row] = 0 // it has got much worse, so trim no further
	}
	return m.stuck[row] > stuckRounds
}
