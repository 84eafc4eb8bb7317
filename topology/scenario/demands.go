package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

const (
	// suspectErlangs is more than a fibre's wavelengths could carry for one pair.
	suspectErlangs = 100
	maxErlangs     = 1e6 // as in package topology

	scaleAdvice = "scale them with --total-erlangs, or convert them with --gbps-per-wavelength"
)

func (b *builder) readDemands(path string) ([]connection, error) {
	file, at, err := b.openData("demands", path)
	if err != nil {
		return nil, err
	}
	traffic, err := file.Traffic(b.nodes)
	if err != nil {
		return nil, err
	}
	return b.demands(*traffic, at)
}

// demands turns the demands of a file into Poisson connections.
func (b *builder) demands(traffic formats.Traffic, at place) ([]connection, error) {
	b.warnings = append(b.warnings, traffic.Warnings...)
	connections := make([]connection, 0, len(traffic.Demands))
	for _, d := range traffic.Demands {
		if d.Value > 0 {
			c := topology.Connection{From: d.From, To: d.To, Class: d.Class, Erlangs: d.Value, Units: d.Units, Target: d.Target}
			connections = append(connections, connection{Connection: c, at: at.atLine(d.Line), hasTraffic: true})
		}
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

// toErlangs applies the scale of the demands. --total-erlangs comes later, as
// it also covers the listed connections.
func (b *builder) toErlangs(connections []connection, unit formats.Unit, at place) error {
	if gbps := cmp.Or(b.flags.GbpsPerWavelength, b.file.GbpsPerWavelength); gbps != nil {
		return b.convertRates(connections, unit, *gbps, at)
	}
	if total := cmp.Or(b.flags.TotalErlangs, b.file.TotalErlangs); total != nil {
		b.notef("the demands of %s were taken as proportions of %g erlangs", at, *total)
		return b.scaleTo(cmp.Or(b.file.TotalErlangs, total), connections)
	}
	b.readAsErlangs(connections, unit, at)
	return nil
}

func (b *builder) readAsErlangs(connections []connection, unit formats.Unit, at place) {
	largest := slices.MaxFunc(connections, func(a, b connection) int { return cmp.Compare(a.Erlangs, b.Erlangs) }).Erlangs
	switch {
	case unit.Gbps > 0 && unit.Assumed:
		b.warnf(at, "the demands (up to %g) were read as erlangs, but this format mostly gives %s, and then the plan is absurd; %s",
			largest, unit.Name, scaleAdvice)
	case unit.Gbps > 0:
		b.warnf(at, "the demands (up to %g) are in %s but were read as erlangs, so the plan is absurd; %s",
			largest, unit.Name, scaleAdvice)
	case largest > suspectErlangs && (unit.Name == "" || unit.Assumed):
		b.warnf(at, "the demands (up to %g) were read as erlangs; if they are bit rates such as Mb/s the plan is absurd, so %s",
			largest, scaleAdvice)
	default:
		b.notef("the demands of %s were read as erlangs", at)
	}
}

// convertRates divides each bit rate by that of one call, which fills as much
// of a wavelength as its units do of the slots.
func (b *builder) convertRates(connections []connection, unit formats.Unit, gbps float64, at place) error {
	setting := b.where("gbps_per_wavelength")
	if unit.Gbps == 0 {
		if unit.Name != "" && !unit.Assumed {
			return setting.errorf("the demands of %s are in %s, not a bit rate; remove %s", at, unit.Name, setting.name())
		}
		unit = formats.Unit{Name: "Gb/s", Gbps: 1, Assumed: true}
	}
	slots := 1
	for i, l := range b.links {
		if i > 0 && slots != max(l.Capacity.Slots, 1) {
			return setting.errorf("the links differ in slots, so a call has no one bit rate; give the demands in erlangs")
		}
		slots = max(l.Capacity.Slots, 1)
	}
	for i := range connections {
		c := &connections[i]
		c.Erlangs = c.Erlangs * unit.Gbps * float64(slots) / (gbps * float64(max(c.Units, 1)))
	}
	read := "are in " + unit.Name
	if unit.Assumed {
		read = "were assumed to be in " + unit.Name
	}
	b.notef("the demands of %s %s; one erlang of one unit is %g Gb/s", at, read, gbps/float64(slots))
	return nil
}

// warnIfOneWay notices demands that seem to stand for both directions.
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

// checkErlangs says what made traffic absurdly large, which package topology cannot know.
func (b *builder) checkErlangs(limit float64) error {
	i := slices.IndexFunc(b.connections, func(c connection) bool { return c.Erlangs > limit || math.IsNaN(c.Erlangs) })
	if i < 0 {
		return nil
	}
	c := b.connections[i]
	at, advice := c.at.key("erlangs"), "if the values are bit rates, "+scaleAdvice
	for _, key := range []string{"growth", "total_erlangs", "gbps_per_wavelength", "erlangs"} {
		if setting, ok := b.setting(key); ok && (setting.flag || !c.at.key("erlangs").exists()) {
			at, advice = setting, "check "+setting.name()
		}
	}
	return at.errorf("connection %s would offer %.4g erlangs and the limit is %g; %s",
		b.pairName(c.From, c.To), c.Erlangs, maxErlangs, advice)
}
