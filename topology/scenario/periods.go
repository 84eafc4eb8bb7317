package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
)

// Periods are built in two steps. unite makes one list of the connections of all
// demand files, with a column of traffic for each file. makePeriods then picks a
// column for each period and multiplies it by the period's growth.

const (
	basePeriod = "base" // the name of the traffic that is stated outside the periods

	maxPeriodValues = 10_000_000 // periods times connections, as package topology limits its states
)

// A period is a [[period]] table, or a period of a ready problem.
type period struct {
	at      place
	name    string
	demands string  // a path; empty if the period grows the first traffic stated
	growth  float64 // 1 if not stated
}

func decodePeriods(top table) []period {
	seen := map[string]bool{}
	return decodeAll(top, periodSchema, func(t table) period {
		t.require("name")
		p := period{at: t.at, name: t.name("name"), demands: t.path("demands"), growth: stating(1, t.number("growth", positive))}
		if !t.has("demands") && !t.has("growth") {
			t.failf("", "this period has no traffic; give it demands, or growth, which may be 1")
		}
		if seen[p.name] {
			t.failf("name", "another period is called %s; rename one of them", quote(p.name))
		}
		seen[p.name] = true
		return p
	})
}

func (d *document) periodsHaveFiles() bool {
	return slices.ContainsFunc(d.periods, func(p period) bool { return p.demands != "" })
}

// trafficIn returns what c offers in a period, counted from 0.
func (c connection) trafficIn(period int) topology.Traffic {
	if period > 0 {
		return c.later[period-1]
	}
	return topology.Traffic{Load: c.Load, Erlangs: c.Erlangs}
}

func (c *connection) setTraffic(period int, t topology.Traffic) {
	if period > 0 {
		c.later[period-1] = t
	} else {
		c.Load, c.Erlangs = t.Load, t.Erlangs
	}
}

// offeredIn returns the mean number of calls that c offers in a period.
func (c connection) offeredIn(period int) float64 {
	t := c.trafficIn(period)
	return t.Load*float64(max(c.Sources, 1)) + t.Erlangs
}

// peak returns the most that c offers in any period.
func (c connection) peak() (most float64) {
	for period := range 1 + len(c.later) {
		most = max(most, c.offeredIn(period))
	}
	return most
}

func (b *builder) checkPeriodValues() error {
	if periods := b.doc.periods; len(periods)*len(b.connections) > maxPeriodValues {
		return periods[0].at.errorf("%d periods of %d connections pass the limit of %d for their product; take fewer periods",
			len(periods), len(b.connections), maxPeriodValues)
	}
	return nil
}

// makePeriods turns the columns of traffic into periods. Traffic that is stated
// outside the periods is the first of them, unless the first table is just that.
func (b *builder) makePeriods() error {
	if len(b.doc.periods) == 0 {
		return nil
	}
	if err := b.checkPeriodValues(); err != nil {
		return err
	}
	periods, nextFile := b.doc.periods, 0
	if b.hasBase {
		periods, nextFile = slices.Insert(slices.Clone(periods), 0, period{at: b.doc.at, name: basePeriod, growth: 1}), 1
	}
	traffic := make([][]topology.Traffic, len(periods))
	for k, p := range periods {
		column := 0
		if p.demands != "" {
			column, nextFile = nextFile, nextFile+1
		}
		for _, c := range b.connections {
			t, err := b.grown(c, column, p.growth, p.at.key("growth"))
			if err != nil {
				return err
			}
			traffic[k] = append(traffic[k], t)
		}
	}
	if b.hasBase && slices.Equal(traffic[0], traffic[1]) {
		periods, traffic, b.hasBase = periods[1:], traffic[1:], false
	}
	for i := range b.connections {
		c := &b.connections[i]
		c.later = make([]topology.Traffic, len(periods)-1)
		for k := range periods {
			c.setTraffic(k, traffic[k][i])
		}
	}
	b.periods = periods
	return nil
}

// mentionPeriods says what the periods of a scenario came to.
func (b *builder) mentionPeriods() error {
	const shown = 6
	if len(b.doc.periods) == 0 || !b.hasTraffic() {
		return nil
	}
	var totals []string
	for k, p := range b.periods[:min(len(b.periods), shown)] {
		totals = append(totals, fmt.Sprintf("%s %.6g", p.name, b.offeredIn(k)))
	}
	if len(b.periods) > shown {
		totals = append(totals, "...")
	}
	note := fmt.Sprintf("the plan is for %s; the erlangs offered in each are: %s", counted(len(b.periods), "period"), strings.Join(totals, ", "))
	if b.hasBase {
		note += "; " + basePeriod + " is the traffic stated outside the [[period]] tables"
	}
	b.notef("%s", note)
	b.comparePeriods()
	return nil
}

// comparePeriods warns of a file whose traffic is so far from the first period's
// that the two are probably in different units, which differ by 1000 times or more.
func (b *builder) comparePeriods() {
	const mostRatio = 100
	first := b.offeredIn(0)
	for k, p := range b.periods {
		if ratio := b.offeredIn(k) / first; p.demands != "" && first > 0 && (ratio > mostRatio || ratio < 1.0/mostRatio) {
			b.warnf(p.at.key("demands"), "period %s has %.2g times the traffic of %s; check that their files are in the same unit",
				p.name, ratio, b.periods[0].name)
		}
	}
}

// offeredIn returns the mean number of calls that all connections offer in a period.
func (b *builder) offeredIn(period int) (sum float64) {
	for _, c := range b.connections {
		sum += c.offeredIn(period)
	}
	return sum
}

// listPeriods returns the periods as a spec has them.
func (b *builder) listPeriods() []topology.Period {
	var periods []topology.Period
	for k, p := range b.periods {
		listed := topology.Period{Name: p.name}
		for i := 0; k > 0 && i < len(b.connections); i++ {
			listed.Traffic = append(listed.Traffic, b.connections[i].trafficIn(k))
		}
		periods = append(periods, listed)
	}
	return periods
}
