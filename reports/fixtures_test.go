package reports_test

import (
	"bytes"
	"fmt"
	"math"
	"testing"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// The plans here are made up, so that tuning a model or the search changes no test.

var formats = []reports.Format{reports.Text, reports.JSON, reports.CSV, reports.Markdown, reports.HTML, reports.XLSX}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func write(t testing.TB, r *reports.Report, o reports.Options) string {
	t.Helper()
	var out bytes.Buffer
	if err := r.Write(&out, o); err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	return out.String()
}

func in(t testing.TB, r *reports.Report, format reports.Format) string {
	t.Helper()
	return write(t, r, reports.Options{Format: format})
}

// metro has a use for every field of a network's Spec. Its four nodes take the
// names given, if any are.
func metro(names ...string) topology.Spec {
	names = append(names, "Aston", "Brill", "Crewe", "Derby")
	return topology.Spec{
		Nodes: []topology.Node{
			{Name: names[0], Position: &topology.Position{X: -1.9, Y: 52.5, Geographic: true}},
			{Name: names[1], Position: &topology.Position{X: 0, Y: 51.8, Geographic: true}, Converter: true},
			{Name: names[2], Position: &topology.Position{X: 3, Y: 0}},
			{Name: names[3]},
		},
		Links: []topology.Link{
			{From: 0, To: 1, Km: 100.1, MinCapacity: 4, MaxCapacity: 40, Step: 2, Capacity: topology.Capacity{Slots: 2}},
			{From: 1, To: 2, Km: 33.3, Duplex: true, Capacity: topology.Capacity{Slots: 2}},
			{ID: "leased", From: 0, To: 2, Km: 250, Price: new(900.0), Capacity: topology.Capacity{Slots: 2}},
			{From: 2, To: 3, Km: 7.7, Price: new(0.0), Capacity: topology.Capacity{Slots: 2}},
		},
		Connections: []topology.Connection{
			{From: 0, To: 2, Class: "gold", Load: 0.3, Sources: 3, HoldingTime: 2, Target: 1e-4,
				Route: topology.Route{0, 1}, Alternates: []topology.Route{{2}}, Pinned: true},
			{From: 2, To: 1, Erlangs: 2.5, Units: 2, Target: 1e-3, Route: topology.Route{1}},
			{From: 1, To: 3, Target: 1e-3, Route: topology.Route{1, 3}},
		},
		Assignment: topology.FirstFit,
		Holding:    topology.Constant,
		Prices:     &topology.Prices{Currency: "EUR", PerWavelength: 1000, PerWavelengthKm: 2.345, PerSlot: 0.1, PerLink: 500},
	}
}

func hotSpot() topology.Spec {
	return topology.Spec{Links: make([]topology.Link, 3), Switch: &topology.Switch{
		Converters: true, RetryDelay: 0.5,
		Users: []topology.User{
			{Name: "core", Count: 3, Sources: 8, Idle: 0.2, Burst: 1, Ratio: 100, ShortProbability: 0.9,
				Destinations: []float64{0.75, 0.25, 0}, Target: 0.05},
			{Sources: 4, Idle: 2, Burst: 1, Destinations: []float64{0, 0.5, 0.5}},
		},
	}}
}

// ring has n nodes, and connections from each to the next few.
func ring(n, reach int) topology.Spec {
	var s topology.Spec
	for i := range n {
		s.Nodes = append(s.Nodes, topology.Node{Name: fmt.Sprint("N", i+1)})
		s.Links = append(s.Links, topology.Link{From: i, To: (i + 1) % n})
		var route topology.Route
		for hops := 1; hops <= reach; hops++ {
			route = append(route, (i+hops-1)%n)
			s.Connections = append(s.Connections,
				topology.Connection{From: i, To: (i + hops) % n, Load: 0.3, Target: 1e-3, Route: route[:hops:hops]})
		}
	}
	return s
}

// planOf repeats the wavelengths over the links.
func planOf(spec topology.Spec, status search.Status, wavelengths ...int) *search.Plan {
	p := &search.Plan{Problem: must(topology.New(spec)), Status: status}
	p.Capacity = p.Problem.Capacity()
	for i := range p.Capacity {
		p.Capacity[i].Wavelengths = wavelengths[i%len(wavelengths)]
	}
	return p
}

// predicted repeats the values over the plan's demands.
func predicted(p *search.Plan, values ...float64) *evaluator.Result {
	r := &evaluator.Result{Overall: values[0] / 2, Converged: true}
	for i := range p.Problem.NumDemands() {
		r.Values = append(r.Values, values[i%len(values)])
	}
	return r
}

// simulated gives each value an interval of a quarter either way.
func simulated(p *search.Plan, values ...float64) *evaluator.Result {
	around := func(v float64) evaluator.Interval { return evaluator.Interval{Low: v * 0.75, High: v * 1.25} }
	r := predicted(p, values...)
	r.Method, r.Sample = "counting", &evaluator.Sample{Requests: 25_000_000, Overall: around(r.Overall)}
	for _, v := range r.Values {
		r.Sample.Intervals = append(r.Sample.Intervals, around(v))
	}
	return r
}

func settings() reports.Settings {
	return reports.Settings{
		Command: "dimension", Input: "study.toml", Model: "multiclass", ModelAutomatic: true,
		ModelAssignment: topology.Random, Method: "auto", Routing: "balanced", Plan: "per-link",
		Vary: search.Wavelengths, Verify: search.Refine, Estimator: "counting", Effort: 2, Requests: 25_000_000,
		Seed: math.MaxUint64, Version: "1.0.0", Notes: []string{"load 0.3 assumed"},
	}
}

func metPlan(names ...string) *search.Plan {
	p := planOf(metro(names...), search.Met, 10, 9, 2, 1)
	p.Predicted, p.Simulated = predicted(p, 3.9e-4, 1.2e-3, 0), simulated(p, 6.1e-5, 7.7e-4, 0)
	p.Floor = &search.Floor{Cost: 15_000, Capacity: planOf(metro(), "", 6, 5, 0, 0).Capacity, Basis: "Each link alone."}
	return p
}

func metRun(names ...string) *reports.Report {
	p, s := metPlan(names...), settings()
	s.Warnings = []string{"a link has no length"}
	p.Predicted.Warnings, p.Warnings = []string{"routes overlap"}, []string{"effort ran low"}
	return reports.New(p, s)
}

func missedRun() *reports.Report {
	p := planOf(ring(8, 3), search.Missed, 3)
	p.Simulated = simulated(p, 1e-5, 1e-3, 2e-3, 1e-4)
	p.Simulated.Converged = false
	return reports.New(p, reports.Settings{Command: "simulate", Input: "ring", Model: "libpe", Seed: 1})
}

func infeasiblePlan(spec topology.Spec) *search.Plan {
	p := planOf(spec, search.Infeasible, 2)
	p.Predicted = predicted(p, 1e-5, 0.02, 0.3)
	for i, c := range p.Problem.Connections() {
		if i%3 > 0 {
			p.Shortfalls = append(p.Shortfalls, search.Shortfall{Demand: i, Links: c.Route})
		}
	}
	return p
}

func ingressRun() *reports.Report {
	p := planOf(hotSpot(), search.Met, 12, 6, 0)
	p.Predicted, p.Simulated = predicted(p, 0.0412, math.Inf(1)), simulated(p, 0.0351, math.Inf(1))
	p.Predicted.Method = "two-class"
	for i, r := range []*evaluator.Result{p.Predicted, p.Simulated} {
		shift := float64(i) / 100
		r.Switch = &evaluator.SwitchMeasures{
			UserThroughput: []float64{19.25 + shift, 0}, PortWaitingTime: []float64{0.05 - shift, 0.02, math.Inf(1)},
			PortUtilization: []float64{0.8 + shift, 0.5, 0}, Throughput: 19.25 + shift, Utilization: 0.7 + shift,
		}
	}
	return reports.New(p, reports.Settings{Input: "switch.toml", Model: "ingress", Seed: 1})
}

// ringRun is a run on a small ring with the same wavelengths on every link.
func ringRun(status search.Status, wavelengths int) *reports.Report {
	p := planOf(ring(3, 2), status, wavelengths)
	if status == search.Infeasible {
		p = infeasiblePlan(ring(3, 2))
	} else if p.Predicted = predicted(p, 9e-4); status != search.Predicted && status != search.Interrupted {
		p.Simulated = simulated(p, map[search.Status]float64{search.Met: 5e-4, search.Unresolved: 1e-3, search.Missed: 2e-3}[status])
	}
	return reports.New(p, reports.Settings{Input: "ring", Model: "libpe", Seed: 1})
}

func dedicatedRun() *reports.Report {
	p := planOf(ring(3, 2), search.Met, 4)
	p.Predicted = predicted(p, 0)
	p.Owned = [][][]int{{{4}}, {{1, 1}}, {{4}}, {{2, 2}}, {{4}}, {{3, 3}}}
	return reports.New(p, reports.Settings{Input: "ring", Model: "libpe", Seed: 1})
}

func comparison() *reports.Report {
	return must(reports.Comparison(ringRun(search.Met, 6), ringRun(search.Unresolved, 5), dedicatedRun()))
}

var loads = []float64{0.1, 0.2, 0.3, 0.4}

// sweepPart gives point i to part i%parts+1. The edit, if any, changes each run.
func sweepPart(part, parts int, edit func(*topology.Spec, *reports.Settings)) *reports.Report {
	runs := make([]*reports.Report, len(loads))
	for i := part - 1; i < len(loads); i += parts {
		spec, s := ring(3, 2), reports.Settings{Input: "ring", Model: "libpe", Seed: 1, Warnings: []string{"no lengths"}}
		for k := range spec.Connections {
			spec.Connections[k].Load = loads[i]
		}
		if edit != nil {
			edit(&spec, &s)
		}
		p := planOf(spec, search.Met, 2+i)
		p.Predicted, p.Simulated = predicted(p, 9e-4), simulated(p, 2e-4*float64(i+1))
		if i == len(loads)-1 {
			p = infeasiblePlan(spec)
			p.Warnings = []string{"the limits are tight"}
		}
		runs[i] = reports.New(p, s)
	}
	return must(reports.Sweep("load", loads, runs, part, parts))
}

func inspection(names ...string) *reports.Report {
	spec := metro(names...)
	spec.Connections = []topology.Connection{{From: 0, To: 3, Erlangs: 12.5}, {From: 3, To: 0}}
	spec.Assignment, spec.Holding, spec.Prices = "", "", nil
	return reports.Inspection("metro.gml", "gml", spec, []string{"a node has no position"})
}

// samples returns a report of every kind, by the name of its golden files.
func samples() map[string]*reports.Report {
	return map[string]*reports.Report{
		"met":        metRun(),
		"missed":     missedRun(),
		"infeasible": reports.New(infeasiblePlan(ring(4, 3)), reports.Settings{Input: "ring", Model: "libpe"}),
		"ingress":    ingressRun(),
		"survival":   reports.New(survivalPlan(), studySettings()),
		"optimized":  optimizedComparison(),
		"upgrade":    upgrade(),
		"compare":    comparison(),
		"sweep":      sweepPart(1, 1, nil),
		"part":       sweepPart(2, 3, nil),
		"inspect":    inspection(),
		"models": reports.Models([]reports.Model{
			{Name: "libpe", Traffic: "ON-OFF", Assignment: "first-fit", Source: "Jara, Vallejos and Rubino (2017)"},
		}),
	}
}
