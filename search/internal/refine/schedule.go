package refine

import (
	"context"
	"math"
)

const (
	// At effort 1 the last round takes between these amounts of work. The least is
	// too little to notice, and only rare targets need the most.
	leastPilotWork, mostPilotWork = 3e8, 3e10

	// leastGrowth is the least lengthening that is worth another round.
	leastGrowth = 1.3

	// A plan that is still travelling moves as boldly as if the pilots were to
	// grow by boldGrowth, while they grow by only travelGrowth. It may travel for
	// maxTravel rounds.
	boldGrowth, travelGrowth = 6, 1.2
	maxTravel                = 16

	// A fall tends to lead to further ones, and a rise does not. So a rise must be
	// this many times as large to count as travelling.
	riseAllowance = 2.5

	// A study of many states may take longer, though far less than in proportion.
	statesExponent = 0.3

	// Beyond so many rows in a state, a run outgrows the processor's cache and its
	// check takes ever more pilots' worth, so precision costs more than is counted.
	manyRows, rowsExponent = 10_000, 0.75

	// Ordinary runs take a quarter of these.
	maxRounds, maxRepairs = 60, 5

	// The first pilot expects to see a row at its target blocked a few times,
	// within these lengths in mean holding times. The least is about a warm-up.
	firstEpisodes                         = 2
	leastFirstHolds, mostFirstHolds       = 500, 3000
	leastFirstRequests, mostFirstRequests = 50_000, 1_000_000
)

// A pace is how a method likes its pilots. The values were fitted on the built-in
// networks and on real ones with their own demands.
type pace struct {
	growth float64 // the most from one round to the next

	// A plan whose cost still moves by this share in a round needs more pilots, not
	// longer ones.
	travel float64

	// price is the share of a plan's cost that a round must save, by doubling its
	// length, for each billion units of work that it takes.
	price float64

	// A plan of fewer steps than this gets less time, since a share of it is worth less.
	fullSteps float64
}

// explore runs ever longer pilots until more precision is not worth its work and
// the plan has come to rest. It returns the length of the last.
func (r *Refinement) explore(ctx context.Context) (requests float64, err error) {
	e, pace := r.evidence, r.method.pace()
	holds := min(max(firstEpisodes/e.Strictest(), leastFirstHolds), mostFirstHolds)
	requests = max(min(holds*e.Calls(0), mostFirstRequests), leastFirstHolds*e.Calls(0), leastFirstRequests)
	travelled, travelling, lastChange := 0, true, 0.0
	for round := 1; ; round++ {
		if err := e.simulate(ctx, requests, r.method); err != nil {
			return 0, err
		}
		growth := r.worthGrowing()
		e.report(growth)
		s, before := stance{phase: exploring, growth: growth}, e.Cost(e.sizes)
		switch {
		case travelling:
			s.growth = max(growth, boldGrowth)
		case growth < leastGrowth || round >= maxRounds:
			s = stance{phase: deciding, growth: 1}
		}
		if err := r.move(ctx, s); err != nil {
			return 0, err
		}
		growth = min(max(growth, 1), pace.growth)
		// A plan that turns back swings about its place, and longer pilots steady it.
		change := e.Cost(e.sizes) - before
		travelling = travelled < maxTravel && max(-change, change/riseAllowance) > pace.travel*before && change*lastChange >= 0
		if lastChange = change; travelling {
			travelled, growth = travelled+1, min(growth, travelGrowth)
		} else if s.phase == deciding && (!e.unproven || round >= maxRounds) {
			return requests, nil
		}
		requests = growth * max(requests, e.longest)
	}
}

// worthGrowing returns how many times longer the pilots are worth running. The
// saving on offer falls as the root of their length.
func (r *Refinement) worthGrowing() float64 {
	e := r.evidence
	if e.lastWork == 0 {
		return 1
	}
	budget := e.Effort * math.Pow(float64(len(e.States)), statesExponent)
	budget *= math.Pow(min(manyRows*float64(len(e.States))/float64(len(e.Rows)), 1), rowsExponent)
	saving, pace := r.method.saving(e), r.method.pace()
	worth := budget * min(math.Sqrt(e.steps()/pace.fullSteps), 1) * saving / (pace.price * e.lastWork / 1e9)
	growth := math.Pow(worth, 2.0/3)
	if saving > 0 {
		growth = max(growth, e.Effort*leastPilotWork/e.lastWork)
	}
	return min(growth, budget*mostPilotWork/e.lastWork)
}

// settle simulates the last changes and repairs what they broke, until the plan is
// very likely to pass a check.
func (r *Refinement) settle(ctx context.Context, requests float64) error {
	e := r.evidence
	for round := 0; round < maxRepairs && !e.likelyToPass(); round++ {
		if err := e.simulate(ctx, requests, r.method); err != nil {
			return err
		}
		e.report(1)
		if err := r.move(ctx, stance{phase: repairing, growth: 1}); err != nil {
			return err
		}
	}
	return nil
}
