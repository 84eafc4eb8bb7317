package scenario

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
	"github.com/wavedim/wavedim/topology/routing"
)

// addTraffic makes the problem's connections. The traffic outside the periods and
// that of each period's file are gathered as separate lists. Rates then turn them
// into erlangs, the lists are united, and the whole is scaled.
func (b *builder) addTraffic() error {
	general, err := b.generalTraffic()
	if err != nil {
		return err
	}
	lists, err := b.gatherTraffic(general)
	if err != nil {
		return err
	}
	rates := ratesOf(lists)
	if len(rates) == 0 && !b.doc.statesRates() {
		if err := cmp.Or(checkRivals(b.flagged, rateRivals), checkRivals(b.doc.places, rateRivals)); err != nil {
			return err
		}
	}
	if err := b.applyRates(lists, rates); err != nil {
		return err
	}
	if err := run(func() error { return b.unite(lists) }, b.requireTraffic); err != nil {
		return err
	}
	b.mentionClasses()
	if at, ok := b.setting("demand_unit"); ok && b.first == (place{}) && (at.flag || !b.flags.uniform()) {
		b.warnf(at, "this changes nothing, as no file of demands is used")
	}
	// The file's total has scaled the general traffic already, unless that had to wait for the rates.
	total := b.flags.TotalErlangs
	if general == nil || len(rates) > 0 && len(b.converted) > 0 {
		total = b.total()
	}
	_, err = b.scaleTo(total, b.connections)
	return err
}

// gatherTraffic returns the connections outside the periods, which may be none,
// and then those of each period that has a file.
func (b *builder) gatherTraffic(general []connection) (lists [][]connection, err error) {
	hasFiles := b.doc.periodsHaveFiles()
	// A table that only adjusts other connections stands for all their classes.
	listed, err := b.splitByClass(b.connections, func(c connection) bool { return c.hasTraffic || general == nil && !hasFiles })
	if err != nil {
		return nil, err
	}
	lists, adjustsPeriod, err := b.periodTraffic(listed)
	if err != nil {
		return nil, err
	}
	if general, err = b.classify(general); err != nil {
		return nil, err
	}
	b.connections = b.merge(general, listed, adjustsPeriod)
	for i := range b.connections {
		c := &b.connections[i]
		if b.flags.uniform() {
			c.offer(b.flags.Load, b.flags.Erlangs)
		} else if !c.hasTraffic {
			c.offer(b.file.Load, b.file.Erlangs)
		}
	}
	if !b.inspecting && !hasFiles && !b.hasTraffic() && b.total() == nil {
		if err := b.assumeTraffic(); err != nil {
			return nil, err
		}
	}
	b.describeByClass(b.connections)
	return slices.Insert(lists, 0, b.connections), nil
}

// uniform reports whether every connection is given the same traffic.
func (o *Overrides) uniform() bool { return o.Load != nil || o.Erlangs != nil }

// flagConverts reports whether --gbps-per-wavelength asks for demands to be
// converted, and is not just there for the rates of the calls.
func (b *builder) flagConverts() bool {
	return b.flags.GbpsPerWavelength != nil && !b.doc.statesRates()
}

// total returns the total_erlangs in force, or nil. The file's gives way to any
// flag that settles the amount of traffic.
func (b *builder) total() *float64 {
	if b.flags.uniform() || b.flagConverts() {
		return b.flags.TotalErlangs
	}
	return cmp.Or(b.flags.TotalErlangs, b.file.TotalErlangs)
}

func (b *builder) hasTraffic() bool {
	return slices.ContainsFunc(b.connections, func(c connection) bool { return c.hasTraffic })
}

// offer gives c its class's share of an ON-OFF load, or else of Poisson traffic, or else leaves it.
func (c *connection) offer(load, erlangs *float64) {
	share := cmp.Or(c.share, 1)
	if load != nil {
		c.Load, c.Erlangs, c.hasTraffic = *load*share, 0, true
	} else if erlangs != nil {
		c.Load, c.Erlangs, c.Sources, c.hasTraffic = 0, *erlangs*share, 0, true
	}
}

