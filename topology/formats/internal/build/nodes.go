package build

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// FinishNodes returns the nodes with unique names and settled coordinates.
func (d *Draft) FinishNodes() []topology.Node {
	d.dropGroups()
	nodes := make([]topology.Node, len(d.Nodes))
	for i, name := range d.uniqueNames() {
		nodes[i] = topology.Node{Name: name, Converter: d.Nodes[i].Converter}
	}
	d.position(nodes)
	return nodes
}

// dropGroups leaves out the boxes that a drawing has round its nodes, unless a
// link ends at one.
func (d *Draft) dropGroups() {
	if !slices.ContainsFunc(d.Nodes, func(n Node) bool { return n.Group }) {
		return
	}
	linked := make(map[string]bool)
	for _, l := range d.Links {
		linked[l.From], linked[l.To] = true, true
	}
	var kept Tally
	d.setNodes(slices.DeleteFunc(d.Nodes, func(n Node) bool {
		if name := cmp.Or(n.Label, n.ID); n.Group && linked[n.ID] {
			kept.Node(n.Line, name)
		} else if n.Group {
			d.OfNetwork.Pass(Item{Kind: "element", Name: name}, "a group of nodes")
		}
		return n.Group && !linked[n.ID]
	}))
	d.Report(kept, "groups at which a link ends were kept as nodes, apart from their members")
}

func (d *Draft) setNodes(nodes []Node) {
	d.Nodes = nodes
	clear(d.index)
	for i, n := range nodes {
		d.index[n.ID] = i
	}
}

func (d *Draft) isID(name string) bool {
	_, ok := d.index[name]
	return ok
}

// IDs returns the index of each node by its ID, and by its aliases.
func (d *Draft) IDs() map[string]int {
	ids := maps.Clone(d.index)
	for alias, id := range d.aliases {
		if i, ok := d.index[id]; ok && !d.isID(alias) {
			ids[alias] = i
		}
	}
	return ids
}

// uniqueNames adds the ID to every name that is shared. If the first node kept
// the bare name, a demand for another of that name would go to it unnoticed.
func (d *Draft) uniqueNames() []string {
	names := make([]string, len(d.Nodes))
	uses := make(map[string]int, len(names))
	for i, n := range d.Nodes {
		names[i] = cmp.Or(n.Label, n.ID)
		uses[names[i]]++
	}
	var renamed Tally
	for i, n := range d.Nodes {
		if uses[names[i]] == 1 {
			continue
		}
		for uses[names[i]] > 0 {
			names[i] += " (" + n.ID + ")"
		}
		uses[names[i]] = 1
		renamed.Node(0, names[i])
	}
	d.Report(renamed, "nodes that share a name were kept apart, each with its id added")
	return names
}

// areDegrees takes unlabelled coordinates as degrees unless they are out of
// range, all whole numbers (pixels) or all within the unit square (a layout).
func areDegrees(placed []Node) bool {
	some := func(f func(Node) bool) bool { return slices.ContainsFunc(placed, f) }
	return !some(func(n Node) bool { return math.Abs(n.X) > 180 || math.Abs(n.Y) > 90 }) &&
		some(func(n Node) bool { return n.X != math.Trunc(n.X) || n.Y != math.Trunc(n.Y) }) &&
		some(func(n Node) bool { return math.Abs(n.X) > 1 || math.Abs(n.Y) > 1 })
}

// position gives nodes their coordinates, and settles which are geographic.
func (d *Draft) position(nodes []topology.Node) {
	placed := slices.DeleteFunc(slices.Clone(d.Nodes), func(n Node) bool { return n.Placed == Nowhere })
	some := func(f func(Node) bool) bool { return slices.ContainsFunc(placed, f) }
	if len(placed) > 1 && !some(func(n Node) bool { return n.X != placed[0].X || n.Y != placed[0].Y }) {
		return // a tool's default, such as 0, 0
	}
	degrees := areDegrees(placed)
	offEarth := slices.IndexFunc(placed, func(n Node) bool {
		return n.Placed == OnEarth && !Point{n.X, n.Y}.OnEarth()
	})
	if offEarth >= 0 {
		n := placed[offEarth]
		d.Warnf("node %s has longitude %g and latitude %g, which is not on Earth, so no lengths were taken from coordinates",
			text.Quote(cmp.Or(n.Label, n.ID)), n.X, n.Y)
	}
	// No land lies at 0, 0. Far from every other node, it stands for "not known".
	const nearDegrees = 10
	zeroIsUnknown := !some(func(n Node) bool { return !n.AtZero() && math.Hypot(n.X, n.Y) <= nearDegrees })
	for i, n := range d.Nodes {
		geographic := n.Placed == OnEarth && offEarth < 0 || n.Placed == Unlabelled && degrees
		if n.Placed != Nowhere && max(math.Abs(n.X), math.Abs(n.Y)) <= 1e15 && (!geographic || !n.AtZero() || !zeroIsUnknown) {
			nodes[i].Position = &topology.Position{X: n.X, Y: n.Y, Geographic: geographic}
		}
	}
}

// AtZero reports whether both coordinates are 0.
func (n Node) AtZero() bool { return n.X == 0 && n.Y == 0 }

// SortNumbered puts the nodes in the order of their IDs, if those are numbered.
func (d *Draft) SortNumbered() {
	order, _ := NumberOrder(len(d.Nodes), func(i int) string { return d.Nodes[i].ID })
	sorted := make([]Node, len(order))
	for i, old := range order {
		sorted[i] = d.Nodes[old]
	}
	d.setNodes(sorted)
}

// NumberOrder returns the indexes of n names in the order of their numbers, if
// each is the same prefix followed by a number, and otherwise in their own order.
func NumberOrder(n int, name func(i int) string) (order []int, numbered bool) {
	order, numbers := make([]int, n), make([]int, n)
	numbered = true
	var first string
	for i := range n {
		prefix := strings.TrimRight(name(i), "0123456789")
		if i == 0 {
			first = prefix
		}
		number, err := strconv.Atoi(name(i)[len(prefix):])
		order[i], numbers[i] = i, number
		numbered = numbered && err == nil && prefix == first
	}
	if numbered {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	}
	return order, numbered
}
