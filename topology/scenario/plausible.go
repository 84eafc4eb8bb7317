package scenario

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
)

// A problem can be valid and still not be the one that its user has in mind, most
// often because a unit was mistaken. The checks here judge the traffic by what it
// offers the busiest link, before any work. Each names the likely cause and a flag.

const (
	// suggestedLoad is the load, in wavelengths, that a suggested total puts on the
	// busiest link. Erlang B then takes 47 wavelengths at a target of 1e-3, and
	// wavelength continuity some more: a well-filled fibre.
	suggestedLoad = 30

	// fibreLoad is more wavelengths than the C and L bands hold on a 25 GHz grid.
	fibreLoad = 500

	// absurdLoad is twice what any model of single wavelengths can size.
	absurdLoad = 1000

	// With fewer calls than these on the busiest link, the plan is a wavelength or
	// two everywhere, whatever the traffic. A file's unit is easier to mistake
	// than a number that the user typed, so demands are doubted sooner.
	negligibleDemands = 0.1
	negligibleTraffic = 1e-3

	maxErlangs = 1e6 // of one connection, as in package topology
)

// A busiestLink is the link that is offered most wavelengths in any period.
type busiestLink struct {
	index              int
	calls, wavelengths float64 // offered
}

// busiest finds that link, given the connections of a spec with their routes.
func (b *builder) busiest(routed []topology.Connection) (most busiestLink) {
	for period := range max(len(b.periods), 1) {
		calls, units := make([]float64, len(b.links)), make([]float64, len(b.links))
		for i, c := range b.connections {
			offered := c.offeredIn(period)
			for _, l := range routed[i].Route {
				calls[l] += offered
				units[l] += offered * float64(max(c.Units, 1))
			}
		}
		for i, l := range b.links {
			if wavelengths := units[i] / float64(max(l.Capacity.Slots, 1)); wavelengths > most.wavelengths {
				most = busiestLink{i, calls[i], wavelengths}
			}
		}
	}
	return most
}

// trialBusiest finds the busiest link of a problem that is not to be routed, on
// routes that are then thrown away. It finds none if some connection has no route.
func (b *builder) trialBusiest() busiestLink {
	const mostBalanced = 20_000 // connections; more take seconds to balance, and any shortest routes give the scale
	spec, method := b.spec(), routing.Balanced
	if len(spec.Connections) > mostBalanced {
		method = routing.Hops
	}
	if !b.hasTraffic() || slices.ContainsFunc(b.connections, func(c connection) bool { return !finite.allows(c.peak()) }) ||
		b.assignRoutes(&spec, method, 1) != nil {
		return busiestLink{}
	}
	return b.busiest(spec.Connections)
}

// suggestedTotal returns the total_erlangs, to two figures, that gives the busiest
// link the suggested load. It is 0 if there is no such total.
func (b *builder) suggestedTotal(busiest busiestLink) float64 {
	total, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", b.offeredIn(0)*suggestedLoad/busiest.wavelengths), 64)
	if !positive.allows(total) {
		return 0
	}
	return total
}

// scaleAdvice returns the flag that makes the traffic plausible.
func (b *builder) scaleAdvice(busiest busiestLink) string {
	total := b.suggestedTotal(busiest)
	if total == 0 {
		return "scale the traffic with --total-erlangs"
	}
	flag := "--total-erlangs " + strconv.FormatFloat(total, 'f', -1, 64)
	for _, rival := range []string{"load", "erlangs", "gbps_per_wavelength"} {
		if at, ok := b.flagged[rival]; ok && !b.doc.statesRates() {
			flag += " in place of " + at.name()
		}
	}
	return flag + " puts some tens of wavelengths on the busiest link"
}

// unitAdvice is for demands that may be bit rates and were read as erlangs.
func (b *builder) unitAdvice(busiest busiestLink) string {
	return b.scaleAdvice(busiest) + "; or convert the demands with --gbps-per-wavelength, or confirm them with --demand-unit erlangs"
}

