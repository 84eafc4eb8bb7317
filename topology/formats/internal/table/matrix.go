package table

import (
	"cmp"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// ends returns the node of each row and of each column. Labels on one side of
// a square serve for the other too.
func (m *matrix) ends(d *build.Draft) (origins, destinations []string) {
	if m.topLabels {
		// The corner is missing where cells are separated by blanks.
		destinations = m.top.Cells[m.indent:]
		if m.sideLabels && (len(destinations) == m.width || destinations[0] == "") {
			destinations = destinations[1:]
		}
	}
	if origins = m.side; !m.topLabels {
		origins = append([]string{m.top.Cell(m.indent)}, m.side...)
	}
	rows, columns, n := m.height-count(m.topLabels), m.width-count(m.sideLabels), len(m.names.List)
	switch {
	case m.topLabels && m.sideLabels:
		return origins, destinations
	case m.topLabels && rows == columns && len(destinations) == rows:
		return destinations, destinations
	case m.sideLabels && rows == columns:
		return origins, origins
	case m.topLabels || m.sideLabels || rows != n || columns != n:
		d.Failf(m.top.Line, "the matrix has %d rows and %d columns of values, and the network has %d nodes; "+
			"label the columns on top and the rows on the left, or add a header such as from,to,erlangs if this is a list", rows, columns, n)
		return nil, nil
	}
	order, numbered := m.names.Order()
	for i, node := range order {
		origins[i] = m.names.List[node]
	}
	if !numbered {
		d.Warnf("the matrix has no labels, so it follows the order of the network's nodes, from %s to %s",
			text.Quote(origins[0]), text.Quote(origins[n-1]))
	}
	return origins, origins
}

// readDemands reads the matrix as traffic. Its name may give the unit.
func (m *matrix) readDemands(d *build.Draft, name string) {
	if m.fault != "" {
		d.Failf(m.top.Line, "%s", m.fault)
	}
	if d.Failed() {
		return
	}
	origins, destinations := m.ends(d)
	origins, destinations = m.checkLabels(d, "rows", origins), m.checkLabels(d, "columns", destinations)
	if d.Failed() {
		return
	}
	var notes build.Tally
	numbers := &sheet.Numbers{Draft: d, Sheet: m.sheet, From: m.top.Line}
	column := &record.Column{Item: build.Item{Kind: "table", Name: "matrix"}, Term: vocabulary.Term{Unit: cmp.Or(m.unit, unitIn(name))}}
	d.OfTraffic.Use(column.Item, "the demands from each row to each column")
	r := &record.Record{Draft: d, Account: &d.OfTraffic, Number: numbers.Read}
	first := m.indent + count(m.sideLabels)
	for i, row := range m.rows(d) {
		m.checkWidth(d, row, first, len(destinations))
		for j, to := range destinations {
			cell, from := row.Cell(first+j), origins[i]
			if from == totals || to == totals || isNothing(cell) || from == to && !sheet.IsNumber(cell) {
				continue
			}
			_, known := m.names.Find(to)
			switch v, isNumber := sheet.Rough(cell); {
			case !known && !isNumber:
				notes.Node(row.Line, to)
			case i == 0 && from == "" && unitIn(cell) != "": // in a row of units
				column.Unit = unitIn(cell)
			case v != 0 || !isNumber:
				r.Line, r.Cells[vocabulary.Amount] = row.Line, record.Cell{Column: column, Text: cell, Format: row.Format(first + j)}
				r.AddDemand(from, to, false)
			}
		}
	}
	d.Report(notes, "words in a column that is not a node's were ignored")
}

// checkWidth checks that a row has a value for each column, from the first on.
// A workbook does not store the empty cells at the end of a row.
func (m *matrix) checkWidth(d *build.Draft, row sheet.Row, first, columns int) {
	if len(row.Cells) > first+columns || m.sheet.Separator != 0 && row.Width < first+columns {
		d.Failf(row.Line, "there are %d values for %d columns; give each row one value for each", row.Width-first, columns)
	}
}

// isNothing reports whether a cell is empty or a dash. Unlike "NaN", these say
// that there is no traffic.
func isNothing(cell string) bool { return strings.Trim(cell, "-–—") == "" }

// totals replaces the label of a row or column of sums. No name has a line break.
const totals = "\n"

// checkLabels returns the labels in their usual form. One may be empty until a
// demand needs it, as above a column of notes.
func (m *matrix) checkLabels(d *build.Draft, what string, labels []string) []string {
	names, seen := make([]string, len(labels)), make(map[string]bool)
	for i, label := range labels {
		name := text.Name(label)
		if _, known := m.names.Find(name); !known && isTotal(name) {
			name = totals
		} else if seen[name] && name != "" {
			d.Failf(m.top.Line, "two %s have the label %s; give each node one", what, text.Quote(name))
		}
		names[i], seen[name] = name, true
	}
	return names
}
