package render

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/wavedim/wavedim/reports/internal/page"
)

const summarySheet = "Summary"

type workbook struct {
	*excelize.File
	styles map[look]int
	err    error // from making them
}

// Workbook writes an xlsx file with a summary and a sheet for each table. Numbers
// are numbers, and totals are formulas whose values are stored too, for programs
// that do not calculate. Everything else is text.
func Workbook(w io.Writer, p *page.Page) error {
	for _, t := range p.Tables {
		if len(t.Rows)+2 > excelize.TotalRows || len(t.Columns) > excelize.MaxColumns {
			return fmt.Errorf("the %s table has %d rows of %d columns, more than a sheet holds; use --format csv",
				t.Key, len(t.Rows), len(t.Columns))
		}
	}
	book := &workbook{File: excelize.NewFile(), styles: map[look]int{}}
	return errors.Join(book.write(w, p), book.Close())
}

func (b *workbook) write(w io.Writer, p *page.Page) error {
	err := errors.Join(
		b.SetDocProps(&excelize.DocProperties{Title: p.Title, Creator: "wavedim"}),
		b.SetSheetName(b.GetSheetName(0), summarySheet),
		b.addSummary(p),
	)
	for _, t := range p.Tables {
		if len(t.Rows) > 0 || !t.Optional {
			err = errors.Join(err, b.addTable(t))
		}
	}
	if err = errors.Join(err, b.err); err != nil {
		return err
	}
	packed, err := b.WriteToBuffer()
	if err != nil {
		return err
	}
	return copySorted(w, packed.Bytes())
}

func (b *workbook) addSummary(p *page.Page) error {
	s := b.newSheet(summarySheet, []int{28, 100}, "")
	labelled := func(name, text string) {
		if text != "" {
			s.add(b.cell(page.Cell{Text: name}, label), b.cell(page.Cell{Text: text}, sentence))
		}
	}
	s.add(b.cell(page.Cell{Text: p.Title}, title))
	labelled("Result", p.Subtitle)
	labelled("Status", p.Status)
	labelled("Answer", p.Headline)
	for _, f := range p.Figures {
		value := b.cell(f.Cell, sentence)
		value.Formula = sumOf(f, p.Tables)
		s.add(b.cell(page.Cell{Text: f.Label}, label), value)
	}
	for _, facts := range [][]page.Fact{p.Facts, warningFacts(p), p.Method, p.Settings} {
		if len(facts) > 0 {
			s.add()
		}
		for _, f := range facts {
			labelled(f.Label, f.Text)
		}
	}
	return s.finish()
}

// sumOf returns the formula for a figure, if it is the sum of a column.
func sumOf(f page.Figure, tables []page.Table) string {
	for _, t := range tables {
		k := slices.IndexFunc(t.Columns, func(c page.Column) bool { return c.Key == f.Column })
		if t.Key == f.Table && k >= 0 && len(t.Rows) > 0 {
			return "SUM(" + sheetName(t) + "!" + cellsBelow(k, len(t.Rows)) + ")"
		}
	}
	return ""
}

func sheetName(t page.Table) string { return page.Capital(t.Key) }

func columnName(k int) string {
	name, _ := excelize.ColumnNumberToName(k + 1) // Workbook has checked the range
	return name
}

// cellsBelow returns the range of some rows below the heading of a column.
func cellsBelow(k, rows int) string { return fmt.Sprintf("%s2:%[1]s%d", columnName(k), rows+1) }

func (b *workbook) addTable(t page.Table) error {
	const (
		widest = 60
		margin = 5 // leaves room for the filter's button
	)
	headings, widths := make([]page.Cell, len(t.Columns)), make([]int, len(t.Columns))
	for k, c := range t.Columns {
		headings[k].Text = c.Title
	}
	for _, row := range slices.Concat([][]page.Cell{headings, t.Total}, t.Rows) {
		for k, c := range row {
			widths[k] = max(widths[k], min(width(c.Text)+margin, widest))
		}
	}
	s := b.newSheet(sheetName(t), widths, fmt.Sprint("A1:", columnName(len(t.Columns)-1), len(t.Rows)+1))
	s.add(b.cells(headings, heading)...)
	for _, row := range t.Rows {
		s.add(b.cells(row, body)...)
	}
	if t.Total != nil {
		totals := b.cells(t.Total, total)
		for k, c := range t.Total {
			if c.Kind != page.Words && len(t.Rows) > 0 {
				// Unlike SUM it follows the filter, and keeps its row out of a sort.
				totals[k].Formula = "SUBTOTAL(9," + cellsBelow(k, len(t.Rows)) + ")"
			}
		}
		s.add(totals...)
	}
	return s.finish()
}

// copySorted copies a zip archive with its members in order of name, since
// excelize writes streamed sheets in the order of a map.
func copySorted(w io.Writer, packed []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	slices.SortFunc(archive.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, member := range archive.File {
		if err := out.Copy(member); err != nil {
			return err
		}
	}
	return out.Close()
}
