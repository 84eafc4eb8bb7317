// Package nodelink reads the node-link JSON of NetworkX, TopoHub and D3.
package nodelink

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/attribute"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// Read reads the nodes, the edges and TopoHub's demands.
func Read(d *build.Draft, root jsonfile.Value) {
	reader, numbered := attribute.NewReader(d), false
	for node := range root.Get("nodes").Elements() {
		id := node
		if node.IsNested() && !node.IsArray() {
			id = node.Get("id", "name", "label")
		}
		name := cmp.Or(id.String(), strconv.Itoa(len(d.Nodes)))
		_, isNumber := text.Number(name)
		numbered = numbered || isNumber
		if d.AddNode(reader.Node(reader.Nodes.OfJSON(node, "id"), build.Node{ID: name, Line: node.Line()})); d.Failed() {
			return
		}
	}
	// NetworkX 1 and D3 refer to named nodes by their position.
	end := func(v jsonfile.Value) string {
		if i, err := strconv.Atoi(v.String()); !numbered && v.IsNumber() && err == nil && i >= 0 && i < len(d.Nodes) {
			return d.Nodes[i].ID
		}
		return v.String()
	}
	directed := root.Get("directed").String()
	oneWay := strings.EqualFold(directed, "true") || directed == "1"
	for edge := range root.Get("edges", "links").Elements() {
		l := build.Link{From: end(edge.Get("source", "from")), To: end(edge.Get("target", "to")), OneWay: oneWay, Line: edge.Line()}
		if d.AddLink(reader.Link(reader.Edges.OfJSON(edge, "source from target to"), l)); d.Failed() {
			return
		}
	}
	readAdjacency(d, reader, root.Get("adjacency"), oneWay)
	readDemands(d, root.Get("graph").Get("demands"))
	attribute.LeaveJSON(d, root, "nodes edges links adjacency directed multigraph graph")
	attribute.LeaveJSON(d, root.Get("graph"), "demands")
}

// readAdjacency reads NetworkX's other form, a list of neighbours for each node
// in turn. An undirected edge stands in the lists of both its ends.
func readAdjacency(d *build.Draft, reader *attribute.Reader, lists jsonfile.Value, oneWay bool) {
	listed, from := make(map[[2]int]bool), 0
	for neighbours := range lists.Elements() {
		if from == len(d.Nodes) {
			d.Failf(neighbours.Line(), "there are more lists of neighbours than nodes; give one for each node")
			return
		}
		for edge := range neighbours.Elements() {
			l := build.Link{From: d.Nodes[from].ID, To: edge.Get("id").String(), OneWay: oneWay, Line: edge.Line()}
			if to, known := d.Lookup(text.Name(l.To)); known && !oneWay {
				if listed[[2]int{to, from}] {
					continue
				}
				listed[[2]int{from, to}] = true
			}
			if d.AddLink(reader.Link(reader.Edges.OfJSON(edge, "id"), l)); d.Failed() {
				return
			}
		}
		from++
	}
}

// readDemands reads {from: {to: value}}. TopoHub takes the values from SNDlib.
func readDemands(d *build.Draft, demands jsonfile.Value) {
	d.Unit = vocabulary.Megabits.Assume()
	if demands.At(0).Exists() {
		d.Failf(demands.Line(), `the demands are a list; write them as {"from": {"to": value}}, or in a table of their own`)
	}
	for from, row := range demands.Members() {
		d.OfTraffic.Use(build.Item{Kind: "attribute", Name: "demands", Where: "the network"}, "the demands")
		for to, v := range row.Members() {
			line := v.Line()
			d.AddDemand(build.Demand{From: from, To: to, Value: d.Number(line, "a demand's value", v.String()), Line: line})
			if d.Failed() {
				return
			}
		}
	}
}
