package scenario

import (
	"cmp"
	"slices"
)

// The general traffic, from demands or for all pairs, meets the [[connection]]
// tables here. A table changes the general connection of its pair and class, and
// keeps what it does not state.

// A precedence says what wins where a general and a listed connection both state a value.
type precedence int

const (
	listedWins  precedence = iota
	trafficWins            // of a period's demands; the rest of the listed connection holds at all times
	demandsWin             // under --demands: their traffic, units and target
)

// adjust lets each listed connection change the general ones that it stands for,
// and reports for each whether there were any.
func adjust(general, listed []connection, wins precedence) (matched []bool) {
	matched = make([]bool, len(listed))
	if len(listed) == 0 {
		return matched
	}
	open := make(map[pair][]int, len(general)) // those that a table may still change
	for i, c := range general {
		open[pair{c.From, c.To}] = append(open[pair{c.From, c.To}], i)
	}
	for k, c := range listed {
		ends := pair{c.From, c.To}
		for _, i := range c.standsFor(general, open[ends]) {
			// A class's share stays open, so one table can route a pair and another describe one of its classes.
			if c.hasTraffic || general[i].share == 0 {
				open[ends] = slices.DeleteFunc(open[ends], func(other int) bool { return other == i })
			}
			general[i], matched[k] = c.inheriting(general[i], wins), true
		}
	}
	return matched
}

// standsFor picks, among the general connections of its pair, those that a listed
// one changes. With traffic, that is the first of its class. Without, it is all of
// its class; and if it has no class, all that had none, or failing that all.
func (c connection) standsFor(general []connection, ofPair []int) []int {
	adjustsPair := !c.hasTraffic && c.Class == ""
	same := slices.DeleteFunc(slices.Clone(ofPair), func(i int) bool {
		return general[i].Class != c.Class && (!adjustsPair || general[i].share == 0)
	})
	switch {
	case c.hasTraffic:
		return same[:min(len(same), 1)]
	case adjustsPair && len(same) == 0:
		return slices.Clone(ofPair)
	}
	return same
}

// inheriting fills what c does not state from the general connection.
func (c connection) inheriting(general connection, wins precedence) connection {
	if !general.hasTraffic || !c.hasTraffic || wins != listedWins { // the general traffic is, or may yet be, its own
		c.share = general.share
	}
	if general.hasTraffic && (!c.hasTraffic || wins != listedWins) {
		c.Load, c.Erlangs, c.inGbps, c.hasTraffic = general.Load, general.Erlangs, general.inGbps, true
		if c.Sources = cmp.Or(c.Sources, general.Sources); !c.OnOff() {
			c.Sources = 0
		}
	}
	if c.Class != general.Class { // a target for the whole pair must not loosen that of a class
		c.Class, c.Target = general.Class, stricter(c.Target, general.Target)
	}
	if wins == demandsWin {
		c.Units, c.Target = cmp.Or(general.Units, c.Units), cmp.Or(general.Target, c.Target)
	}
	if c.Units == 0 && c.rate.gbps == 0 {
		c.Units = general.Units
	}
	c.rate, c.Target = cmp.Or(c.rate, general.rate), cmp.Or(c.Target, general.Target)
	c.HoldingTime = cmp.Or(c.HoldingTime, general.HoldingTime)
	if len(c.Route) == 0 {
		c.pin(general.Routes(), general.Pinned)
	}
	return c
}

// merge returns the general connections as the listed ones change them, and then
// the other listed ones. Under --demands those have lost their traffic, so they are
// dropped. So are those that only adjust some period's demands.
func (b *builder) merge(general, listed []connection, adjustsPeriod []bool) []connection {
	wins := listedWins
	if b.flags.Demands != "" {
		wins = demandsWin
	}
	var dropped tally
	for k, matched := range adjust(general, listed, wins) {
		switch c := listed[k]; {
		case matched, adjustsPeriod[k] && (!c.hasTraffic || wins == demandsWin):
		case wins == demandsWin:
			dropped.add(func() string { return b.pairName(c.From, c.To) })
		default:
			general = append(general, c)
		}
	}
	if dropped.count > 0 {
		b.warnf(b.where("demands"), "connections with no demand of their pair and class are left out: %s", dropped.of("connection"))
	}
	return general
}

// requireTraffic refuses a listed connection that has no traffic among others that do.
func (b *builder) requireTraffic() error {
	i := slices.IndexFunc(b.connections, func(c connection) bool { return !c.hasTraffic })
	if i < 0 || !b.hasTraffic() {
		return nil
	}
	c, advice := b.connections[i], "give it load or erlangs"
	joins := func(from, to int) bool {
		return slices.ContainsFunc(b.connections, func(d connection) bool { return d.hasTraffic && d.From == from && d.To == to })
	}
	if !joins(c.From, c.To) && joins(c.To, c.From) {
		advice += ", or swap from and to if it is meant to change " + b.pairName(c.To, c.From)
	}
	return c.at.errorf("connection %s has no traffic, while others do; %s", b.pairName(c.From, c.To), advice)
}
