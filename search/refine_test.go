package search_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/grooming"
	"github.com/wavedim/wavedim/evaluator/libpe"
	"github.com/wavedim/wavedim/evaluator/multiclass"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

var seeds = flag.Int("seeds", 1, "the number of seeds in TestMetPlansHold")

func TestSimulationOverrulesTheModel(t *testing.T) {
	// At 10 erlangs Erlang B gives 0.0129 for 17 servers and 0.0071 for 18.
	for _, assignment := range []topology.Assignment{topology.FirstFit, topology.Pooled} {
		for _, shape := range []search.Shape{search.PerLink, search.Uniform} {
			for _, factor := range []float64{1e-2, 1e3} {
				p := chain(t, 1, assignment, poisson(10, 0.01))
				o := search.Options{Model: skewed(grooming.Model{}, factor), Simulator: simulation.Simulator{}, Shape: shape, Effort: 0.01}
				if plan := dimension(t, p, o); plan.Status != search.Met || wavelengths(plan)[0] != 18 {
					t.Errorf("%s, %s, model times %g: refined to %v, %s", assignment, shape, factor, wavelengths(plan), plan.Status)
				}
			}
		}
	}
}

func TestACheckJudgesTheModelsPlanAsItIs(t *testing.T) {
	// The floor takes each link alone, and a call across three is blocked by all.
	p := chain(t, 3, topology.Pooled, poisson(5, 0.01))
	for factor, want := range map[float64]search.Status{1e-2: search.Missed, 1e3: search.Met} {
		o := search.Options{Model: skewed(grooming.Model{}, factor), Simulator: simulation.Simulator{}, Verify: search.Off, Effort: 0.01}
		predicted := dimension(t, p, o)
		o.Verify = search.Check
		if plan := dimension(t, p, o); plan.Status != want || !slices.Equal(plan.Capacity, predicted.Capacity) {
			t.Errorf("model times %g: %v is %s, want %v and %s", factor, wavelengths(plan), plan.Status, wavelengths(predicted), want)
		}
	}
}

func TestNoPlanIsBelowTheFloor(t *testing.T) {
	// Erlang B needs 18 servers, and this model would do with far fewer.
	p := chain(t, 1, topology.Pooled, poisson(10, 0.01))
	o := search.Options{Model: skewed(grooming.Model{}, 1e-2)}
	if plan := dimension(t, p, o); wavelengths(plan)[0] != 18 || !strings.Contains(fmt.Sprint(plan.Warnings), "out of its range") {
		t.Errorf("got %v with warnings %q", wavelengths(plan), plan.Warnings)
	}
	limited := edited(t, p, func(s *topology.Spec) { s.Links[0].MaxCapacity = 17 })
	if plan := dimension(t, limited, o); plan.Status != search.Infeasible {
		t.Errorf("a limit below the floor gave %s", plan.Status)
	}
}

func TestSimulationTrimsWhatTheModelCannotSee(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds under the race detector")
	}
	// With pooled links a wavelength for each of its sources is all that a link can use.
	p := load(t, "eurocore", scenario.Overrides{Assignment: "pooled"})
	sources := 0.0
	for _, c := range p.Connections() {
		sources += float64(len(c.Route))
	}
	plan := dimension(t, p, search.Options{Model: libpe.Model{}, Simulator: simulation.Simulator{}, Effort: 0.01})
	if plan.Status != search.Met || cost(plan) > sources {
		t.Errorf("%s at cost %g, want at most %g", plan.Status, cost(plan), sources)
	}
}

// spy records the runs that are started.
type spy struct {
	simulation.Simulator
	streams []uint64
	plans   []string
}

func (s *spy) Start(p *topology.Problem, capacity []topology.Capacity, stream uint64) (evaluator.Run, error) {
	s.streams, s.plans = append(s.streams, stream), append(s.plans, fmt.Sprint(capacity))
	return s.Simulator.Start(p, capacity, stream)
}

func TestTheVerdictComesFromFreshNumbers(t *testing.T) {
	s := &spy{}
	plan := dimension(t, load(t, "eurocore", scenario.Overrides{Target: new(1e-2)}),
		search.Options{Model: libpe.Model{}, Simulator: s, Effort: 0.01})
	if plan.Status != search.Met || s.plans[len(s.plans)-1] != fmt.Sprint(plan.Capacity) {
		t.Errorf("the status is %s, or the last run was not of the plan", plan.Status)
	}
	if streams := slices.Sorted(slices.Values(s.streams)); len(streams) < 2 || streams[0] == 0 || len(slices.Compact(streams)) < len(s.streams) {
		t.Errorf("streams %x are too few, repeat, or include the one that a later simulation would use", s.streams)
	}
}

