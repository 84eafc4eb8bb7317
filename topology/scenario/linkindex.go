package scenario

import (
	"maps"
	"slices"
	"strconv"
)

// reverseSuffix turns the id of a two-way link into that of its way back.
const reverseSuffix = ":reverse"

type pair struct{ from, to int }

func (p pair) reversed() pair { return pair{p.to, p.from} }

// A linkIndex finds links by their ends and by their names.
type linkIndex struct {
	between map[pair][]int
	named   map[string][]int // one link, or the two directions of a fibre pair
	names   []string         // per link: the name that picks it alone
}

// indexLinks gives each link the name that it will have in the problem: its id, or
// else "A>B", or "A-B" if it is duplex, with "#2", "#3" and so on for parallel links.
// A name that no link has as its own may still stand for one: "A-B" and "B-A" for
// either direction of a fibre pair, and the names by ends for a link with an id.
func (b *builder) indexLinks() linkIndex {
	index := linkIndex{between: map[pair][]int{}, named: map[string][]int{}}
	own, ofPairs := map[string][]int{}, map[string][]int{}
	add := func(to map[string][]int, link int, names ...string) {
		for _, name := range names {
			to[name] = append(to[name], link)
		}
	}
	all, unnamed := map[string]int{}, map[string]int{} // how many links have each first name by ends
	for i, l := range b.links {
		ends := pair{l.From, l.To}
		index.between[ends] = append(index.between[ends], i)
		if l.Duplex {
			index.between[ends.reversed()] = append(index.between[ends.reversed()], i)
		}
		name, first := l.ID, b.namesByEnds(l, 1)[0]
		all[first]++
		add(index.named, i, b.namesByEnds(l, all[first])...)
		switch {
		case l.ID == "":
			unnamed[first]++
			names := b.namesByEnds(l, unnamed[first])
			name = names[0]
			add(ofPairs, i, names[1:]...)
		case l.twin:
			add(own, i, b.links[i-1].ID)
		case l.Duplex:
			add(ofPairs, i, l.ID+reverseSuffix)
		}
		add(own, i, name)
		index.names = append(index.names, name)
	}
	maps.Copy(index.named, ofPairs)
	maps.Copy(index.named, own)
	return index
}

// namesByEnds returns the names of the n-th link between its ends, its own first.
func (b *builder) namesByEnds(l link, n int) []string {
	from, to, number := b.nodes[l.From].Name, b.nodes[l.To].Name, ""
	if n > 1 {
		number = "#" + strconv.Itoa(n)
	}
	if l.Duplex {
		return []string{from + "-" + to + number, to + "-" + from + number, from + ">" + to + number, to + ">" + from + number}
	}
	return []string{from + ">" + to + number, from + "-" + to + number, to + "-" + from + number}
}

// choices names a few parallel links for a message.
func (x linkIndex) choices(links []int) string {
	var names []string
	for _, l := range links[:min(len(links), 4)] {
		names = append(names, quote(x.names[l]))
	}
	return either(names)
}

// advice says what to do about a name that no link has.
func (x linkIndex) advice(name, otherwise string) string {
	return suggest(name, slices.Sorted(maps.Keys(x.named)), otherwise)
}
