package table

import (
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// rows yields the rows that hold an item, after a quick count if there may be
// more than limit, and accounts for the others.
func (b *binding) rows(items string, limit int) iter.Seq[sheet.Row] {
	return func(yield func(sheet.Row) bool) {
		d := b.draft
		if n := 0; b.MostRows > limit {
			for row := range b.Rows(d, b.start) {
				n++
				d.Room(row.Line, items, n, limit)
			}
		}
		var commented, hidden, foreign build.Tally
		isItem, inNetwork := b.commentedItems(), b.firstNetwork()
		for row := range b.Lines(d, b.start) {
			if row.IsComment() && b.fills(row) && isItem(row) {
				row = row.Uncommented()
			}
			switch {
			case row.IsComment() && b.fills(row):
				commented.Node(row.Line, row.Mark+row.Cell(0))
			case row.IsComment():
			case b.isAside(row):
				b.account.Pass(build.Item{Kind: "rows", Name: row.Cell(row.Indent()), Where: b.where()}, "a total, or the header again")
			case !inNetwork(row):
				foreign.Node(row.Line, row.Cell(row.Indent()))
			case !b.fits(d, row) || !yield(row):
				return
			case row.Hidden:
				hidden.Node(row.Line, row.Cell(row.Indent()))
			}
		}
		b.account.MissRows(d, commented, b.where(), "a row that starts so is a comment; if that is a name, put it in quotes")
		b.account.MissRows(d, foreign, b.where(), "only the first network in a file is read")
		d.Report(hidden, "hidden rows were read like the others; delete any that do not count")
	}
}

// fills reports whether a comment has the shape of the table's rows.
func (b *binding) fills(row sheet.Row) bool {
	if b.Separator != 0 && len(row.Cells) > b.cells || slices.Equal(row.Cells, b.header) {
		return false
	}
	if b.From < 0 { // a table of nodes
		return b.Separator == 0 && !strings.HasSuffix(row.Mark, " ") || slices.ContainsFunc(row.Cells[1:], sheet.IsNumber)
	}
	sentence := b.Separator.IsBlank() && strings.HasSuffix(row.Mark, " ") && !slices.ContainsFunc(row.Cells, sheet.IsNumber)
	return row.Cell(b.From) != "" && row.Cell(b.To) != "" && !sentence
}

// commentedItems returns a test of whether a row that starts like a comment is
// an item. wavedim writes no comments, and a workbook has none unless a node's
// name was marked to leave its row out.
func (b *binding) commentedItems() func(sheet.Row) bool {
	var ends map[string]bool
	return func(row sheet.Row) bool {
		if b.wavedim || b.Separator != 0 {
			return b.wavedim
		}
		if ends == nil {
			ends = b.endNames()
		}
		return !ends[text.Name(row.Cell(0))]
	}
}

// endNames returns the names in the columns of the two ends.
func (t *layout) endNames() map[string]bool {
	var scratch build.Draft
	names := make(map[string]bool)
	for row := range t.Rows(&scratch, t.start) {
		if !t.isAside(row) {
			names[text.Name(t.cell(row, t.From))], names[text.Name(t.cell(row, t.To))] = true, true
		}
	}
	delete(names, "")
	return names
}

// firstNetwork returns a test of whether a row is of the same network as the
// first. The ids of nodes hold only within one.
func (b *binding) firstNetwork() func(sheet.Row) bool {
	column, first := -1, ""
	if slices.ContainsFunc(b.headings, itemPath.MatchString) {
		column = slices.Index(withoutPaths(b.headings), networkID)
	}
	return func(row sheet.Row) bool {
		if first == "" {
			first = row.Cell(column)
		}
		return row.Cell(column) == first || row.Cell(column) == ""
	}
}

// isAside reports whether a row holds totals, or repeats the header.
func (t *layout) isAside(row sheet.Row) bool {
	from, to, first := row.Cell(t.From), row.Cell(t.To), row.Cell(row.Indent())
	return to == "" && isTotal(from) || from == "" && (isTotal(to) || to == "" && isTotal(first) && !t.linked[first]) ||
		t.header != nil && slices.Equal(row.Cells, t.header)
}

func isTotal(cell string) bool {
	return vocabulary.Among(text.Fold(cell), "total totals grandtotal sum summe gesamt")
}

// guarded matches the apostrophe that keeps a spreadsheet from running a name
// such as =1+1 as a formula.
var guarded = regexp.MustCompile(`^'+\s*[-=+@＝＋－＠]`)

// cell returns a cell as it was meant.
func (t *layout) cell(row sheet.Row, column int) string {
	cell := row.Cell(column)
	if t.Separator != 0 && strings.HasPrefix(cell, "'") && guarded.MatchString(cell) {
		return cell[1:]
	}
	return cell
}

// fits checks that the cells of a row are under the right columns.
func (t *layout) fits(d *build.Draft, row sheet.Row) bool {
	for _, end := range []int{t.From, t.To} {
		if sheet.IsError(row.Cell(end)) {
			d.Failf(row.Line, "a node is %s, the error of a formula; mend the formula", text.Quote(row.Cell(end)))
		} else if row.Format(end) == vocabulary.Date {
			d.Failf(row.Line, "a node is a date; the spreadsheet may have made one of a name such as 1-2, so format the cell as text and type it again")
		}
	}
	if t.Separator != 0 && len(row.Cells) > t.cells {
		d.Failf(row.Line, "there are %d cells for %d columns; put quotes round a name or a number that holds the separator",
			len(row.Cells), t.cells)
	}
	if t.Separator.IsBlank() && len(row.Cells) > 2 && len(row.Cells) < len(t.header) {
		d.Failf(row.Line, "there are %d cells for %d columns; write - in an empty cell", len(row.Cells), len(t.header))
	}
	return !d.Failed()
}

// item names the table in an account.
func (t *layout) item() build.Item {
	switch {
	case t.Title != "" && t.Name != "":
		return build.Item{Kind: "table", Name: t.Title, Where: "sheet " + text.Quote(t.Name)}
	case t.Title != "":
		return build.Item{Kind: "table", Name: t.Title}
	}
	return build.Item{Kind: "sheet", Name: t.Name}
}

// where names the table as the place of a column, if its file may have others.
func (t *layout) where() string {
	if item := t.item(); item.Name != "" {
		return item.Kind + " " + strconv.Quote(item.Name)
	}
	return ""
}
