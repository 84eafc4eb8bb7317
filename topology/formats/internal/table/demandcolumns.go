package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// bindDemands binds the columns of a demand list, by their headings and, where
// those are in doubt, by what they hold.
func (t *layout) bindDemands(d *build.Draft, names *build.Names) *binding {
	b := t.bind(d, &d.OfTraffic, vocabulary.Demands, demandDialects)
	if b.wavedim {
		b.refuseSeveralPlans()
		b.checkAlternates()
	}
	b.dropMisnamed(vocabulary.Quantity, vocabulary.CallRate, vocabulary.On, vocabulary.Off, vocabulary.Sources,
		vocabulary.ArrivalRate, vocabulary.HoldingTime, vocabulary.Pinned, vocabulary.TwoWay)
	b.findUnitColumn()
	b.findLoad()
	b.findCallRate()
	b.findServiceRate()
	b.findAmount()
	b.preferAmount()
	b.bindUnits(vocabulary.Amount)
	b.takeUnitOfTitle(vocabulary.Amount)
	if !b.wavedim {
		b.checkRoutes(names)
		b.checkTargets()
	}
	return b
}

// checkTargets warns of targets so lax that they are likelier to be something else.
func (b *binding) checkTargets() {
	const (
		laxest      = 0.1 // a fraction above it may be a percentage
		leastUptime = 0.9 // one above it may be the share of calls that get through
	)
	i := b.at[vocabulary.Target]
	if i < 0 || b.unitAt[vocabulary.Target] >= 0 {
		return
	}
	held, unit := b.surveyOf(i), b.columns[i].Unit
	if held.percent && held.most > 1 {
		unit = "%"
	}
	most, _ := vocabulary.Target.Convert(held.most, cmp.Or(unit, "fraction"))
	const lax = "the column %s lets up to %.5g%% of calls be blocked; %s"
	switch heading := b.heading(vocabulary.Target); {
	case most >= 1: // which is an error
	case most > leastUptime:
		b.draft.Warnf(lax, heading, 100*most, "a target is the share that is lost, so write 99.9% as 0.1%, and add (%) to the heading")
	case most > laxest && unit == "" && !held.percent:
		b.draft.Warnf(lax, heading, 100*most, "if it holds percentages, add (%) to its heading")
	}
}

// findUnitColumn tells a column of "units" that holds "Gb/s" from one that counts slots.
func (b *binding) findUnitColumn() {
	for i, c := range b.columns {
		if c.Field == vocabulary.Units && c.Name != "slots" && b.surveyOf(i).numbers == 0 && b.surveyOf(i).filled > 0 {
			b.columns[i].Field = vocabulary.UnitOf
			b.rebind(vocabulary.Units)
		}
	}
}

// findLoad settles what a column called "load" is. By itself it is the offered
// load, in erlangs. It is the load of ON-OFF sources if it is a percentage, if
// the table speaks of sources, or if it fills the gaps of another amount.
func (b *binding) findLoad() {
	i := slices.IndexFunc(b.columns, func(c column) bool { return c.Field == vocabulary.Amount && c.Name == "load" })
	if i < 0 || b.has(vocabulary.Load) || b.columns[i].Unit != "" && !vocabulary.IsShare(b.columns[i].Unit) {
		return
	}
	load, isOnlyAmount := b.surveyOf(i), true
	fillsGaps := b.has(vocabulary.On) || b.has(vocabulary.Sources) || b.wavedim
	for k, c := range b.columns {
		if k != i && (c.Field == vocabulary.Amount && !isRate(c) || c.Field == vocabulary.ArrivalRate) {
			isOnlyAmount, fillsGaps = false, fillsGaps || c.filled < c.rows
		}
	}
	if fillsGaps || isOnlyAmount && (b.columns[i].Unit != "" || load.percent) {
		b.assign(vocabulary.Load, i)
		b.rebind(vocabulary.Amount)
	} else if isOnlyAmount && load.most < 1 {
		b.draft.Warnf("the column %s was read as the size of the demands; if it is the share of time that an ON-OFF source is ON, "+
			"name it on_off_load", text.Quote(b.columns[i].Item.Name))
	}
}

// isRate reports whether a heading of an amount could be the rate of one call.
func isRate(c column) bool {
	return c.Field == vocabulary.Amount && (c.Unit == "" || vocabulary.IsBitRate(c.Unit)) &&
		(c.Name == "rate" || c.Name == "bitrate" || strings.HasPrefix(strings.ToLower(c.Item.Name), "gbps"))
}

// findCallRate takes a column such as "rate" or "gbps" as the rate of one call,
// if another tells how much traffic or how many calls there are.
func (b *binding) findCallRate() {
	rate := slices.IndexFunc(b.columns, isRate)
	if rate < 0 || b.has(vocabulary.CallRate) {
		return
	}
	b.survey()
	other := slices.IndexFunc(b.columns, func(c column) bool {
		// A column called "Demand" may just number the rows, and "mbps" may repeat "gbps".
		restates := c.Name == "" && vocabulary.IsBitRate(c.Unit) && !strings.EqualFold(c.Unit, vocabulary.Gigabits.Name)
		return c.Field == vocabulary.Amount && !isRate(c) && c.numbers > 0 && !restates && (c.Unit != "" || c.Name != "demand" || !c.countsRows())
	})
	counted := b.has(vocabulary.Quantity) || b.has(vocabulary.ArrivalRate) || b.has(vocabulary.Load) || b.has(vocabulary.On)
	if other < 0 && !counted {
		return
	}
	b.assign(vocabulary.CallRate, rate)
	if b.at[vocabulary.Amount] = other; other >= 0 && b.columns[other].Unit == "" || b.columns[rate].Unit == "" {
		b.draft.Warnf("the column %s was read as %s, in %s", b.heading(vocabulary.CallRate), vocabulary.CallRate,
			cmp.Or(b.columns[rate].Unit, vocabulary.Gigabits.Name))
	}
}

