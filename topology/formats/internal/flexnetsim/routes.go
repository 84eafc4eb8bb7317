package flexnetsim

import (
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// Routes are the paths of one ordered pair, as lists of nodes.
type Routes struct {
	From, To int
	Paths    [][]int
	Line     int
}

// ReadRoutes reads a routes file between the named nodes. With byID, the
// network's file is Flex Net Sim's too, and its ids count and not its labels.
func ReadRoutes(d *build.Draft, root jsonfile.Value, names *build.Names, byID bool) []Routes {
	if !root.Get("routes").IsArray() {
		d.Failf(0, `there is no "routes" list; give a Flex Net Sim routes file`)
	}
	var (
		all   []Routes // between the draft's nodes, until they are resolved
		lines = make(map[[2]int]int)
		empty build.Tally

		find = names.FindName
	)
	if byID {
		find = func(id string) (int, bool) { i, ok := names.IDs[id]; return i, ok }
	}
	if routes, ok := alongLinks(root, names, find); ok {
		d.Warnf("the paths were read as lists of link ids, as they do not lead along the links as lists of nodes")
		return routes
	}
	for entry := range root.Get("routes").Elements() {
		r := readEntry(d, entry)
		if !d.Room(r.Line, "routes", len(lines)+1, topology.MaxConnections) {
			return nil
		}
		from, to := d.Nodes[r.From].ID, d.Nodes[r.To].ID
		if first, seen := lines[[2]int{r.From, r.To}]; seen {
			d.Failf(r.Line, "the routes %s are already given on line %d; list each pair once", build.Ends(from, to), first)
		}
		lines[[2]int{r.From, r.To}] = r.Line
		if r.From != r.To && len(r.Paths) > 0 {
			all = append(all, r)
		} else if r.From != r.To {
			empty.Pair(r.Line, from, to)
		}
	}
	d.Report(empty, "pairs without a path were left out")
	node := resolve(d, names, find)
	for i, r := range all {
		all[i].From, all[i].To = node[r.From], node[r.To]
		for _, path := range r.Paths {
			for j, n := range path {
				path[j] = node[n]
			}
		}
	}
	return all
}

// readEntry adds each node that it meets to d.
func readEntry(d *build.Draft, entry jsonfile.Value) Routes {
	r := Routes{Line: entry.Line()}
	node := func(field string, v jsonfile.Value) int {
		id := d.Name(r.Line, field, v.String())
		if _, seen := d.Lookup(id); !seen {
			d.AddNode(build.Node{ID: id, Line: r.Line})
		}
		i, _ := d.Lookup(id)
		return i
	}
	src, dst := entry.Get("src"), entry.Get("dst")
	r.From, r.To = node("src", src), node("dst", dst)
	paths := entry.Get("paths")
	if !paths.IsArray() {
		d.Failf(r.Line, `the routes %s have no "paths" list; add one`, build.Ends(src.String(), dst.String()))
	}
	for list := range paths.Elements() {
		var path []int
		for v := range list.Elements() {
			path = append(path, node("a node of a path", v))
			if !d.Room(r.Line, "nodes on a path", len(path), topology.MaxNodes) {
				return r
			}
		}
		if r.From != r.To && (len(path) < 2 || path[0] != r.From || path[len(path)-1] != r.To) {
			d.Failf(r.Line, "path %d does not lead %s; list its nodes, or the ids of its links, from src to dst",
				len(r.Paths)+1, build.Ends(src.String(), dst.String()))
			return r
		}
		r.Paths = append(r.Paths, path)
	}
	return r
}

// resolve returns the network's index for each node of d. The ids are names if
// all of them are, and otherwise positions counted from 0, as in the simulator.
func resolve(d *build.Draft, names *build.Names, find func(string) (int, bool)) []int {
	node := make([]int, len(d.Nodes))
	byName := !slices.ContainsFunc(d.Nodes, func(n build.Node) bool {
		_, ok := find(n.ID)
		return !ok && text.IsDigits(n.ID)
	})
	order, numbered := names.Order()
	for i, n := range d.Nodes {
		var ok bool
		if byName {
			node[i], ok = find(n.ID)
		} else if at, err := strconv.Atoi(n.ID); err == nil && at >= 0 && at < len(order) {
			node[i], ok = order[at], true
		}
		if !ok {
			d.Failf(n.Line, "node %s is not among the network's %d nodes; give the routes file that goes with the network",
				text.Quote(n.ID), len(order))
		}
	}
	if !byName && numbered && !d.Failed() {
		d.Warnf("the routes number the nodes differently from the network, so node 0 was taken as %s, and so on",
			text.Quote(names.List[order[0]]))
	}
	return node
}
