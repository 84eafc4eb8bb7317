package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// assumeColumns lays out a table without a header as from, to and perhaps a
// number. It returns that number's column and the rows above the table.
func (t *layout) assumeColumns() (third int, above []sheet.Row, ok bool) {
	if t.width != 2 && t.width != 3 {
		return -1, nil, false
	}
	numbered := func(r sheet.Row) bool { return !r.IsComment() && !slices.ContainsFunc(r.Cells, isWord) }
	last := t.Head[len(t.Head)-1]
	for i, row := range t.Head {
		if row.IsComment() {
			continue
		}
		at := row.Indent()
		// Words above two columns of numbers are a title.
		title := t.width == 2 && i == 0 && len(t.Head) > 2 && isWord(row.Cell(at)) && isWord(row.Cell(at+1)) &&
			numbered(last) && numbered(t.Head[1])
		if row.Filled() != t.width || title || isWord(row.Cell(at+2)) {
			above = append(above, row)
			continue
		}
		t.From, t.To, t.top, t.start, t.cells = at, at+1, row.Line, row.Line, at+3
		return at + 2, above, true
	}
	return -1, nil, false
}

// bindByPosition binds a table that [layout.assumeColumns] laid out.
func (t *layout) bindByPosition(d *build.Draft, account *build.Account, third int, f vocabulary.Field) *binding {
	b := t.bind(d, account, nil, nil)
	if third >= 0 {
		b.column(t.From).usedAs, b.column(t.To).usedAs = "from", "to"
		b.assign(f, third)
	}
	return b
}

// isWord reports whether a cell holds something other than a number, a length
// or an amount of traffic. "5m" and "10G" could be names.
func isWord(cell string) bool {
	number, unit := sheet.CutUnit(cell)
	if len(unit) > 1 && (vocabulary.Length.Knows(unit) || vocabulary.Amount.Knows(unit)) {
		cell = number
	}
	return !sheet.IsMissing(cell) && !sheet.IsNumber(cell)
}

// skipTitle warns of a row above a table without a header, if it could be an item.
func skipTitle(d *build.Draft, row sheet.Row) {
	if row.Filled() > 1 {
		d.Warnf("%s, which starts with %s, was skipped as a title; the columns below it were taken by position",
			d.At(row.Line), text.Quote(row.Cell(row.Indent())))
	}
}

// refuseHalfHeader names the column that is missing from a header such as
// "to,km". It lets a row pass if it is fine, as a header of a matrix may be.
func (t *layout) refuseHalfHeader(d *build.Draft, fine func(sheet.Row) bool) {
	for _, row := range t.Head {
		if row.IsComment() || row.Filled() < max(t.width, 2) {
			continue
		}
		cells := t.cellsOf(row)
		ends := findEnds(cells)
		known := knownIn(cells, ends)
		if ends.Vague || ends.From >= 0 == (ends.To >= 0) || !known.measure() || len(cells)-row.Indent() > t.width+known.optional || fine(row) {
			return
		}
		present, missing := ends.From, "to"
		if present < 0 {
			present, missing = ends.To, "from"
		}
		d.Failf(row.Line, "the header names only one end, %s, so the column %s is missing; add it, or rename the column that holds it",
			text.Quote(cells[present]), text.Quote(missing))
		return
	}
}