// findServiceRate takes a column of services such as "100GE" as the rate of one
// call, if the table only counts them. Such a column may be the class as well.
func (b *binding) findServiceRate() {
	if !b.has(vocabulary.Quantity) || b.has(vocabulary.CallRate) || b.has(vocabulary.Amount) {
		return
	}
	b.survey()
	i := slices.IndexFunc(b.columns, func(c column) bool {
		_, unit := sheet.CutUnit(c.first)
		return (c.Field == vocabulary.None || c.Field == vocabulary.Class) && c.numbers == c.rows && vocabulary.IsBitRate(unit)
	})
	if i >= 0 {
		b.at[vocabulary.CallRate], b.columns[i].usedAs = i, vocabulary.CallRate.String()
		b.draft.Warnf("the column %s was read as %s", b.heading(vocabulary.CallRate), vocabulary.CallRate)
	}
}

// findAmount makes sure that something gives the size of the demands: if need
// be, the only unknown column of numbers.
func (b *binding) findAmount() {
	if b.has(vocabulary.Quantity) && (b.has(vocabulary.Amount) || !b.has(vocabulary.CallRate)) {
		b.drop(vocabulary.Quantity, "a number of calls counts only beside a column call_rate, in place of an amount")
	}
	if b.has(vocabulary.Amount) && vocabulary.IsShare(b.columns[b.at[vocabulary.Amount]].Unit) {
		b.draft.Warnf("the column %s holds shares of the traffic; scale them with --total-erlangs", b.heading(vocabulary.Amount))
	}
	if slices.ContainsFunc([]vocabulary.Field{vocabulary.Amount, vocabulary.Quantity, vocabulary.ArrivalRate, vocabulary.Load, vocabulary.On}, b.has) {
		return
	}
	b.survey()
	var names []string
	found := -1
	for i, c := range b.columns {
		free := c.usedAs == "" && b.at[c.Field] != i && !c.passed && i < len(b.headings) && b.headings[i] != ""
		if free && c.numbers > 0 && vocabulary.BearingOf(c.Item.Name) != vocabulary.Describes {
			names, found = append(names, c.Item.Name), i
		}
	}
	switch {
	case len(names) == 1 && !knownIn(b.headings, b.Ends).length:
		b.assign(vocabulary.Amount, found)
		b.columns[found].Unit = unitIn(names[0])
		b.draft.Warnf("the demands were read from the column %s", text.Quote(names[0]))
	case len(names) > 1:
		b.draft.Failf(b.top, "no column gives the size of the demands; if one of %s does, name it erlangs, Gb/s or value", build.List(names))
	default:
		b.draft.Failf(b.top, "no column gives the size of the demands; name one erlangs, Gb/s or value")
	}
}

// preferAmount leaves out the arrival rate if every row has an amount too. A
// sheet often shows the figures that its erlangs were worked out from.
func (b *binding) preferAmount() {
	if !b.has(vocabulary.ArrivalRate) || !b.has(vocabulary.Amount) {
		return
	}
	if amount := b.surveyOf(b.at[vocabulary.Amount]); amount.filled == amount.rows {
		b.drop(vocabulary.ArrivalRate, b.heading(vocabulary.Amount)+" gives "+vocabulary.Amount.String())
	}
}

// checkRoutes leaves out a column that describes routes in words, or counts them.
func (b *binding) checkRoutes(names *build.Names) {
	for _, f := range []vocabulary.Field{vocabulary.Route, vocabulary.Alternates} {
		if !b.has(f) {
			continue
		}
		var scratch build.Draft
		listsStops := false
		for row := range b.Rows(&scratch, b.start) {
			first, _, _ := strings.Cut(strings.ReplaceAll(row.Cell(b.at[f]), ";", "|"), "|")
			_, isLink := names.Links[text.Name(first)]
			from, to := b.cell(row, b.From), b.cell(row, b.To)
			if listsStops = isLink || record.IsRoute(first, from, to) || record.IsRoute(row.Cell(b.at[f]), from, to); listsStops {
				break
			}
		}
		if !listsStops {
			b.drop(f, "write a route with both its ends, as A > B > C")
		}
	}
}

// checkAlternates warns of a table that counts its alternates but does not list them.
func (b *binding) checkAlternates() {
	for i, c := range b.columns {
		if text.Fold(c.Item.Name) == "alternates" && !b.has(vocabulary.Alternates) && b.surveyOf(i).most > 0 {
			b.columns[i].passed, b.columns[i].missed, b.columns[i].why = false, true, "it only counts them; give --paths"
		}
	}
}
