package scenario

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// readSource takes all that a network file or a built-in network holds.
func (b *builder) readSource() error {
	if b.doc.source == "" || isBuiltin(b.doc.source) {
		for _, key := range []string{"format", "length_unit"} {
			if at, ok := b.setting(key); ok && (at.flag || key != "format") {
				return at.errorf("the input reads no network file; remove %s", at.name())
			}
		}
	}
	if b.doc.source == "" {
		return nil
	}
	network, err := b.openSource()
	if err != nil {
		if b.doc.at.toml != "" {
			return b.doc.at.key("network").key("source").errorf("%w", err)
		}
		return err
	}
	if b.doc.at.toml == "" {
		b.format = network.Format
	}
	b.source = network
	b.account(b.sourceAt, network.Parts, network.Warnings)
	for _, n := range network.Nodes {
		b.addNode(n)
	}
	for i, l := range network.Links {
		twin := i > 0 && isWayBack(network.Links[i-1], l)
		b.links = append(b.links, link{Link: l, at: b.sourceAt, hasCapacity: network.HasCapacity[i], twin: twin})
	}
	for _, r := range network.Risks {
		b.risks = append(b.risks, risk{topology.Risk{Name: r.Name, Links: slices.Clone(r.Links), Nodes: r.Nodes}, b.sourceAt})
	}
	b.takeSourceSettings()
	return nil
}

func (b *builder) openSource() (*formats.Network, error) {
	name := b.doc.source
	if isBuiltin(name) {
		b.sourceAt = fileNamed(name)
		return readBuiltin(strings.ToLower(name))
	}
	file, err := b.input.open(name)
	if err != nil {
		return nil, withBuiltinHint(name, err)
	}
	if b.sourceAt = dataFile(name, file); file.Kind() != formats.DataFile {
		return nil, b.sourceAt.errorf("this is a scenario or a result; name a network file or a built-in network")
	}
	options := b.readOptions()
	options.LengthUnit = cmp.Or(b.flags.LengthUnit, b.file.LengthUnit)
	return file.With(options).Network(cmp.Or(b.flags.Format, b.file.Format))
}

// openData opens a file of demands or routes, which is named at a place.
func (b *builder) openData(path string, named place) (*formats.File, place, error) {
	file, err := b.input.open(path)
	if err != nil {
		return nil, place{}, named.errorf("%w", err)
	}
	return file.With(b.readOptions()), dataFile(path, file), nil
}

func (b *builder) readOptions() formats.Options {
	o := formats.Options{Network: b.source}
	if name := cmp.Or(b.flags.DemandUnit, b.file.DemandUnit); name != "" {
		o.DemandUnit, _ = formats.ParseUnit(name) // the setting has been checked
	}
	return o
}

// account records what a reader used of a file, and what it warns of.
func (b *builder) account(file place, parts []formats.Part, warnings []string) {
	for _, part := range parts {
		if p := (Part{File: file.origin.name, Part: part}); !slices.Contains(b.parts, p) { // periods may share a file
			b.parts = append(b.parts, p)
		}
	}
	b.warnings = append(b.warnings, warnings...)
}

// isWayBack reports whether a link is named as the other direction of the one before it.
func isWayBack(forth, back topology.Link) bool {
	return forth.ID != "" && back.ID == forth.ID+reverseSuffix &&
		back.From == forth.To && back.To == forth.From && !forth.Duplex && !back.Duplex
}

// takeSourceSettings lets a workbook's settings fill in what the scenario does not state.
func (b *builder) takeSourceSettings() {
	var source Overrides
	if p := b.source.Prices; p != nil {
		source.setPrices(*p)
	}
	file := *b.file // many loads share the document
	file.Assignment = cmp.Or(file.Assignment, keyword(string(b.source.Assignment)))
	file.Holding = cmp.Or(file.Holding, keyword(string(b.source.Holding)))
	file.Currency = cmp.Or(file.Currency, source.Currency)
	file.PerWavelength = cmp.Or(file.PerWavelength, source.PerWavelength)
	file.PerWavelengthKm = cmp.Or(file.PerWavelengthKm, source.PerWavelengthKm)
	file.PerSlot = cmp.Or(file.PerSlot, source.PerSlot)
	file.PerLink = cmp.Or(file.PerLink, source.PerLink)
	file.PerConverter = cmp.Or(file.PerConverter, source.PerConverter)
	b.file = &file
}

// addWaysBack gives each of the source's links a way back if it has none, for
// files that list a fibre pair as one arrow. Without the setting it warns of them.
func (b *builder) addWaysBack() error {
	joined := map[pair]bool{}
	for _, l := range b.links {
		joined[pair{l.From, l.To}] = true
		joined[pair{l.To, l.From}] = joined[pair{l.To, l.From}] || l.Duplex
	}
	hasWayBack := func(l link) bool { return joined[pair{l.To, l.From}] }
	twoWay := cmp.Or(b.flags.TwoWay, b.file.TwoWay)
	if twoWay == nil && b.source != nil && !slices.ContainsFunc(b.links, hasWayBack) {
		b.warnf(b.sourceAt, "no link has a way back, so traffic flows only as the arrows point; "+
			"if each link stands for a fibre pair, give --two-way (two_way = true in a scenario)")
	}
	if !stating(false, twoWay) {
		return nil
	}
	back := map[int]int{}
	for i, l := range b.links {
		if hasWayBack(l) {
			continue
		}
		if l.ID == b.nodes[l.From].Name+">"+b.nodes[l.To].Name {
			l.ID = ""
		} else if l.ID != "" {
			l.ID += reverseSuffix
		}
		l.From, l.To = l.To, l.From
		back[i], b.links = len(b.links), append(b.links, l)
	}
	for i, r := range b.risks {
		for _, l := range r.Links {
			if added, ok := back[l]; ok {
				b.risks[i].Links = append(b.risks[i].Links, added)
			}
		}
	}
	return nil
}
