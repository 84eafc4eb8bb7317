package geo

import (
	"cmp"

	"github.com/wavedim/wavedim/topology/formats/internal/attribute"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
)

// IsOFDS reports whether root is a package, or one network, of the Open Fibre
// Data Standard.
func IsOFDS(root jsonfile.Value) bool {
	return root.Get("networks").IsArray() || root.Get("spans").IsArray()
}

// ReadOFDS reads the first network of a package. The ids of nodes hold only
// within a network, so several cannot be joined.
func ReadOFDS(d *build.Draft, root jsonfile.Value) {
	network, first := root, true
	for other := range root.Get("networks").Elements() {
		if first {
			network, first = other, false
		} else {
			d.OfNetwork.Miss(build.Item{Kind: "network", Name: other.Get("name", "id").String()}, onlyFirstNetwork)
		}
	}
	if !network.Get("spans").Exists() {
		d.Failf(network.Line(), "the network has no spans; if they are published in a file of their own, give them as GeoJSON or CSV")
	}
	reader := attribute.NewReader(d)
	for node := range network.Get("nodes").Elements() {
		n := reader.Node(reader.Nodes.OfJSON(node, "id location"), build.Node{ID: node.Get("id").String(), Line: node.Line()})
		if at := vertices(d, n.Line, node.Get("location").Get("coordinates")); len(at) > 0 {
			n.X, n.Y, n.Placed = at[0].X, at[0].Y, build.OnEarth
		}
		if d.AddNode(n); d.Failed() {
			return
		}
	}
	declared := len(d.Nodes) > 0
	end := func(v jsonfile.Value) string { return cmp.Or(v.Get("id").String(), v.String()) }
	for span := range network.Get("spans").Elements() {
		l := build.Link{From: end(span.Get("start")), To: end(span.Get("end")), Line: span.Line()}
		l.DrawnKm = build.Along(vertices(d, l.Line, span.Get("route").Get("coordinates")))
		if d.AddLink(reader.Link(reader.Edges.OfJSON(span, "start end route"), l)); d.Failed() {
			return
		}
		if !declared {
			d.AddEnds()
		}
	}
	attribute.LeaveJSON(d, network, "nodes spans")
}
