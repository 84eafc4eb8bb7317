package search

import (
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/floor"
	"github.com/wavedim/wavedim/search/internal/refine"
	"github.com/wavedim/wavedim/search/internal/sizing"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// Each use of the simulator has streams of its own, so that no verdict rests on
// random numbers that chose the plan. Stream 0 is left to [Simulate].
const (
	checkStreams    = 1 << 32
	pilotStreams    = 2 << 32
	streamsPerDraft = 1 << 16
)

// A draft is a plan on its way through the stages. Each stage takes one and
// returns a better one.
type draft struct {
	Plan  // without Capacity and Floor
	space *space.Space
	sizes space.Sizes // nil until there is a plan

	model    *sizing.Model
	streams  uint64   // used so far
	cautions []string // warnings about the problem, not about one plan
}

func newDraft(p *topology.Problem, o Options, number int) (d draft, err error) {
	shape := space.Shape{Uniform: o.Shape == Uniform, VarySlots: o.Vary == Slots}
	if ingress := p.Switch(); ingress != nil && !ingress.Converters && !shape.Uniform {
		shape.Uniform = true
		d.cautions = append(d.cautions, "without converters every port needs the same wavelengths, so the plan is uniform")
	}
	if d.space, err = space.New(p, shape); err != nil {
		return d, err
	}
	if row := slices.Index(d.space.Targets(), 0); row >= 0 {
		return d, fmt.Errorf("user %d (%s) has no target; give it a mean waiting time to size for", row+1, p.DemandName(row))
	}
	d.Plan = Plan{Problem: p, Warnings: slices.Clone(d.cautions)}
	d.model, d.streams = sizing.NewModel(d.space, o.Model, o.Workers), uint64(number)*streamsPerDraft
	return d, nil
}

// cost returns the cost of the draft's links and converters.
func (d draft) cost() float64 { return d.space.Cost(d.sizes) + d.Problem.ConverterCost() }

func (d *draft) refiner(o Options) *refine.Refiner {
	return &refine.Refiner{
		Space: d.space, Model: d.model, Simulator: o.Simulator, Effort: o.Effort,
		NewStream: func() uint64 { d.streams++; return pilotStreams + d.streams },
		Found:     func(x space.Sizes) { d.sizes = x },
		Progress:  func(done float64) { o.Progress(Progress{Stage: "refining by simulation", Done: done}) },
	}
}

func (d draft) shortfalls(x space.Sizes, rows []int) (shortfalls []Shortfall) {
	for _, row := range rows {
		shortfalls = append(shortfalls, Shortfall{Demand: row, Links: d.space.AtLimit(x, row)})
	}
	return shortfalls
}

// blameLimits calls a plan infeasible if a row that it misses has a link that cannot grow.
func (d *draft) blameLimits(x space.Sizes, r *evaluator.Result) {
	var missed []int
	for row, interval := range r.Sample.Intervals {
		if interval.Verdict(d.space.Rows[row].Target) == evaluator.Missed {
			missed = append(missed, row)
		}
	}
	if shortfalls := d.shortfalls(x, missed); slices.ContainsFunc(shortfalls, func(s Shortfall) bool { return len(s.Links) > 0 }) {
		d.Status, d.Shortfalls = Infeasible, shortfalls
	}
}

// complete returns the draft as a plan.
func (d draft) complete(interrupted bool) *Plan {
	plan := d.Plan
	if interrupted {
		plan.Status, plan.Shortfalls = Interrupted, nil
		warning := "the search was interrupted; this is the best plan so far, and a cheaper one may exist"
		switch {
		case d.sizes == nil:
			d.sizes, warning = d.space.Level(0), "the search was interrupted before it had any plan; these capacities meet no target"
		case plan.Simulated == nil:
			warning = "the search was interrupted; this is the best plan so far, and no simulation has confirmed it"
		}
		plan.Warnings = append(plan.Warnings, warning)
	}
	plan.Capacity, plan.Floor = d.space.Capacity(d.sizes), d.floor()
	return &plan
}

// floor rounds the least units of each link up to a plan in the space. It is nil
// if the limits leave no such plan.
func (d draft) floor() *Floor {
	units, basis := floor.Of(d.Problem)
	if units == nil {
		return nil
	}
	x := make(space.Sizes, len(units))
	for link, n := range units {
		each := d.space.UnitsPerSize(link)
		least := (n + each - 1) / each
		if x[link] = d.space.Links[link].Fit(least); x[link] < least {
			return nil
		}
	}
	capacity := d.space.Capacity(x)
	return &Floor{Cost: d.Problem.TotalCost(capacity), Capacity: capacity, Basis: basis}
}
