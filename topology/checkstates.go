package topology

import "slices"

// Every state is simulated, and its routes are held in memory. These limits keep
// a study within hours and a few gigabytes.
const (
	maxStates = 5000
	maxRows   = 10_000_000 // states times connections

	maxCutRate     = 1000 // for each 1000 km and year
	maxRepairHours = 8760
)

func (s *Spec) checkSurvival() error {
	var in inspection
	v := s.Survival
	switch {
	case s.Switch != nil && (v.Links || v.Nodes || v.Risks || len(s.Risks) > 0):
		in.failf("survive", "an ingress switch has no routes to recover on; leave out the failures")
	case v.Recovery != "" && v.Recovery != Reroute && v.Recovery != OnePlusOne:
		in.failf("recovery", "unknown recovery %q; use %s or %s", v.Recovery, Reroute, OnePlusOne)
	case v.Risks && len(s.Risks) == 0:
		in.failf("survive", "there are no shared-risk groups to survive; list some under [[risk]] or in an srlg column of the links, or leave out risks")
	case v.Target != 0:
		in.target(v.Target)
	}
	in.within("cuts_per_1000_km_year", v.CutsPer1000KmYear, 0, maxCutRate)
	in.within("repair_hours", v.RepairHours, 0, maxRepairHours)
	return in.err(PartFailures, -1, "")
}

func (s *Spec) checkRisks() error {
	for i, r := range s.Risks {
		var in inspection
		switch {
		case r.Name == "":
			in.failf("name", "it has no name; give it one")
		case len(r.Links)+len(r.Nodes) == 0:
			in.failf("links", "nothing fails in it; list its links or nodes")
		}
		for _, link := range r.Links {
			in.count("links", link, 0, len(s.Links)-1)
		}
		for _, node := range r.Nodes {
			in.count("nodes", node, 0, len(s.Nodes)-1)
		}
		if in.failed() {
			return in.err(PartRisk, i, r.Name)
		}
	}
	return nil
}

func (s *Spec) checkPeriods() error {
	seen := make(map[string]bool, len(s.Periods))
	for i, period := range s.Periods {
		var in inspection
		switch {
		case s.Switch != nil:
			in.failf("", "an ingress switch has no periods; size it for its busiest one")
		case period.Name == "":
			in.failf("name", "it has no name; give it one")
		case seen[period.Name]:
			in.failf("name", "another period has this name; rename one of them")
		case i == 0 && period.Traffic != nil:
			in.failf("", "the first period has the connections' own traffic; leave its Traffic nil")
		case i > 0 && len(period.Traffic) != len(s.Connections):
			in.failf("", "it has traffic for %d connections, and there are %d", len(period.Traffic), len(s.Connections))
		}
		seen[period.Name] = true
		for _, t := range period.Traffic {
			in.offer(t)
		}
		if in.failed() {
			return in.err(PartPeriod, i, period.Name)
		}
	}
	return nil
}

// checkStates needs the failures, which only a valid network can list.
func (p *Problem) checkStates() error {
	var in inspection
	s := &p.spec
	if states := p.NumStates(); states > maxStates || states*len(s.Connections) > maxRows {
		in.failf("survive", "%d states of %d connections are too many, as the limits are %d states and %d connections in all states; "+
			"list the failures that matter as risks, or take fewer periods", states, len(s.Connections), maxStates, maxRows)
	}
	for _, d := range s.Survival.Detours {
		in.count("the failure of a detour", d.Failure, 0, len(p.failures)-1)
		in.count("the connection of a detour", d.Connection, 0, len(s.Connections)-1)
		if in.failed() {
			break
		}
		down := p.failures[d.Failure]
		what := "the detour of " + s.connectionName(d.Connection) + " with " + down.Name
		for _, r := range slices.Concat([]Route{d.Route}, d.Alternates) {
			if s.checkRoute(&in, what, s.Connections[d.Connection], r); down.Hits(r) {
				in.failf("", "%s uses a link that is down; choose another route", what)
			}
		}
	}
	return in.err(PartFailures, -1, "")
}
