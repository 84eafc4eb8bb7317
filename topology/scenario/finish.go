package scenario

import (
	"cmp"
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// scenario fills in what nobody stated, and checks the whole.
func (b *builder) scenario() (*Scenario, error) {
	s := &Scenario{Title: cmp.Or(b.flags.Title, b.file.Title), Percent: b.inPercent(), LoadAssumed: b.loadAssumed}
	if b.ingress == nil {
		if err := run(b.grow, b.mentionPeriods, b.setTargets, b.checkLengths, b.pinRoutes); err != nil {
			return nil, err
		}
	}
	if err := b.checkErlangs(maxErlangs); err != nil {
		return nil, err
	}
	spec := b.spec()
	b.nameModel(s)
	var err error
	if b.ingress == nil {
		if s.AssignmentAssumed = spec.Assignment == ""; s.AssignmentAssumed {
			spec.Assignment = usualAssignment(spec.Connections)
		}
		if s.Routing, err = b.route(&spec); err != nil {
			return nil, b.blame(err)
		}
	}
	if s.Problem, err = topology.New(spec); err != nil {
		return nil, b.blame(err)
	}
	if r := b.input.ready; r != nil && !r.inspected {
		if s.Problem, err = r.keepRecovery(s.Problem); err != nil {
			return nil, b.blame(err)
		}
	}
	if err := b.setChoices(s); err != nil {
		return nil, err
	}
	busiest := b.busiest(spec.Connections)
	b.checkTraffic(busiest)
	s.noPlan = b.unsizable(busiest, spec.Assignment)
	s.Notes, s.Warnings = b.notes, b.warnings
	s.noCapacity, s.noTarget = b.missingCapacity(s.Problem), b.missingTarget(s.Problem)
	return s, nil
}

func (b *builder) inspection() (*Inspection, error) {
	if err := run(b.grow, b.mentionPeriods, b.setTargets, b.pinRoutes); err != nil {
		return nil, err
	}
	if err := b.checkErlangs(math.MaxFloat64); err != nil { // demands not yet scaled may be huge
		return nil, err
	}
	busiest := b.trialBusiest()
	b.checkTraffic(busiest)
	suggested := b.suggestedTotal(busiest)
	stated := b.spec() // topology.New can check only the complete connections
	b.connections = slices.DeleteFunc(b.connections, func(c connection) bool {
		return len(c.Route) == 0 || !c.hasTraffic
	})
	p, err := topology.New(b.spec())
	if err != nil {
		return nil, b.blame(err)
	}
	found := &Inspection{
		Title: cmp.Or(b.flags.Title, b.file.Title), Percent: b.inPercent(), Format: b.format, Spec: p.Spec(),
		SuggestedErlangs: suggested, Parts: b.parts, Notes: b.notes, Warnings: b.warnings,
	}
	found.Spec.Connections, found.Spec.Periods, found.Spec.Assignment = stated.Connections, stated.Periods, stated.Assignment
	found.InErlangs = b.source != nil && b.source.Traffic.Unit.Name != "" && b.source.Traffic.Unit.Gbps == 0
	for i := range stated.Connections {
		c := &stated.Connections[i]
		c.HoldingTime, c.Units = cmp.Or(c.HoldingTime, 1), cmp.Or(c.Units, 1)
		if c.OnOff() {
			c.Sources = cmp.Or(c.Sources, 1)
		}
	}
	for _, l := range b.links {
		found.HasCapacity = append(found.HasCapacity, l.hasCapacity)
	}
	return found, nil
}

// inPercent reports whether a target that is in force was written as a percentage.
func (b *builder) inPercent() bool { return b.flags.percent || b.file.percent && b.flags.Target == nil }

// nameModel passes on the model and the method that are in force.
func (b *builder) nameModel(s *Scenario) {
	if s.Model = cmp.Or(b.flags.Model, b.file.Model); s.Model != "" {
		s.ModelFrom = b.where("model").String()
	}
	s.Method = b.flags.Method
	if b.file.Model == "" || b.file.Model == s.Model { // another model would not know the file's method
		s.Method = cmp.Or(s.Method, b.file.Method)
	}
	if s.Method != "" {
		s.MethodFrom = b.where("method").String()
	}
}

// usualAssignment returns the assignment that such traffic is mostly studied under.
func usualAssignment(connections []topology.Connection) topology.Assignment {
	switch {
	case slices.ContainsFunc(connections, topology.Connection.OnOff):
		return topology.FirstFit
	case slices.ContainsFunc(connections, func(c topology.Connection) bool { return c.Units > 1 }):
		return topology.Pooled
	}
	return topology.Random
}

func (b *builder) missingCapacity(p *topology.Problem) error {
	i := slices.IndexFunc(b.links, func(l link) bool { return !l.hasCapacity })
	switch {
	case i < 0:
		return nil
	case b.ingress != nil:
		return b.links[i].at.errorf("the ports have no wavelengths; give --capacity, or wavelengths under [ingress]")
	}
	return b.links[i].at.errorf("link %s has no capacity; give --capacity, or capacity under [network] or [[link]] in a scenario",
		p.Link(i).ID)
}

func (b *builder) missingTarget(p *topology.Problem) error {
	for i := range p.NumDemands() {
		if p.Demand(i).Target == 0 {
			return b.doc.at.key("user").item(i).errorf(
				"user %s has no target; give the highest acceptable mean waiting time as --target, or as target in the scenario",
				p.DemandName(i))
		}
	}
	return nil
}
