package scenario

import (
	"cmp"

	"github.com/wavedim/wavedim/topology"
)

// periodTraffic returns the connections of each period that has a file, and tells
// which of the listed connections have changed some of them.
func (b *builder) periodTraffic(listed []connection) (lists [][]connection, adjusts []bool, err error) {
	adjusts, b.inPeriod = make([]bool, len(listed)), true
	for _, p := range b.doc.periods {
		if p.demands == "" {
			continue
		}
		connections, err := b.readDemands(p.demands, p.at.key("demands"))
		if err == nil {
			connections, err = b.classify(connections)
		}
		if err != nil {
			return nil, nil, err
		}
		for k, matched := range adjust(connections, listed, trafficWins) {
			adjusts[k] = adjusts[k] || matched
		}
		lists = append(lists, connections)
	}
	return lists, adjusts, nil
}

// unite makes the problem's connections from lists: that of the traffic outside the
// periods, and those of the periods' files. Connections of two lists are one if they
// agree in pair, class and units.
func (b *builder) unite(lists [][]connection) error {
	if b.hasBase = b.hasTraffic() && !b.loadAssumed || len(lists) == 1 && b.total() != nil; len(lists) == 1 {
		return nil
	}
	var idle []connection // listed, and with no traffic anywhere
	if !b.hasBase {
		idle, lists = lists[0], lists[1:]
	}
	type kind struct {
		pair
		class string
		units int
	}
	b.connections = nil
	known := map[kind][]int{}
	for column, list := range lists {
		seen := map[kind]int{} // a list may have several of a kind
		for _, c := range list {
			k := kind{pair{c.From, c.To}, c.Class, max(c.Units, 1)}
			if seen[k] == len(known[k]) {
				known[k] = append(known[k], len(b.connections))
				b.connections = append(b.connections, c.firstSeen(column, len(lists)))
			}
			if err := b.addColumn(&b.connections[known[k][seen[k]]], c, column); err != nil {
				return err
			}
			seen[k]++
		}
		if err := b.checkPeriodValues(); err != nil {
			return err
		}
	}
	b.connections = append(b.connections, idle...)
	return nil
}

// firstSeen returns c with room for some columns of traffic, and none before its own.
func (c connection) firstSeen(column, columns int) connection {
	if c.later = make([]topology.Traffic, columns-1); column > 0 {
		c.setErlangs(0)
	}
	return c
}

// addColumn gives a united connection the traffic that c has in one list.
func (b *builder) addColumn(united *connection, c connection, column int) error {
	if c.OnOff() && max(c.Sources, 1) != max(united.Sources, 1) {
		return c.at.errorf("connection %s has %s here and not in the first period; periods may differ in load, but not in sources",
			b.pairName(c.From, c.To), counted(max(c.Sources, 1), "source"))
	}
	united.setTraffic(column, c.trafficIn(0))
	if c.Target > 0 { // a connection has one target for all periods
		united.Target = min(c.Target, cmp.Or(united.Target, stating(defaultTarget, b.file.Target)))
	}
	if len(united.Route) == 0 {
		united.pin(c.Routes(), c.Pinned)
	}
	return nil
}
