package table

import (
	"math"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
)

// content is what a column holds. It settles what a heading alone cannot.
type content struct {
	first                  string // the first value
	rows, filled           int
	numbers                int // of those filled; a number may have a unit
	least, most            float64
	previous               float64
	outOfSequence, percent bool
	yesOrNo, matters       bool // whether any value is yes or no, and whether any could change a plan
}

// countsRows reports whether the column holds 1, 2, 3 and so on, or 0, 1, 2.
func (c content) countsRows() bool {
	return c.numbers > 0 && c.numbers == c.filled && !c.outOfSequence && (c.least == 0 || c.least == 1)
}

func (b *binding) surveyOf(i int) content {
	b.survey()
	return b.column(i).content
}

// survey reads the table once to see what its columns hold. A table with just
// the usual columns needs none.
func (b *binding) survey() {
	if b.surveyed {
		return
	}
	b.surveyed = true
	var (
		scratch  build.Draft // faults are reported when the rows are read
		bearings []vocabulary.Bearing
		headings = withoutPaths(b.headings)
		rows     int
	)
	for row := range b.Rows(&scratch, b.start) {
		if b.isAside(row) {
			continue
		}
		rows++
		for i, cell := range row.Cells {
			if i == len(bearings) {
				if bearings = append(bearings, vocabulary.Unknown); i < len(headings) {
					bearings[i] = vocabulary.BearingOf(headings[i])
				}
			}
			if i != b.From && i != b.To && !sheet.IsMissing(cell) {
				b.column(i).add(cell, row.Format(i), bearings[i])
			}
		}
	}
	for i := range b.columns {
		b.columns[i].rows = rows
	}
}

func (c *column) add(cell, format string, bearing vocabulary.Bearing) {
	if c.filled++; c.filled == 1 {
		c.first, c.least, c.most = cell, math.Inf(1), math.Inf(-1)
	}
	if format == vocabulary.Date {
		return
	}
	number, unit := sheet.CutUnit(cell)
	c.percent = c.percent || unit == "%" || format == "%" || format == vocabulary.Fraction
	if v, ok := sheet.Rough(number); ok {
		c.outOfSequence = c.outOfSequence || c.numbers > 0 && v != c.previous+1
		c.numbers, c.previous, c.least, c.most = c.numbers+1, v, min(c.least, v), max(c.most, v)
	}
	if c.Field.IsYesOrNo() && !c.yesOrNo {
		_, c.yesOrNo = vocabulary.YesOrNo(cell)
	}
	// A column with a known name matters as soon as it is left unread.
	c.matters = c.matters || c.Field.IsNumber() || c.Field.IsYesOrNo() || c.Field == vocabulary.Class || record.Matters(bearing, cell)
}
