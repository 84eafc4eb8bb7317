package search

import (
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/refine"
	"github.com/wavedim/wavedim/search/internal/rough"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

// Each use of the simulator has a range of streams of its own, so that no verdict
// rests on random numbers that chose the plan. The lowest is left to [Simulate].
const (
	checkStreams = (iota + 1) << 56
	pilotStreams
	roughStreams

	streamsPerDraft = 1 << 32
)

// workPerSecond turns counted work into a forecast of processor time.
const workPerSecond = 1e9

// A draft is a plan on its way through the stages. Each stage takes one and
// returns a better one.
type draft struct {
	Plan  // without the fields that follow from those below
	space *space.Space
	sizes space.Sizes // nil until there is a plan
	floor space.Floor

	// The evidence, by state. Each is nil until there is some.
	predicted, simulated []*evaluator.Result
	verdicts             []evaluator.Verdict

	number   int      // tells its random numbers from those of other drafts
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
	if err := checkSizable(p, d.space, o); err != nil {
		return d, err
	}
	d.Plan = Plan{Problem: p, Warnings: slices.Clone(d.cautions)}
	d.floor, d.number = d.space.FindFloor(o.Workers), number
	return d, nil
}

// checkSizable refuses a problem that no capacity could satisfy.
func checkSizable(p *topology.Problem, s *space.Space, o Options) error {
	if row := slices.Index(s.Targets(), 0); row >= 0 {
		return fmt.Errorf("user %d (%s) has no target; give it a mean waiting time to size for", row+1, p.DemandName(row))
	}
	for i, c := range p.Connections() {
		for _, link := range c.Route {
			if l := p.Link(link); s.Continuous && o.Verify == Refine && c.Units > l.Capacity.Slots && len(c.Alternates) == 0 {
				return fmt.Errorf("a call of %s needs %d slots on one wavelength, and link %s has %d; give it more slots, or pool the links",
					p.DemandName(i), c.Units, l.ID, l.Capacity.Slots)
			}
		}
	}
	return s.CheckLoads()
}

// stream returns the draft's first stream for one use.
func (d draft) stream(use uint64) uint64 { return use + uint64(d.number)*streamsPerDraft }

// cost returns the cost of the draft's links and converters.
func (d draft) cost() float64 { return d.space.Cost(d.sizes) + d.Problem.ConverterCost() }

// guide returns the model to search with.
func (o Options) guide() evaluator.Model {
	if o.Model == nil {
		return rough.Model{}
	}
	return o.Model
}

func (d draft) refineOptions(o Options) refine.Options {
	return refine.Options{Model: o.guide(), Simulator: o.Simulator, Floor: d.floor.Sizes, Effort: o.Effort, Workers: o.Workers}
}

// shortfalls lists the demands of some failing rows, each once.
func (d draft) shortfalls(rows []int) (shortfalls []Shortfall) {
	listed := map[int]bool{}
	for _, row := range rows {
		if demand := d.space.Demand(row); !listed[demand] {
			listed[demand] = true
			shortfalls = append(shortfalls, Shortfall{Demand: demand, Links: d.space.AtLimit(d.sizes, row), State: d.space.Rows[row].State})
		}
	}
	return shortfalls
}

// blameLimits calls a plan infeasible if a row that it misses has a link that cannot grow.
func (d *draft) blameLimits(missed []int) {
	if slices.ContainsFunc(missed, func(row int) bool { return len(d.space.AtLimit(d.sizes, row)) > 0 }) {
		d.Status, d.Shortfalls = Infeasible, d.shortfalls(missed)
	}
}
