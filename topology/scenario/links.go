package scenario

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology"
)

// addLinks gives the source's links the defaults, and then applies the [[link]]
// tables, each of which changes links of the source or adds new ones.
func (b *builder) addLinks() error {
	for i := range b.links {
		b.links[i].resize(b.doc.sizes)
	}
	if len(b.doc.links) == 0 {
		return nil
	}
	source, added := b.indexLinks(), map[pair]bool{}
	var parallel tally
	for _, t := range b.splitBothWays() {
		from, to, err := b.ends(t.from, t.to, t.at)
		if err != nil {
			return err
		}
		changed, err := b.sourceLinks(source, t, pair{from, to})
		if err != nil {
			return err
		}
		if len(changed) == 0 {
			if t.id == "" && added[pair{from, to}] {
				parallel.add(func() string { return b.pairName(from, to) + " (" + t.at.String() + ")" })
			}
			changed = b.newLinks(t, from, to)
		}
		for _, i := range changed {
			l := &b.links[i]
			added[pair{l.From, l.To}] = true
			l.at, l.Km, l.hasKm, l.Price = t.at, stating(l.Km, t.km), l.hasKm || t.km != nil, cmp.Or(t.cost, l.Price)
			l.resize(t.sizes)
		}
	}
	if parallel.count > 0 {
		b.warnf(b.doc.at, "repeated links were kept as parallel ones: %s; give them ids if that is meant", parallel.of("link"))
	}
	return nil
}

// splitBothWays returns the link tables. Where two without an id list the same
// link, one each way, each stands for its own direction.
func (b *builder) splitBothWays() []linkTable {
	tables := slices.Clone(b.doc.links)
	waiting := map[[2]string][]int{}
	var split tally
	for i, t := range tables {
		if t.id != "" || t.oneWay {
			continue
		}
		forth, back := [2]string{t.from, t.to}, [2]string{t.to, t.from}
		if len(waiting[back]) == 0 {
			waiting[forth] = append(waiting[forth], i)
			continue
		}
		tables[i].oneWay, tables[waiting[back][0]].oneWay, waiting[back] = true, true, waiting[back][1:]
		split.add(func() string { return t.to + "-" + t.from })
	}
	if split.count > 0 {
		b.warnf(b.doc.at, "links listed both ways were read as one direction each: %s; add one_way = true, or ids for parallel links",
			split.of("link"))
	}
	return tables
}

// sourceLinks returns the links of the source that a table stands for.
func (b *builder) sourceLinks(source linkIndex, t linkTable, ends pair) (found []int, err error) {
	forth, back := source.between[ends], source.between[ends.reversed()]
	if t.oneWay {
		back = nil
	}
	if t.id == "" {
		if len(forth) > 1 || len(back) > 1 {
			return nil, t.at.errorf("the source has parallel links between %s and %s; pick one with id = %s",
				t.from, t.to, source.choices(slices.Concat(forth, back)))
		}
		return slices.Concat(forth, back), nil
	}
	for _, i := range source.named[t.id] {
		switch has := (pair{b.links[i].From, b.links[i].To}); {
		case has == ends, has == ends.reversed() && (!t.oneWay || b.links[i].Duplex):
			found = append(found, i)
		case has != ends.reversed() || strings.Contains(t.id, ">"):
			return nil, t.at.key("id").errorf("%s is the source's link %s; change the id, or from and to",
				quote(t.id), b.pairName(has.from, has.to))
		}
	}
	return found, nil
}

func (b *builder) newLinks(t linkTable, from, to int) []int {
	forth := link{Link: topology.Link{ID: t.id, From: from, To: to}}
	forth.resize(b.doc.sizes)
	if b.links = append(b.links, forth); t.oneWay {
		return []int{len(b.links) - 1}
	}
	back := forth
	if back.From, back.To, back.twin = to, from, true; t.id != "" {
		back.ID += reverseSuffix
	}
	b.links = append(b.links, back)
	return []int{len(b.links) - 2, len(b.links) - 1}
}

func (l *link) resize(s sizes) {
	l.hasCapacity = l.hasCapacity || s.capacity != nil
	l.Capacity.Wavelengths = stating(l.Capacity.Wavelengths, s.capacity)
	l.Capacity.Slots = stating(l.Capacity.Slots, s.slots)
	l.MinCapacity = stating(l.MinCapacity, s.minCapacity)
	l.MaxCapacity = stating(l.MaxCapacity, s.maxCapacity)
	l.Step = stating(l.Step, s.step)
}

// sizeLinks applies the flags to every link.
func (b *builder) sizeLinks() error {
	for i := range b.links {
		b.links[i].resize(sizes{capacity: b.flags.Capacity, slots: b.flags.Slots, maxCapacity: b.flags.MaxCapacity})
	}
	return nil
}

func (b *builder) linkName(i int) string {
	if b.ingress != nil {
		return "port " + strconv.Itoa(i+1)
	}
	return b.pairName(b.links[i].From, b.links[i].To)
}
