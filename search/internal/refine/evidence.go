package refine

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

// evidence is what the pilots have shown about the present plan.
type evidence struct {
	*space.Space
	Options
	caution float64
	sizes   space.Sizes

	beliefs []belief // by row: from all pilots together
	priors  []belief // by row: from all but the latest pilot of its state
	pilots  []pilot  // by state: the latest
	shown   bool     // another pilot would change nothing; see [proposal]

	// unproven means that the plan has just been raised out of a congested state,
	// and no pilot has shown that it was enough.
	unproven    bool
	congestions int // so far

	streams     uint64  // used so far
	longest     float64 // the most requests of a state in the last round
	longestWork float64 // the most work of a state in any round
	lastWork    float64 // of all states in the last round
	spent       float64
}

// A pilot is a simulation of one state.
type pilot struct {
	sizes  space.Sizes
	result evaluator.Result

	run   evaluator.Run // nil unless it can be extended
	asked int64
}

func newEvidence(s *space.Space, x space.Sizes, o Options) *evidence {
	return &evidence{
		Space: s, Options: o, caution: cautionFor(s), sizes: x, pilots: make([]pilot, len(s.States)),
		beliefs: slices.Repeat([]belief{unknown}, len(s.Rows)), priors: make([]belief, len(s.Rows)),
	}
}

// newStreams returns the first of n streams that have not been used.
func (e *evidence) newStreams(n int) uint64 {
	e.streams += uint64(n)
	return e.FirstStream + e.streams - uint64(n)
}

// simulate runs a round of pilots of the present plan. Each state gets the share
// of this length that the method thinks it deserves.
func (e *evidence) simulate(ctx context.Context, requests float64, m method) error {
	shares := slices.Repeat([]float64{1}, len(e.States))
	if len(e.States) > 1 && e.pilots[0].sizes != nil {
		shares = m.attention(e)
	}
	first, added := e.newStreams(len(e.States)), make([]float64, len(e.States))
	err := parallel.Each(e.Workers, len(e.States), func(state int) (err error) {
		if shares[state] > 0 {
			added[state], err = e.runPilot(ctx, state, int64(shares[state]*requests), first+uint64(state))
		}
		return err
	})
	if err != nil {
		return err
	}
	e.longest, e.lastWork = 0, 0
	for state, p := range e.pilots {
		if shares[state] > 0 {
			e.longest, e.longestWork = max(e.longest, float64(p.result.Sample.Requests)), max(e.longestWork, p.result.Work)
			e.lastWork, e.spent = e.lastWork+p.result.Work, e.spent+added[state]
		}
	}
	return nil
}

// A state whose rows are all clearly within their targets cannot fail, but may
// hide a saving. It gets a glance, which is this share of a round's length.
const clearlyWithin, glance = 0.7, 0.25

// nearTargets returns the attention that each state deserves by how near its rows
// are to their targets.
func (e *evidence) nearTargets() []float64 {
	shares := make([]float64, len(e.States))
	for row, r := range e.Rows {
		if ratio := e.cautious(e.beliefs[row].estimate()) / r.Target; ratio > clearlyWithin {
			shares[r.State] = 1
		} else if shares[r.State] == 0 && ratio*e.stepFactor(row) > 1 {
			shares[r.State] = glance
		}
	}
	return shares
}

// mostRowsKept is the size of study up to which runs are kept, so that they can be
// extended. Each holds the memory of all its replications.
const mostRowsKept = 30_000

// runPilot simulates one state, and returns the work that this added.
func (e *evidence) runPilot(ctx context.Context, state int, requests int64, stream uint64) (work float64, err error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	p, rows := &e.pilots[state], e.States[state]
	if p.run == nil || !slices.Equal(p.sizes, e.sizes) {
		*p = pilot{sizes: e.sizes}
		copy(e.priors[rows.First:rows.End], e.beliefs[rows.First:])
		if p.run, err = e.Simulate(e.Simulator, e.sizes, state, stream); err != nil {
			return 0, err
		}
	}
	before, more := p.result.Work, max(requests-p.asked, 1)
	if p.result, err = p.run.Extend(ctx, more); err != nil {
		return 0, err
	}
	if p.asked += more; len(e.States) > 1 && len(e.Rows) > mostRowsKept {
		p.run = nil
	}
	e.weigh(state)
	return p.result.Work - before, nil
}

