// Package table reads networks and demands from tables, in text or in a workbook.
//
// [Split] first cuts a file into its tables. Each is then laid out: its header
// is the first row that names the two ends of a link or a demand, and a table
// without one is a matrix or is read by position. The other headings are bound
// to fields through package vocabulary, and each row becomes a record.
package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
)

// A layout tells where the table on a sheet is.
type layout struct {
	*sheet.Sheet
	vocabulary.Ends
	header   []string // nil if there is none
	headings []string // the header, with the units of the row below it
	top      int      // the line of the header
	start    int      // the first line below the header and its units
	cells    int      // the most that a row of text may have
	width    int      // the commonest number of filled cells in a row

	linked map[string]bool // in a table of nodes: the names that the links use
}

// widestHeader bounds the work on rows of a large matrix.
const widestHeader = 200

func layOut(s *sheet.Sheet) *layout {
	t := &layout{Sheet: s, Ends: vocabulary.FindEnds(nil), width: commonWidth(s.Head)}
	for _, comments := range []bool{false, true} {
		for i, row := range s.Head {
			if row.IsComment() != comments {
				continue
			}
			if cells, ends, ok := t.asHeader(i); ok {
				t.Ends = ends
				t.setHeader(i, cells, ends.From, ends.To)
				return t
			}
		}
	}
	return t
}

// setHeader makes row i of the head the header. The row below it holds units
// if it has no number, and nothing new in the columns that name its item.
func (t *layout) setHeader(i int, cells []string, naming ...int) {
	row := t.Head[i]
	t.header, t.headings, t.top, t.start, t.cells = cells, slices.Clone(cells), row.Line, row.Line+1, row.Width
	if t.Separator.IsBlank() {
		t.cells = len(cells)
	}
	if i+1 == len(t.Head) {
		return
	}
	units := t.Head[i+1]
	isNew := func(column int) bool { // a merged heading stands in both rows
		return !sheet.IsMissing(units.Cell(column)) && (column >= len(cells) || units.Cell(column) != cells[column])
	}
	if units.IsComment() || slices.ContainsFunc(naming, isNew) || slices.ContainsFunc(units.Cells, sheet.IsNumber) {
		return
	}
	t.start = units.Line + 1
	for column, unit := range units.Cells {
		if column == len(t.headings) {
			t.headings = append(t.headings, "")
		}
		if isNew(column) {
			t.headings[column] = strings.TrimSpace(t.headings[column] + " (" + strings.Trim(unit, "()[]") + ")")
		}
	}
}

// called returns the table's own name, by which its role is known.
func (t *layout) called() string { return cmp.Or(t.Title, t.Name) }

func commonWidth(rows []sheet.Row) int {
	counts, best := make(map[int]int), 0
	for _, row := range rows {
		if n := row.Filled(); !row.IsComment() && n > 1 {
			if counts[n]++; counts[n] > counts[best] || counts[n] == counts[best] && n > best {
				best = n
			}
		}
	}
	return best
}

// cellsOf returns the cells of a row that may be a header.
func (t *layout) cellsOf(row sheet.Row) []string {
	switch {
	case len(row.Cells) > widestHeader:
		return nil
	case t.Separator == sheet.Blanks && len(row.Cells) == 1:
		return joinUnits(strings.Fields(row.Cells[0])) // at no-break spaces, which a word processor may put in
	case t.Separator == sheet.Blanks:
		return joinUnits(row.Cells)
	}
	return row.Cells
}

