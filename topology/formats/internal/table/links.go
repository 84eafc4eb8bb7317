package table

import (
	"iter"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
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

// readLinks reads a list of links. It adds the nodes that they name, unless
// those are all declared.
func (t *layout) readLinks(d *build.Draft, declared bool) (isWavedims bool) {
	var b *binding
	var counts []int
	if t.header == nil {
		b, counts = t.assumeLinks(d)
	} else {
		b = t.bindLinks(d)
	}
	listed := len(d.Nodes)
	for l := range b.links() {
		if d.AddLink(l); !declared && !d.Failed() {
			d.AddEnds()
		}
	}
	if d.Failed() {
		return false
	}
	b.enter()
	b.keyLinks()
	if len(counts) == 2 && (counts[0] != len(d.Nodes) || counts[1] != len(d.Links)) {
		d.Warnf("the file announces %d nodes and %d links, but lists %d and %d", counts[0], counts[1], len(d.Nodes), len(d.Links))
	}
	if listed == 0 {
		if !b.wavedim {
			d.WarnOfLookalikes()
		}
		d.SortNumbered()
	}
	return b.wavedim
}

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
	b.checkCounts()
	b.checkPrice()
	b.findLength()
	b.takeUnitOfTitle(vocabulary.Length)
	return b
}

// checkCounts leaves out the columns that do not count what their names suggest.
func (b *binding) checkCounts() {
	for _, f := range []vocabulary.Field{vocabulary.Wavelengths, vocabulary.Slots, vocabulary.Installed, vocabulary.Limit, vocabulary.Step} {
		if !b.has(f) || b.unitAt[f] >= 0 {
			continue
		}
		const firstYear, lastYear = 1970, 2100
		c := b.columns[b.at[f]]
		vague := c.Unit == "" && (strings.Contains(c.Name, "capac") || strings.Contains(c.Name, "kapaz") || f == vocabulary.Installed || f == vocabulary.Limit)
		if c.Unit == "" && !vague && f != vocabulary.Slots {
			continue
		}
		switch held := b.surveyOf(b.at[f]); {
		case f.CountsWavelengths() && vocabulary.IsBitRate(c.Unit):
			b.drop(f, record.BitRates)
		case c.Name == "installed" && vague && held.numbers > 0 && held.least >= firstYear && held.most <= lastYear:
			b.drop(f, "it seems to hold years")
		case f == vocabulary.Wavelengths && vague && held.most >= absurdCapacity:
			b.drop(f, "values so large must be bit rates; if they count wavelengths, name the column wavelengths")
		case vague && f != vocabulary.Limit && held.most >= doubtfulCapacity:
			b.draft.Warnf("the column %s, with up to %g, was read as %s; if it is a bit rate, add its unit to the heading", b.heading(f), held.most, f)
		case f == vocabulary.Slots && held.most > mostSubRates && !b.has(vocabulary.Wavelengths):
			b.draft.Warnf("the column %s was read as %s; if it counts a fibre's frequency slots, name it wavelengths", b.heading(f), f)
		}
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

// keyLinks lets ids tell A–B from B–A, unless every link is listed both ways:
// a table of that kind gives each direction a row and an id.
func (b *binding) keyLinks() {
	links := b.draft.Links
	if !b.has(vocabulary.ID) {
		return
	}
	balance, ids := make(map[[2]string]int), make(map[string]bool)
	for _, l := range links {
		balance[[2]string{l.From, l.To}]++
		balance[[2]string{l.To, l.From}]--
		if b.wavedim && ids[l.ID] && l.ID != "" {
			b.draft.Failf(l.Line, "the link %s comes twice; if the table holds several plans, keep the rows of one", text.Quote(l.ID))
		}
		ids[l.ID] = true
	}
	bothWays := len(links) != 2 || links[0].Km == links[1].Km
	for _, surplus := range balance {
		bothWays = bothWays && surplus == 0
	}
	for i := range links {
		if !bothWays {
			links[i].Key = links[i].ID
		}
	}
}

// refuseSeveralPlans refuses the table of a comparison or a sweep.
func (b *binding) refuseSeveralPlans() {
	if first := text.Fold(b.header[0]); first == "plan" || strings.HasPrefix(first, "swept") {
		b.draft.Failf(b.top, "the table holds several plans; keep the rows of one, and delete the column %s", text.Quote(b.header[0]))
	}
}

// links yields each link with its row.
func (b *binding) links() iter.Seq2[build.Link, sheet.Row] {
	return func(yield func(build.Link, sheet.Row) bool) {
		r, fill := b.newRecord()
		for row := range b.rows("links", topology.MaxLinks) {
			fill(row)
			l := build.Link{From: b.cell(row, b.From), To: b.cell(row, b.To), OneWay: b.oneWay, Line: row.Line}
			if id := r.Cells[vocabulary.ID].Text; !sheet.IsMissing(id) {
				l.ID = id
			}
			if !yield(r.Link(l), row) {
				return
			}
		}
	}
}

// Spans yields the rows of GNPy's sheet of links, each with the length from Z to
// A, which is in a second column of the same name, or 0.
func Spans(d *build.Draft, s *sheet.Sheet) iter.Seq2[build.Link, float64] {
	return func(yield func(build.Link, float64) bool) {
		t := layOut(s)
		if d.Sheet = s.Name; t.header == nil {
			d.Failf(0, "no header names the ends of the links; add the columns Node A and Node Z")
			return
		}
		b := t.bindLinks(d)
		for f := range b.at {
			if field := vocabulary.Field(f); b.has(field) && field != vocabulary.Length {
				b.drop(field, "GNPy has no such column; to use it, give --input-format table")
			}
		}
		west := *b
		west.at[vocabulary.Length] = -1
		for i, c := range b.columns {
			if east := b.at[vocabulary.Length]; east >= 0 && i > east && c.Term == b.columns[east].Term {
				west.at[vocabulary.Length], b.columns[i].usedAs = i, "the length from Z to A"
				break
			}
		}
		back, fill := west.newRecord()
		for l, row := range b.links() {
			fill(row)
			l.Partial = sheet.IsMissing(row.Cell(b.at[vocabulary.Length]))
			if !yield(l, back.Link(build.Link{}).Km) {
				return
			}
		}
		b.enter()
	}
}