// weigh joins a state's latest pilot with what was known before it.
func (e *evidence) weigh(state int) {
	r, first := &e.pilots[state].result, e.States[state].First
	for i := range r.Values {
		e.beliefs[first+i] = e.priors[first+i].with(beliefOf(verdict.Estimate(r, i)), e.Rows[first+i].Target)
	}
}

// adopt takes a check's results in place of all that was known, since the pilots
// have just proved too hopeful.
func (e *evidence) adopt(results []*evaluator.Result) {
	for state, r := range results {
		e.pilots[state] = pilot{sizes: e.sizes, result: *r}
	}
	for row := range e.priors {
		e.priors[row] = unknown
	}
	for state := range results {
		e.weigh(state)
	}
}

// moveTo carries the beliefs over to a proposed plan.
func (e *evidence) moveTo(p proposal) {
	p.sizes = e.AtLeast(p.sizes, e.Floor)
	changed := 0
	for link, size := range p.sizes {
		if size != e.sizes[link] {
			changed++
		}
	}
	if e.shown = p.shown || changed == 0; changed == 0 {
		return
	}
	// A row also feels changes that are off its route, which no method predicts.
	const offRoute = 0.3
	unforeseen := offRoute * math.Sqrt(float64(changed)/float64(len(p.sizes)))
	for row, ratio := range p.ratios {
		e.beliefs[row] = e.beliefs[row].scaled(ratio, p.doubt*math.Hypot(math.Log(ratio), unforeseen), e.Rows[row].Target)
	}
	e.sizes = p.sizes
}

// congestionsPerStep is how many raises out of congestion it takes to add a step
// to each further one.
const congestionsPerStep = 3

// leaveCongestion raises the floor above the present plan if a pilot found that a
// full network stays congested under it, and reports whether it did. The blocking
// is then no guide, since it may be tiny in one state of the network and huge in
// the other.
func (e *evidence) leaveCongestion() bool {
	if !slices.ContainsFunc(e.pilots, func(p pilot) bool { return p.result.Sample.StartsDisagree && slices.Equal(p.sizes, e.sizes) }) {
		return false
	}
	floor := slices.Clone(e.sizes)
	for _, link := range e.Used {
		if floor[link] > 0 {
			floor[link] = e.Links[link].Moved(floor[link], 1+e.congestions/congestionsPerStep)
		}
	}
	e.Floor, e.congestions = floor, e.congestions+1
	return !slices.Equal(floor, e.sizes)
}

// likelyToPass reports whether the plan needs no further pilot before its check.
func (e *evidence) likelyToPass() bool {
	if e.unproven {
		return false
	}
	for row := range e.Rows {
		if !e.shown && e.planned(row, stance{phase: repairing}) > e.Rows[row].Target {
			return false
		}
	}
	return true
}

// steps returns the size of the plan, in steps of its links.
func (e *evidence) steps() (n float64) {
	for link, size := range e.sizes {
		n += float64(size) / float64(e.Links[link].Step)
	}
	return n
}

// stepFactor returns about how many times a row's value rises if its links all
// lose a step.
func (e *evidence) stepFactor(row int) float64 {
	r := e.Rows[row]
	link := e.Tightest(e.sizes, row, r.Links)
	return math.Exp(min(float64(e.Links[link].Step)*e.States[r.State].Loads[link].Steepness(r.Target), steepestStep))
}

// steepestStep bounds the logarithm of what one step is expected to do, beyond
// which a forecast means little.
const steepestStep = 8

// report tells of the plan after a round, given how much the pilots may still grow.
func (e *evidence) report(growth float64) {
	// The rounds to come add up to about twice the last, and a check to as much again.
	const lastRounds = 4
	e.Progress(Progress{Sizes: e.sizes, Done: min(1/growth, 1), Spent: e.spent, Left: lastRounds * max(growth, 1) * e.lastWork})
}
