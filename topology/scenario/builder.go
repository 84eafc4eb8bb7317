package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// A builder is a problem in the making. Each part remembers where it was stated.
type builder struct {
	input   *Input
	doc     *document
	file    *Overrides // the settings of the input
	flags   *Overrides
	flagged map[string]place // the flags that are set, by key

	inspecting bool // no traffic is to be assumed

	format    string
	source    *formats.Network // nil if the input names none
	sourceAt  place
	nodes     []topology.Node
	nodeIndex map[string]int
	links     []link
	risks     []risk
	survival  topology.Survival
	ingress   *topology.Switch

	connections []connection
	periods     []period // empty if the traffic is the same at all times
	hasBase     bool     // traffic is stated outside the periods
	loadAssumed bool
	reading

	parts           []Part
	notes, warnings []string
}

type link struct {
	topology.Link
	at                 place
	hasCapacity, hasKm bool
	twin               bool // made by one table together with the link before it
}

type connection struct {
	topology.Connection
	at         place
	hasTraffic bool
	later      []topology.Traffic // in each period after the first

	share  float64 // its class's part of a demand that was split; 0 if it was not
	rate   rate
	inGbps bool // Erlangs holds Gb/s, until the rate of a call is known
}

// read gathers all that the input and the flags state.
func (in *Input) read(flags Overrides, inspecting bool) (*builder, error) {
	if in.result != "" {
		return nil, in.document.at.errorf("this is a saved result; parse it and pass its problem to scenario.FromSpec")
	}
	flagged, err := flags.places(func(s Setting) place { return flagNamed("--" + s.Flag) })
	if err != nil {
		return nil, err
	}
	b := &builder{
		input: in, doc: in.document, file: &in.document.settings, flags: &flags, flagged: flagged, inspecting: inspecting,
		format: "scenario", nodeIndex: map[string]int{}, warnings: slices.Clone(in.document.warnings),
	}
	if in.ready != nil {
		b.adopt(in.ready)
	}
	if b.ingress != nil || b.doc.ingress != nil {
		return b, b.readSwitch()
	}
	err = run(b.readSource, b.addNodes, b.addLinks, b.addWaysBack, b.sizeLinks, b.measureLinks, b.setConverters, b.addRisks)
	if err != nil {
		return nil, err
	}
	b.warnIfDisconnected()
	b.compareLengths()
	return b, run(b.listConnections, b.setDuplex, b.addTraffic, b.makePeriods, b.install, b.setSurvival)
}

func run(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// spec returns the problem as it stands.
func (b *builder) spec() topology.Spec {
	spec := topology.Spec{
		Nodes: b.nodes, Switch: b.ingress, Prices: b.prices(), Survival: b.survival, Periods: b.listPeriods(),
		Assignment: topology.Assignment(cmp.Or(b.flags.Assignment, b.file.Assignment)),
		Holding:    topology.Holding(cmp.Or(b.flags.Holding, b.file.Holding)),
	}
	if r := b.input.ready; r != nil && b.ingress != nil {
		spec.Assignment, spec.Holding = r.Assignment(), r.Holding()
	}
	spec.Links = slices.Grow(spec.Links, len(b.links))
	for _, l := range b.links {
		spec.Links = append(spec.Links, l.Link)
	}
	spec.Connections = slices.Grow(spec.Connections, len(b.connections))
	for _, c := range b.connections {
		spec.Connections = append(spec.Connections, c.Connection)
	}
	for _, r := range b.risks {
		spec.Risks = append(spec.Risks, r.Risk)
	}
	return spec
}

// prices makes a wavelength cost 1 unless some price of capacity is stated.
func (b *builder) prices() *topology.Prices {
	p := &topology.Prices{
		Currency:        cmp.Or(b.flags.Currency, b.file.Currency),
		PerWavelengthKm: stating(0, b.flags.PerWavelengthKm, b.file.PerWavelengthKm),
		PerSlot:         stating(0, b.flags.PerSlot, b.file.PerSlot),
		PerLink:         stating(0, b.flags.PerLink, b.file.PerLink),
		PerConverter:    stating(0, b.flags.PerConverter, b.file.PerConverter),
	}
	if p.PerWavelengthKm == 0 && p.PerSlot == 0 {
		p.PerWavelength = 1
	}
	p.PerWavelength = stating(p.PerWavelength, b.flags.PerWavelength, b.file.PerWavelength)
	return p
}

// setting returns the place of the setting in force, or of the input if none is.
func (b *builder) setting(key string) (at place, ok bool) {
	at = cmp.Or(b.flagged[key], b.doc.places[key])
	return cmp.Or(at, b.doc.at), at != place{}
}

func (b *builder) where(key string) place {
	at, _ := b.setting(key)
	return at
}

func (b *builder) notef(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
}

func (b *builder) warnf(at place, format string, args ...any) {
	b.warnings = append(b.warnings, at.errorf(format, args...).Error())
}

// warnOf warns of some links, if there are any.
func (b *builder) warnOf(links tally, at place, what string) {
	if links.count > 0 {
		b.warnf(at, "%s: %s", what, links.of("link"))
	}
}
