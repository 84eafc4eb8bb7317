package scenario

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

func (b *builder) setDuplex() error {
	switch duplex := cmp.Or(b.flags.Duplex, b.file.Duplex); {
	case duplex == nil:
	case *duplex:
		b.joinDirections()
	default:
		b.splitDirections()
	}
	return nil
}

// joinDirections makes one duplex link of each two that run opposite ways.
func (b *builder) joinDirections() {
	var joined []link
	var unequal, lone tally
	moved := make([]int, len(b.links))
	waiting := map[pair][]int{} // joined links that have one direction so far
	for i, l := range b.links {
		ends := pair{l.From, l.To}
		hasTwin := i+1 < len(b.links) && b.links[i+1].twin
		switch partners := waiting[ends.reversed()]; {
		case l.twin:
			moved[i] = moved[i-1]
		case !l.Duplex && !hasTwin && len(partners) > 0:
			moved[i], waiting[ends.reversed()] = partners[0], partners[1:]
		default:
			if moved[i], joined = len(joined), append(joined, l); !l.Duplex && !hasTwin {
				waiting[ends] = append(waiting[ends], moved[i])
			}
			continue
		}
		first := &joined[moved[i]]
		if !alike(first.Link, l.Link) {
			unequal.add(func() string { return b.pairName(first.From, first.To) })
		}
		if first.Duplex = true; first.ID == b.nodes[first.From].Name+">"+b.nodes[first.To].Name {
			first.ID = ""
		}
	}
	for _, l := range joined {
		if !l.Duplex {
			lone.add(func() string { return b.pairName(l.From, l.To) })
		}
	}
	b.warnOf(unequal, b.where("duplex"), "where its two directions differ, a duplex link has the values of the first")
	b.warnOf(lone, b.where("duplex"), "links with no way back stay one-way")
	if len(joined) == len(b.links) {
		return
	}
	b.relink(joined, func(link, _ int) int { return moved[link] })
}

func alike(a, b topology.Link) bool {
	samePrice := stating(-1, a.Price) == stating(-1, b.Price)
	b.ID, b.From, b.To, b.Price = a.ID, a.From, a.To, a.Price
	return samePrice && a == b
}

// splitDirections makes two links of each duplex one.
func (b *builder) splitDirections() {
	if !slices.ContainsFunc(b.links, func(l link) bool { return l.Duplex }) {
		return
	}
	var split []link
	moved := make([]int, len(b.links))
	for i, l := range b.links {
		if moved[i] = len(split); !l.Duplex {
			split = append(split, l)
			continue
		}
		back := l
		if back.ID += reverseSuffix; l.ID == b.nodes[l.From].Name+"-"+b.nodes[l.To].Name {
			l.ID, back.ID = "", ""
		}
		back.From, back.To, back.Duplex, l.Duplex = l.To, l.From, false, false
		split = append(split, l, back)
	}
	b.relink(split, func(link, from int) int {
		if from != b.links[link].From {
			return moved[link] + 1
		}
		return moved[link]
	})
}

// relink replaces the links. In each route, a link entered at some node becomes
// the one that move gives.
func (b *builder) relink(links []link, move func(link, from int) int) {
	for _, c := range b.connections {
		for _, r := range c.Routes() {
			at := c.From
			for k, old := range r {
				r[k] = move(old, at)
				at, _ = b.links[old].Other(at)
			}
		}
	}
	for i, r := range b.risks {
		var moved []int
		for _, old := range r.Links { // a duplex link may become two
			moved = append(moved, move(old, b.links[old].From))
			if b.links[old].Duplex {
				moved = append(moved, move(old, b.links[old].To))
			}
		}
		b.risks[i].Links = ascending(moved)
	}
	b.links = links
}
