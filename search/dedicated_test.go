package search_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// dedicatedProof checks that a plan gives every source a wavelength that exists,
// that is the same between converters, and whose slots nobody else holds. It
// returns the total capacity.
func dedicatedProof(t *testing.T, plan *search.Plan) (total int) {
	t.Helper()
	p := plan.Problem
	if plan.Status != search.Met || plan.Predicted.Method != "dedicated" ||
		!slices.Equal(plan.Predicted.Values, make([]float64, p.NumDemands())) {
		t.Fatalf("status %s, prediction %+v", plan.Status, plan.Predicted)
	}
	held := map[[2]int]int{}
	for i, c := range p.Connections() {
		if len(plan.Owned[i]) != max(c.Sources, 1) {
			t.Fatalf("%s has %d sources and %d are listed", p.DemandName(i), c.Sources, len(plan.Owned[i]))
		}
		nodes := slices.Concat(p.Path(c.From, c.Route)[:len(c.Route)], p.Path(c.From, c.Protection))
		links := slices.Concat(c.Route, c.Protection)
		for _, source := range plan.Owned[i] {
			for k, link := range links {
				w, capacity := source[k], plan.Capacity[link]
				if held[[2]int{link, w}] += c.Units; w < 1 || w > capacity.Wavelengths || held[[2]int{link, w}] > capacity.Slots {
					t.Errorf("%s: wavelength %d of link %s is missing or taken", p.DemandName(i), w, p.Link(link).ID)
				}
				if k > 0 && k != len(c.Route) && w != source[k-1] && !p.Node(nodes[k]).Converter && p.Assignment() != topology.Pooled {
					t.Errorf("%s changes wavelength without a converter: %v", p.DemandName(i), source)
				}
			}
		}
	}
	if _, err := search.CheckDedicated(dedicatedSaved(t, plan), plan.Owned); err != nil {
		t.Error(err)
	}
	for _, c := range plan.Capacity {
		total += c.Wavelengths
	}
	return total
}

// dedicatedSaved returns a plan's problem with the plan's capacities.
func dedicatedSaved(t *testing.T, plan *search.Plan) *topology.Problem {
	t.Helper()
	return edited(t, plan.Problem, func(s *topology.Spec) {
		for l, c := range plan.Capacity {
			s.Links[l].Capacity = c
		}
	})
}

