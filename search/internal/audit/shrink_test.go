package audit_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
)

// shrink simplifies a system, one edit at a time, for as long as it has a fault.
func shrink(s system, fault error, check func(system) error) (system, error) {
	for _, edit := range simplifications(s.Problem) {
		spec := s.Spec()
		edit(&spec)
		simpler, ok := solve(spec)
		if !ok || simpler.NumDemands() == 0 || reflect.DeepEqual(simpler.Spec(), s.Spec()) {
			continue
		}
		if fault := check(simpler); fault != nil {
			return shrink(simpler, fault, check)
		}
	}
	return s, fault
}

func simplifications(p *topology.Problem) (edits []func(*topology.Spec)) {
	for d := range p.Connections() {
		edits = append(edits,
			func(s *topology.Spec) { s.Connections = slices.Delete(s.Connections, d, d+1) },
			func(s *topology.Spec) { s.Connections[d].Alternates, s.Connections[d].Protection = nil, nil },
			func(s *topology.Spec) { s.Connections[d].Units = 1 },
			func(s *topology.Spec) { s.Connections[d].Sources = 0 },
			func(s *topology.Spec) { s.Connections[d].HoldingTime = 1 })
	}
	for node := range p.Nodes() {
		edits = append(edits, func(s *topology.Spec) { s.Nodes[node].Converter = false })
	}
	for link, l := range p.Links() {
		edits = append(edits,
			func(s *topology.Spec) { s.Links[link].Capacity.Slots = 1 },
			func(s *topology.Spec) {
				s.Links[link].Capacity.Wavelengths = min(l.Capacity.Wavelengths, max(l.Capacity.Wavelengths-1, 1))
			})
	}
	return edits
}

// describe lists what matters of a problem, for a failure message.
func describe(p *topology.Problem, capacity []topology.Capacity) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s assignment, %s holding times, %+v\n", p.Assignment(), p.Holding(), p.Survival())
	for i, node := range p.Nodes() {
		if node.Converter {
			fmt.Fprintf(&b, "converters at n%d\n", i)
		}
	}
	for i, l := range p.Links() {
		if p.Carries(i) {
			fmt.Fprintf(&b, "link %d: %s %+v, installed %d, step %d, cost %g\n", i, l.ID, capacity[i], l.MinCapacity, l.Step,
				p.LinkCost(i, capacity[i]).Total())
		}
	}
	for d, c := range p.Connections() {
		fmt.Fprintf(&b, "connection %d: %+v\n", d, c)
	}
	for _, period := range p.Periods() {
		fmt.Fprintf(&b, "period %+v\n", period)
	}
	return b.String()
}
