package render

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/wavedim/wavedim/reports/internal/page"
)

// A role is the part that a cell plays in a sheet, which decides its looks.
type role int

const (
	body role = iota
	heading
	total
	label    // of a line of the summary
	sentence // beside a label
	title
)

// A look is all that decides a cell's style.
type look struct {
	role   role
	format string // of a number; empty for the general one
}

// style returns the workbook's number for a look. Styles are numbered as they are
// first used, so the same page gives the same bytes.
func (b *workbook) style(l look) int {
	if id, ok := b.styles[l]; ok || l == (look{}) {
		return id
	}
	var style excelize.Style
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	bold := &excelize.Font{Bold: true}
	switch l.role {
	case heading:
		style.Font, style.Fill = bold, excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E8EDF2"}}
	case total:
		style.Font, style.Border = bold, []excelize.Border{{Type: "top", Style: 1, Color: "5A6877"}}
	case label:
		style.Font, style.Alignment = bold, &excelize.Alignment{Vertical: "top"}
	case sentence:
		style.Alignment = &excelize.Alignment{WrapText: true, Horizontal: "left", Vertical: "top"}
	case title:
		style.Font = &excelize.Font{Bold: true, Size: 14}
	}
	id, err := b.NewStyle(&style)
	b.styles[l], b.err = id, errors.Join(b.err, err)
	return id
}

// numberFormat shows a number about as the other formats do. The cell holds it in full.
func numberFormat(c page.Cell) string {
	switch c.Kind {
	case page.Money:
		if _, decimals, found := strings.Cut(c.Text, "."); found && !strings.Contains(decimals, "e") {
			return "#,##0." + strings.Repeat("0", len(decimals))
		}
		return "#,##0"
	case page.Share:
		return "0.0%"
	case page.Percentage:
		if strings.Contains(c.Text, "e") {
			return "0.00E+00"
		}
		if _, decimals, found := strings.Cut(strings.TrimSuffix(c.Text, "%"), "."); found {
			return "0." + strings.Repeat("0", len(decimals)) + "%"
		}
		return "0%"
	case page.Probability:
		return "0.00E+00"
	case page.Measure:
		if c.Number >= 0.1 {
			return "#,##0.00"
		}
	}
	return ""
}

// cell makes text a text cell whatever it says, so a name is never a formula.
func (b *workbook) cell(c page.Cell, r role) excelize.Cell {
	switch {
	case c.Text == "":
		return excelize.Cell{StyleID: b.style(look{role: r})}
	case c.Kind == page.Words || math.IsInf(c.Number, 0):
		return excelize.Cell{Value: c.Exact(), StyleID: b.style(look{role: r})}
	}
	// A spreadsheet keeps 15 digits, and excelize would cut off the rest unrounded.
	number, _ := strconv.ParseFloat(strconv.FormatFloat(c.Number, 'g', 15, 64), 64)
	return excelize.Cell{Value: number, StyleID: b.style(look{r, numberFormat(c)})}
}

func (b *workbook) cells(row []page.Cell, r role) []excelize.Cell {
	cells := make([]excelize.Cell, len(row))
	for k, c := range row {
		cells[k] = b.cell(c, r)
	}
	return cells
}

// A sheet streams rows, so that a long table takes little memory, and keeps the
// first error.
type sheet struct {
	stream *excelize.StreamWriter
	rows   int
	err    error
}

// newSheet starts a sheet. If it has a filter over some range, its first row and
// column stay in view as well.
func (b *workbook) newSheet(name string, widths []int, filter string) *sheet {
	s := new(sheet)
	if _, s.err = b.NewSheet(name); s.err == nil && filter != "" {
		s.err = b.AutoFilter(name, filter, nil)
	}
	if s.err == nil {
		s.stream, s.err = b.NewStreamWriter(name)
	}
	for k := len(widths) - 1; k >= 0 && s.err == nil; k-- { // excelize writes the last one set first
		s.err = s.stream.SetColWidth(k+1, k+1, float64(widths[k]))
	}
	if filter != "" && s.err == nil {
		s.err = s.stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"})
	}
	return s
}

func (s *sheet) add(cells ...excelize.Cell) {
	values := make([]any, len(cells))
	for k, c := range cells {
		if c != (excelize.Cell{}) {
			values[k] = c
		}
	}
	if s.rows++; s.err == nil {
		s.err = s.stream.SetRow(fmt.Sprint("A", s.rows), values)
	}
}

func (s *sheet) finish() error {
	if s.err != nil {
		return s.err
	}
	return s.stream.Flush()
}
