package scenario

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// install makes the wavelengths of an earlier plan, or of a link table, the least
// that each link has. Links are matched by the names of their ends, so the network
// may have grown or been reordered since.
func (b *builder) install() error {
	base, at, err := b.readInstalled()
	if err != nil || base == nil {
		return err
	}
	var installed []int
	if b.ingress == nil && base.Switch == nil {
		installed, err = b.matchInstalled(base, at)
	} else if installed = wavelengthsOf(base.Links); b.ingress == nil || base.Switch == nil || len(installed) != len(b.links) {
		err = at.errorf("this is not a plan for the same switch or network as the input; name one that is")
	}
	if err != nil {
		return err
	}
	sum, byKey := 0, b.flags.Installed == "" && b.flags.InstalledPlan == nil
	for i, wavelengths := range installed {
		l := &b.links[i]
		if wavelengths < 0 || byKey && wavelengths < l.MinCapacity { // only a flag replaces what a link states
			continue
		}
		if l.MinCapacity, sum = wavelengths, sum+wavelengths; l.MaxCapacity > 0 && wavelengths > l.MaxCapacity {
			return at.errorf("link %s has %d wavelengths installed, above its max_capacity of %d; raise that limit",
				b.linkName(i), wavelengths, l.MaxCapacity)
		}
	}
	if b.flags.InstalledPlan == nil {
		b.notef("the %s of %s are installed, and stay", counted(sum, "wavelength"), at)
	}
	return nil
}

// readInstalled returns what is installed, or nil if nothing is stated.
func (b *builder) readInstalled() (*topology.Spec, place, error) {
	if b.flags.InstalledPlan != nil {
		return b.flags.InstalledPlan, fileNamed("the installed plan"), nil
	}
	path := cmp.Or(b.flags.Installed, b.file.Installed)
	if path == "" {
		return nil, place{}, nil
	}
	named := b.where("installed")
	file, err := b.input.open(path)
	if err != nil {
		return nil, named, named.errorf("%w", err)
	}
	at := fileNamed(path)
	switch file.Kind() {
	case formats.ScenarioFile:
		return nil, at, named.errorf("%s is a scenario; name a saved plan or a link table", path)
	case formats.ResultFile:
		spec, err := b.readPlan(file)
		if err != nil {
			return nil, at, at.errorf("%w", err)
		}
		return &spec, at, nil
	}
	// A table of what is installed may carry demands and lengths that are of no use here.
	network, err := file.Network("")
	if err != nil {
		return nil, at, err
	}
	if !slices.Contains(network.HasCapacity, true) && slices.Max(wavelengthsOf(network.Links)) == 0 {
		return nil, at, at.errorf("no link has any wavelengths; give them in a column called capacity or installed")
	}
	b.account(at, network.Parts, network.Warnings)
	return &topology.Spec{Nodes: network.Nodes, Links: network.Links}, at, nil
}

func (b *builder) readPlan(file *formats.File) (topology.Spec, error) {
	if b.flags.ReadPlan == nil {
		return topology.Spec{}, errors.New("this is a saved result; set Overrides.ReadPlan to parse it")
	}
	text, _, err := file.Text()
	if err != nil {
		return topology.Spec{}, err
	}
	return b.flags.ReadPlan([]byte(text))
}

// wavelengthsOf returns what each link has: its capacity, and at least what it had installed.
func wavelengthsOf(links []topology.Link) []int {
	wavelengths := make([]int, len(links))
	for i, l := range links {
		wavelengths[i] = max(l.Capacity.Wavelengths, l.MinCapacity)
	}
	return wavelengths
}

// A direction is a way along a link, by the names of its nodes.
type direction struct{ from, to string }

// directionsOf returns a link's one direction, or both of a duplex link.
func directionsOf(l topology.Link, nodes []topology.Node) []direction {
	from, to := nodes[l.From].Name, nodes[l.To].Name
	if l.Duplex {
		return []direction{{from, to}, {to, from}}
	}
	return []direction{{from, to}}
}

// pairInstalled returns, for each link, the links of base that run its ways.
// Parallel links are paired by id where they can be, and otherwise in order.
func (b *builder) pairInstalled(base *topology.Spec) [][]int {
	unpaired := map[direction][]int{}
	for i, l := range base.Links {
		for _, d := range directionsOf(l, base.Nodes) {
			unpaired[d] = append(unpaired[d], i)
		}
	}
	paired := make([][]int, len(b.links))
	type way struct {
		link int
		direction
	}
	done := map[way]bool{}
	for _, byID := range []bool{true, false} {
		for i, l := range b.links {
			for _, d := range directionsOf(l.Link, b.nodes) {
				k := slices.IndexFunc(unpaired[d], func(old int) bool { return !byID || sameID(l.ID, base.Links[old].ID) })
				if k >= 0 && !done[way{i, d}] {
					paired[i], done[way{i, d}] = append(paired[i], unpaired[d][k]), true
					unpaired[d] = slices.Delete(unpaired[d], k, k+1)
				}
			}
		}
	}
	return paired
}

// sameID reports whether two ids name the same fibre pair.
func sameID(a, b string) bool {
	return a != "" && strings.TrimSuffix(a, reverseSuffix) == strings.TrimSuffix(b, reverseSuffix)
}

// matchInstalled returns the wavelengths that base has on each link, or -1 where
// it has no such link, and warns of what does not carry over.
func (b *builder) matchInstalled(base *topology.Spec, at place) ([]int, error) {
	if slices.ContainsFunc(base.Links, func(l topology.Link) bool { return min(l.From, l.To) < 0 || max(l.From, l.To) >= len(base.Nodes) }) {
		return nil, at.errorf("one of its links ends at no node")
	}
	have, installed := wavelengthsOf(base.Links), slices.Repeat([]int{-1}, len(b.links))
	used := make([]bool, len(base.Links))
	var added, unequal, reslotted, lost tally
	for i, olds := range b.pairInstalled(base) {
		name := func() string { return b.linkName(i) }
		if len(olds) == 0 {
			added.add(name)
			continue
		}
		first, last := olds[0], olds[len(olds)-1]
		installed[i], used[first], used[last] = min(have[first], have[last]), true, true
		if have[first] != have[last] {
			unequal.add(name)
		}
		if slots := base.Links[first].Capacity.Slots; slots > 0 && slots != max(b.links[i].Capacity.Slots, 1) {
			reslotted.add(name)
		}
	}
	for i, l := range base.Links {
		if !used[i] && have[i] > 0 {
			lost.add(func() string { return base.Nodes[l.From].Name + " > " + base.Nodes[l.To].Name })
		}
	}
	if added.count == len(b.links) {
		return nil, at.errorf("none of its links joins the same nodes as a link of the input; name a plan for this network")
	}
	b.warnOf(lost, at, "wavelengths are installed where the network has no link, and are left out")
	b.warnOf(unequal, at, "a duplex link has the lesser of what its two directions have installed")
	if b.flags.InstalledPlan == nil { // a sweep may vary the slots on purpose
		b.warnOf(reslotted, at, "the installed wavelengths have other slots than the input's, and count all the same")
	}
	for _, n := range base.Nodes {
		if i, ok := b.nodeIndex[n.Name]; ok && n.Converter && !b.nodes[i].Converter && b.flags.InstalledPlan == nil {
			b.warnf(at, "only its wavelengths are taken, and not its converters, such as that at %s; to keep them, give --converters", n.Name)
			break
		}
	}
	if added.count > 0 {
		b.notef("%s has nothing for %s", at, added.of("link"))
	}
	return installed, nil
}
