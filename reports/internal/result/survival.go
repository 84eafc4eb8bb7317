package result

import (
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Failures is [topology.Survival] as saved, but for its detours.
type Failures struct {
	Survive           []string          `json:"survive"` // any of "links", "nodes" and "risks"
	Recovery          topology.Recovery `json:"recovery,omitempty"`
	Target            float64           `json:"target,omitempty"`
	CutsPer1000KmYear float64           `json:"cuts_per_1000_km_year,omitempty"`
	RepairHours       float64           `json:"repair_hours,omitempty"`
}

// A Risk is a group of links, by index, and nodes that fail together.
type Risk struct {
	Name  string   `json:"name"`
	Links []int    `json:"links"`
	Nodes []string `json:"nodes"`
}

// A Period has traffic for each connection, unless it is the first.
type Period struct {
	Name    string    `json:"name"`
	Traffic []Traffic `json:"traffic,omitzero"`
}

// Traffic is [topology.Traffic] as saved.
type Traffic struct {
	Load    float64 `json:"load,omitempty"`
	Erlangs float64 `json:"erlangs,omitempty"`
}

// A Detour is the routes of one connection during one failure.
type Detour struct {
	Failure    int     `json:"failure"`
	Connection int     `json:"connection"`
	Links      []int   `json:"links"`
	Alternates [][]int `json:"alternates,omitempty"`
}

// A failureKind ties a word of Failures.Survive to its field of a Survival.
type failureKind struct {
	name     string
	survived *bool
}

func failureKinds(s *topology.Survival) []failureKind {
	return []failureKind{{"links", &s.Links}, {"nodes", &s.Nodes}, {"risks", &s.Risks}}
}

// saveSurvival saves the parts of a spec that give it several states.
func (p *Problem) saveSurvival(s *topology.Spec) {
	v := s.Survival
	f := Failures{
		Survive: []string{}, Recovery: v.Recovery, Target: v.Target,
		CutsPer1000KmYear: v.CutsPer1000KmYear, RepairHours: v.RepairHours,
	}
	for _, kind := range failureKinds(&v) {
		if *kind.survived {
			f.Survive = append(f.Survive, kind.name)
		}
	}
	if len(f.Survive) > 0 || f.Recovery != "" || f.Target != 0 || f.CutsPer1000KmYear != 0 || f.RepairHours != 0 {
		p.Failures = &f
	}
	for _, d := range v.Detours {
		p.Detours = append(p.Detours, Detour{d.Failure, d.Connection, list(d.Route), saveRoutes(d.Alternates)})
	}
	for _, r := range s.Risks {
		p.Risks = append(p.Risks, Risk{Name: r.Name, Links: list(r.Links), Nodes: nodeNames(s, r.Nodes)})
	}
	for _, period := range s.Periods {
		saved := Period{Name: period.Name}
		for _, t := range period.Traffic {
			saved.Traffic = append(saved.Traffic, Traffic(t))
		}
		p.Periods = append(p.Periods, saved)
	}
}

// restoreSurvival is the inverse of saveSurvival.
func (p *Problem) restoreSurvival(s *topology.Spec, nodes *nodeIndex) error {
	if f := p.Failures; f != nil {
		s.Survival = topology.Survival{
			Recovery: f.Recovery, Target: f.Target, CutsPer1000KmYear: f.CutsPer1000KmYear, RepairHours: f.RepairHours,
		}
		kinds := failureKinds(&s.Survival)
		for _, name := range f.Survive {
			i := slices.IndexFunc(kinds, func(kind failureKind) bool { return kind.name == name })
			if i < 0 {
				return fmt.Errorf("failures.survive has %q; use links, nodes or risks", name)
			}
			*kinds[i].survived = true
		}
	}
	for _, d := range p.Detours {
		s.Survival.Detours = append(s.Survival.Detours, topology.Detour{
			Failure: d.Failure, Connection: d.Connection, Route: restoreRoute(d.Links), Alternates: restoreRoutes(d.Alternates),
		})
	}
	for i, saved := range p.Risks {
		r := topology.Risk{Name: saved.Name, Links: restoreRoute(saved.Links)}
		for _, name := range saved.Nodes {
			r.Nodes = append(r.Nodes, nodes.find(name, "risks", i))
		}
		s.Risks = append(s.Risks, r)
	}
	for _, saved := range p.Periods {
		period := topology.Period{Name: saved.Name}
		for _, t := range saved.Traffic {
			period.Traffic = append(period.Traffic, topology.Traffic(t))
		}
		s.Periods = append(s.Periods, period)
	}
	return nodes.err
}

// Survives reports whether the problem has failures to hold through.
func (p *Problem) Survives() bool { return p.Failures != nil && len(p.Failures.Survive) > 0 }
