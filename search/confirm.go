package search

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/refine"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/search/internal/verdict"
)

const (
	// The work of a check that no refinement has sized, at least and at most.
	leastCheck, mostCheck = 1e9, 3e10

	// checkPerPilot is how much longer than the longest pilot a state's check may
	// run. Beyond that it is quicker to add a wavelength and check again, though
	// less so the more states there are to check again.
	checkPerPilot, checkPerLogState = 5, 3

	// leastShareOfPilot is the shortest check, against the longest pilot.
	leastShareOfPilot = 0.25

	// maxChecks bounds the chances that a plan above its target has of a lucky pass.
	maxChecks = 3

	streamsPerCheck = 1 << 16 // one for each state
)

// A checkLength bounds the work of one state's check.
type checkLength struct {
	least, most float64
	refined     bool    // a larger plan can follow, so one clear miss is enough to know
	spent       float64 // before the check, for the forecast of the whole run
}

// unrefinedLength is for a plan of which nothing is known. States share the least work.
func unrefinedLength(s *space.Space, o Options) checkLength {
	return checkLength{least: o.Effort * leastCheck / float64(len(s.States)), most: o.Effort * mostCheck}
}

// refinedLength is for a plan that pilots have chosen.
func refinedLength(s *space.Space, o Options, refined *refine.Refinement) checkLength {
	longest, spent := refined.Work()
	pilots := checkPerPilot + checkPerLogState*math.Log(float64(len(s.States)))
	return checkLength{
		least:   min(leastShareOfPilot*longest, o.Effort*leastCheck) / float64(len(s.States)),
		most:    max(pilots*longest, 2*o.Effort*leastCheck),
		refined: true, spent: spent,
	}
}

// check gives a draft its status, from a simulation on streams that nothing has
// used. If it is cancelled, the draft holds the estimates so far, and no verdict.
func check(ctx context.Context, d draft, o Options, length checkLength, firstStream uint64) (draft, error) {
	c := verdict.Check{Requests: o.Requests, StopAtMiss: length.refined, Overtime: length.refined, Workers: o.Workers}
	c.Progress = func(done, work float64) {
		p := Progress{Stage: "simulating the plan", Done: done, Cost: d.cost()}
		if o.Requests > 0 || length.spent == 0 && len(c.States) > 1 {
			p.Seconds = (length.spent + work/max(done, math.SmallestNonzeroFloat32)) / workPerSecond
		}
		o.Progress(p)
	}
	targets := d.space.Targets()
	for i, state := range d.space.States {
		c.States = append(c.States, verdict.State{
			Start:   func() (evaluator.Run, error) { return d.space.Simulate(o.Simulator, d.sizes, i, firstStream+uint64(i)) },
			Targets: targets[state.First:state.End], Least: length.least, Most: length.most,
		})
	}
	results, err := c.Run(ctx)
	if d.simulated, d.verdicts = results, nil; err != nil {
		return d, err
	}
	v := c.Judge(results)
	d.Status, d.verdicts, d.Warnings = Status(v.Overall), v.States, slices.Concat(d.cautions, v.Warnings)
	return d, nil
}

// confirm checks a refined draft. A plan that fails its check is never checked
// again: it is made larger first.
func confirm(ctx context.Context, d draft, o Options, refined *refine.Refinement) (draft, error) {
	length := refinedLength(d.space, o, refined)
	for attempt := range uint64(maxChecks) {
		d.sizes = refined.Sizes()
		checked, err := check(ctx, d, o, length, d.stream(checkStreams)+attempt*streamsPerCheck)
		if err != nil {
			d.simulated, d.verdicts, d.Warnings = nil, nil, d.cautions
			return d, err
		}
		if d = checked; d.Status == Met {
			return d, nil
		}
		if err := refined.Enlarge(ctx, d.simulated); err != nil {
			return d, err
		}
		if slices.Equal(refined.Sizes(), d.sizes) {
			break
		}
	}
	d.blameLimits(d.missedRows())
	return d, nil
}

// missedRows returns the rows that the check shows to be above their targets.
func (d draft) missedRows() (rows []int) {
	for row, r := range d.space.Rows {
		interval := d.simulated[r.State].Sample.Intervals[row-d.space.States[r.State].First]
		if interval.Verdict(r.Target) == evaluator.Missed {
			rows = append(rows, row)
		}
	}
	return rows
}
