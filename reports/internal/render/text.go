// Package render writes a page as text, CSV, Markdown or a workbook.
package render

import (
	"io"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/page"
)

const (
	lineWidth = 100
	gap       = "  "
	narrowest = 8 // that a column of words is squeezed to before numbers are
)

// ANSI styles.
const (
	bold  = "1"
	faint = "2"
)

var toneStyles = map[page.Tone]string{page.Good: "32", page.Doubtful: "33", page.Bad: "31"}

type terminal struct {
	strings.Builder
	color bool
}

// Text writes the answer and then the tables, in lines of at most 100 columns.
func Text(w io.Writer, p *page.Page, color bool) error {
	t := &terminal{color: color}
	t.summary(p)
	for _, table := range p.Tables {
		t.blankLine()
		if len(p.Tables) > 1 || p.Headline != "" {
			t.paragraph(table.Title, bold)
		}
		t.table(table)
		t.paragraph(table.Note, faint)
	}
	if len(p.Method) > 0 {
		t.blankLine()
		t.paragraph("Method", bold)
		t.facts(p.Method, nil)
	}
	for _, note := range p.Footnotes {
		t.blankLine()
		t.paragraph(note, faint)
	}
	_, err := io.WriteString(w, t.String())
	return err
}

func (t *terminal) styled(text, style string) string {
	if !t.color || style == "" || text == "" {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func (t *terminal) line(text string) { t.WriteString(strings.TrimRight(text, " ") + "\n") }

func (t *terminal) blankLine() {
	if t.Len() > 0 {
		t.line("")
	}
}

func (t *terminal) paragraph(text, style string) {
	for _, line := range wrap(text, lineWidth) {
		t.line(t.styled(line, style))
	}
}

func (t *terminal) summary(p *page.Page) {
	facts := p.Facts
	if n := len(p.Warnings); n > 0 {
		facts = append(slices.Clip(facts), page.Fact{Label: "Warnings", Text: page.Count(n) + ", on standard error"})
	}
	if p.Subtitle != "" {
		t.paragraph(p.Title, bold)
	}
	if p.Status == "" {
		t.paragraph(p.Headline, bold)
	} else {
		facts = slices.Insert(slices.Clone(facts), 0, page.Fact{Label: "Status", Text: p.Status + ". " + p.Headline})
	}
	t.facts(facts, map[string]string{"Status": toneStyles[p.Tone]})
}

// facts writes sentences beside their labels, some in a style for the label.
func (t *terminal) facts(facts []page.Fact, styles map[string]string) {
	width := 0
	for _, f := range facts {
		width = max(width, len(f.Label))
	}
	for _, f := range facts {
		label := f.Label
		for _, line := range wrap(f.Text, lineWidth-width-len(gap)) {
			t.line(t.styled(label, bold) + strings.Repeat(" ", width-len(label)) + gap + t.styled(line, styles[f.Label]))
			label = ""
		}
	}
}

func (t *terminal) table(table page.Table) {
	heading := make([]page.Cell, len(table.Columns))
	for k, c := range table.Columns {
		heading[k].Text = c.Title
	}
	widths := fit(table)
	t.row(table.Columns, widths, heading, faint)
	for _, row := range table.Rows {
		t.row(table.Columns, widths, row, "")
	}
	if table.Total != nil {
		t.row(table.Columns, widths, table.Total, bold)
	}
}

// row writes cells side by side. One that is too wide goes on in the lines below.
func (t *terminal) row(columns []page.Column, widths []int, cells []page.Cell, style string) {
	lines, height := make([][]string, len(cells)), 1
	for k, cell := range cells {
		if widths[k] > 0 {
			lines[k] = wrap(cell.Text, widths[k])
			height = max(height, len(lines[k]))
		}
	}
	for n := range height {
		parts := make([]string, 0, len(cells))
		for k, cell := range cells {
			if widths[k] == 0 {
				continue
			}
			text := ""
			if n < len(lines[k]) {
				text = lines[k][n]
			}
			padding := strings.Repeat(" ", max(widths[k]-width(text), 0))
			if text = t.styled(text, style+toneStyles[cell.Tone]); columns[k].Numeric {
				parts = append(parts, padding+text)
			} else {
				parts = append(parts, text+padding)
			}
		}
		t.line(strings.Join(parts, gap))
	}
}
