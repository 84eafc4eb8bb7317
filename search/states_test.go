package search_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/evaluator/grooming"
	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// triangle has the fibres A-B, B-C and A-C, a spur C-D, and 10 erlangs from A to B
// and from C to D. At 1%, Erlang B needs 18 servers for 10 erlangs.
func triangle(t *testing.T, assignment topology.Assignment, survival topology.Survival) *topology.Problem {
	spec := topology.Spec{
		Assignment: assignment, Survival: survival,
		Nodes: []topology.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "D"}},
		Connections: []topology.Connection{
			{From: 0, To: 1, Erlangs: 10, Target: 0.01, Route: topology.Route{0}},
			{From: 2, To: 3, Erlangs: 10, Target: 0.01, Route: topology.Route{3}},
		},
	}
	for _, ends := range [][2]int{{0, 1}, {1, 2}, {0, 2}, {2, 3}} {
		spec.Links = append(spec.Links, topology.Link{From: ends[0], To: ends[1], Duplex: true})
	}
	return must(topology.New(spec))(t)
}

func simulated(workers int) search.Options {
	return search.Options{Simulator: simulation.Simulator{Workers: workers}, Workers: workers, Effort: 0.1}
}

func TestADetourNeedsWhatErlangSays(t *testing.T) {
	for _, assignment := range []topology.Assignment{topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled} {
		p := triangle(t, assignment, topology.Survival{Links: true})
		plan := dimension(t, p, simulated(1))
		if plan.Status != search.Met || !slices.Equal(wavelengths(plan), []int{18, 18, 18, 18}) || plan.IntactCost != 36 {
			t.Errorf("%s: %v is %s, against %g intact", assignment, wavelengths(plan), plan.Status, plan.IntactCost)
		}
		if use := plan.Links[1]; use.Binding != 0 || plan.Problem.State(use.BindingState).Name != "A-B down" || use.Utilization != 0 {
			t.Errorf("%s: B-C is idle, and sized for A > B with A-B down, but got %+v", assignment, use)
		}
		if spur := plan.Problem.State(4); len(plan.States) != 5 || !slices.Equal(spur.CutOff, []int{1}) {
			t.Errorf("%s: %d states, and %s cuts off %v", assignment, len(plan.States), spur.Name, spur.CutOff)
		}
		if again := dimension(t, p, simulated(5)); !reflect.DeepEqual(plan, again) {
			t.Errorf("%s: 1 worker gave %v and 5 gave %v", assignment, wavelengths(plan), wavelengths(again))
		}
	}
}

func TestPeaksThatDoNotCoincideShareCapacity(t *testing.T) {
	p := edited(t, chain(t, 2, topology.Pooled, poisson(0, 0.01)), func(s *topology.Spec) {
		// By day the traffic is on the first link, and by night on both.
		s.Connections = s.Connections[:2]
		s.Connections[0].Erlangs = 10
		s.Periods = []topology.Period{{Name: "day"}, {Name: "night", Traffic: []topology.Traffic{{}, {Erlangs: 10}}}}
	})
	plan := dimension(t, p, simulated(0))
	if plan.Status != search.Met || !slices.Equal(wavelengths(plan), []int{18, 18}) || plan.Simulated.Values[1] != 0 {
		t.Errorf("%v is %s, with blocking %v by day", wavelengths(plan), plan.Status, plan.Simulated.Values)
	}
}

func TestAGivenPlanIsJudgedInEveryState(t *testing.T) {
	p := edited(t, triangle(t, topology.Pooled, topology.Survival{Links: true}), func(s *topology.Spec) {
		for link, w := range []int{18, 18, 12, 18} {
			s.Links[link].Capacity.Wavelengths = w
		}
	})
	for _, plan := range []*search.Plan{
		must(search.Evaluate(t.Context(), p, grooming.Model{}))(t), must(search.Simulate(t.Context(), p, simulated(0)))(t),
	} {
		for i, state := range plan.States {
			if (state.Status == search.Missed) != (i == 1) || plan.Status != search.Missed {
				t.Errorf("%s is %s, and the plan %s", plan.Problem.State(i).Name, state.Status, plan.Status)
			}
		}
	}
}

func TestUtilizationAgreesWithErlang(t *testing.T) {
	p := edited(t, chain(t, 1, topology.Pooled, poisson(10, 0.5)), func(s *topology.Spec) { s.Links[0].Capacity.Wavelengths = 12 })
	want := 10 * (1 - teletraffic.ErlangB(10, 12)) / 12
	o := simulated(0)
	o.Requests = 2e6
	for tolerance, plan := range map[float64]*search.Plan{
		1e-9: must(search.Evaluate(t.Context(), p, grooming.Model{}))(t), 0.005: must(search.Simulate(t.Context(), p, o))(t),
	} {
		if use := plan.Links[0]; use.Offered != 10 || math.Abs(use.Utilization-want) > tolerance {
			t.Errorf("got %+v, want utilization %g", use, want)
		}
	}
}

func TestAnIdleLinkIsExplained(t *testing.T) {
	p := edited(t, chain(t, 2, topology.Pooled, poisson(0, 0.01)), func(s *topology.Spec) {
		s.Connections = s.Connections[:2]
		s.Connections[0].Erlangs = 10
	})
	plan := dimension(t, p, search.Options{Model: grooming.Model{}})
	if !slices.ContainsFunc(plan.Notes, func(note string) bool { return strings.Contains(note, "1>2") && strings.Contains(note, "0 > 2") }) {
		t.Errorf("%v has the notes %q", wavelengths(plan), plan.Notes)
	}
}
