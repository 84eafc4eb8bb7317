package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// suspectErlangs is more than a fibre's wavelengths could carry for one pair.
const suspectErlangs = 100

// A reading is how the values of the demand files were taken. The files of all
// periods must be taken alike, or their proportions would be lost.
type reading struct {
	first place        // the first file; zero if none was read
	unit  formats.Unit // that of the first file

	factor    float64  // erlangs for a value of 1 in that unit, once total_erlangs has scaled a file
	converted []string // for a note on each file whose values are bit rates to convert
	inPeriod  bool     // the traffic outside the periods has been read

	doubtAt place
	doubt   string // why values that were read as erlangs may be none; empty if there is no reason
}

// readDemands reads the demands file that is named at a place.
func (b *builder) readDemands(path string, named place) ([]connection, error) {
	file, at, err := b.openData(path, named)
	if err != nil {
		return nil, err
	}
	traffic, err := file.Traffic(b.nodes)
	if err != nil {
		return nil, err
	}
	return b.demands(*traffic, at)
}

// isConnection is false for a plain demand of 0, which files use as a blank.
func isConnection(d formats.Demand) bool { return d.Value > 0 || d.Details != nil }

// demands turns the demands of a file into connections.
func (b *builder) demands(traffic formats.Traffic, at place) ([]connection, error) {
	b.account(at, traffic.Parts, traffic.Warnings)
	index := sync.OnceValue(b.indexLinks) // most files state no routes
	connections := make([]connection, 0, len(traffic.Demands))
	for _, d := range traffic.Demands {
		if !isConnection(d) {
			continue
		}
		c := connection{at: at.atLine(d.Line), hasTraffic: true, Connection: topology.Connection{
			From: d.From, To: d.To, Class: d.Class, Erlangs: d.Value, Units: d.Units, Target: d.Target,
		}}
		if err := b.addDetails(&c, d.Details, index); err != nil {
			return nil, err
		}
		connections = append(connections, c)
	}
	if len(connections) == 0 {
		return nil, at.errorf("no demand is above 0; give some traffic, or use --load or --erlangs")
	}
	if zeros := len(traffic.Demands) - len(connections); zeros > 0 {
		b.warnf(at, "left out %s of 0", counted(zeros, "demand"))
	}
	b.warnIfOneWay(connections, at)
	return connections, b.toErlangs(connections, traffic.Unit, at)
}

func (b *builder) addDetails(c *connection, d *formats.Details, index func() linkIndex) error {
	if d == nil {
		return nil
	}
	c.Load, c.Sources, c.HoldingTime = d.Load, d.Sources, d.HoldingTime
	if d.Gbps > 0 {
		c.rate = rate{d.Gbps, c.at}
	}
	if len(d.Routes) == 0 {
		return nil
	}
	return b.giveRoutes(c, index(), d.Routes, !d.Unpinned, func(int) place { return c.at })
}

// toErlangs applies the scale of a file's demands, as far as it is known by now.
// Bit rates wait for the rates of the calls, and --total-erlangs comes once more at
// the end, as it also covers the listed connections.
func (b *builder) toErlangs(connections []connection, unit formats.Unit, at place) error {
	isFirst := b.first == place{}
	if isFirst {
		b.first, b.unit = at, unit
	}
	inErlangs := unit.Gbps == 0 && unit.Name != "" && !unit.Assumed
	hasRates := b.doc.statesRates() || len(ratesOf([][]connection{connections})) > 0
	switch setting, converts := b.setting("gbps_per_wavelength"); {
	case converts && !inErlangs:
		b.toGbps(connections, unit, at)
	case converts && !hasRates:
		return setting.errorf("the demands of %s are in %s, not a bit rate; remove %s", at, unit.Name, setting.name())
	case b.total() == nil:
		b.readAsErlangs(connections, unit, at)
	case isFirst && !b.inPeriod:
		b.notef("the demands of %s were taken as proportions of %g erlangs", at, *b.total())
		var err error
		b.factor, err = b.scaleTo(cmp.Or(b.file.TotalErlangs, b.flags.TotalErlangs), connections)
		return err
	default:
		return b.keepProportion(connections, unit, at)
	}
	return nil
}

