// Package refine repairs and trims a plan by simulation.
//
// It works in rounds. Each runs a pilot simulation of the present plan, and a
// method then proposes the next plan:
//
//   - Under plain first-fit, the pilot itself shows how few wavelengths each row
//     could do with (ladder.go).
//   - Where calls keep one wavelength in any other way, snapshots of the network
//     show what each link's last wavelength is worth to each row (slopes.go).
//   - Otherwise a model is corrected by the pilot, and searched again (model.go).
//
// What a pilot found is carried over to the next plan, with less weight the more
// has changed (evidence.go). Pilots grow longer for as long as the capacity that
// their noise costs is worth more than their time.
//
// A pilot never gives a verdict, because the plan is chosen to look good in it.
package refine

import (
	"context"
	"math"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
)

const (
	// At effort 1 the last round takes between these amounts of work. The least is
	// too little to notice, and only rare targets need the most.
	leastPilotWork, mostPilotWork = 3e8, 3e10

	// leastGrowth is the least lengthening that is worth another round.
	leastGrowth = 1.3

	// A plan that is still travelling moves as boldly as if the pilots were to
	// grow this much. It may travel for maxTravel rounds.
	boldGrowth = 6
	maxTravel  = 16

	// A study of many states may take longer, though far less than in proportion.
	// So may a larger plan, up to this many steps, since a share of it is worth more.
	statesExponent = 0.3
	fullSteps      = 2000

	// A pilot for a rare target spends much of its work on learning where to split,
	// so it gets this many times the budget.
	rareBudget = 3

	maxRounds  = 60
	maxRepairs = 5

	// The first pilot expects to see a row at its target blocked a few times,
	// within these lengths in mean holding times. The least is about a warm-up.
	firstEpisodes                         = 2
	leastFirstHolds, mostFirstHolds       = 500, 3000
	leastFirstRequests, mostFirstRequests = 50_000, 1_000_000
)

const travelShare, travelGrowth = 0.005, 1.2

// Options say how to refine.
type Options struct {
	Model     evaluator.Model // guides the systems that no other method serves
	Simulator evaluator.Simulator
	Floor     space.Sizes // no plan goes below it; may be nil
	Effort    float64
	Workers   int

	// FirstStream starts a range of random number streams that nothing else uses.
	FirstStream uint64

	Progress func(Progress)
}

// Progress is what is known after a round.
type Progress struct {
	Sizes       space.Sizes
	Done        float64 // a share of the pilots' likely length
	Spent, Left float64 // work; what is left is a forecast
}

// A method turns what is known of the present plan into the next one.
type method interface {
	propose(ctx context.Context, e *evidence, s stance) (proposal, error)

	// saving returns about how much cheaper, as a share, the plan could be if the
	// pilots had no noise.
	saving(e *evidence) float64

	// attention returns, by state, the share of the next round's length that it deserves.
	attention(e *evidence) []float64

	pace() pace
}

// A pace is how a method likes its pilots.
type pace struct {
	growth float64 // the most from one round to the next

	// A plan whose cost still moves by this share in a round needs more pilots, not
	// longer ones.
	travel float64

	// price is the share of a plan's cost that a round must save, by doubling its
	// length, for each billion units of work that it takes.
	price float64
}

// A proposal is a plan, with what the method expects of it.
type proposal struct {
	sizes  space.Sizes
	ratios []float64 // by row: its value under this plan over that under the present one

	// doubt is the method's likely error, as a share of the changes that it expects.
	doubt float64

	// shown means that the last pilot is evidence enough for the plan.
	shown bool
}

// A Refinement is a plan in the making, with the evidence for it.
type Refinement struct {
	evidence *evidence
	method   method
}

// Run refines x. If it is cancelled, the last plan that Progress was told of is the best.
func Run(ctx context.Context, s *space.Space, x space.Sizes, o Options) (*Refinement, error) {
	r := &Refinement{evidence: newEvidence(s, x, o), method: chooseMethod(s, o)}
	requests, err := r.explore(ctx)
	if err == nil {
		err = r.settle(ctx, requests)
	}
	if m, ok := r.method.(*corrected); ok && err == nil {
		err = m.trimIfLoose(ctx, r.evidence, requests)
	}
	return r, err
}

func chooseMethod(s *space.Space, o Options) method {
	observer, observes := o.Simulator.(evaluator.Observer)
	switch {
	case s.Layered:
		return &ladders{fallback: newCorrected(s, o)}
	case observes && s.Continuous && !s.Uniform && !s.Alternates:
		return newSlopes(s, observer)
	}
	return newCorrected(s, o)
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
		travelling = travelled < maxTravel && math.Abs(change) > pace.travel*before && change*lastChange >= 0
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
	saving := r.method.saving(e)
	worth := budget * min(math.Sqrt(e.steps()/fullSteps), 1) * saving / (r.method.pace().price * e.lastWork / 1e9)
	if e.Strictest() < rareTarget {
		worth *= rareBudget
	}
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

// move makes the method's proposal the present plan.
func (r *Refinement) move(ctx context.Context, s stance) error {
	e := r.evidence
	congested := e.leaveCongestion()
	p, err := r.method.propose(ctx, e, s)
	if err != nil {
		return err
	}
	e.moveTo(p)
	e.unproven = congested
	return nil
}

// Sizes returns the plan.
func (r *Refinement) Sizes() space.Sizes { return r.evidence.sizes }

// Work returns the work of the longest pilot of one state, and of all together.
func (r *Refinement) Work() (longest, total float64) { return r.evidence.longestWork, r.evidence.spent }

// Missed returns the rows that the pilots show to be above their targets.
func (r *Refinement) Missed() (rows []int) {
	for row, b := range r.evidence.beliefs {
		if b.estimate().Low > r.evidence.Rows[row].Target {
			rows = append(rows, row)
		}
	}
	return rows
}

// Enlarge adds capacity after a check of the plan, with these results by state,
// that was not met. It leaves the plan as it is if capacity would not help.
func (r *Refinement) Enlarge(ctx context.Context, results []*evaluator.Result) error {
	r.evidence.adopt(results)
	return r.move(ctx, stance{phase: failed, growth: 1})
}
