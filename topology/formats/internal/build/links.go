package build

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// reverseSuffix turns the id of a fibre pair into that of its way back, as in a scenario.
const reverseSuffix = ":reverse"

// Fibres are the links of a finished network.
type Fibres struct {
	Links       []topology.Link
	HasCapacity []bool
	Origin      []int // per link: the draft's link that states it
}

func (f *Fibres) add(link topology.Link, hasCapacity bool, origin int) {
	f.Links, f.HasCapacity, f.Origin = append(f.Links, link), append(f.HasCapacity, hasCapacity), append(f.Origin, origin)
}

// FinishLinks returns the links between nodes, which came from [Draft.FinishNodes].
func (d *Draft) FinishLinks(nodes []topology.Node) Fibres {
	var (
		loops, bothWays, parallel Tally

		most      = min(2*len(d.Links), topology.MaxLinks)
		f         = Fibres{Links: slices.Grow([]topology.Link(nil), most)}
		unmatched = make(map[[2]int][]int, len(d.Links)) // the reverse fibres of pairs listed in one direction so far
		joined    = make(map[[2]int]bool, most)
	)
	for origin, l := range d.Links {
		from, to := d.Resolve(l.Line, "link", l.From, l.To)
		if !d.Room(l.Line, "one-way links", len(f.Links), topology.MaxLinks) {
			return Fibres{}
		}
		way, back, isPair := [2]int{from, to}, [2]int{to, from}, !l.OneWay && !l.Duplex
		if from == to {
			loops.Node(l.Line, nodes[from].Name)
			continue
		}
		if waiting := unmatched[way]; isPair && len(waiting) > 0 && !l.differsFrom(d.Links[f.Origin[waiting[0]]]) {
			unmatched[way] = waiting[1:]
			first := &d.Links[f.Origin[waiting[0]]]
			first.Risks = append(first.Risks, l.Risks...) // the two directions fail together
			d.Links[origin].Risks = first.Risks
			f.restate(waiting[0], l, origin)
			bothWays.Pair(l.Line, nodes[from].Name, nodes[to].Name)
			continue
		}
		if joined[way] && l.ID == "" { // an id shows that the link is meant
			parallel.Pair(l.Line, nodes[from].Name, nodes[to].Name)
		}
		f.add(l.fibre(from, to), l.HasCapacity, origin)
		if joined[way] = true; isPair {
			if l.ID != "" {
				l.ID += reverseSuffix
			}
			unmatched[back], joined[back] = append(unmatched[back], len(f.Links)), true
			f.add(l.fibre(to, from), l.HasCapacity, origin)
		}
	}
	d.Room(0, "one-way links", len(f.Links), topology.MaxLinks)
	d.Report(loops, "links from a node to itself were left out")
	d.Report(bothWays, "links listed both ways were read as one fibre pair each")
	d.Report(parallel, "parallel links were kept as separate links")
	d.measure(nodes, f)
	d.settleIDs(nodes, f)
	return f
}

func (l Link) fibre(from, to int) topology.Link {
	return topology.Link{
		ID: l.ID, From: from, To: to, Duplex: l.Duplex, Km: l.Km,
		Capacity:    topology.Capacity{Wavelengths: l.Capacity, Slots: l.Slots},
		MinCapacity: l.Installed, MaxCapacity: l.Limit, Step: l.Step, Price: l.Price,
	}
}

// differsFrom reports whether the file tells two links apart, so that one is
// not just the other's way back.
func (l Link) differsFrom(other Link) bool {
	return l.Key != "" && other.Key != "" && l.Key != other.Key
}

// restate gives fibre i, the way back of a pair, what l says of that direction.
func (f *Fibres) restate(i int, l Link, origin int) {
	forth, back := &f.Links[i-1], &f.Links[i]
	forth.Km, back.Km = cmp.Or(forth.Km, l.Km), cmp.Or(l.Km, back.Km)
	if l.HasCapacity {
		back.Capacity.Wavelengths, f.HasCapacity[i] = l.Capacity, true
	}
	if l.HasInstalled {
		back.MinCapacity = l.Installed
	}
	if l.ID != "" && l.ID != forth.ID {
		back.ID = l.ID
	}
	back.Capacity.Slots, back.MaxCapacity = cmp.Or(l.Slots, back.Capacity.Slots), cmp.Or(l.Limit, back.MaxCapacity)
	back.Step, back.Price, f.Origin[i] = cmp.Or(l.Step, back.Step), cmp.Or(l.Price, back.Price), origin
}

// Resolve returns the indexes of the nodes of a link or a demand.
func (d *Draft) Resolve(line int, item, fromID, toID string) (from, to int) {
	find := func(id string) int {
		i, ok := d.index[id]
		if !ok && !d.Failed() {
			ids := make([]string, len(d.Nodes))
			for i, n := range d.Nodes {
				ids[i] = n.ID
			}
			d.Failf(line, "the %s %s %s", item, Ends(fromID, toID), unknown(id, ids))
		}
		return i
	}
	return find(fromID), find(toID)
}
