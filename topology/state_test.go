package topology_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
)

// ring has the fibre pairs A-B, B-C and C-A, as links 0 to 5, and traffic from A
// to B and from B to C.
func ring() topology.Spec {
	spec := topology.Spec{
		Nodes: []topology.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}},
		Connections: []topology.Connection{
			{From: 0, To: 1, Erlangs: 1, Target: 0.001, Route: topology.Route{0}},
			{From: 1, To: 2, Erlangs: 2, Target: 0.001, Route: topology.Route{2}},
		},
	}
	for from := range 3 {
		spec.Links = append(spec.Links, topology.Link{From: from, To: (from + 1) % 3}, topology.Link{From: (from + 1) % 3, To: from})
	}
	return spec
}

func built(t *testing.T, spec topology.Spec) *topology.Problem {
	t.Helper()
	p, err := topology.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestFailuresAreListedInOrder(t *testing.T) {
	spec := ring()
	spec.Links = append(spec.Links, topology.Link{From: 0, To: 1}, topology.Link{From: 1, To: 0})
	spec.Survival = topology.Survival{Links: true, Nodes: true, Risks: true}
	spec.Risks = []topology.Risk{{Name: "duct", Links: []int{6, 2}, Nodes: []int{2}}}
	var got []string
	for _, f := range built(t, spec).Failures() {
		got = append(got, fmt.Sprint(f.Name, f.Links))
	}
	want := []string{
		"A-B down[0 1]", "B-C down[2 3]", "C-A down[4 5]", "A-B#2 down[6 7]",
		"A down[0 1 4 5 6 7]", "B down[0 1 2 3 6 7]", "C down[2 3 4 5]", "duct down[2 3 4 5 6]",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestStates(t *testing.T) {
	spec := ring()
	spec.Survival = topology.Survival{Links: true, Target: 0.01, Detours: []topology.Detour{{Route: topology.Route{5, 3}}}}
	spec.Periods = []topology.Period{{Name: "day"}, {Name: "night", Traffic: []topology.Traffic{{Erlangs: 5}, {}}}}
	p := built(t, spec)
	var got []string
	for i := range p.NumStates() {
		s := p.State(i)
		line := fmt.Sprint(s.Name, s.Connections, s.CutOff)
		for _, c := range s.Problem.Connections() {
			line += fmt.Sprint(" ", c.Route, c.Erlangs, c.Target)
		}
		got = append(got, line)
	}
	want := []string{
		"day[0 1] [] [0] 1 0.001 [2] 2 0.001",
		"A-B down, day[0 1] [] [5 3] 1 0.01 [2] 2 0.01",
		"B-C down, day[0] [1] [0] 1 0.01",
		"C-A down, day[0 1] [] [0] 1 0.01 [2] 2 0.01",
		"night[0] [] [0] 5 0.001",
		"A-B down, night[0] [] [5 3] 5 0.01",
		"B-C down, night[0] [] [0] 5 0.01",
		"C-A down, night[0] [] [0] 5 0.01",
	}
	if !slices.Equal(got, want) || !p.Carries(5) || p.Carries(4) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAProtectedCallKeepsTheRouteThatIsLeft(t *testing.T) {
	spec := ring()
	spec.Survival = topology.Survival{Links: true, Recovery: topology.OnePlusOne}
	spec.Connections[0].Protection = topology.Route{5, 3}
	p := built(t, spec)
	for i, want := range []string{"[0] [5 3]", "[5 3] []", "[0] []", "[0] []"} {
		if c := p.State(i).Problem.Connection(0); fmt.Sprint(c.Route, c.Protection) != want {
			t.Errorf("%s: got %v and %v, want %s", p.State(i).Name, c.Route, c.Protection, want)
		}
	}
	shared := topology.Connection{Route: topology.Route{3}, Protection: topology.Route{5, 3}}
	if got := p.ProtectionSegments(shared); !reflect.DeepEqual(got, []topology.Route{{5}}) {
		t.Errorf("a link of both routes is held twice: %v", got)
	}
}

func TestBadStatesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*topology.Spec){
		"unknown recovery":      func(s *topology.Spec) { s.Survival.Recovery = "1:1" },
		"no shared-risk groups": func(s *topology.Spec) { s.Survival.Risks = true },
		"risk 1 (duct): links":  func(s *topology.Spec) { s.Risks = []topology.Risk{{Name: "duct", Links: []int{6}}} },
		"a link that is down":   func(s *topology.Spec) { s.Survival.Detours = []topology.Detour{{Route: topology.Route{0}}} },
		"must reach B":          func(s *topology.Spec) { s.Survival.Detours = []topology.Detour{{Route: topology.Route{5}}} },
		"traffic for 0":         func(s *topology.Spec) { s.Periods = []topology.Period{{Name: "day"}, {Name: "night"}} },
		"repair_hours is -1":    func(s *topology.Spec) { s.Survival.RepairHours = -1 },
		"5005 states of 2 conne": func(s *topology.Spec) {
			s.Survival.Risks, s.Risks = true, slices.Repeat([]topology.Risk{{Name: "r", Links: []int{0}}}, 5001)
		},
	} {
		spec := ring()
		spec.Survival.Links = true
		spoil(&spec)
		if _, err := topology.New(spec); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}
