package scenario_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// ring is the network A - B - C - A, whose last fibre pair has an id.
const ring = `link = [{from = "A", to = "B", km = 1}, {from = "B", to = "C", km = 1}, {from = "A", to = "C", km = 1, id = "north"}]
`

// failuresOf describes each failure as "duct down: A>B B>A".
func failuresOf(p *topology.Problem) string {
	var all []string
	for _, f := range p.Failures() {
		text := f.Name + ":"
		for _, l := range f.Links {
			text += " " + p.Link(l).ID
		}
		all = append(all, text)
	}
	return strings.Join(all, ", ")
}

func TestRisks(t *testing.T) {
	const duct = ring + "[failures]\nsurvive = 'risks'\n[[risk]]\nname = 'duct'\n"
	for _, c := range []struct {
		keys   string
		duplex bool
		want   string
	}{
		{`links = ["B-A", "north"]`, false, "duct down: A>B B>A north north:reverse"},
		{`links = ["A-C", "B>C"]`, false, "duct down: B>C north north:reverse"},
		{`links = ["B>A", "A-C"]`, true, "duct down: A-B north"},
		{`nodes = ["B"]`, true, "duct down: A-B B-C"},
	} {
		s := loadText(t, duct+c.keys, scenario.Overrides{Duplex: &c.duplex})
		equal(t, c.keys, failuresOf(s.Problem), c.want)
		mentions(t, s.Warnings, "")
	}
	joined := loadText(t, duct+`links = ["A-B"]`, scenario.Overrides{Duplex: new(true)})
	equal(t, "split again", failuresOf(reload(t, joined, scenario.Overrides{Duplex: new(false)}).Problem), "duct down: A>B B>A")
	mentions(t, loadText(t, ring+"[[risk]]\nlinks = 'A-B'", scenario.Overrides{}).Warnings, "not sized for the 1 shared-risk group")
}

func TestSurvival(t *testing.T) {
	const text = ring + `[failures]
survive = ["links", "nodes"]
recovery = "1+1"
target = "1%"
cuts_per_1000_km_year = 2
repair_hours = 12`
	survival := func(o scenario.Overrides) string { return fmt.Sprint(loadText(t, text, o).Problem.Survival()) }
	stated := topology.Survival{Links: true, Nodes: true, Recovery: topology.OnePlusOne, Target: 0.01, CutsPer1000KmYear: 2, RepairHours: 12}
	equal(t, "file", survival(scenario.Overrides{}), fmt.Sprint(stated))
	equal(t, "all, where there are no risks", survival(scenario.Overrides{Survive: []string{"all"}}), fmt.Sprint(stated))
	stated.Links, stated.Target = false, 0.05
	equal(t, "flags", survival(scenario.Overrides{Survive: []string{"nodes"}, FailureTarget: new(0.05)}), fmt.Sprint(stated))
	equal(t, "none", survival(scenario.Overrides{Survive: []string{"none"}}), fmt.Sprint(topology.Survival{}))
	mentions(t, loadText(t, ring+"failures.recovery = '1+1'", scenario.Overrides{}).Warnings, "no failures are named")
}

func TestASavedPlanKeepsTheRecoveryThatStillHolds(t *testing.T) {
	// A > C runs on the duplex link 2, and round by links 0 and 1 when that fails.
	const text = "network.duplex = true\n" + ring + "risk = [{links = 'north'}]\n" + aToC + "erlangs = 1"
	round := topology.Route{0, 1}
	saved := func(recovery topology.Recovery, edit func(*topology.Spec)) *scenario.Scenario {
		s := loadText(t, text, scenario.Overrides{Survive: []string{"links", "risks"}, Recovery: string(recovery)})
		spec := s.Problem.Spec()
		edit(&spec)
		var err error
		if s.Problem, err = topology.New(spec); err != nil {
			t.Fatal(err)
		}
		return s
	}
	rerouted := saved(topology.Reroute, func(s *topology.Spec) {
		s.Survival.Detours = []topology.Detour{{Failure: 2, Route: round}, {Failure: 3, Route: round}}
	})
	protected := saved(topology.OnePlusOne, func(s *topology.Spec) { s.Connections[0].Protection = round })
	sameProblem(t, reload(t, rerouted, scenario.Overrides{}).Problem, rerouted.Problem)
	sameProblem(t, reload(t, protected, scenario.Overrides{}).Problem, protected.Problem)

	type flags = scenario.Overrides
	for _, c := range []struct {
		name       string
		o          flags
		detours    []int // their failures
		protection bool
	}{
		{"other traffic", flags{Growth: new(2.0), FailureTarget: new(0.01)}, []int{2, 3}, true},
		{"fewer failures", flags{Survive: []string{"risks"}}, []int{0}, true},
		{"more failures", flags{Survive: []string{"all"}}, []int{2, 6}, false},
		{"no failures", flags{Survive: []string{"none"}}, nil, false},
		{"other links", flags{Duplex: new(false)}, nil, false},
	} {
		var failures []int
		for _, d := range reload(t, rerouted, c.o).Problem.Survival().Detours {
			failures = append(failures, d.Failure)
		}
		equal(t, c.name+": detours", fmt.Sprint(failures), fmt.Sprint(c.detours))
		equal(t, c.name+": protection", slices.Equal(reload(t, protected, c.o).Problem.Connection(0).Protection, round), c.protection)
	}
	equal(t, "other routes", len(reload(t, rerouted, flags{Paths: new(2)}).Problem.Survival().Detours), 0)
	equal(t, "to 1+1", len(reload(t, rerouted, flags{Recovery: "1+1"}).Problem.Survival().Detours), 0)
	equal(t, "from 1+1", len(reload(t, protected, flags{Recovery: "reroute"}).Problem.Connection(0).Protection), 0)
}