// checkTraffic warns of traffic that is unlikely to be meant.
func (b *builder) checkTraffic(busiest busiestLink) {
	b.checkUnits()
	if b.doubt != "" {
		b.warnf(b.doubtAt, "%s; %s", b.doubt, b.unitAdvice(busiest))
		return
	}
	if busiest.wavelengths == 0 {
		return
	}
	l, at, least := b.links[busiest.index], b.doc.at, negligibleTraffic
	advice := b.scaleAdvice(busiest)
	if b.first != (place{}) && b.total() == nil {
		at, least = b.first, negligibleDemands
		advice = "if the unit of the demands is mistaken, give --demand-unit; otherwise " + advice
	}
	// Whoever states the wavelengths either has room for the load or varies the slots.
	_, sized := b.setting("capacity")
	switch name := b.pairName(l.From, l.To); {
	case busiest.calls < least:
		b.warnf(at, "the traffic is negligible: the busiest link, %s, is offered %.2g erlangs; %s", name, busiest.calls, advice)
	case busiest.wavelengths > max(fibreLoad, float64(l.Capacity.Wavelengths)) && !sized:
		b.warnf(at, "the traffic is far beyond any fibre: link %s is offered %.0f wavelengths; "+
			"if a wavelength holds several calls, give --slots; %s", name, busiest.wavelengths, advice)
	}
}

// checkUnits warns of calls that are larger than a wavelength. A network whose
// wavelengths are all stated may count them in units, and is left alone.
func (b *builder) checkUnits() {
	slots, inUnits := math.MaxInt, b.doc.at.toml != "" || b.input.ready != nil
	for _, l := range b.links {
		slots, inUnits = min(slots, max(l.Capacity.Slots, 1)), inUnits && l.hasCapacity
	}
	if len(b.connections) == 0 || inUnits && b.first == (place{}) {
		return
	}
	if c := slices.MaxFunc(b.connections, func(a, b connection) int { return a.Units - b.Units }); c.Units > slots {
		b.warnf(c.at.key("units"), "a call of connection %s takes %d units, which is %.4g whole wavelengths; "+
			"if units are parts of a wavelength, give their number in one, such as --slots %[2]d",
			b.pairName(c.From, c.To), c.Units, float64(c.Units)/float64(slots))
	}
}

// unsizable returns an error if no search could size the problem. With a limit on
// the busiest link, a search soon ends infeasible, which says more.
func (b *builder) unsizable(busiest busiestLink, assignment topology.Assignment) error {
	if busiest.wavelengths == 0 || b.links[busiest.index].MaxCapacity > 0 {
		return nil
	}
	l := b.links[busiest.index]
	offered := fmt.Sprintf("link %s would need over %.0f wavelengths", b.pairName(l.From, l.To), math.Floor(busiest.wavelengths))
	// Pools of units can be sized at any load. A named model may assume them, and
	// with the wavelengths stated the search may vary the slots.
	_, hasModel := b.setting("model")
	_, sized := b.setting("capacity")
	switch mayPool := assignment == topology.Pooled || hasModel || sized; {
	case b.doubt != "" && busiest.wavelengths > absurdLoad && !mayPool:
		return b.doubtAt.errorf("%s: %s; %s", b.doubt, offered, b.unitAdvice(busiest))
	case busiest.wavelengths*float64(max(l.Capacity.Slots, 1))*(1-b.loosestTarget()) > topology.MaxCapacity:
		return b.doc.at.errorf("%s, and the limit is %d units on a link; %s", offered, topology.MaxCapacity, b.scaleAdvice(busiest))
	}
	return nil
}

func (b *builder) loosestTarget() (target float64) {
	for _, c := range b.connections {
		target = max(target, c.Target)
	}
	return target
}

// checkErlangs says what made traffic absurdly large, which package topology cannot know.
func (b *builder) checkErlangs(limit float64) error {
	i := slices.IndexFunc(b.connections, func(c connection) bool { return c.peak() > limit || math.IsNaN(c.peak()) })
	if i < 0 {
		return nil
	}
	c := b.connections[i]
	at, advice := c.at.key("erlangs"), ""
	for _, key := range []string{"growth", "total_erlangs", "gbps_per_wavelength", "erlangs"} {
		if setting, ok := b.setting(key); ok && (setting.flag || !c.at.key("erlangs").exists()) {
			at, advice = setting, "check "+setting.name()
		}
	}
	if b.doubt != "" {
		advice = "if the demands are bit rates, " + b.scaleAdvice(b.trialBusiest()) + "; or convert them with --gbps-per-wavelength"
	} else if advice == "" {
		advice = b.scaleAdvice(b.trialBusiest())
	}
	return at.errorf("connection %s would offer %.4g erlangs and the limit is %g; %s",
		b.pairName(c.From, c.To), c.peak(), maxErlangs, advice)
}