func TestShortSimulationIsUnresolved(t *testing.T) {
	p := load(t, "eurocore", scenario.Overrides{})
	for _, verify := range []search.Verification{search.Check, search.Refine} {
		plan := dimension(t, p, search.Options{
			Model: libpe.Model{}, Simulator: simulation.Simulator{}, Verify: verify, Requests: 2000, Effort: 0.001,
		})
		if plan.Status != search.Unresolved || !strings.Contains(fmt.Sprint(plan.Warnings), "takes about") {
			t.Errorf("%s: got %s with warnings %q", verify, plan.Status, plan.Warnings)
		}
	}
}

func TestSimulateAndEvaluate(t *testing.T) {
	for w, want := range map[int][2]search.Status{17: {search.Missed, search.Missed}, 18: {search.Predicted, search.Met}} {
		p := edited(t, chain(t, 1, topology.Pooled, poisson(10, 0.01)), func(s *topology.Spec) { s.Links[0].Capacity.Wavelengths = w })
		got := [2]search.Status{
			must(search.Evaluate(t.Context(), p, grooming.Model{}))(t).Status,
			must(search.Simulate(t.Context(), p, search.Options{Simulator: simulation.Simulator{}, Effort: 0.01}))(t).Status,
		}
		if got != want {
			t.Errorf("%d wavelengths: got %v, want %v", w, got, want)
		}
	}
}

// TestMetPlansHold counts blocked requests in a long run of each plan, on other
// random numbers. No connection may be significantly above its target.
func TestMetPlansHold(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for some seconds")
	}
	mixed := mixedTargets(t, load(t, "nsfnet", scenario.Overrides{Erlangs: new(0.3)}), 1e-2, 3e-3, 1e-3)
	for _, c := range []struct {
		problem  *topology.Problem
		model    evaluator.Model
		requests int64
	}{{load(t, "nsfnet", scenario.Overrides{}), libpe.Model{}, 3e8}, {mixed, multiclass.Model{}, 1e8}} {
		for seed := range uint64(*seeds) {
			plan := dimension(t, c.problem, search.Options{Model: c.model, Simulator: simulation.Simulator{Seed: seed}})
			long := simulation.Simulator{Seed: seed + 1000, Estimator: simulation.Counting}
			r := must(must(long.Start(c.problem, plan.Capacity, 0))(t).Extend(t.Context(), c.requests))(t)
			worst := 0.0
			for d, interval := range r.Sample.Intervals {
				target := c.problem.Demand(d).Target
				if worst = max(worst, r.Values[d]/target); interval.Verdict(target) == evaluator.Missed {
					t.Errorf("seed %d: %s has blocking %g, above %g", seed, c.problem.DemandName(d), r.Values[d], target)
				}
			}
			t.Logf("%T, seed %d: %s at %g, worst connection at %.3f of its target", c.model, seed, plan.Status, cost(plan), worst)
			if plan.Status != search.Met {
				t.Errorf("seed %d: the status is %s", seed, plan.Status)
			}
		}
	}
}

func TestRerouting(t *testing.T) {
	p := edited(t, load(t, "eurocore", scenario.Overrides{}), func(s *topology.Spec) {
		for i := 0; i < len(s.Connections); i += 10 {
			s.Connections[i].Pinned = true
		}
	})
	o := search.Options{Model: libpe.Model{}, Effort: 0.02}
	given := dimension(t, p, o)
	o.Reroute = true
	chosen := dimension(t, p, o)
	if chosen.Status != search.Predicted || cost(chosen) >= cost(given) {
		t.Errorf("%s at %g, against %g on the given routes", chosen.Status, cost(chosen), cost(given))
	}
	for i, c := range p.Connections() {
		if c.Pinned && !slices.Equal(c.Route, chosen.Problem.Connection(i).Route) {
			t.Errorf("the pinned route of %s was changed", p.DemandName(i))
		}
	}
}

func TestReroutingRelievesALimitedLink(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds under the race detector")
	}
	p := edited(t, load(t, "nsfnet", scenario.Overrides{}), func(s *topology.Spec) { s.Links[10].MaxCapacity = 2 })
	o := search.Options{Model: libpe.Model{}, Effort: 0.05}
	given := dimension(t, p, o).Status
	o.Reroute = true
	if chosen := dimension(t, p, o).Status; given != search.Infeasible || chosen != search.Predicted {
		t.Errorf("%s on the given routes and %s on chosen ones", given, chosen)
	}
}

func TestModulesAreTriedNotFeared(t *testing.T) {
	// At 10 erlangs Erlang B gives 2.2e-2 for 16 servers, 7e-5 for 24 and 2e-8 for 32.
	for _, assignment := range []topology.Assignment{topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled} {
		p := edited(t, chain(t, 1, assignment, poisson(10, 1e-3)), func(s *topology.Spec) { s.Links[0].Step = 8 })
		if plan := dimension(t, p, simulated(0)); plan.Status != search.Met || wavelengths(plan)[0] != 24 {
			t.Errorf("%s: %v is %s", assignment, wavelengths(plan), plan.Status)
		}
	}
}
