// Package record turns the named values of one row of a table, or of one node
// or edge of a graph, into a link, a demand or a node. Units, ranges and the
// rules between values are applied here, once for every format.
package record

import (
	"cmp"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Column is a column of a table or an attribute of a graph, and its meaning.
type Column struct {
	Item build.Item
	vocabulary.Term
}

// A Cell is one value, with the units that stand nearer to it than its heading.
type Cell struct {
	Column *Column // nil if the file has no such value
	Text   string
	Unit   string // from a column of units
	Format string // from the format of a workbook's cell
}

// A Record holds the values of one item, by field.
type Record struct {
	Draft   *build.Draft
	Account *build.Account
	Line    int
	Cells   [vocabulary.NumFields]Cell

	// Number reads a number as the file writes them, and records a fault if it cannot.
	Number func(line int, field, text string) float64
}

func (r *Record) has(f vocabulary.Field) bool { return !sheet.IsMissing(r.Cells[f].Text) }

func (r *Record) failf(format string, args ...any) { r.Draft.Failf(r.Line, format, args...) }

// written returns a number as it is written, and its unit. That is the one in
// the cell, or else in a column of units, the cell's format or the heading.
func (r *Record) written(f vocabulary.Field) (v float64, unit string) {
	c := r.Cells[f]
	number, own := sheet.CutUnit(c.Text)
	heading, format := c.Column.Unit, c.Format
	switch {
	case format == vocabulary.Date:
		r.failf("%s is a date; the spreadsheet may have made one of a number such as 12.5, so format the cell as a number and type it again", f)
	case format == "" || heading == "" || format == vocabulary.Fraction:
	case !f.Knows(format):
		format = "" // an ornament, since the heading has the unit
	case !sameUnit(f, format, heading):
		r.failf("%s is formatted as %s under the heading %s; make them agree", f, text.Quote(format), text.Quote(c.Column.Item.Name))
	}
	if unit = cmp.Or(own, c.Unit, format); unit == "" && f == vocabulary.Length {
		unit = r.Draft.LengthUnit(heading)
	}
	return r.Number(r.Line, f.String(), number), cmp.Or(unit, heading)
}

func sameUnit(f vocabulary.Field, a, b string) bool {
	sizeA, knownA := f.Convert(1, a)
	sizeB, knownB := f.Convert(1, b)
	return knownA == knownB && (!knownA || sizeA == sizeB)
}

// measure returns a number in the field's own unit, or 0 if it is missing.
func (r *Record) measure(f vocabulary.Field) float64 {
	v, _ := r.measureIn(f)
	return v
}

// measureIn also returns the unit that the file gives.
func (r *Record) measureIn(f vocabulary.Field) (v float64, unit string) {
	if !r.has(f) {
		return 0, ""
	}
	v, unit = r.written(f)
	return r.convert(f, v, unit), unit
}

func (r *Record) convert(f vocabulary.Field, v float64, unit string) float64 {
	if unit == "" {
		return v
	}
	v, known := f.Convert(v, unit)
	if !known {
		r.failf("%s, under %s, is in %s, which is not a known unit; %s",
			f, text.Quote(r.Cells[f].Column.Item.Name), text.Quote(unit), f.Advice())
		return 0
	}
	return v
}

// count returns a whole number of at least least, and whether there is one. A
// bit rate is left out: how many wavelengths it takes depends on their rate.
func (r *Record) count(f vocabulary.Field, least int) (n int, ok bool) {
	if !r.has(f) {
		return 0, false
	}
	v, unit := r.written(f)
	if unit != "" && f.CountsWavelengths() && vocabulary.IsBitRate(unit) {
		r.Account.Refuse(r.Cells[f].Column.Item, BitRates)
		return 0, false
	}
	return r.Draft.Count(r.Line, f.String(), r.convert(f, v, unit), least), true
}

// The reasons for leaving out a capacity or a price that is of something else.
const (
	BitRates    = "a bit rate is not a number of wavelengths"
	OtherPrices = "only the plain price of one wavelength is read"
)

func (r *Record) yes(f vocabulary.Field) bool {
	if !r.has(f) {
		return false
	}
	yes, ok := vocabulary.YesOrNo(r.Cells[f].Text)
	if !ok {
		r.failf("%s is %s; write yes or no", f, text.Quote(r.Cells[f].Text))
	}
	return yes
}

// Matters reports whether a value that is not read could change the plan.
func Matters(bearing vocabulary.Bearing, value string) bool {
	switch {
	case bearing == vocabulary.Describes || sheet.IsMissing(value):
		return false
	case bearing == vocabulary.Decides:
		return !vocabulary.IsUsual(value)
	}
	_, yesOrNo := vocabulary.YesOrNo(value)
	return yesOrNo && text.Fold(value) != "" || sheet.IsQuantity(value)
}
