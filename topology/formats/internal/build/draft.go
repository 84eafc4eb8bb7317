// Package build turns what a reader finds in a file into a network and its
// demands. Every rule that holds for all formats is applied here.
//
// A reader adds nodes, links and demands to a [Draft] as the file states them,
// and enters each part of the file in an [Account]. The Finish methods then
// resolve names, pair the directions of links and fill in lengths.
package build

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

const (
	maxName  = 1000 // bytes
	maxKm    = 1e6
	maxValue = 1e18
)

// A Draft collects the items of a file. It keeps the first fault and ignores
// items after it, so a reader only has to stop its loops at [Draft.Failed].
type Draft struct {
	Nodes   []Node
	Links   []Link
	Demands []Demand
	Risks   []Risk

	// What a sheet of settings states.
	Assignment topology.Assignment
	Holding    topology.Holding
	Prices     *topology.Prices

	Unit    vocabulary.TrafficUnit
	UnitErr error // see [Draft.Declare]

	// A caller may want only the network or only the traffic, so each has its account.
	OfNetwork, OfTraffic Account

	Sheet    string // of the workbook being read, for messages
	Warnings []string

	lengthUnit     string // see [Draft.SetLengthUnit]
	usedLengthUnit bool
	currency       string // of the first price that names one
	mixedPrices    bool

	index      map[string]int    // of nodes, by ID
	aliases    map[string]string // the IDs of nodes, by other names
	unitName   string            // Unit, as the file writes it
	hasLinkIDs bool
	err        error
}

// Failf records a fault at a line, or in the whole file if line is 0.
func (d *Draft) Failf(line int, format string, args ...any) {
	if d.err == nil {
		d.err = d.errorf(line, format, args...)
	}
}

func (d *Draft) errorf(line int, format string, args ...any) error {
	return &text.Error{Sheet: d.Sheet, Line: line, Err: fmt.Errorf(format, args...)}
}

// Fail records err, unless it is nil.
func (d *Draft) Fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

// Failed reports whether a fault was recorded.
func (d *Draft) Failed() bool { return d.err != nil }

// Err returns the first fault.
func (d *Draft) Err() error { return d.err }

// Room reports whether n items are within a limit, and records a fault if not.
func (d *Draft) Room(line int, items string, n, limit int) bool {
	if n > limit {
		d.Failf(line, "there are more %s than the limit of %d; split the study", items, limit)
	}
	return !d.Failed()
}

// Number reads the value of a field that must be a number.
func (d *Draft) Number(line int, field, value string) float64 {
	v, ok := text.Number(value)
	if value == "" {
		d.Failf(line, "%s is missing; give a number", field)
	} else if !ok {
		d.Failf(line, "%s is %s; give a number such as 12.5", field, text.Quote(value))
	}
	return v
}

// Optional is like [Draft.Number], but an empty value is 0.
func (d *Draft) Optional(line int, field, value string) float64 {
	if value == "" {
		return 0
	}
	return d.Number(line, field, value)
}

// Count returns v, which must be a whole number from least to the most that a
// link can hold.
func (d *Draft) Count(line int, field string, v float64, least int) int {
	if v != math.Trunc(v) || v < float64(least) || v > topology.MaxCapacity {
		d.Failf(line, "%s is %g; give a whole number from %d to the limit of %d", field, v, least, topology.MaxCapacity)
		return 0
	}
	return int(v)
}

// Place gives n the coordinates x and y, unless one of them is empty.
func (d *Draft) Place(n *Node, x, y string, placed Placing) {
	if x != "" && y != "" {
		n.X, n.Y, n.Placed = d.Number(n.Line, "a coordinate", x), d.Number(n.Line, "a coordinate", y), placed
	}
}

// Name returns s in its usual form, and records a fault if it is empty or absurd.
func (d *Draft) Name(line int, field, s string) string {
	if len(s) > maxName {
		d.Failf(line, "%s is longer than the limit of %d bytes: %s; shorten it", field, maxName, text.Quote(s))
		return ""
	}
	if s = text.Name(s); s == "" {
		d.Failf(line, "%s is missing; fill it in", field)
	}
	return s
}

