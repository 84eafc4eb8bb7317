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
// their noise costs is worth more than their time (schedule.go). Where a method may
// have missed a saving, smaller plans are simply tried (direct.go).
//
// A pilot never gives a verdict, because the plan is chosen to look good in it.
package refine

import (
	"context"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
)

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
	if _, byModel := r.method.(*corrected); byModel && err == nil {
		err = r.evidence.trimIfLoose(ctx, requests)
	}
	if err == nil {
		err = r.evidence.trimEachLink(ctx)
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
