// Package sheet presents delimited text and the sheets of a workbook as rows
// of cells, and reads the numbers in them.
package sheet

import (
	"iter"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/internal/text"
)

const (
	headRows   = 100
	maxColumns = 16384 // as in Excel
)

// A Sheet is a table that can be read several times. Text is split anew each
// time, so a sheet takes no more memory than its file.
type Sheet struct {
	Name      string    // empty for text
	Title     string    // of a table that shares its file or sheet with others
	Hidden    bool      // then it has only its first rows
	Separator Separator // 0 for a workbook
	Head      []Row     // the first rows, with the last comment before each
	MostRows  int       // a bound on the number of rows

	all iter.Seq2[Row, error] // with comments

	// What the rows come from, for [Sheet.Cut]: text that starts at a line, or a workbook's rows.
	text string
	line int
	rows []Row
}

// A Row is a row that is not blank.
type Row struct {
	Line    int
	Cells   []string // trimmed, up to the last that is not empty
	Width   int      // the number of cells as written
	Formats []string // the units that a workbook shows cells in; may be short
	Mark    string   // the "#" that starts a comment, which is not in Cells
	Hidden  bool
}

// IsComment reports whether the row starts as a comment does.
func (r Row) IsComment() bool { return r.Mark != "" }

// Uncommented returns the row with its mark as a part of the first cell, for a
// name such as "#3".
func (r Row) Uncommented() Row {
	r.Cells = slices.Clone(r.Cells)
	r.Cells[0], r.Mark = strings.TrimSpace(r.Mark+r.Cells[0]), ""
	return r
}

// Format returns the unit that cell i is shown in, if any.
func (r Row) Format(i int) string {
	if i < 0 || i >= len(r.Formats) {
		return ""
	}
	return r.Formats[i]
}

// Cell returns cell i, which is empty if the row has no such cell.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Indent returns the number of empty cells that the row starts with.
func (r Row) Indent() int { return slices.IndexFunc(r.Cells, func(c string) bool { return c != "" }) }

// Filled returns the number of cells from the first that is not empty to the last.
func (r Row) Filled() int { return len(r.Cells) - r.Indent() }

// newRow reports whether cells hold more than blanks or a rule such as "-----".
func newRow(line int, cells []string) (row Row, ok bool) {
	row = Row{Line: line, Width: len(cells)}
	for i, c := range cells {
		if cells[i] = strings.TrimSpace(c); cells[i] != "" {
			row.Cells = cells[:i+1]
			ok = ok || strings.Trim(cells[i], "-=:+") != "" || len(cells[i]) < 3
		}
	}
	return row, ok
}

func (s *Sheet) readHead() *Sheet {
	for row, err := range s.all {
		if err != nil || len(s.Head) == headRows {
			break
		}
		if n := len(s.Head); n > 0 && row.IsComment() && s.Head[n-1].IsComment() {
			s.Head = s.Head[:n-1]
		}
		row.Cells = slices.Clone(row.Cells)
		s.Head = append(s.Head, row)
	}
	return s
}

// Rows yields the rows from a line on, without comments, until d has a fault.
// The cells are valid until the next row.
func (s *Sheet) Rows(d *build.Draft, from int) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for row := range s.Lines(d, from) {
			if !row.IsComment() && !yield(row) {
				return
			}
		}
	}
}

// Lines is like [Sheet.Rows], but yields comments too.
func (s *Sheet) Lines(d *build.Draft, from int) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for row, err := range s.all {
			if d.Fail(err); d.Failed() || row.Line >= from && !yield(row) {
				return
			}
		}
	}
}

// Uncommenting returns the sheet without comments that only seem so, because
// their first cell, with its mark, is a name.
func (s *Sheet) Uncommenting(isName func(cell string) bool) *Sheet {
	view := *s
	view.Head, view.all = nil, func(yield func(Row, error) bool) {
		for row, err := range s.all {
			if row.IsComment() && isName(strings.TrimSpace(row.Mark+row.Cell(0))) {
				row = row.Uncommented()
			}
			if !yield(row, err) {
				return
			}
		}
	}
	return view.readHead()
}

// A Range is some lines of a sheet: from the first up to, but not with, the last.
type Range struct{ From, To int }

// Cut returns a sheet for each range; they must be in order. Of the readings of
// a piece of text, choose picks one.
func (s *Sheet) Cut(ranges []Range, choose func([]*Sheet) *Sheet) []*Sheet {
	rest, line := s.text, s.line
	skipTo := func(to int) (skipped string) {
		before := rest
		for ; line < to && rest != ""; line++ {
			_, rest, _ = strings.Cut(rest, "\n")
		}
		return before[:len(before)-len(rest)]
	}
	pieces := make([]*Sheet, len(ranges))
	for i, r := range ranges {
		if s.Separator == 0 {
			first, _ := search(s.rows, r.From)
			last, _ := search(s.rows, r.To)
			pieces[i] = ofRows(s.Name, s.rows[first:last])
		} else {
			skipTo(r.From)
			pieces[i] = choose(readings(skipTo(r.To), r.From, separators))
		}
	}
	return pieces
}

// Named returns the first visible sheet with one of the folded names, or nil.
func Named(sheets []*Sheet, names ...string) *Sheet {
	for _, s := range sheets {
		if slices.Contains(names, text.Fold(s.Name)) && !s.Hidden {
			return s
		}
	}
	return nil
}

// IsError reports whether a cell holds what a spreadsheet shows for a failed formula.
func IsError(cell string) bool {
	return strings.HasPrefix(cell, "#") &&
		slices.ContainsFunc([]string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"},
			func(e string) bool { return strings.HasPrefix(cell, e) })
}

// uncomment splits a comment into its mark, with the spaces after that, and its
// text. The mark is empty if s is no comment.
func uncomment(s string) (mark, rest string) {
	trimmed := strings.TrimLeft(s, " \t")
	for _, sign := range []string{"#", "%", "//"} {
		if rest, ok := strings.CutPrefix(trimmed, sign); ok && !IsError(trimmed) {
			rest = strings.TrimLeft(rest, " ")
			return trimmed[:len(trimmed)-len(rest)], rest
		}
	}
	return "", s
}

// IsMarked reports whether a cell would start a comment if it stood first.
func IsMarked(cell string) bool {
	mark, _ := uncomment(cell)
	return mark != ""
}