func TestOwnedWavelengthsAreNotTakenOnTrust(t *testing.T) {
	sound, plain := [][][]int{{{1, 1}}, {{2, 2}}, {{3, 3}}}, func(*topology.Spec) {}
	for want, test := range map[string]struct {
		owned [][][]int
		edit  func(*topology.Spec)
	}{
		"for 0 connections":      {nil, plain},
		"has 2 sources":          {sound, func(s *topology.Spec) { s.Connections[1].Sources = 2 }},
		"holds 2 links":          {[][][]int{{{1}}, {{2, 2}}, {{3, 3}}}, plain},
		"has no wavelength 3":    {sound, func(s *topology.Spec) { s.Links[0].Capacity.Wavelengths = 2 }},
		"without a converter":    {[][][]int{{{1, 1}}, {{2, 2}}, {{1, 2}}}, plain},
		"2 of link C-A is taken": {[][][]int{{{1, 1}}, {{2, 2}}, {{2, 2}}}, plain},
		"Poisson":                {sound, func(s *topology.Spec) { s.Connections[0].Load = 0 }},
		"some have none":         {sound, func(s *topology.Spec) { s.Survival = topology.Survival{Links: true, Recovery: topology.OnePlusOne} }},
	} {
		p := dedicatedTriangle(t, func(s *topology.Spec) {
			for l := range s.Links {
				s.Links[l].Duplex, s.Links[l].Capacity.Wavelengths = true, 3
			}
			test.edit(s)
		})
		if _, err := search.CheckDedicated(p, test.owned); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestDedicatedBuiltInNetworks(t *testing.T) {
	for _, test := range []struct {
		name      string
		reference int
	}{{"eurocore", 174}, {"nsfnet", 415}, {"eon", 961}, {"uknet", 1126}} {
		t.Run(test.name, func(t *testing.T) {
			if testing.Short() && test.name != "eurocore" {
				t.Skip("takes a second")
			}
			s, err := scenario.Load(test.name, scenario.Overrides{})
			if err != nil {
				t.Fatal(err)
			}
			plan, err := search.Dedicated(t.Context(), s.Problem)
			if err != nil {
				t.Fatal(err)
			}
			total := dedicatedProof(t, plan)
			if t.Logf("%d wavelengths", total); float64(total) > 1.02*float64(test.reference) {
				t.Errorf("%d wavelengths, more than 2%% above %d", total, test.reference)
			}
		})
	}
}

// dedicatedTriangle returns a one-way ring of three links with three two-hop
// connections. Each link carries two, yet all three need different wavelengths.
func dedicatedTriangle(t *testing.T, edit func(*topology.Spec)) *topology.Problem {
	t.Helper()
	spec := topology.Spec{Nodes: []topology.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}}}
	for i := range 3 {
		spec.Links = append(spec.Links, topology.Link{From: i, To: (i + 1) % 3})
		spec.Connections = append(spec.Connections,
			topology.Connection{From: i, To: (i + 2) % 3, Load: 0.3, Target: 1e-3, Route: topology.Route{i, (i + 1) % 3}})
	}
	edit(&spec)
	p, err := topology.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestDedicatedCosts(t *testing.T) {
	for name, test := range map[string]struct {
		edit func(*topology.Spec)
		cost float64
	}{
		"plain":     {func(*topology.Spec) {}, 2 + 3 + 3},
		"converter": {func(s *topology.Spec) { s.Nodes[0].Converter = true }, 2 + 2 + 2},
		"pooled":    {func(s *topology.Spec) { s.Assignment = topology.Pooled }, 2 + 2 + 2},
		"dear link": {func(s *topology.Spec) { s.Links[1].Price = new(10.0) }, 3 + 20 + 3},
		"limit":     {func(s *topology.Spec) { s.Links[1].Price, s.Links[2].MaxCapacity = new(10.0), 2 }, 3 + 30 + 2},
		"modules":   {func(s *topology.Spec) { s.Links[0].Step, s.Links[1].MinCapacity = 4, 5 }, 4 + 5 + 2},
		"sources":   {func(s *topology.Spec) { s.Connections[0].Sources = 4 }, 6 + 6 + 2},
		"idle link": {func(s *topology.Spec) { s.Links = append(s.Links, topology.Link{To: 2, MinCapacity: 1}) }, 8 + 1},
		"slots": {func(s *topology.Spec) {
			for l := range s.Links {
				s.Links[l].Capacity.Slots = 3
			}
			s.Connections[0].Units = 2
		}, 1 + 1 + 1},
	} {
		t.Run(name, func(t *testing.T) {
			plan, err := search.Dedicated(t.Context(), dedicatedTriangle(t, test.edit))
			if err != nil {
				t.Fatal(err)
			}
			dedicatedProof(t, plan)
			if cost := plan.Problem.TotalCost(plan.Capacity); cost != test.cost {
				t.Errorf("%v costs %g, want %g", plan.Capacity, cost, test.cost)
			}
		})
	}
}

// On a ring, the two routes of each of three connections cover all three links.
func TestDedicatedHoldsInEveryState(t *testing.T) {
	for _, assignment := range []topology.Assignment{topology.FirstFit, topology.Pooled} {
		plan := must(search.Dedicated(t.Context(), dedicatedTriangle(t, func(s *topology.Spec) {
			for l := range s.Links {
				s.Links[l].Duplex = true
			}
			s.Assignment, s.Survival = assignment, topology.Survival{Links: true, Recovery: topology.OnePlusOne}
			s.Connections[2].Load = 0
			s.Periods = []topology.Period{{Name: "day"}, {Name: "night", Traffic: []topology.Traffic{{}, {}, {Load: 0.5}}}}
		})))(t)
		if total := dedicatedProof(t, plan); total != 9 || len(plan.States) != 8 {
			t.Fatalf("%s: %d wavelengths and %d states, want 9 and 8", assignment, total, len(plan.States))
		}
		for i, result := range plan.States {
			state := plan.Problem.State(i)
			if result.Status != search.Met || len(result.Predicted.Values) != len(state.Connections) || state.CutOff != nil {
				t.Errorf("%s, %s: got %+v, with %v cut off", assignment, state.Name, result, state.CutOff)
			}
		}
	}
}

func TestDedicatedInfeasible(t *testing.T) {
	for name, edit := range map[string]func(*topology.Spec){
		"limit":            func(s *topology.Spec) { s.Links[1].MaxCapacity = 1 },
		"module too large": func(s *topology.Spec) { s.Links[1].MinCapacity, s.Links[1].Step, s.Links[1].MaxCapacity = 1, 4, 4 },
		"call too wide":    func(s *topology.Spec) { s.Connections[0].Units, s.Links[0].Capacity.Slots = 2, 2 },
	} {
		plan, err := search.Dedicated(t.Context(), dedicatedTriangle(t, edit))
		if err != nil {
			t.Fatal(err)
		}
		if plan.Status != search.Infeasible || plan.Predicted != nil || plan.Owned != nil ||
			plan.Capacity[1].Wavelengths != 1 || len(plan.Shortfalls) == 0 {
			t.Errorf("%s: got %+v", name, plan)
		}
		for _, short := range plan.Shortfalls {
			if short.Demand == 2 || !slices.Equal(short.Links, []int{1}) {
				t.Errorf("%s: shortfall %+v, want only link 1 and its connections", name, short)
			}
		}
	}
}

func TestDedicatedErrors(t *testing.T) {
	ingress, err := scenario.Load("../testdata/cases/ingress-smooth-plain.toml", scenario.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	for want, p := range map[string]*topology.Problem{
		"ingress switch":                   ingress.Problem,
		"connection 2 (B > A) has Poisson": dedicatedTriangle(t, func(s *topology.Spec) { s.Connections[1].Load = 0 }),
		"cannot be rerouted":               dedicatedTriangle(t, func(s *topology.Spec) { s.Survival.Links = true }),
		"connection 1 (A > C) has Poisson": dedicatedTriangle(t, func(s *topology.Spec) {
			s.Periods = []topology.Period{{Name: "day"}, {Name: "night", Traffic: []topology.Traffic{{Erlangs: 1}, {}, {}}}}
		}),
		"split the study": dedicatedTriangle(t, func(s *topology.Spec) {
			s.Connections[0].Sources = 1e6
			s.Connections = slices.Repeat(s.Connections, 6)
		}),
	} {
		if _, err := search.Dedicated(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := search.Dedicated(ctx, dedicatedTriangle(t, func(*topology.Spec) {})); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v after cancelling", err)
	}
}
