package scenario

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/internal/text"
)

func (b *builder) addNode(n topology.Node) int {
	b.nodeIndex[n.Name] = len(b.nodes)
	b.nodes = append(b.nodes, n)
	return len(b.nodes) - 1
}

// addNodes applies the [[node]] tables. With neither those nor a source, the
// nodes are whatever the links name.
func (b *builder) addNodes() error {
	if len(b.nodes)+len(b.doc.nodes) == 0 {
		for _, l := range b.doc.links {
			for _, name := range []string{l.from, l.to} {
				if _, ok := b.nodeIndex[name]; !ok {
					b.addNode(topology.Node{Name: name})
				}
			}
		}
	}
	listed := map[string]bool{}
	for _, t := range b.doc.nodes {
		if listed[t.name] {
			return t.at.key("name").errorf("node %s is listed twice; remove or rename one", quote(t.name))
		}
		listed[t.name] = true
		i, ok := b.nodeIndex[t.name]
		if !ok {
			i = b.addNode(topology.Node{Name: t.name})
		}
		b.nodes[i].Position = cmp.Or(t.position, b.nodes[i].Position)
	}
	return nil
}

// node returns the index of the node that is named at a place.
func (b *builder) node(name string, at place) (int, error) {
	if i, ok := b.nodeIndex[name]; ok {
		return i, nil
	}
	return 0, at.errorf("unknown node %s; %s", quote(name), b.nodeAdvice(name))
}

func (b *builder) nodeNames() []string {
	names := make([]string, len(b.nodes))
	for i, n := range b.nodes {
		names[i] = n.Name
	}
	return names
}

func (b *builder) nodeAdvice(name string) string {
	const shown = 6
	names := b.nodeNames()
	var some []string
	for _, name := range names[:min(len(names), shown)] {
		some = append(some, quote(name))
	}
	if len(names) > shown {
		some = append(some, "...")
	}
	return suggest(name, names, "use one of the network's nodes: "+strings.Join(some, ", "))
}

// ends returns the two different nodes that a table names as from and to.
func (b *builder) ends(fromName, toName string, at place) (from, to int, err error) {
	if from, err = b.node(fromName, at.key("from")); err != nil {
		return 0, 0, err
	}
	if to, err = b.node(toName, at.key("to")); err == nil && from == to {
		err = at.key("to").errorf("from and to are both %s; give two different nodes", quote(toName))
	}
	return from, to, err
}

func (b *builder) pairName(from, to int) string { return b.nodes[from].Name + " > " + b.nodes[to].Name }

func (b *builder) setConverters() error {
	at, ok := b.setting("converters")
	if !ok {
		return nil
	}
	names := b.file.Converters
	if at.flag {
		names = b.flags.Converters
	}
	everywhere, isWord := allOrNone(names)
	if _, isNode := b.nodeIndex[names[0]]; isNode {
		everywhere, isWord = false, false
	}
	for i := range b.nodes {
		b.nodes[i].Converter = everywhere
	}
	if isWord {
		return nil
	}
	for k, name := range names {
		i, err := b.node(text.Name(name), at.item(k))
		if err != nil {
			return err
		}
		b.nodes[i].Converter = true
	}
	return nil
}

func allOrNone(names []string) (everywhere, ok bool) {
	word := keyword(names[0])
	return len(names) == 1 && word == allWord, len(names) == 1 && (word == allWord || word == noneWord)
}

// warnIfDisconnected counts the parts of the network with a union-find.
func (b *builder) warnIfDisconnected() {
	parent := make([]int, len(b.nodes))
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	parts := len(b.nodes)
	for _, l := range b.links {
		if from, to := root(l.From), root(l.To); from != to {
			parent[from], parts = to, parts-1
		}
	}
	if parts > 1 {
		apart := slices.IndexFunc(parent, func(i int) bool { return root(i) != root(0) })
		b.warnf(b.doc.at, "the network falls into %d parts with no link between them; %s is cut off from %s",
			parts, b.nodes[apart].Name, b.nodes[0].Name)
	}
}