// Lookup returns the index of the node with an ID that [Draft.Name] returned.
func (d *Draft) Lookup(id string) (index int, ok bool) {
	index, ok = d.index[id]
	return index, ok
}

// AddNode adds a node, whose ID must be new.
func (d *Draft) AddNode(n Node) {
	n.ID = d.Name(n.Line, "a node's id", n.ID)
	if n.Label = text.Name(n.Label); n.Label != "" {
		n.Label = d.Name(n.Line, "a node's name", n.Label)
	}
	if i, ok := d.index[n.ID]; ok {
		d.Failf(n.Line, "node %s is already declared on %s; give each node its own id", text.Quote(n.ID), d.At(d.Nodes[i].Line))
	}
	if d.Room(n.Line, "nodes", len(d.Nodes)+1, topology.MaxNodes) {
		if d.index == nil {
			d.index = make(map[string]int)
		}
		d.index[n.ID] = len(d.Nodes)
		d.Nodes = append(d.Nodes, n)
	}
}

// AddLink adds a link. Its nodes may be added later.
func (d *Draft) AddLink(l Link) {
	l.From, l.To = d.Name(l.Line, "the node that a link comes from", l.From), d.Name(l.Line, "the node that a link goes to", l.To)
	if l.Km < 0 || l.Km > maxKm {
		fix := ""
		if l.Km > 0 && d.lengthUnit == "" {
			fix = ", or --length-unit m if these are metres"
		}
		d.Failf(l.Line, "the link %s is %g km long; give a length from 0 to %g km%s", Ends(l.From, l.To), l.Km, maxKm, fix)
	}
	if l.Limit > 0 && l.Installed > l.Limit {
		d.Failf(l.Line, "the link %s has %d wavelengths installed and a limit of %d; raise the limit", Ends(l.From, l.To), l.Installed, l.Limit)
	}
	if most := max(l.Capacity, l.Installed); float64(most)*float64(l.Slots) > topology.MaxCapacity {
		d.Failf(l.Line, "%d wavelengths of %d slots pass the limit of %d on a link; use coarser slots", most, l.Slots, topology.MaxCapacity)
	}
	if l.ID != "" {
		l.ID, d.hasLinkIDs = d.Name(l.Line, "a link's id", l.ID), true
	}
	if d.Room(l.Line, "links", len(d.Links)+1, topology.MaxLinks) {
		d.Links = append(d.Links, l)
	}
}

// AddEnds adds the nodes of the last link that are not declared.
func (d *Draft) AddEnds() {
	l := d.Links[len(d.Links)-1]
	for _, id := range []string{l.From, l.To} {
		if _, known := d.index[id]; !known {
			d.AddNode(Node{ID: id, Line: l.Line})
		}
	}
}

// AddAlias lets demands call the node with an ID by another name.
func (d *Draft) AddAlias(alias, id string) {
	if d.aliases == nil {
		d.aliases = make(map[string]string)
	}
	d.aliases[alias] = id
}

// AddDemand adds a demand. Its nodes may be added later.
func (d *Draft) AddDemand(m Demand) {
	m.From, m.To = d.Name(m.Line, "the node that a demand comes from", m.From), d.Name(m.Line, "the node that a demand goes to", m.To)
	if m.Value < 0 || m.Value > maxValue {
		d.Failf(m.Line, "the demand %s is %g; give a value from 0 to %g", Ends(m.From, m.To), m.Value, maxValue)
	}
	if d.Room(m.Line, "demands", len(d.Demands)+1, topology.MaxConnections) {
		d.Demands = append(d.Demands, m)
	}
}

// Ends names a link or a demand in a message.
func Ends(from, to string) string { return "from " + text.Quote(from) + " to " + text.Quote(to) }
