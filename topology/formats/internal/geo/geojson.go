// Package geo reads maps of fibre: GeoJSON (RFC 7946), and the JSON of the Open
// Fibre Data Standard.
//
// In GeoJSON each point is a node and each line a fibre pair. A line joins the
// nodes that its properties name, or else those at which it ends.
package geo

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

// IsGeoJSON reports whether root is a collection of features.
func IsGeoJSON(root jsonfile.Value) bool { return root.Get("features").IsArray() }

type reader struct {
	*attribute.Reader
	draft   *build.Draft
	placing build.Placing
	network string // the id of the first, in a file of the Open Fibre Data Standard

	sites     *sites
	labels    map[string]string // the ids of nodes; empty if several share the label
	hasPoints bool
	ends      map[string]vocabulary.Ends // by the names of a line's properties

	foreign, loose, moved, passing, broken build.Tally
}

// ReadGeoJSON reads the points, and then the lines.
func ReadGeoJSON(d *build.Draft, root jsonfile.Value) {
	r := &reader{
		Reader: attribute.NewReader(d), draft: d, placing: build.OnEarth,
		labels: make(map[string]string), ends: make(map[string]vocabulary.Ends),
	}
	// Files from before RFC 7946 may name a projection, whose units are not degrees.
	if crs := root.Get("crs").Get("properties").Get("name").String(); crs != "" && !vocabulary.HasWord(crs, "84 4326 4258 4269") {
		r.placing = build.OnDrawing
		d.Warnf("the coordinates are in %s, so no lengths were taken from them; export the map as WGS 84", text.Quote(crs))
	}
	r.sites = newSites(r.placing == build.OnEarth)
	r.each(root, "point", r.readPoint)
	r.hasPoints = len(d.Nodes) > 0
	r.each(root, "line", r.readLine)
	attribute.LeaveJSON(d, root, "type features crs bbox")
	if len(d.Links) == 0 && r.hasPoints {
		d.Failf(0, "the map has points but no lines; give the file that has the spans, or put both in one")
	}
	d.OfNetwork.MissRows(d, r.foreign, "", onlyFirstNetwork)
	d.Report(r.moved, "lines that end just short of a point were joined to it")
	d.Report(r.loose, "where a line ends at no point, a junction was added, which neither sends nor receives")
	d.Report(r.passing, "lines that pass through a point without ending there were not joined to it; cut them there if they stop")
	d.Report(r.broken, "lines in parts that do not meet were each read as one link, between the outer ends")
}

const onlyFirstNetwork = "only the first network in a file is read"

// each reads the features of one kind. The pass for points accounts for the
// features that are neither points nor lines.
func (r *reader) each(root jsonfile.Value, kind string, read func(feature, geometry jsonfile.Value)) {
	for feature := range root.Get("features").Elements() {
		geometry, properties := feature.Get("geometry"), feature.Get("properties")
		shape, is := geometry.Get("type").String(), "other"
		switch folded := text.Fold(shape); {
		case folded == "point" || folded == "multipoint" && !geometry.Get("coordinates").At(1).Exists():
			is = "point"
		case strings.HasSuffix(folded, "linestring") || shape == "" && r.endsOf(properties).Found():
			is = "line"
		case shape == "" && properties.Get("id", "name").Exists():
			is = "point"
		}
		network := properties.Get("network").Get("id").String()
		switch r.network = cmp.Or(r.network, network); {
		case r.draft.Failed():
			return
		case is == "other" && kind == "point":
			item := build.Item{Kind: "element", Name: cmp.Or(shape, "feature without a geometry")}
			r.draft.OfNetwork.Leave(item, "only points and lines are read", !strings.HasSuffix(shape, "Polygon"))
		case is != kind:
		case network != "" && network != r.network:
			r.foreign.Node(feature.Line(), network)
		default:
			read(feature, geometry)
		}
	}
}

func (r *reader) readPoint(feature, geometry jsonfile.Value) {
	properties := feature.Get("properties")
	id := cmp.Or(properties.Get("id", "node_id", "site_id").String(), feature.Get("id").String())
	n := r.Node(r.Nodes.OfJSON(properties, "id"), build.Node{Line: feature.Line()})
	n.Label = cmp.Or(n.Label, properties.Get("site", "site_name", "node", "city", "title").String())
	if _, taken := r.labels[text.Name(n.Label)]; id == "" && (taken || n.Label == "") {
		id = "point " + strconv.Itoa(len(r.draft.Nodes)+1)
	}
	n.ID = cmp.Or(id, n.Label)
	r.add(n, vertices(r.draft, n.Line, geometry.Get("coordinates")))
}

// add adds a node, at the first of some points if there are any.
func (r *reader) add(n build.Node, at []build.Point) (id string) {
	if id = text.Name(n.ID); len(at) > 0 {
		n.X, n.Y, n.Placed = at[0].X, at[0].Y, r.placing
		r.sites.add(at[0], id)
	}
	label := text.Name(n.Label)
	if _, taken := r.labels[label]; taken {
		r.labels[label] = ""
	} else {
		r.labels[label] = id
	}
	r.draft.AddNode(n)
	return id
}