// asHeader reports whether row i of the head names the two ends.
func (t *layout) asHeader(i int) (cells []string, ends vocabulary.Ends, ok bool) {
	row, above, below := t.Head[i], t.Head[:i], t.Head[i+1:]
	cells = t.cellsOf(row)
	isData := func(r sheet.Row) bool { return !r.IsComment() && r.Filled() == t.width }
	if ends = findEnds(cells); !ends.Found() {
		return nil, ends, false
	}
	known := knownIn(cells, ends)
	switch {
	case row.IsComment() && (t.width == 0 || slices.ContainsFunc(above, isData)):
		return nil, ends, false
	case (row.IsComment() || t.Separator == sheet.Blanks) && len(below) > 0 && len(cells)-row.Indent() > max(t.width, 2)+known.optional:
		return nil, ends, false // a sentence with "from" and "to" in it
	case !ends.Vague:
		return cells, ends, true
	}
	return cells, ends, !looksLikeData(row, below, cells, ends, known) && (known.measure() || !slices.ContainsFunc(above, isData))
}

// looksLikeData reports whether a row such as "Node A, Node B" is a link or
// the labels of a matrix, and not a header.
func looksLikeData(row sheet.Row, below []sheet.Row, cells []string, ends vocabulary.Ends, known known) bool {
	from, to := cells[ends.From], cells[ends.To]
	if known.measure() {
		corner := row.Indent()
		labelsRow := func(r sheet.Row) bool { return r.Cell(corner) == from || r.Cell(corner) == to }
		return corner != ends.From && corner != ends.To && slices.ContainsFunc(below, labelsRow)
	}
	recurs := func(r sheet.Row) bool { return slices.Contains(r.Cells, from) || slices.Contains(r.Cells, to) }
	return len(from) == 1 || len(to) == 1 || slices.ContainsFunc(cells, sheet.IsNumber) || slices.ContainsFunc(below, recurs)
}

// known tells which fields a header names, whatever kind of table it heads.
type known struct {
	length, wavelengths, amount bool
	optional                    int // the number of columns that rows may leave out
}

func (k known) measure() bool { return k.length || k.wavelengths || k.amount }

func knownIn(cells []string, ends vocabulary.Ends) (k known) {
	for i, cell := range withoutPaths(cells) {
		if i == ends.From || i == ends.To {
			continue
		}
		switch field := cmp.Or(vocabulary.Links.Lookup(cell).Field, vocabulary.Demands.Lookup(cell).Field); field {
		case vocabulary.None, vocabulary.ID:
		case vocabulary.Length:
			k.length = true
		case vocabulary.Amount, vocabulary.ArrivalRate, vocabulary.Load, vocabulary.Off:
			k.amount = true
		default:
			k.wavelengths = k.wavelengths || field.CountsWavelengths()
			k.optional++
		}
	}
	return k
}

// joinUnits makes one cell of "length" and "(km)".
func joinUnits(cells []string) []string {
	var joined []string
	for _, cell := range cells {
		if n := len(joined); n > 0 && strings.IndexAny(cell, "([") == 0 {
			joined[n-1] += " " + cell
		} else {
			joined = append(joined, cell)
		}
	}
	return joined
}

// OfText splits s by the separator that gives a header, or else the most even rows.
func OfText(s string) *sheet.Sheet { return bestReading(sheet.Readings(s)) }

func bestReading(readings []*sheet.Sheet) *sheet.Sheet {
	var best *sheet.Sheet
	most := -1
	for _, reading := range readings {
		t := layOut(reading)
		if t.header != nil && !t.Separator.IsBlank() {
			return reading
		}
		if score := t.evenness(); score > most {
			best, most = reading, score
		}
	}
	return best
}

// evenness counts the rows of the commonest width, twice if they end in a
// number, and not at all if a cell ends in what must be the true separator.
func (t *layout) evenness() (score int) {
	unsplit := func(cell string) bool { return strings.TrimRight(cell, ",;|") != cell }
	for _, row := range t.Head {
		if row.IsComment() || row.Filled() != t.width || slices.ContainsFunc(row.Cells, unsplit) {
			continue
		}
		if score++; t.width > 2 && sheet.IsNumber(row.Cells[len(row.Cells)-1]) {
			score++
		}
	}
	if t.header != nil {
		score += 2 * len(t.Head)
	}
	return score
}