// generalTraffic returns the connections that are not listed one by one, or nil.
func (b *builder) generalTraffic() ([]connection, error) {
	flags, file, listed := b.flags, b.file, len(b.connections) > 0
	fromSource, inPeriods := b.wantsSourceDemands(), b.doc.periodsHaveFiles()
	switch {
	case flags.Demands != "":
		b.passOverSource("the demands of " + flags.Demands)
		return b.readDemands(flags.Demands, b.where("demands"))
	case flags.uniform() && listed && !file.uniform() && !fromSource && file.Demands == "" && !inPeriods:
		b.passOverSource("the listed connections")
		return nil, nil
	case flags.uniform(), file.uniform() && !b.flagConverts():
		b.passOverSource("equal connections between all pairs")
		return b.allPairs()
	case file.Demands != "":
		b.passOverSource("the demands of " + file.Demands)
		return b.readDemands(file.Demands, b.where("demands"))
	case fromSource && b.source.TrafficErr == nil:
		return b.demands(b.source.Traffic, b.sourceAt)
	case fromSource && !b.inspecting:
		return nil, b.source.TrafficErr
	}
	if b.passOverSource("the listed connections"); inPeriods || fromSource {
		return nil, nil
	}
	return b.scaleWithoutDemands()
}

// scaleWithoutDemands handles a scale that has no demands to apply to. With no
// listed connections either, a total is spread evenly over all pairs.
func (b *builder) scaleWithoutDemands() ([]connection, error) {
	if at, ok := b.setting("gbps_per_wavelength"); ok && !b.doc.statesRates() {
		return nil, at.errorf("there are no demands to convert; give a demands file, or remove %s", at.name())
	}
	if len(b.connections) > 0 || b.total() == nil {
		return nil, nil
	}
	general, err := b.allPairs()
	if err == nil && b.flags.TotalErlangs == nil {
		_, err = b.scaleTo(b.file.TotalErlangs, general)
	}
	return general, err
}

// wantsSourceDemands reports whether the network file has demands, readable or
// not, that the listed connections do not replace. They replace them only if each
// has traffic of its own and the scenario says nothing of scaling demands.
func (b *builder) wantsSourceDemands() bool {
	if b.source == nil || b.source.TrafficErr == nil && !slices.ContainsFunc(b.source.Traffic.Demands, isConnection) {
		return false
	}
	return len(b.connections) == 0 ||
		slices.ContainsFunc(b.connections, func(c connection) bool { return !c.hasTraffic }) ||
		cmp.Or(b.file.TotalErlangs, b.file.GbpsPerWavelength, b.flags.GbpsPerWavelength) != nil
}

// passOverSource says that the network file's own demands are not used, if it has any.
func (b *builder) passOverSource(replacement string) {
	switch {
	case b.source == nil:
	case b.source.TrafficErr != nil:
		b.warnings = append(b.warnings, b.source.TrafficErr.Error()+" (these demands are not used)")
	case len(b.source.Traffic.Demands) > 0:
		demands := counted(len(b.source.Traffic.Demands), "demand")
		b.notef("%s replace the %s of %s", replacement, demands, b.sourceAt)
		b.account(b.sourceAt, []formats.Part{{Kind: "rows", Name: demands, Note: "replaced by " + replacement}}, nil)
	}
}

// allPairs returns a connection without traffic for each pair that a route joins.
func (b *builder) allPairs() ([]connection, error) {
	junction, ends := make([]bool, len(b.nodes)), int64(len(b.nodes))
	if b.source != nil && len(b.source.Junctions) > 0 {
		var junctions tally
		for _, node := range b.source.Junctions {
			junction[node], ends = true, ends-1
			junctions.add(func() string { return b.nodes[node].Name })
		}
		b.notef("junctions neither send nor receive: %s", junctions.of("node"))
	}
	pairs := ends * (ends - 1)
	if pairs > topology.MaxConnections {
		return nil, b.doc.at.errorf("%d nodes make %d pairs and the limit is %d connections; list the traffic with --demands",
			ends, pairs, topology.MaxConnections)
	}
	all := make([]connection, 0, pairs)
	for from, to := range routing.Pairs(new(b.spec())) {
		if !junction[from] && !junction[to] {
			all = append(all, connection{Connection: topology.Connection{From: from, To: to}, at: b.doc.at})
		}
	}
	if len(all) == 0 {
		return nil, b.doc.at.errorf("no two nodes are joined, so there is no traffic to carry; add links")
	}
	if skipped := int(pairs) - len(all); skipped > 0 {
		b.warnf(b.doc.at, "the traffic leaves out %s of nodes that no route joins, of %d in all", counted(skipped, "ordered pair"), pairs)
	}
	return all, nil
}

func (b *builder) assumeTraffic() error {
	who := "each listed connection"
	if len(b.connections) == 0 {
		who = "every ordered pair of nodes"
		pairs, err := b.allPairs()
		if err != nil {
			return err
		}
		if b.connections, err = b.classify(pairs); err != nil {
			return err
		}
	}
	for i := range b.connections {
		b.connections[i].offer(new(defaultLoad), nil)
	}
	b.loadAssumed = true
	b.notef("the input has no traffic, so ON-OFF load %g was assumed for %s", defaultLoad, who)
	return nil
}
