// Package net2plan reads the .n2p files of Net2Plan, versions 1 to 6.
//
// A file has one set of nodes and one or more layers, each with its own links
// and demands. One layer is read, the optical one if there is such.
package net2plan

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/formats/internal/xmlfile"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A layer has its own links and demands between the nodes of the network.
type layer struct {
	id, name           string
	unit, capacityUnit string
	isDefault          bool
	line               int

	links                []link
	demands              []build.Demand
	ofNetwork, ofTraffic build.Account
}

type link struct {
	build.Link
	capacity string
	isDown   bool
}

type reader struct {
	*build.Draft
	layers    []*layer
	open      *layer          // the one that is being read
	downNodes map[string]bool // by id
	risks     []risk
	members   risk // of the group that is being read
}

// Read reads the nodes and one layer. With forDemands, that is a layer which
// has some.
func Read(d *build.Draft, s string, forDemands bool) {
	r := reader{Draft: d, open: new(layer), downNodes: make(map[string]bool)}
	for e := range xmlfile.Elements(d, s) {
		if e.Name == "srg" || e.Parent.Name == "srg" {
			r.readRisk(e)
		} else {
			r.read(e)
		}
	}
	r.closeLayer() // version 1 has no element for its one layer
	if len(r.layers) == 0 || d.Failed() {
		return
	}
	rank := func(l *layer) int { return l.rank(forDemands) }
	best := slices.MaxFunc(r.layers, func(a, b *layer) int { return cmp.Compare(rank(a), rank(b)) })
	r.keep(best)
	r.addRisks(best)
	r.enterLayers(best, forDemands)
}

func (r *reader) read(e *xmlfile.Element) {
	l := r.open
	switch e.Name {
	case "node":
		// Version 1 has no ids, and counts its nodes and links from 0.
		n := build.Node{ID: cmp.Or(e.Attr("id"), strconv.Itoa(len(r.Nodes))), Label: e.Attr("name"), Line: e.Line}
		r.Place(&n, e.Attr("xCoord"), e.Attr("yCoord"), build.Unlabelled)
		r.AddNode(n)
		r.downNodes[n.ID] = isDown(e)
	case "link":
		l.links = append(l.links, link{capacity: e.Attr("capacity", "linkCapacityInErlangs"), isDown: isDown(e), Link: build.Link{
			From: e.Attr("originNodeId"), To: e.Attr("destinationNodeId"), Key: cmp.Or(e.Attr("id"), strconv.Itoa(len(l.links))),
			OneWay: true, Km: r.Kilometres(r.Optional(e.Line, "lengthInKm", e.Attr("lengthInKm", "linkLengthInKm"))), Line: e.Line,
		}})
	case "demandEntry":
		l.unit = vocabulary.Erlangs.Name
		fallthrough
	case "demand":
		l.demands = append(l.demands, build.Demand{
			From: e.Attr("ingressNodeId"), To: e.Attr("egressNodeId"),
			Value: r.Number(e.Line, "offeredTraffic", e.Attr("offeredTraffic", "offeredTrafficInErlangs")), Line: e.Line,
		})
	case "layer":
		l.id, l.name, l.line, l.isDefault = e.Attr("id"), e.Attr("name"), e.Line, e.Attr("isDefaultLayer") == "true"
		l.unit, l.capacityUnit = e.Attr("demandTrafficUnitsName"), e.Attr("linkCapacityUnitsName")
		r.closeLayer()
	}
	r.enter(e)
}

func isDown(e *xmlfile.Element) bool { return text.Fold(e.Attr("isUp")) == "false" }

func (r *reader) closeLayer() {
	if l := r.open; len(l.links) > 0 || len(l.demands) > 0 || len(l.ofTraffic.Parts) > 0 {
		r.layers = append(r.layers, l)
	}
	r.open = new(layer)
}

// countsWavelengths reports whether a layer's capacities are wavelengths or frequency slots.
func (l *layer) countsWavelengths() bool {
	return vocabulary.HasWord(l.capacityUnit, "slot slots wavelength wavelengths channel channels lambda lambdas")
}

func (l *layer) isOptical() bool {
	return l.countsWavelengths() ||
		vocabulary.HasWord(l.name, "wdm dwdm cwdm optical photonic oms fibre fiber") && !vocabulary.HasWord(l.name, "ip")
}

func (l *layer) rank(forDemands bool) (rank int) {
	for _, quality := range []bool{forDemands && len(l.demands) > 0, len(l.links) > 0, l.isOptical(), l.isDefault} {
		if rank *= 2; quality { // each counts for more than all those after it
			rank++
		}
	}
	return rank
}

// keep adds the links and demands of a layer, without what is marked as down.
func (r *reader) keep(l *layer) {
	var downLinks, downDemands build.Tally
	name := func(id string) string {
		if i, ok := r.Lookup(id); ok {
			return cmp.Or(r.Nodes[i].Label, id)
		}
		return id
	}
	capacity := build.Item{Kind: "attribute", Name: "capacity", Where: "the links"}
	counted := l.countsWavelengths()
	for _, k := range l.links {
		switch {
		case k.isDown || r.downNodes[k.From] || r.downNodes[k.To]:
			downLinks.Pair(k.Line, name(k.From), name(k.To))
			continue
		case k.capacity == "":
		case counted:
			k.Capacity, k.HasCapacity = r.Count(k.Line, "capacity", r.Number(k.Line, "capacity", k.capacity), 0), true
			r.OfNetwork.Use(capacity, vocabulary.Wavelengths.String())
		case l.capacityUnit == "":
			r.OfNetwork.Pass(capacity, "the layer gives it no unit")
		case vocabulary.IsBitRate(l.capacityUnit):
			r.OfNetwork.Miss(capacity, record.BitRates)
		default:
			r.OfNetwork.Miss(capacity, "it is in "+text.Quote(l.capacityUnit)+", not in wavelengths or frequency slots")
		}
		r.AddLink(k.Link)
	}
	for _, m := range l.demands {
		if r.downNodes[m.From] || r.downNodes[m.To] {
			downDemands.Pair(m.Line, name(m.From), name(m.To))
		} else {
			r.AddDemand(m)
		}
	}
	r.Report(downLinks, "links that are marked as down, or end at such a node, were left out")
	r.Report(downDemands, "demands at a node that is marked as down were left out")
	if l.isOptical() { // Net2Plan's WDM library takes a layer's traffic in Gb/s
		r.Unit = vocabulary.Gigabits.Assume()
	}
	r.Declare(l.line, l.unit)
	r.OfNetwork.Add(l.ofNetwork)
	r.OfTraffic.Add(l.ofTraffic)
}
