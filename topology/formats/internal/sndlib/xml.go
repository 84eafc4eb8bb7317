package sndlib

import (
	"cmp"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/xmlfile"
)

// ReadXML reads the XML format, of a network or of a demand matrix.
func ReadXML(d *build.Draft, s string) {
	d.Unit = usualUnit
	type children struct{ x, y, source, target, routingUnit, value string }
	var c children
	for e := range xmlfile.Elements(d, s) {
		switch e.Name {
		case "unit":
			d.Declare(e.Line, e.Text())
		case "meta", "nodes", "links", "demands":
			enterSection(d, e.Name)
		case "addModule", "setupCost", "routingCost":
			enterCosts(d)
		case "capacity":
			if e.Parent.Name == "preInstalledModule" {
				enterInstalled(d, e.Text())
			}
		case "maxPathLength":
			enterHopLimit(d, e.Text())
		case "admissiblePath":
			enterPaths(d)
		case "x":
			c.x = e.Text()
		case "y":
			c.y = e.Text()
		case "source":
			c.source = e.Text()
		case "target":
			c.target = e.Text()
		case "routingUnit":
			c.routingUnit = e.Text()
		case "demandValue":
			c.value = e.Text()
		case "node":
			n := build.Node{ID: e.Attr("id"), Line: e.Line}
			d.Place(&n, c.x, c.y, placing(e.Parent.Attr("coordinatesType")))
			d.AddNode(n)
			c = children{}
		case "link":
			d.AddLink(build.Link{From: c.source, To: c.target, Line: e.Line})
			c = children{}
		case "demand":
			value := d.Number(e.Line, "routingUnit", cmp.Or(c.routingUnit, "1")) * d.Number(e.Line, "demandValue", c.value)
			d.AddDemand(build.Demand{From: c.source, To: c.target, Value: value, Line: e.Line})
			c = children{}
		}
	}
}

func placing(coordinatesType string) build.Placing {
	switch coordinatesType {
	case "geographical":
		return build.OnEarth
	case "pixel":
		return build.OnDrawing
	}
	return build.Unlabelled
}