// toGbps marks the demands as bit rates, for [builder.applyRates] to convert.
func (b *builder) toGbps(connections []connection, unit formats.Unit, at place) {
	if unit.Gbps == 0 {
		unit = formats.Unit{Name: "Gb/s", Gbps: 1, Assumed: true}
	}
	for i := range connections {
		connections[i].Erlangs *= unit.Gbps
		connections[i].inGbps = true
	}
	read := "are in"
	if unit.Assumed {
		read = "were assumed to be in"
	}
	b.converted = append(b.converted, fmt.Sprintf("the demands of %s %s %s", at, read, unit.Name))
}

// keepProportion scales a period's demands as the first file's were.
func (b *builder) keepProportion(connections []connection, unit formats.Unit, at place) error {
	factor := cmp.Or(b.factor, 1)
	stated := func(u formats.Unit) bool { return u.Name != "" && !u.Assumed }
	switch {
	case unit.Gbps > 0 && b.unit.Gbps > 0:
		factor *= unit.Gbps / b.unit.Gbps
	case stated(unit) && stated(b.unit) && unit.Gbps != b.unit.Gbps:
		return at.errorf("these demands are in %s and those of %s in %s, so they have no proportion to each other; give both in one unit",
			unit.Name, b.first, b.unit.Name)
	}
	for i, c := range connections {
		connections[i].setErlangs(c.Offered() * factor)
	}
	if at != b.first {
		b.notef("the demands of %s were scaled in proportion to those of %s", at, b.first)
	} else {
		b.notef("the demands of %s were scaled for a first period of %g erlangs", at, *b.total())
	}
	return nil
}

// readAsErlangs takes values as they are, and keeps any doubt of that for [builder.checkTraffic].
func (b *builder) readAsErlangs(connections []connection, unit formats.Unit, at place) {
	largest := slices.MaxFunc(connections, func(a, b connection) int { return cmp.Compare(a.Erlangs, b.Erlangs) }).Erlangs
	var doubt string
	switch {
	case largest == 0:
		return
	case unit.Gbps > 0 && unit.Assumed:
		doubt = "were read as erlangs, but this format mostly gives " + unit.Name + ", and then the plan is absurd"
	case unit.Gbps > 0:
		doubt = "are in " + unit.Name + " but were read as erlangs, so the plan is absurd"
	case largest > suspectErlangs && (unit.Name == "" || unit.Assumed):
		doubt = "were read as erlangs, and if they are bit rates such as Mb/s the plan is absurd"
	default:
		b.notef("the demands of %s were read as erlangs", at)
		return
	}
	if b.doubt == "" {
		b.doubtAt, b.doubt = at, fmt.Sprintf("the demands (up to %.7g) %s", largest, doubt)
	}
}

// warnIfOneWay notices demands that seem to stand for both directions: those of
// which at most one pair in ten has a demand the other way.
func (b *builder) warnIfOneWay(connections []connection, at place) {
	if slices.ContainsFunc(b.links, func(l link) bool { return l.Duplex }) {
		return
	}
	pairs := make(map[pair]bool, len(connections))
	for _, c := range connections {
		pairs[pair{c.From, c.To}] = true
	}
	answered := 0
	for p := range pairs {
		if pairs[p.reversed()] {
			answered++
		}
	}
	if answered*10 > len(pairs) {
		return
	}
	which := "the demands"
	if answered > 0 {
		which = fmt.Sprintf("%d of the %d demands", len(pairs)-answered, len(pairs))
	}
	b.warnf(at, "%s run in one direction only; if each stands for both, use --duplex (duplex = true in a scenario)", which)
}
