package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// scaleTo makes the connections Poisson and shares total among them, in proportion
// to what they offer, or evenly if they have no traffic. Later periods keep their
// proportion to the first. It returns the factor, which is 1 if total is nil.
func (b *builder) scaleTo(total *float64, connections []connection) (factor float64, err error) {
	if total == nil {
		return 1, nil
	}
	weight := func(c connection) float64 {
		if c.hasTraffic {
			return c.Offered()
		}
		return cmp.Or(c.share, 1)
	}
	sum := 0.0
	for _, c := range connections {
		sum += weight(c)
	}
	if !positive.allows(sum) {
		return 0, b.where("total_erlangs").errorf("the traffic sums to %g, so it cannot be scaled; check its values", sum)
	}
	if slices.ContainsFunc(connections, func(c connection) bool { return c.OnOff() }) {
		b.notef("ON-OFF traffic was replaced by Poisson traffic in the same proportions")
	}
	for i := range connections {
		c := &connections[i]
		for k := range c.later {
			c.later[k] = topology.Traffic{Erlangs: c.offeredIn(k+1) / sum * *total}
		}
		c.setErlangs(weight(*c) / sum * *total)
	}
	return *total / sum, nil
}

func (c *connection) setErlangs(erlangs float64) {
	c.Load, c.Erlangs, c.Sources, c.hasTraffic = 0, erlangs, 0, true
}

// grow multiplies each connection's load or erlangs, in every period.
func (b *builder) grow() error {
	growth, at := stating(1, b.flags.Growth, b.file.Growth), b.where("growth")
	for i := range b.connections {
		c := &b.connections[i]
		for period := range 1 + len(c.later) {
			t, err := b.grown(*c, period, growth, at)
			if err != nil {
				return err
			}
			c.setTraffic(period, t)
		}
	}
	return nil
}

// grown returns a multiple of what c offers in a period.
func (b *builder) grown(c connection, period int, growth float64, at place) (topology.Traffic, error) {
	t := c.trafficIn(period)
	if t.Load > 0 && !onShare.allows(t.Load*growth) {
		return t, overgrown(at, growth, "connection "+b.pairName(c.From, c.To), t.Load)
	}
	return topology.Traffic{Load: t.Load * growth, Erlangs: t.Erlangs * growth}, nil
}

func overgrown(at place, growth float64, who string, load float64) error {
	return at.errorf("growth %g takes the load of %s from %.4g to %.4g; keep it above 0 and below 1, or add sources",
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
