package audit_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

const (
	// A check passes a connection that is just above its target now and then, but
	// never one that is this far above.
	worstMet = 1.2

	// effort is the least allowed, which is enough for loose targets.
	effort = 0.001

	// mostEnumerated is the most plans that are tried one by one.
	mostEnumerated = 300
)

// withPricesAndLimits gives some links a price, installed wavelengths or a step.
func withPricesAndLimits(rng *rand.Rand, spec topology.Spec) topology.Spec {
	for i := range spec.Links {
		switch link := &spec.Links[i]; rng.IntN(12) {
		case 0, 1:
			link.Price = new(float64(2 + rng.IntN(5)))
		case 2:
			link.MinCapacity = 1 + rng.IntN(2)
		case 3:
			link.Step = 2
		}
	}
	return spec
}

// options picks any model that accepts the traffic, however badly it describes
// the assignment: a verdict must not depend on the model being right.
func options(t *testing.T, rng *rand.Rand, p *topology.Problem) search.Options {
	t.Helper()
	o := search.Options{Simulator: simulation.Simulator{Seed: rng.Uint64(), Workers: 1}, Workers: 1, Effort: effort}
	spec := p.Spec()
	for d := range spec.Connections {
		spec.Connections[d].Protection = nil // the search does not show it to a model
	}
	unprotected := chaintest.Problem(t, spec)
	for _, i := range rng.Perm(len(models)) {
		if _, err := models[i].Prepare(unprotected); err == nil {
			o.Model = models[i]
		}
	}
	return o
}

// A record counts how the plans of a test came out.
type record struct {
	plans, met int

	// Of those that are met and that the chain can solve:
	solved, aboveTarget int
	worst               float64 // ratio of a connection's blocking to its target

	// Of those that are small enough for enumeration:
	enumerated, cheapest int
	dear                 []string // a cheaper plan would have passed a check with ease
}

// dimension sizes p and returns the plan's fault, if it has one.
func (r *record) dimension(ctx context.Context, p *topology.Problem, o search.Options) error {
	plan, err := search.Dimension(ctx, p, o)
	if err != nil {
		return err
	}
	if plan.Owned != nil {
		return nil // dedicated wavelengths, which are not assigned call by call
	}
	r.plans++
	if err = keepsToBounds(plan); err == nil && plan.Status == search.Met {
		r.met++
		if err = r.solve(plan); err == nil && o.Shape != search.Uniform {
			err = r.enumerate(plan)
		}
	}
	if err != nil && !errors.Is(err, chaintest.ErrTooLarge) {
		return fmt.Errorf("with model %T the plan %v is %s, and %w", o.Model, plan.Capacity, plan.Status, err)
	}
	return nil
}

func keepsToBounds(plan *search.Plan) error {
	if plan.Status == search.Infeasible {
		return errors.New("no link has a limit")
	}
	for i, link := range plan.Problem.Links() {
		w := plan.Capacity[i].Wavelengths
		if w < link.MinCapacity || (w-link.MinCapacity)%link.Step != 0 {
			return fmt.Errorf("link %d cannot have that capacity", i)
		}
		if plan.Floor != nil && w < plan.Floor.Capacity[i].Wavelengths {
			return fmt.Errorf("link %d is below the floor %v", i, plan.Floor.Capacity)
		}
	}
	return nil
}

func (r *record) solve(plan *search.Plan) error {
	worst, err := chaintest.Worst(plan.Problem, plan.Capacity)
	if err != nil {
		return err
	}
	if r.solved, r.worst = r.solved+1, max(r.worst, worst); worst > 1 {
		r.aboveTarget++
	}
	if worst > worstMet {
		return fmt.Errorf("a connection is at %.3g times its target", worst)
	}
	return nil
}

// enumerate compares a small plan, and its floor, with the cheapest that holds.
func (r *record) enumerate(plan *search.Plan) error {
	p, most, plans := plan.Problem, 0, 1
	for _, c := range plan.Capacity {
		most = max(most, c.Wavelengths)
	}
	for link := range p.Links() {
		if p.Carries(link) {
			plans *= most + 1
		}
	}
	if plans > mostEnumerated {
		return nil
	}
	best, err := chaintest.Cheapest(p, most, 1)
	if best == nil {
		return err
	}
	if plan.Floor != nil && plan.Floor.Cost > p.TotalCost(best) {
		return fmt.Errorf("its floor %v is above %v, which holds", plan.Floor.Capacity, best)
	}
	r.enumerated++
	cost := p.TotalCost(plan.Capacity)
	if cost <= p.TotalCost(best) {
		r.cheapest++
		return nil
	}
	safe, err := chaintest.Cheapest(p, most, 1/worstMet)
	if safe != nil && cost > p.TotalCost(safe) {
		r.dear = append(r.dear, fmt.Sprintf("%v would do in place of the plan for\n%s", safe, describe(p, plan.Capacity)))
	}
	return err
}

// conclude fails if the search kept out of trouble by seldom saying met, or by
// buying too much. It is a heuristic, so it may do either now and then.
func (r *record) conclude(t *testing.T) {
	t.Helper()
	t.Logf("%d of %d plans are met; of %d solved exactly, %d are above a target, the worst at %.3f times it",
		r.met, r.plans, r.solved, r.aboveTarget, r.worst)
	t.Logf("of %d enumerated, %d are the cheapest, and %d are dearer than a plan with room to spare", r.enumerated, r.cheapest, len(r.dear))
	if r.plans-r.met > 1+r.plans/10 {
		t.Error("too many plans are not met")
	}
	for _, example := range r.dear[:min(len(r.dear), mostFaults)] {
		t.Log(example)
	}
	if len(r.dear) > 1+r.enumerated/10 {
		t.Error("too many plans are too dear")
	}
}

// sizable draws a system in which every call fits into a wavelength, so that some
// capacity meets every target.
func sizable(rng *rand.Rand, features chaintest.Features) topology.Spec {
	features.Long = false
	spec := chaintest.Random(rng, features)
	for i := range spec.Links {
		for _, c := range spec.Connections {
			spec.Links[i].Capacity.Slots = max(spec.Links[i].Capacity.Slots, c.Units)
		}
	}
	return withPricesAndLimits(rng, spec)
}

func TestMetPlansHold(t *testing.T) {
	h := hunt{T: t}
	var r record
	for seed, rng := range seeds(15) {
		p := chaintest.Problem(t, sizable(rng, chaintest.RandomFeatures(rng)))
		o := options(t, rng, p)
		if rng.IntN(8) == 0 {
			o.Shape = search.Uniform
		}
		h.report(seed, p, r.dimension(t.Context(), p, o))
	}
	r.conclude(t)
}

// A plan must hold with the assignment, routes and converters that it names.
func TestOptimizedPlansHold(t *testing.T) {
	h := hunt{T: t}
	var r record
	for seed, rng := range seeds(2) {
		spec := sizable(rng, chaintest.RandomFeatures(rng))
		if rng.IntN(4) == 0 {
			spec = withStates(rng)
		}
		p := chaintest.Problem(t, spec)
		o := options(t, rng, p)
		o.Reassign, o.Reroute, o.PlaceConverters = rng.IntN(3) > 0, rng.IntN(3) > 0, rng.IntN(2) == 0
		h.report(seed, p, r.dimension(t.Context(), p, o))
	}
	r.conclude(t)
}
