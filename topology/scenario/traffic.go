package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
	"github.com/wavedim/wavedim/topology/routing"
)

// addTraffic joins the general traffic, from demands or for all pairs, with the
// connections listed so far.
func (b *builder) addTraffic() error {
	listed := b.connections
	general, err := b.generalTraffic()
	if err != nil {
		return err
	}
	if general != nil {
		b.connections = b.merge(general, listed)
	}
	for i := range b.connections {
		c := &b.connections[i]
		if b.flags.Load != nil || b.flags.Erlangs != nil {
			c.offer(b.flags.Load, b.flags.Erlangs)
		} else if !c.hasTraffic {
			c.offer(b.file.Load, b.file.Erlangs)
		}
	}
	total := b.flags.TotalErlangs
	if general == nil && b.flags.Load == nil && b.flags.Erlangs == nil {
		total = cmp.Or(total, b.file.TotalErlangs)
	}
	if i := slices.IndexFunc(b.connections, func(c connection) bool { return !c.hasTraffic }); i >= 0 && b.hasTraffic() {
		c := b.connections[i]
		return c.at.errorf("connection %s has no traffic, while others do; give it load or erlangs", b.pairName(c.From, c.To))
	}
	return b.scaleTo(total, b.connections)
}

func (b *builder) hasTraffic() bool {
	return slices.ContainsFunc(b.connections, func(c connection) bool { return c.hasTraffic })
}

// offer gives c an ON-OFF load, or else Poisson traffic, or else leaves it.
func (c *connection) offer(load, erlangs *float64) {
	if load != nil {
		c.Load, c.Erlangs, c.hasTraffic = *load, 0, true
	} else if erlangs != nil {
		c.Load, c.Erlangs, c.Sources, c.hasTraffic = 0, *erlangs, 0, true
	}
}

// generalTraffic returns the connections that are not listed one by one, or nil.
func (b *builder) generalTraffic() ([]connection, error) {
	flags, file, listed := b.flags, b.file, len(b.connections) > 0
	uniform := cmp.Or(flags.Load, flags.Erlangs) != nil
	fileUniform := cmp.Or(file.Load, file.Erlangs) != nil
	scaled := cmp.Or(file.TotalErlangs, file.GbpsPerWavelength, flags.GbpsPerWavelength) != nil
	inSource := slices.ContainsFunc(b.sourceTraffic.Demands, func(d formats.Demand) bool { return d.Value > 0 })
	fromSource := inSource && (!listed || scaled)
	switch {
	case flags.Demands != "":
		return b.readDemands(flags.Demands)
	case uniform && listed && !fileUniform && !fromSource && file.Demands == "":
		return nil, nil
	case uniform, fileUniform && flags.GbpsPerWavelength == nil:
		return b.allPairs()
	case file.Demands != "":
		return b.readDemands(file.Demands)
	case fromSource:
		return b.demands(b.sourceTraffic, b.sourceAt)
	}
	if at, ok := b.setting("gbps_per_wavelength"); ok {
		return nil, at.errorf("there are no demands to convert; give a demands file, or remove %s", at.name())
	}
	if !listed && cmp.Or(flags.TotalErlangs, file.TotalErlangs) != nil {
		general, err := b.allPairs()
		if err != nil || flags.TotalErlangs != nil {
			return general, err
		}
		return general, b.scaleTo(file.TotalErlangs, general)
	}
	if inSource {
		b.notef("the listed connections replace the %s of %s", counted(len(b.sourceTraffic.Demands), "demand"), b.sourceAt)
	}
	return nil, nil
}

// allPairs returns a connection without traffic for each pair that a route joins.
func (b *builder) allPairs() ([]connection, error) {
	pairs := int64(len(b.nodes)) * int64(len(b.nodes)-1)
	if pairs > topology.MaxConnections {
		return nil, b.doc.at.errorf("%d nodes make %d pairs and the limit is %d connections; list the traffic with --demands",
			len(b.nodes), pairs, topology.MaxConnections)
	}
	all := make([]connection, 0, pairs)
	for from, to := range routing.Pairs(new(b.spec())) {
		all = append(all, connection{Connection: topology.Connection{From: from, To: to}, at: b.doc.at})
	}
	if len(all) == 0 {
		return nil, b.doc.at.errorf("no two nodes are joined, so there is no traffic to carry; add links")
	}
	if skipped := int(pairs) - len(all); skipped > 0 {
		b.warnf(b.doc.at, "the traffic leaves out %s of nodes that no route joins, of %d in all", counted(skipped, "ordered pair"), pairs)
	}
	return all, nil
}

