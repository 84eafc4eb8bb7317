package table

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A matrix has a row for each origin and a column for each destination.
type matrix struct {
	sheet *sheet.Sheet
	names *build.Names
	unit  string // from the title or the corner

	top           sheet.Row // the first row
	indent        int       // of empty columns to the left
	height, width int       // with the labels
	side          []string  // the first column, below top
	right         []string  // the last cell of each of those rows

	topLabels, sideLabels bool
	turned                bool   // the labels of the rows were on the right, and are moved to the side
	fault                 string // why the labels cannot be told from the values
}

// isMatrix tells a matrix from a list without a header, which has three columns.
func (t *layout) isMatrix(d *build.Draft, names *build.Names) bool {
	const small = 3
	if t.width > small || t.width == small && len(t.Head) > 10 {
		return t.width > small
	}
	m := measure(d, t.Sheet, names)
	corner, last := m.top.Cell(m.indent), m.top.Cell(m.indent+2)
	if _, known := names.Find(text.Name(last)); m.width != small || corner == "" || known && isWord(last) || m.turned {
		return true
	}
	if m.fault != "" || m.height-count(m.topLabels) != len(names.List) || m.width-count(m.sideLabels) != len(names.List) {
		return false
	}
	for i, row := range m.rows(d) {
		if cell := row.Cell(m.indent + count(m.sideLabels) + i); !sheet.IsMissing(cell) && strings.Trim(cell, "0.,") != "" {
			return false
		}
	}
	return true
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// measure finds the extent and the labels of the matrix on s.
func measure(d *build.Draft, s *sheet.Sheet, names *build.Names) *matrix {
	m := &matrix{sheet: s, names: names}
	m.findTop()
	m.indent = m.top.Indent()
	for row := range s.Rows(d, m.top.Line) {
		m.indent, m.width = min(m.indent, row.Indent()), max(m.width, len(row.Cells))
		m.height++
		d.Room(row.Line, "rows of a matrix", m.height, len(names.List)+1000)
	}
	m.width -= m.indent
	for row := range s.Rows(d, m.top.Line+1) {
		m.side, m.right = append(m.side, row.Cell(m.indent)), append(m.right, row.Cell(len(row.Cells)-1))
	}
	if m.findLabels(); m.labelledOnTheRight() {
		if len(m.top.Cells) < m.indent+m.width {
			m.top.Cells = append(slices.Clip(m.top.Cells), "") // the corner
		}
		m.turned, m.sideLabels, m.side, m.top = true, true, m.right, m.turn(m.top)
	}
	return m
}

// turn moves the last cell of a row to the front.
func (m *matrix) turn(row sheet.Row) sheet.Row {
	last := len(row.Cells) - 1
	row.Cells = slices.Concat(row.Cells[:m.indent], row.Cells[last:], row.Cells[m.indent:last])
	if len(row.Formats) > m.indent {
		row.Formats = slices.Concat(row.Formats[:m.indent], []string{""}, row.Formats[m.indent:])
	}
	return row
}

// findTop skips titles: rows of one cell, and rows with words but no node.
func (m *matrix) findTop() {
	isNode := func(cell string) bool { _, ok := m.names.Find(text.Name(cell)); return ok && isWord(cell) }
	width := commonWidth(m.sheet.Head)
	for _, row := range m.sheet.Head {
		title := row.Filled() == 1 && (isWord(row.Cell(row.Indent())) || row.Indent() == 0) ||
			row.Filled() < width-1 && slices.ContainsFunc(row.Cells, isWord) && !slices.ContainsFunc(row.Cells[1:], isNode) ||
			m.sheet.Separator == sheet.Blanks && mostlyWords(row.Cells) && !slices.ContainsFunc(row.Cells, isNode)
		if row.IsComment() || title {
			m.unit = cmp.Or(unitIn(strings.Join(row.Cells, " ")), m.unit)
			continue
		}
		if corner := row.Cell(row.Indent()); !isNode(corner) {
			m.unit = cmp.Or(unitIn(corner), m.unit)
		}
		m.top = row
		return
	}
	m.top = m.sheet.Head[len(m.sheet.Head)-1]
}

func mostlyWords(cells []string) bool { return most(cells, isWord) }

// most reports whether more than half of the cells pass a test.
func most(cells []string, test func(string) bool) bool {
	passed := 0
	for _, cell := range cells {
		passed += count(test(cell))
	}
	return 2*passed > len(cells)
}

// findLabels goes by words, and where nodes are numbered, by the size.
func (m *matrix) findLabels() {
	n, top := len(m.names.List), m.top.Cells[m.indent:]
	m.topLabels, m.sideLabels = mostlyWords(top[1:]), mostlyWords(m.side)
	if m.topLabels || m.sideLabels {
		return
	}
	labelled := m.areNodes(top[1:]) && m.areNodes(m.side)
	switch {
	case isWord(top[0]):
		m.topLabels, m.sideLabels = true, true
	case m.height == n && m.width == n:
		if top[0] == "" && labelled && slices.Equal(top[1:], m.side) {
			m.fault = "the first row and column may be labels or values; write from/to in the corner for labels, or 0 for values"
		}
	case top[0] == "" && m.height == m.width, labelled && (top[0] == "" || m.height == n+1 && m.width == n+1):
		m.topLabels, m.sideLabels = true, true
	case m.height == n+1 && m.areNodes(top) && len(top) == n:
		m.topLabels, m.sideLabels = true, m.width == n+1
	case m.height == n && m.width == n+1:
		m.sideLabels = m.areNodes(append([]string{top[0]}, m.side...))
	}
}

// labelledOnTheRight reports whether the last column, and not the first, names
// the rows. Numbers there count only if they repeat the labels on top.
func (m *matrix) labelledOnTheRight() bool {
	if mostlyWords(m.right) {
		return !m.sideLabels && m.areNodes(m.right)
	}
	return m.topLabels && slices.Equal(m.right, m.top.Cells[m.indent:]) && !m.areNodes(m.side)
}

// areNodes reports whether the cells name different nodes.
func (m *matrix) areNodes(cells []string) bool {
	seen := make(map[int]bool)
	for _, cell := range cells {
		i, ok := m.names.Find(text.Name(cell))
		if !ok || seen[i] {
			return false
		}
		seen[i] = true
	}
	return true
}

// rows yields the rows of values, counted from 0.
func (m *matrix) rows(d *build.Draft) iter.Seq2[int, sheet.Row] {
	return func(yield func(int, sheet.Row) bool) {
		i := 0
		for row := range m.sheet.Rows(d, m.top.Line+count(m.topLabels)) {
			if m.turned {
				row = m.turn(row)
			}
			if !yield(i, row) {
				return
			}
			i++
		}
	}
}
