package table

import (
	"cmp"
	"strconv"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A binding tells which column of a table gives each field.
type binding struct {
	*layout
	dialect
	draft   *build.Draft
	account *build.Account

	columns  []column
	at       [vocabulary.NumFields]int // the column of each field, or -1
	unitAt   [vocabulary.NumFields]int // the column of its units, or -1
	surveyed bool
}

// A column is a heading, what it means and what became of it.
type column struct {
	record.Column
	usedAs string // if it is read, but not as a field
	why    string // it is not read, if there is a reason
	passed bool   // it cannot change the plan, whatever it holds
	missed bool   // it could, if it holds anything
	content
}

// bind gives each field the column that ranks highest for it.
func (t *layout) bind(d *build.Draft, account *build.Account, subject *vocabulary.Subject, dialects []dialect) *binding {
	b := &binding{layout: t, dialect: dialectOf(t.header, dialects), draft: d, account: account}
	for i, heading := range withoutPaths(t.headings) {
		c := b.column(i)
		term, isSpecial := b.terms[text.Fold(heading)]
		c.why, c.missed = b.missed[text.Fold(heading)]
		switch {
		case i == t.From:
			c.usedAs = "from"
		case i == t.To:
			c.usedAs = "to"
		case b.passes(heading):
			c.passed, c.why = true, b.why
		case isSpecial:
			c.Term = term
		case !c.missed:
			c.Term = subject.Lookup(heading)
		}
	}
	for f := range vocabulary.NumFields {
		if b.at[f], b.unitAt[f] = -1, -1; f != vocabulary.None && f != vocabulary.UnitOf {
			b.rebind(f)
		}
	}
	return b
}

// rebind gives a field the first of the columns that rank highest for it.
func (b *binding) rebind(f vocabulary.Field) {
	b.at[f] = -1
	for i, c := range b.columns {
		if c.Field == f && (!b.has(f) || c.Rank > b.columns[b.at[f]].Rank) {
			b.at[f] = i
		}
	}
}

// column returns column i, which may lie beyond the header.
func (b *binding) column(i int) *column {
	for n := len(b.columns); n <= i; n++ {
		item := build.Item{Kind: "column", Name: "number " + strconv.Itoa(n+1), Where: b.where()}
		if n < len(b.headings) {
			item.Name = cmp.Or(b.headings[n], item.Name)
		}
		b.columns = append(b.columns, column{Column: record.Column{Item: item}})
	}
	return &b.columns[i]
}

// heading returns the quoted heading of a field's column.
func (b *binding) heading(f vocabulary.Field) string { return text.Quote(b.columns[b.at[f]].Item.Name) }

func (b *binding) has(f vocabulary.Field) bool { return b.at[f] >= 0 }

// assign makes column i give a field, in place of whatever it gave.
func (b *binding) assign(f vocabulary.Field, i int) {
	c := b.column(i)
	if b.at[c.Field] == i {
		b.at[c.Field] = -1
	}
	b.at[f], c.Field = i, f
}

// drop leaves a field's column unread, for a reason that the user should hear.
func (b *binding) drop(f vocabulary.Field, why string) {
	c := b.column(b.at[f])
	b.at[f], c.why, c.missed = -1, why, true
}

// dropMisnamed leaves out the columns of fields that have the name of one but
// hold something else throughout, as when "installed" holds dates. A single
// odd cell is an error instead.
func (b *binding) dropMisnamed(fields ...vocabulary.Field) {
	for _, f := range fields {
		if !b.has(f) {
			continue
		}
		switch c := b.surveyOf(b.at[f]); {
		case f.IsNumber() && c.filled > 0 && c.numbers == 0:
			b.drop(f, "there are no numbers in it")
		case f.IsYesOrNo() && c.filled > 0 && !c.yesOrNo:
			b.drop(f, "write yes or no")
		}
	}
}

// bindUnits finds the columns that hold the units of others. One that is just
// called "unit" goes with the column before it, or else with the main field.
func (b *binding) bindUnits(main vocabulary.Field) {
	for i := range b.columns {
		if b.columns[i].Field != vocabulary.UnitOf {
			continue
		}
		of, example := b.columns[i].Of, b.surveyOf(i).first
		if before := b.columns[max(i-1, 0)].Field; of == vocabulary.None {
			switch adjacent := before.IsNumber() && b.at[before] == i-1; {
			case adjacent && before.Knows(example), adjacent && before == main && !vocabulary.IsBitRate(example):
				of = before
			case main.Knows(example), main == vocabulary.Amount:
				of = main
			case vocabulary.IsBitRate(example):
				of = vocabulary.Wavelengths
			}
		}
		if b.has(of) && b.unitAt[of] < 0 {
			b.unitAt[of], b.columns[i].usedAs = i, "the unit of "+of.String()
		}
	}
}

// newRecord returns a record for the table's rows, and a function that fills it.
func (b *binding) newRecord() (r *record.Record, fill func(sheet.Row)) {
	numbers := &sheet.Numbers{Draft: b.draft, Sheet: b.Sheet, From: b.start, Columns: []int{}}
	r = &record.Record{Draft: b.draft, Account: b.account, Number: numbers.Read}
	var fields []vocabulary.Field
	for f, i := range b.at {
		if field := vocabulary.Field(f); i >= 0 {
			r.Cells[f].Column, fields = new(b.columns[i].Column), append(fields, field)
			if field.IsNumber() {
				numbers.Columns = append(numbers.Columns, i)
			}
		}
	}
	return r, func(row sheet.Row) {
		r.Line = row.Line
		for _, f := range fields {
			cell := &r.Cells[f]
			cell.Text, cell.Format, cell.Unit = b.cell(row, b.at[f]), row.Format(b.at[f]), row.Cell(b.unitAt[f])
			if sheet.IsMissing(cell.Unit) {
				cell.Unit = ""
			}
		}
	}
}

// enter puts every column into the account.
func (b *binding) enter() {
	if b.Separator == 0 || b.cells > len(b.columns) {
		b.survey() // for columns without a heading
	}
	seen := make(map[build.Item]bool)
	for i := range b.columns {
		c := b.columns[i]
		if seen[c.Item] {
			c.Item.Name += " (number " + strconv.Itoa(i+1) + ")"
		}
		seen[c.Item] = true
		if b.at[c.Field] == i {
			c.usedAs = c.Field.String()
		}
		if c.usedAs != "" {
			b.account.Use(c.Item, c.usedAs)
			continue
		}
		if c.why == "" && b.has(c.Field) {
			c.why, c.missed = b.heading(c.Field)+" gives "+c.Field.String(), c.Field != vocabulary.ID && c.Field != vocabulary.Label
		}
		held, unnamed := b.surveyOf(i), i >= len(b.headings) || b.headings[i] == ""
		if !unnamed || held.filled > 0 {
			matters := held.matters || c.missed && held.filled > 0
			b.account.Leave(c.Item, c.why, matters && !c.passed && (!unnamed || !held.countsRows()))
		}
	}
}
