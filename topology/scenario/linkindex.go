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

// indexLinks names a link without an id "A>B", and its fibre pair "A-B" or
// "B-A". Parallel links add "#2", "#3" and so on. A link with an id answers to
// such names too, as long as no other link has them.
func (b *builder) indexLinks() linkIndex {
	index := linkIndex{between: map[pair][]int{}, named: map[string][]int{}}
	byEnds := map[string][]int{} // the names that links would have if none had an id
	counted, unnamed := map[pair]int{}, map[pair]int{}
	for i, l := range b.links {
		ends := pair{l.From, l.To}
		index.between[ends] = append(index.between[ends], i)
		if l.Duplex {
			index.between[ends.reversed()] = append(index.between[ends.reversed()], i)
		}
		names := []string{l.ID}
		switch {
		case l.ID == "":
			unnamed[ends]++
			names = b.namesByEnds(l, unnamed[ends])
		case l.twin:
			names = append(names, b.links[i-1].ID)
		case l.Duplex:
			names = append(names, l.ID+reverseSuffix)
		}
		for _, name := range names {
			index.named[name] = append(index.named[name], i)
		}
		counted[ends]++
		for _, name := range b.namesByEnds(l, counted[ends]) {
			byEnds[name] = append(byEnds[name], i)
		}
		index.names = append(index.names, names[0])
	}
	maps.Copy(byEnds, index.named)
	index.named = byEnds
	return index
}

// namesByEnds returns the names of the n-th link between its ends.
func (b *builder) namesByEnds(l link, n int) []string {
	from, to, number := b.nodes[l.From].Name, b.nodes[l.To].Name, ""
	if n > 1 {
		number = "#" + strconv.Itoa(n)
	}
	names := []string{from + ">" + to + number, from + "-" + to + number, to + "-" + from + number}
	if l.Duplex {
		names = append(names, to+">"+from+number)
	}
	return names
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
