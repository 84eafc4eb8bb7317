package net2plan

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/xmlfile"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A risk is a shared-risk group, with the ids of its members.
type risk struct {
	name  string
	line  int
	nodes []string
	links []member
}

// A member is a link. Versions 2 and 3 number the links of each layer anew, and
// so name the layer too.
type member struct{ layer, id string }

// readRisk reads a group or one of its children. Versions 1 to 4 list the
// members as children, and later ones in attributes.
func (r *reader) readRisk(e *xmlfile.Element) {
	group := &r.members
	switch e.Name {
	case "node", "nodeEntry":
		group.nodes = append(group.nodes, e.Attr("id"))
	case "link", "linkEntry":
		group.links = append(group.links, member{e.Attr("layerId"), e.Attr("linkId", "id")})
	case "srg":
		group.nodes = append(group.nodes, strings.Fields(e.Attr("nodes"))...)
		for id := range strings.FieldsSeq(e.Attr("links")) {
			group.links = append(group.links, member{id: id})
		}
		group.name, group.line = cmp.Or(text.Name(e.Attr("name")), "SRG "+cmp.Or(e.Attr("id"), strconv.Itoa(len(r.risks)))), e.Line
		if e.Attr("isDynamic") == "true" {
			r.OfNetwork.Miss(build.Item{Kind: "element", Name: group.name}, "a program decides the members of this shared-risk group")
		}
		r.OfNetwork.Pass(build.Item{Kind: "attribute", Name: "mean times to fail and to repair", Where: "the shared-risk groups"}, "")
		r.risks, r.members = append(r.risks, *group), risk{}
	}
}

// addRisks adds the groups that have a member in the layer that was kept.
func (r *reader) addRisks(kept *layer) {
	if len(r.risks) == 0 {
		return
	}
	exists, index, named := make(map[string]bool), make(map[string]int), make(map[string]bool)
	for _, l := range r.layers {
		for _, k := range l.links {
			exists[k.Key] = true
		}
	}
	for i, l := range r.Links {
		index[l.Key] = i
	}
	for n, group := range r.risks {
		found := build.Risk{Name: group.name}
		for _, id := range group.nodes {
			i, ok := r.Lookup(id)
			if found.Nodes = append(found.Nodes, i); !ok {
				r.Failf(group.line, "the shared-risk group %s names the unknown node %s; correct the id", text.Quote(group.name), text.Quote(id))
			}
		}
		for _, m := range group.links {
			if i, ok := index[m.id]; ok && (m.layer == "" || m.layer == kept.id) {
				found.Links = append(found.Links, i)
			} else if !exists[m.id] {
				r.Failf(group.line, "the shared-risk group %s names the unknown link %s; correct the id", text.Quote(group.name), text.Quote(m.id))
			}
		}
		if len(found.Nodes)+len(found.Links) == 0 {
			r.OfNetwork.Pass(build.Item{Kind: "element", Name: group.name}, "a shared-risk group with nothing in this layer")
			continue
		}
		for named[found.Name] {
			found.Name += " (" + strconv.Itoa(n+1) + ")"
		}
		found.Nodes, found.Links = slices.Compact(slices.Sorted(slices.Values(found.Nodes))), slices.Compact(slices.Sorted(slices.Values(found.Links)))
		r.Risks, named[found.Name] = append(r.Risks, found), true
		r.OfNetwork.Use(build.Item{Kind: "element", Name: "srg"}, "shared-risk groups")
	}
}
