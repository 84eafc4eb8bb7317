package page

import (
	"math"
	"slices"
	"strconv"
)

// A Table is a grid of cells.
type Table struct {
	Key     string // its name after --table
	Title   string
	Note    string // may be empty
	Columns []Column
	Rows    [][]Cell
	Total   []Cell // nil if the table has no row of totals

	// Optional says that most results have no rows for the table, so that a
	// workbook does without an empty one.
	Optional bool
}

// A Column is the heading of a column.
type Column struct {
	Key     string // for programs
	Title   string // for people
	Numeric bool
	Spare   bool // left out where there is no room for every column
}

// A Cell is text or a number. The zero Cell is empty.
type Cell struct {
	Text   string  // as people read it, rounded
	Number float64 // in full, unless Kind is Words; may be +Inf
	Kind   Kind
	Tone   Tone
}

// Kind is the kind of value in a [Cell].
type Kind int

// The kinds of cell.
const (
	Words    Kind = iota
	Quantity      // a count, or a number that the user gave
	Measure       // known to a few digits
	Money
	Share       // of a whole, in percent
	Probability // best read with an exponent
	Percentage  // a probability in percent, which needs more decimals than a Share
)

// Exact returns the cell's value without rounding.
func (c Cell) Exact() string {
	switch {
	case c.Kind == Words:
		return c.Text
	case math.IsInf(c.Number, 0):
		return "inf"
	case c.Kind == Probability || c.Kind == Percentage:
		return strconv.FormatFloat(c.Number, 'g', -1, 64)
	}
	return strconv.FormatFloat(c.Number, 'f', -1, 64)
}

// A column defines a heading and the cells below it.
type column struct {
	Column
	cell   func(row int) Cell
	total  Cell
	hidden bool // from people; Data has every column
	extra  bool // for people; Data leaves it out
}

func words(key, title string, text func(row int) string) column {
	return column{Column: Column{Key: key, Title: title}, cell: func(row int) Cell { return Cell{Text: text(row)} }}
}

func numbers(key, title string, cell func(row int) Cell) column {
	return column{Column: Column{Key: key, Title: title, Numeric: true}, cell: cell}
}

func counts(key, title string, n func(row int) int) column {
	return numbers(key, title, func(row int) Cell { return countCell(n(row)) })
}

// when shows the column to people only if it is worth showing.
func (c column) when(worthShowing bool) column {
	c.hidden = !worthShowing
	return c
}

// forPeople keeps the column out of Data, where other columns say the same.
func (c column) forPeople() column {
	c.extra = true
	return c
}

// forData keeps columns from people, who would find little in them.
func forData(columns ...column) []column {
	for k := range columns {
		columns[k].hidden = true
	}
	return columns
}

func (c column) spare() column {
	c.Spare = true
	return c
}

func (c column) withTotal(total Cell) column {
	c.total = total
	return c
}

// summed adds the total of a column of counts.
func (c column) summed(rows int) column {
	sum := 0
	for row := range rows {
		sum += int(c.cell(row).Number)
	}
	return c.withTotal(countCell(sum))
}

// newTable fills in the columns that suit the medium. People are not shown a
// column with nothing in it.
func newTable(key, title string, medium Medium, rows int, columns ...column) Table {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c column) bool {
		if medium == Data {
			return c.extra
		}
		return c.hidden || rows > 0 && !some(rows, func(row int) bool { return c.cell(row).Text != "" })
	})
	t := Table{Key: key, Title: title, Rows: make([][]Cell, rows)}
	total := make([]Cell, len(columns))
	for k, c := range columns {
		t.Columns, total[k] = append(t.Columns, c.Column), c.total
		if c.total.Text != "" {
			t.Total = total
		}
	}
	if t.Total != nil {
		t.Total[0] = Cell{Text: "Total"}
	}
	for row := range t.Rows {
		t.Rows[row] = make([]Cell, len(columns))
		for k, c := range columns {
			t.Rows[row][k] = c.cell(row)
		}
	}
	return t
}

// some reports whether any row passes the test.
func some(rows int, test func(row int) bool) bool {
	for row := range rows {
		if test(row) {
			return true
		}
	}
	return false
}

// count returns how many rows pass the test.
func count(rows int, test func(row int) bool) (n int) {
	for row := range rows {
		if test(row) {
			n++
		}
	}
	return n
}

// stack joins like tables of several runs into one, with a first column that
// tells the runs apart. tables[i] holds those of the run with labels[i].
func stack(heading Column, labels []Cell, tables [][]Table) []Table {
	var stacked []Table
	for i, ofRun := range tables {
		for k, t := range ofRun {
			if i == 0 {
				columns := append([]Column{heading}, t.Columns...)
				stacked = append(stacked, Table{Key: t.Key, Title: t.Title, Columns: columns, Optional: t.Optional})
			}
			for _, row := range t.Rows {
				stacked[k].Rows = append(stacked[k].Rows, append([]Cell{labels[i]}, row...))
			}
		}
	}
	return stacked
}
