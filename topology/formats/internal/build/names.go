package build

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// Names finds the nodes of a network by the names that another file uses.
type Names struct {
	List         []string
	exact, alike map[string]int // alike has -1 where several names are alike

	// IDs has what the network's own file calls its nodes, besides their names.
	IDs map[string]int

	// Links has the ends of the network's links, by what its file calls them.
	Links map[string][2]int
}

// NewNames indexes the names of nodes.
func NewNames(nodes []topology.Node) *Names {
	n := &Names{List: make([]string, len(nodes)), exact: make(map[string]int, len(nodes))}
	for i, node := range nodes {
		n.List[i] = text.Name(node.Name)
		n.exact[n.List[i]] = i
	}
	return n
}

// likenesses indexes the folded names when first needed, which is seldom.
func (n *Names) likenesses() map[string]int {
	if n.alike == nil {
		n.alike = make(map[string]int, len(n.List))
		for i, name := range n.List {
			key := likeness(name)
			if _, taken := n.alike[key]; taken {
				i = -1
			}
			n.alike[key] = i
		}
	}
	return n.alike
}

// FindName returns the node with a name, or else the only one whose name
// differs from it just in case, accents, spaces or punctuation.
func (n *Names) FindName(name string) (index int, ok bool) {
	if index, ok = n.exact[name]; !ok {
		index, ok = n.likenesses()[likeness(name)]
	}
	return index, ok && index >= 0
}

// Find is like [Names.FindName], but also knows the nodes by their IDs.
func (n *Names) Find(name string) (index int, ok bool) {
	if index, ok = n.FindName(name); !ok {
		index, ok = n.IDs[name]
	}
	return index, ok
}

// Has reports whether a node has exactly this name or ID.
func (n *Names) Has(name string) bool {
	_, named := n.exact[name]
	_, known := n.IDs[name]
	return named || known
}

// spellOut gives the routes that list nodes the network's own names for them.
func (n *Names) spellOut(routes [][]string) {
	for _, route := range routes {
		if len(route) < 2 || slices.ContainsFunc(route, func(stop string) bool { _, ok := n.Find(stop); return !ok }) {
			continue // it lists links
		}
		for k, stop := range route {
			i, _ := n.Find(stop)
			route[k] = n.List[i]
		}
	}
}

// Order returns the nodes in the order that a file without names refers to.
func (n *Names) Order() (order []int, numbered bool) {
	return NumberOrder(len(n.List), func(i int) string { return n.List[i] })
}

// likeness folds a name, unless punctuation may be what tells its numbers
// apart, as in "1.12" and "11.2", or "-1" and "1".
func likeness(name string) string {
	numbers := strings.FieldsFunc(name, func(r rune) bool { return r < '0' || r > '9' })
	key := text.Fold(name)
	if len(numbers) > 1 || key == "" || text.IsDigits(key) {
		return name
	}
	return key
}

// WarnOfLookalikes is for files that declare no nodes, in which a slip of the
// pen makes a new one.
func (d *Draft) WarnOfLookalikes() {
	var alike Tally
	seen := make(map[string]bool, len(d.Nodes))
	for _, n := range d.Nodes {
		key := likeness(n.ID)
		if seen[key] {
			alike.Node(n.Line, n.ID)
		}
		seen[key] = true
	}
	d.Report(alike, "names that differ from earlier ones only in case, accents or punctuation were read as different nodes; "+
		"if they are one node, spell them alike")
}

// unknown ends a sentence about an item that names no node, with the nearest name.
func unknown(name string, names []string) string {
	const longest = 64 // bounds the quadratic cost of an edit distance
	sentence := "names the unknown node " + text.Quote(name)
	key := text.Fold(name)
	best, nearest := "", utf8.RuneCountInString(key)/3+1
	for _, other := range names {
		if len(name) <= longest && len(other) <= longest {
			if distance := levenshtein.ComputeDistance(key, text.Fold(other)); distance < nearest {
				best, nearest = other, distance
			}
		}
	}
	switch {
	case best != "":
		return sentence + "; did you mean " + text.Quote(best) + "?"
	case len(names) > 0:
		return sentence + "; use one of the network's nodes, such as " + text.Quote(names[0])
	}
	return sentence + "; declare the nodes"
}
