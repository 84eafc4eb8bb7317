package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// A ready problem is an input that was not read from a scenario or a network file.
type ready struct {
	*topology.Problem // of an inspection, with only the connections that have a route

	inspected   bool
	connections []topology.Connection // of an inspection: all of them, without their routes
	routed      []int                 // the index in connections of each in Problem
	periods     []topology.Period     // of an inspection, for all its connections
}

// FromSpec returns an input for a ready problem, such as that of a saved result,
// with a name to call it by in messages. The model and method may be empty.
// Loaded with no overrides, the problem comes out as it went in.
func FromSpec(name string, spec topology.Spec, model, method string) (*Input, error) {
	p, err := topology.New(spec)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	settings := Overrides{Model: model, Method: method}
	if spec.Switch == nil {
		settings.Assignment, settings.Holding = string(spec.Assignment), string(spec.Holding)
	}
	settings.setPrices(p.Prices())
	settings.setSurvival(p.Survival())
	return &Input{document: &document{at: fileNamed(name), settings: settings}, ready: &ready{Problem: p}}, nil
}

// setPrices states prices, so that flags can change them one by one. It leaves
// the default price of a wavelength unstated, to give way to a price per km.
func (o *Overrides) setPrices(p topology.Prices) {
	o.Currency, o.PerConverter = p.Currency, unlessZero(p.PerConverter)
	if p != (topology.Prices{Currency: p.Currency, PerConverter: p.PerConverter, PerWavelength: 1}) {
		o.PerWavelength, o.PerWavelengthKm, o.PerSlot, o.PerLink = &p.PerWavelength, &p.PerWavelengthKm, &p.PerSlot, &p.PerLink
	}
}

func (o *Overrides) setSurvival(s topology.Survival) {
	if s.Links {
		o.Survive = append(o.Survive, surviveLinks)
	}
	if s.Nodes {
		o.Survive = append(o.Survive, surviveNodes)
	}
	if s.Risks {
		o.Survive = append(o.Survive, surviveRisks)
	}
	o.Recovery, o.FailureTarget = string(s.Recovery), unlessZero(s.Target)
	o.CutsPer1000KmYear, o.RepairHours = unlessZero(s.CutsPer1000KmYear), unlessZero(s.RepairHours)
}

func unlessZero(v float64) *float64 {
	if v == 0 {
		return nil
	}
	return &v
}

// FromInspection is [FromSpec] for the spec of an [Inspection], whose connections
// may lack routes, targets and traffic. A capacity of 0 counts as not stated.
func FromInspection(name string, spec topology.Spec) (*Input, error) {
	all, routed := slices.Clone(spec.Connections), []int(nil)
	periods := slices.Clone(spec.Periods)
	spec.Connections, spec.Periods, spec.Survival.Detours = nil, nil, nil
	for k, period := range periods {
		if len(period.Traffic) != min(k, 1)*len(all) {
			return nil, fmt.Errorf("%s: period %d: its traffic does not match the connections", name, k+1)
		}
	}
	for i, c := range all {
		if min(c.From, c.To) < 0 || max(c.From, c.To) >= len(spec.Nodes) {
			return nil, fmt.Errorf("%s: connection %d: one of its ends is not a node", name, i+1)
		}
		if len(c.Route) > 0 {
			c.Target = cmp.Or(c.Target, defaultTarget)
			spec.Connections, routed = append(spec.Connections, c), append(routed, i)
		}
		all[i].Route, all[i].Alternates, all[i].Pinned = nil, nil, false
	}
	in, err := FromSpec(name, spec, "", "")
	if e, ok := errors.AsType[*topology.SpecError](err); ok && e.Part == topology.PartConnection {
		e.Index = routed[e.Index]
		return nil, fmt.Errorf("%s: %w", name, e)
	} else if err != nil {
		return nil, err
	}
	in.ready.inspected, in.ready.connections, in.ready.routed = true, all, routed
	in.ready.periods = periods
	return in, nil
}

// spec returns a copy of the problem for one load to edit.
func (r *ready) spec() topology.Spec {
	spec := r.Spec()
	if !r.inspected {
		return spec
	}
	all := slices.Clone(r.connections)
	for k, c := range spec.Connections {
		into := &all[r.routed[k]]
		into.Route, into.Alternates, into.Pinned = c.Route, c.Alternates, c.Pinned
	}
	spec.Connections, spec.Periods = all, r.periods
	return spec
}

// adopt starts from a ready problem.
func (b *builder) adopt(r *ready) {
	spec := r.spec()
	b.format, b.ingress = "result", spec.Switch
	for _, n := range spec.Nodes {
		b.addNode(n)
	}
	for _, l := range spec.Links {
		b.links = append(b.links, link{Link: l, at: b.doc.at, hasCapacity: !r.inspected || l.Capacity.Wavelengths > 0})
	}
	// Beside connections that have traffic, one without has 0 erlangs.
	hasTraffic := !r.inspected || slices.ContainsFunc(spec.Connections, func(c topology.Connection) bool {
		return c.Load != 0 || c.Erlangs != 0
	})
	b.connections = make([]connection, len(spec.Connections))
	for i, c := range spec.Connections {
		c.Protection = nil // until keepRecovery finds that it still holds
		b.connections[i] = connection{Connection: c, at: b.doc.at, hasTraffic: hasTraffic}
	}
	for _, group := range spec.Risks {
		b.risks = append(b.risks, risk{group, b.doc.at})
	}
	b.adoptPeriods(spec.Periods)
}

// adoptPeriods takes the periods of a ready problem, unless a flag replaces its traffic.
func (b *builder) adoptPeriods(periods []topology.Period) {
	for _, key := range []string{"load", "erlangs", "demands"} {
		if at, ok := b.flagged[key]; ok && len(periods) > 0 {
			b.warnf(at, "this replaces the traffic of all %s of %s", counted(len(periods), "period"), b.doc.at)
			return
		}
	}
	for _, p := range periods {
		b.periods = append(b.periods, period{at: b.doc.at, name: p.Name})
		for i, t := range p.Traffic {
			b.connections[i].later = append(b.connections[i].later, t)
		}
	}
}
