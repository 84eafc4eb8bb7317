package flexnetsim

import (
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// alongLinks reads a file whose paths list the ids of links. One path may make
// sense both as links and as nodes, so the whole file decides: it reports
// whether all paths lead from src to dst as links, and some do not as nodes.
func alongLinks(root jsonfile.Value, names *build.Names, find func(string) (int, bool)) (all []Routes, ok bool) {
	if len(names.Links) == 0 {
		return nil, false
	}
	joined, seen, asNodes := make(map[[2]int]bool), make(map[[2]int]bool), true
	for _, ends := range names.Links {
		joined[ends] = true
	}
	for entry := range root.Get("routes").Elements() {
		from, hasFrom := find(text.Name(entry.Get("src").String()))
		to, hasTo := find(text.Name(entry.Get("dst").String()))
		if !hasFrom || !hasTo || seen[[2]int{from, to}] || len(seen) == topology.MaxConnections {
			return nil, false
		}
		seen[[2]int{from, to}] = true
		r := Routes{From: from, To: to, Line: entry.Line()}
		for list := range entry.Get("paths").Elements() {
			if from == to {
				break
			}
			path, last := []int{from}, -1
			for v := range list.Elements() {
				id := text.Name(v.String())
				link, isLink := names.Links[id]
				if !isLink || link[0] != path[len(path)-1] {
					return nil, false
				}
				node, isNode := find(id)
				asNodes = asNodes && isNode && (last < 0 && node == from || joined[[2]int{last, node}])
				path, last = append(path, link[1]), node
			}
			if path[len(path)-1] != to {
				return nil, false
			}
			r.Paths, asNodes = append(r.Paths, path), asNodes && last == to
		}
		if len(r.Paths) > 0 {
			all = append(all, r)
		}
	}
	return all, !asNodes
}