// merge lets the first listed connection with the pair and class of a general
// one change it, and adds the rest. Under --demands the listed ones lose their
// traffic, so the rest are dropped.
func (b *builder) merge(general, listed []connection) []connection {
	if len(listed) == 0 {
		return general
	}
	type key struct {
		pair
		class string
	}
	unchanged := make(map[key]int, len(general))
	for i, c := range slices.Backward(general) {
		unchanged[key{pair{c.From, c.To}, c.Class}] = i
	}
	var dropped tally
	for _, c := range listed {
		k := key{pair{c.From, c.To}, c.Class}
		if i, ok := unchanged[k]; ok {
			delete(unchanged, k)
			general[i] = c.inheriting(general[i], b.flags.Demands != "")
		} else if b.flags.Demands != "" {
			dropped.add(func() string { return b.pairName(c.From, c.To) })
		} else {
			general = append(general, c)
		}
	}
	if dropped.count > 0 {
		b.warnf(b.where("demands"), "connections with no demand of their pair and class are left out: %s", dropped.of("connection"))
	}
	return general
}

// inheriting fills what c does not state from the general connection.
func (c connection) inheriting(general connection, demandsWin bool) connection {
	if general.hasTraffic && (demandsWin || !c.hasTraffic) {
		c.offer(nil, &general.Erlangs)
	}
	if demandsWin {
		c.Units, c.Target = cmp.Or(general.Units, c.Units), cmp.Or(general.Target, c.Target)
	}
	c.Units, c.Target = cmp.Or(c.Units, general.Units), cmp.Or(c.Target, general.Target)
	return c
}

// scaleTo makes the connections Poisson and shares total among them, in
// proportion to what they offer, or evenly if they have no traffic.
func (b *builder) scaleTo(total *float64, connections []connection) error {
	if total == nil {
		return nil
	}
	share := func(c connection) float64 {
		if c.hasTraffic {
			return c.Offered()
		}
		return 1
	}
	sum := 0.0
	for _, c := range connections {
		sum += share(c)
	}
	if !positive.allows(sum) {
		return b.where("total_erlangs").errorf("the traffic sums to %g, so it cannot be scaled; check its values", sum)
	}
	if slices.ContainsFunc(connections, func(c connection) bool { return c.OnOff() }) {
		b.notef("ON-OFF traffic was replaced by Poisson traffic in the same proportions")
	}
	for i, c := range connections {
		connections[i].offer(nil, new(share(c)/sum**total))
		for k, t := range c.later { // the total is that of the first period, and the others keep their proportion to it
			c.later[k] = topology.Traffic{Erlangs: (t.Load*float64(max(c.Sources, 1)) + t.Erlangs) / sum * *total}
		}
	}
	return nil
}

func (b *builder) assumeTraffic() (err error) {
	if b.hasTraffic() {
		return nil
	}
	who := "each listed connection"
	if len(b.connections) == 0 {
		who = "every ordered pair of nodes"
		if b.connections, err = b.allPairs(); err != nil {
			return err
		}
	}
	for i := range b.connections {
		b.connections[i].offer(new(defaultLoad), nil)
	}
	b.notef("the input has no traffic, so ON-OFF load %g was assumed for %s", defaultLoad, who)
	return nil
}

// grow multiplies each connection's load or erlangs, in every period.
func (b *builder) grow() error {
	growth := stating(1, b.flags.Growth, b.file.Growth)
	for i := range b.connections {
		c := &b.connections[i]
		periods := append([]topology.Traffic{{Load: c.Load, Erlangs: c.Erlangs}}, c.later...)
		for k, t := range periods {
			if t.Load > 0 && !onShare.allows(t.Load*growth) {
				return b.overgrown(growth, "connection "+b.pairName(c.From, c.To), t.Load)
			}
			periods[k] = topology.Traffic{Load: t.Load * growth, Erlangs: t.Erlangs * growth}
		}
		c.Load, c.Erlangs = periods[0].Load, periods[0].Erlangs
		copy(c.later, periods[1:])
	}
	return nil
}

func (b *builder) overgrown(growth float64, who string, load float64) error {
	return b.where("growth").errorf("growth %g takes the load of %s from %.4g to %.4g; keep it above 0 and below 1, or add sources",
		growth, who, load, load*growth)
}

func (b *builder) setTargets() error {
	for i := range b.connections {
		c := &b.connections[i]
		c.Target = stating(cmp.Or(c.Target, stating(defaultTarget, b.file.Target)), b.flags.Target)
		if c.Target >= 1 {
			return b.blame(&topology.SpecError{
				Part: topology.PartConnection, Index: i, Name: b.pairName(c.From, c.To), Key: "target",
				Reason: fmt.Sprintf("target is %g; give a blocking probability below 1, such as 1e-3 or 0.1%%", c.Target),
			})
		}
	}
	return nil
}
