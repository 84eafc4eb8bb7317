package reports_test

import (
	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// Made-up studies of failures, of the search's choices and of upgrades.

// spur is a ring of four nodes, with a fifth that hangs on one link. It has 14
// states: intact, five cuts and a duct, each by day and in the evening.
func spur() topology.Spec {
	s := topology.Spec{
		Connections: []topology.Connection{
			{From: 0, To: 1, Class: "gold", Erlangs: 4, Target: 1e-4, Route: topology.Route{0}},
			{From: 1, To: 3, Class: "silver", Erlangs: 6, Target: 0.01, Route: topology.Route{1, 2}, Alternates: []topology.Route{{0, 3}}},
			{From: 0, To: 4, Class: "silver", Erlangs: 2, Target: 0.01, Route: topology.Route{3, 4}},
		},
		Prices: &topology.Prices{Currency: "EUR", PerWavelength: 1000, PerWavelengthKm: 2.345, PerConverter: 5000},
		Survival: topology.Survival{
			Links: true, Risks: true, Recovery: topology.Reroute, Target: 0.02, CutsPer1000KmYear: 2, RepairHours: 12,
			Detours: []topology.Detour{
				{Failure: 0, Connection: 0, Route: topology.Route{3, 2, 1}},
				{Failure: 3, Connection: 2, Route: topology.Route{0, 1, 2, 4}},
			},
		},
		Risks:   []topology.Risk{{Name: "river duct", Links: []int{1}, Nodes: []int{2}}},
		Periods: []topology.Period{{Name: "day"}, {Name: "evening", Traffic: []topology.Traffic{{Erlangs: 4}, {Erlangs: 9}, {}}}},
	}
	for i, name := range []string{"Aston", "Brill", "Crewe", "Derby", "Ely"} {
		s.Nodes = append(s.Nodes, topology.Node{Name: name, Converter: i == 3})
	}
	for i, ends := range [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {3, 4}} {
		s.Links = append(s.Links, topology.Link{From: ends[0], To: ends[1], Duplex: true, Km: 100 + 10*float64(i)})
	}
	return s
}

// addStates gives each connection in each state a share of its target as its
// simulated blocking.
func addStates(p *search.Plan, share func(state, connection int) float64) {
	for i := range p.Problem.NumStates() {
		state := p.Problem.State(i)
		var values []float64
		status := search.Met
		for k, c := range state.Problem.Connections() {
			if values = append(values, share(i, state.Connections[k])*c.Target); values[k] > c.Target {
				status, p.Status = search.Missed, search.Missed
			}
		}
		p.States = append(p.States, search.StateResult{Status: status, Simulated: simulated(&search.Plan{Problem: state.Problem}, values...)})
	}
	p.Simulated = p.States[0].Simulated
}

// survivalPlan is worst for Brill > Derby, in the evening with the first link cut.
func survivalPlan() *search.Plan {
	p := planOf(spur(), search.Met, 20, 24, 24, 22, 7)
	addStates(p, func(state, connection int) float64 {
		switch {
		case state == 8 && connection == 1:
			return 0.75
		case state == 4 && connection == 2:
			return 0.5
		}
		return 0.25
	})
	p.IntactCost = 80_000
	p.Availability = &search.Availability{Connections: []float64{0.999999, 0.999999, 0.999616}, LeftOut: 1e-6}
	for i := range p.Capacity {
		p.Links = append(p.Links, search.LinkUse{Offered: 6, Utilization: 0.2 + 0.05*float64(i), Binding: 1, BindingState: 8})
	}
	p.Links[4] = search.LinkUse{Offered: 2, Utilization: 0.285, Binding: 2}
	p.Notes = []string{"last-fit may be cheaper; try --optimize assignment"}
	return p
}

func studySettings() reports.Settings {
	return reports.Settings{Command: "dimension", Input: "north.toml", Title: "Northern ring, 2027", ModelAutomatic: true, Seed: 1}
}

func optimizedComparison() *reports.Report {
	spec := ring(3, 2)
	spec.Assignment, spec.Nodes[1].Converter = topology.LastFit, true
	spec.Prices = &topology.Prices{PerWavelength: 1, PerConverter: 0.5}
	p := planOf(spec, search.Met, 3)
	p.Simulated = simulated(p, 6e-4)
	p.Steps = []search.Step{
		{Choice: "capacity", Description: "per-link", Wavelengths: 15, Cost: 15, Status: search.Met},
		{Choice: "assignment", Description: "last-fit", Wavelengths: 13, Cost: 13, Status: search.Met},
		{Choice: "routing", Description: "optimized", Wavelengths: 12, Cost: 12, Status: search.Met},
		{Choice: "converters", Description: "1 node", Wavelengths: 9, Cost: 9.5, Status: search.Met},
	}
	optimized := reports.New(p, reports.Settings{Input: "ring", Optimize: []string{"assignment", "routing", "converters"}, Seed: 1})
	return must(reports.OptimizedComparison(ringRun(search.Met, 6), ringRun(search.Met, 5), dedicatedRun(), optimized))
}

// upgrade grows a ring of three links that have 4 wavelengths each. The second
// reaches its limit at the second point.
func upgrade() *reports.Report {
	installed := []int{4, 4, 4}
	var runs []*reports.Report
	for _, sizes := range [][]int{{4, 6, 5}, {4, 8, 7}, {9, 8, 7}} {
		spec := ring(3, 2)
		spec.Prices, spec.Links[1].MaxCapacity = &topology.Prices{Currency: "EUR", PerWavelength: 1000}, 8
		for i := range spec.Links {
			spec.Links[i].MinCapacity = installed[i]
		}
		p := planOf(spec, search.Met, sizes...)
		p.Simulated = simulated(p, 5e-4)
		runs, installed = append(runs, reports.New(p, reports.Settings{Input: "ring", Seed: 1})), sizes
	}
	return must(reports.CumulativeSweep("growth", []float64{1, 1.3, 1.7}, runs))
}

// doubted is a model's result with a warning.
func doubted(p *search.Plan, warning string) *evaluator.Result {
	r := predicted(p, 1e-4)
	r.Warnings = []string{warning}
	return r
}
