package geo

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

func keysOf(properties jsonfile.Value) (keys []string) {
	for key := range properties.Members() {
		keys = append(keys, key)
	}
	return keys
}

// endsOf finds the properties that name the ends. Most lines have the same ones.
func (r *reader) endsOf(properties jsonfile.Value) vocabulary.Ends {
	keys := keysOf(properties)
	all := strings.Join(keys, "\n")
	ends, ok := r.ends[all]
	if !ok {
		ends = vocabulary.FindEnds(keys)
		r.ends[all] = ends
	}
	return ends
}

func (r *reader) readLine(feature, geometry jsonfile.Value) {
	properties, line := feature.Get("properties"), feature.Line()
	course, whole := join(parts(r.draft, line, geometry.Get("coordinates")))
	var from, to jsonfile.Value
	taken := ""
	if ends, keys := r.endsOf(properties), keysOf(properties); ends.Found() {
		from, to = properties.Get(keys[ends.From]), properties.Get(keys[ends.To])
		r.Edges.Use(keys[ends.From], "from")
		r.Edges.Use(keys[ends.To], "to")
		taken = strings.ToLower(keys[ends.From] + " " + keys[ends.To])
	}
	if len(course) < 2 && (!from.Exists() || !to.Exists()) {
		r.draft.Failf(line, "a line has neither two positions nor the properties from and to; draw it, or delete it")
		return
	}
	l := build.Link{Key: "line " + strconv.Itoa(len(r.draft.Links)), Line: line} // each line on a map is a fibre of its own
	l.From, l.To = r.end(line, from, course[:min(len(course), 1)]), r.end(line, to, course[max(len(course)-1, 0):])
	if r.placing == build.OnEarth && len(course) > 2 { // two positions are no more than the nodes give
		l.DrawnKm = build.Along(course)
	}
	if !whole {
		r.broken.Pair(line, l.From, l.To)
	}
	for i := 1; i < len(course)-1; i++ {
		if id := r.sites.exact[course[i]]; r.hasPoints && id != "" && id != l.From && id != l.To {
			r.passing.Node(line, id)
		}
	}
	r.draft.AddLink(r.Link(r.Edges.OfJSON(properties, taken), l))
}

// end returns the id of the node at one end of a line: the one that is named,
// or else the one at the position, or else a new one.
func (r *reader) end(line int, named jsonfile.Value, at []build.Point) string {
	n := build.Node{ID: text.Name(named.String()), Line: line}
	if named.IsNested() { // the Open Fibre Data Standard gives the whole node
		n.Label = named.Get("name").String()
		n.ID = text.Name(cmp.Or(named.Get("id").String(), n.Label))
		if location := vertices(r.draft, line, named.Get("location").Get("coordinates")); len(location) > 0 {
			at = location
		}
	}
	if _, ok := r.draft.Lookup(n.ID); ok {
		return n.ID
	}
	if id := r.labels[n.ID]; n.ID != "" && id != "" {
		return id
	}
	if len(at) > 0 && (n.ID == "" || r.hasPoints && !named.IsNested()) {
		if id, exact := r.sites.near(at[0]); id != "" {
			if !exact {
				r.moved.Node(line, id)
			}
			return id
		}
	}
	if n.ID == "" {
		if n.ID, n.Junction = fmt.Sprint("end ", len(r.draft.Nodes)+1), r.hasPoints; n.Junction {
			r.loose.Node(line, n.ID)
		}
	}
	return r.add(n, at)
}
