package table

import (
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A column that is just called "capacity" may count wavelengths or bits. A
// fibre has about a hundred channels, and a few thousand frequency slots if
// all its bands are lit.
const (
	doubtfulCapacity = 1000
	absurdCapacity   = 5000
)

// mostSubRates is the number of 1.25 Gb/s slots in a wavelength of 100 Gb/s.
// More slots than that are likelier to be a fibre's frequency slots.
const mostSubRates = 80

// bindLinks binds the columns of a link table, by their headings and, where
// those are in doubt, by what they hold.
func (t *layout) bindLinks(d *build.Draft) *binding {
	b := t.bind(d, &d.OfNetwork, vocabulary.Links, linkDialects)
	b.dropMisnamed(vocabulary.TwoWay, vocabulary.Duplex, vocabulary.Slots, vocabulary.Installed, vocabulary.Step, vocabulary.Price)
	if b.wavedim {
		b.refuseSeveralPlans()
		return b
	}
	b.bindUnits(vocabulary.Length)
	if i := b.at[vocabulary.ID]; i >= 0 && b.surveyOf(i).countsRows() {
		b.drop(vocabulary.ID, "it counts the rows")
		b.columns[i].passed = true
	}
	for _, f := range []vocabulary.Field{vocabulary.Wavelengths, vocabulary.Installed, vocabulary.Limit, vocabulary.Step} {
		b.checkCount(f)
	}
	b.checkSlots()
	b.checkPrice()
	b.findLength()
	b.takeUnitOfTitle(vocabulary.Length)
	return b
}

// checkCount leaves out a column of wavelengths that counts something else.
func (b *binding) checkCount(f vocabulary.Field) {
	if !b.has(f) || b.unitAt[f] >= 0 {
		return
	}
	c := b.columns[b.at[f]]
	if vocabulary.IsBitRate(c.Unit) {
		b.drop(f, record.BitRates)
		return
	}
	saysWhat := c.Unit != "" || strings.Contains(c.Name, "wavelength") || strings.Contains(c.Name, "channel") || c.Name == "lambdas"
	if saysWhat {
		return
	}
	const firstYear, lastYear = 1970, 2100
	switch held := b.surveyOf(b.at[f]); {
	case c.Name == "installed" && held.least >= firstYear && held.most <= lastYear && held.numbers > 0:
		b.drop(f, "it seems to hold years")
	case f == vocabulary.Wavelengths && held.most >= absurdCapacity:
		b.drop(f, "values so large must be bit rates; if they count wavelengths, name the column wavelengths")
	case f != vocabulary.Limit && held.most >= doubtfulCapacity:
		b.draft.Warnf("the column %s, with up to %g, was read as %s; if it is a bit rate, add its unit to the heading", b.heading(f), held.most, f)
	}
}

// checkSlots warns of slots that seem to be a fibre's, and not a wavelength's.
func (b *binding) checkSlots() {
	if f := vocabulary.Slots; b.has(f) && !b.has(vocabulary.Wavelengths) && b.surveyOf(b.at[f]).most > mostSubRates {
		b.draft.Warnf("the column %s was read as %s; if it counts a fibre's frequency slots, name it wavelengths", b.heading(f), f)
	}
}

// checkPrice leaves out a price that is not that of one wavelength.
func (b *binding) checkPrice() {
	if !b.has(vocabulary.Price) {
		return
	}
	if c := b.columns[b.at[vocabulary.Price]]; c.Unit != "" && !vocabulary.Price.Knows(c.Unit) {
		b.drop(vocabulary.Price, record.OtherPrices)
	} else if c.Name == "cost" && c.Unit == "" && len(b.headings) == 3 {
		b.draft.Warnf("the column %s was read as %s; if it is a length, name it km", b.heading(vocabulary.Price), vocabulary.Price)
	}
}

// findLength takes a weight as the length if no column is named so, and says
// what to do with columns that a reader might expect to count.
func (b *binding) findLength() {
	for i := range b.columns {
		c := &b.columns[i]
		switch {
		case c.Field != vocabulary.None || c.usedAs != "" || c.why != "":
		case text.Fold(c.Item.Name) == "weight" && !b.has(vocabulary.Length):
			b.assign(vocabulary.Length, i)
			b.draft.Warnf("the column %s was read as the length in km", b.heading(vocabulary.Length))
		case vocabulary.Demands.Lookup(c.Item.Name).Field == vocabulary.Amount:
			c.why = "if the rows are demands, give the file with --demands"
		}
	}
	for i := range b.columns {
		if c := &b.columns[i]; c.Field == vocabulary.None && c.why == "" && !b.has(vocabulary.Length) && b.surveyOf(i).numbers > 0 &&
			vocabulary.BearingOf(c.Item.Name) == vocabulary.Unknown {
			b.columns[i].why = "to give lengths, name a column km"
		}
	}
}