// assumeLinks binds a link table without a header, and returns the numbers of
// nodes and links if the rows above it give them.
func (t *layout) assumeLinks(d *build.Draft) (b *binding, counts []int) {
	t.refuseHalfHeader(d, func(row sheet.Row) bool { return t.width == 3 && unitOfThird(row, vocabulary.Links) != nil })
	third, above, ok := t.assumeColumns()
	switch {
	case len(t.Head) == 0:
		d.Failf(0, "the file is empty; list the links as from, to, km")
	case !ok && t.nodeHeader() >= 0:
		d.Failf(0, "this is a table of nodes; give a table of links, or a workbook that has both")
	case !ok && t.width > 3 && slices.ContainsFunc(t.Head[len(t.Head)-1].Cells, sheet.IsNumber):
		d.Failf(0, "there are %d columns and no header that names from and to; add one, such as from,to,km, "+
			"or give a traffic matrix with --demands", t.width)
	case t.namesPairs():
		d.Failf(t.Head[0].Line, "one column, %s, is to name both ends of a link; split it into the columns from and to", text.Quote(t.Head[0].Cell(0)))
	case !ok || t.isProse():
		d.Failf(0, "the format is not recognised; a link table has a header such as from,to,km, and --input-format names other formats")
	}
	if ok && len(above) == 0 && t.startsWithCounts(d) {
		d.Warnf("%s was read as the numbers of nodes and links", d.At(t.start))
		t.start++
	}
	if b = t.bindByPosition(d, &d.OfNetwork, third, vocabulary.Length); !ok {
		return b, nil
	}
	for _, row := range above {
		if len(row.Cells) > 2 || slices.ContainsFunc(row.Cells, func(c string) bool { return !text.IsDigits(c) }) {
			b.skipLinkTitle(row)
			continue
		}
		for _, cell := range row.Cells {
			n, _ := strconv.Atoi(cell) // a count out of range is reported as a mismatch
			counts = append(counts, n)
		}
	}
	return b, counts
}

// unitOfThird returns the unit of a row's third cell, which may be none, or nil
// if that cell is not the heading of a length or an amount.
func unitOfThird(row sheet.Row, subject *vocabulary.Subject) *string {
	if term := subject.Lookup(row.Cell(row.Indent() + 2)); term.Field == vocabulary.Length || term.Field == vocabulary.Amount {
		return &term.Unit
	}
	return nil
}

// skipLinkTitle keeps the unit of a header whose ends have unknown names, and
// refuses one whose third column is not a length.
func (b *binding) skipLinkTitle(row sheet.Row) {
	third := b.at[vocabulary.Length]
	if unit := unitOfThird(row, vocabulary.Links); unit != nil {
		b.columns[third].Unit = *unit
	} else if row.Filled() == 3 && b.width == 3 && b.Separator != sheet.Blanks {
		b.draft.Failf(row.Line, "%s is neither a length nor a known column; name the columns from, to and km", text.Quote(row.Cell(third)))
	}
	skipTitle(b.draft, row)
}

// namesPairs reports whether the table is like "link,km" above "A-B,10", which
// by position would be links to nodes called km and 10.
func (t *layout) namesPairs() bool {
	isOther := func(r sheet.Row) bool {
		return !r.IsComment() && (!strings.ContainsAny(r.Cell(0), "-–>/_") || isWord(r.Cell(1)))
	}
	return t.width == 2 && len(t.Head) > 1 && vocabulary.Links.Lookup(t.Head[0].Cell(1)).Field.IsNumber() &&
		!slices.ContainsFunc(t.Head[1:], isOther)
}

// isProse tells two words, or lines such as "name: value", from a list of links.
func (t *layout) isProse() bool {
	first := t.Head[0]
	return t.Separator.IsBlank() && t.width == 2 &&
		(len(t.Head) == 1 && isWord(first.Cell(0)) && len(first.Cell(0)) > 1 || strings.HasSuffix(first.Cell(0), ":"))
}

// startsWithCounts reports whether the first of the pairs counts the nodes and
// the links of the others.
func (t *layout) startsWithCounts(d *build.Draft) bool {
	var first []string
	nodes, links := make(map[string]bool), 0
	for row := range t.Rows(d, t.start) {
		switch {
		case len(row.Cells) != 2 || !text.IsDigits(row.Cells[0]) || len(nodes) > topology.MaxNodes:
			return false
		case first == nil:
			first = slices.Clone(row.Cells)
		default:
			nodes[row.Cells[0]], nodes[row.Cells[1]] = true, true
			links++
		}
	}
	return slices.Equal(first, []string{strconv.Itoa(len(nodes)), strconv.Itoa(links)})
}
