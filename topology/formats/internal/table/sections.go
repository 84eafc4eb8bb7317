package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// mostTables bounds the tables of one sheet. Later ones stay with the last.
const mostTables = 100

// sectionTitle matches a line such as "NODES 70", "[links]" or "DEMANDS_TABLE".
var sectionTitle = regexp.MustCompile(`^[\s\[*=#"-]*(` +
	`(?i:nodes?|sites|vertices|links?|edges|arcs|spans|fib(?:re|er)s|demands?|traffic|connections|services)(?:[ _](?i:table|list|matrix))?|` +
	`[A-Z_]+_TABLE)[\s:,;|"]*\(?\d*\)?[\s\]:,;|*="-]*$`)

// A section is a part of a sheet that may be a table of its own.
type section struct {
	sheet.Range
	title  string
	header []string
	rows   int // besides the header, that could hold items
}

// isTable tells a table from a title or a note above one.
func (s section) isTable() bool {
	const fewest = 2 // rows, where neither a title nor a header vouches for them
	return s.rows >= fewest || s.rows > 0 && (s.header != nil || s.title != "")
}

// Split cuts the sheets that hold several tables. A table starts at a title
// such as "Links", or at a header that differs from the one before or has a title.
func Split(sheets []*sheet.Sheet) (tables []*sheet.Sheet) {
	for _, s := range sheets {
		sections := slices.DeleteFunc(findSections(s), func(s section) bool { return !s.isTable() })
		if len(sections) < 2 || s.Hidden {
			tables = append(tables, s)
			continue
		}
		ranges := make([]sheet.Range, len(sections))
		for i, section := range sections {
			ranges[i] = section.Range
		}
		titles := make(map[string]bool)
		for i, table := range s.Cut(ranges, bestReading) {
			if table.Title = sections[i].title; table.Title == "" || titles[table.Title] {
				table.Title = strings.TrimSpace(fmt.Sprint(table.Title, " from line ", sections[i].From))
			}
			tables, titles[table.Title] = append(tables, table), true
		}
	}
	return tables
}

// takes reports whether a row could be an item of the section. Without a title
// or a header it takes two ends and a number to look like one.
func (s section) takes(row sheet.Row, hasNumber bool) bool {
	switch {
	case s.title != "":
		return row.Filled() > 1 || !hasNumber // a lone number counts the items
	case s.header != nil:
		return row.Filled() > 1
	}
	return hasNumber && row.Filled() > 2
}

// A cutter finds the sections of a sheet, row by row.
type cutter struct {
	*layout
	sections []section

	lastLine, lastItem int  // the lines of the last row, and of the last with several cells
	mayPrecede         bool // a header would stand out below the last row: it had a number, or one cell
	belowTitle         bool // the last row was one cell of words, and no total
}

func findSections(s *sheet.Sheet) []section {
	var scratch build.Draft // faults are reported when a table is read
	c := cutter{layout: &layout{Sheet: s}}
	c.start(0, section{Range: sheet.Range{From: 1}})
	for row := range s.Lines(&scratch, 0) {
		if len(c.sections) == mostTables {
			c.sections[mostTables-1].rows++
			break
		}
		if title := titleOf(row); title != "" {
			c.start(row.Line, section{Range: sheet.Range{From: row.Line + 1}, title: title})
		} else if !row.IsComment() {
			c.add(row)
		}
	}
	return c.sections
}

// start ends the open section before a line, and opens the next.
func (c *cutter) start(end int, next section) {
	if n := len(c.sections); n > 0 {
		c.sections[n-1].To = end
	}
	next.To = math.MaxInt
	c.sections = append(c.sections, next)
}

func (c *cutter) add(row sheet.Row) {
	const longestPreface = 2 // rows above a header that are still a title or a note
	open, hasNumber := &c.sections[len(c.sections)-1], slices.ContainsFunc(row.Cells, sheet.IsNumber)
	// Only a row that stands out is worth the work of reading it as a header.
	standsOut := !hasNumber && (c.mayPrecede || row.Line > c.lastLine+1 || open.rows == 0 && open.header == nil)
	isNew := c.belowTitle || !slices.Equal(row.Cells, open.header)
	switch isHeader := standsOut && isNew && c.isHeader(row); {
	case isHeader && open.header == nil && open.rows <= longestPreface:
		open.header, open.rows, c.lastItem = slices.Clone(row.Cells), 0, row.Line
	case isHeader: // its section starts with whatever titles stand above it
		c.start(c.lastItem+1, section{Range: sheet.Range{From: c.lastItem + 1}, header: slices.Clone(row.Cells)})
		c.lastItem = row.Line
	case open.takes(row, hasNumber):
		if open.rows++; row.Filled() > 1 {
			c.lastItem = row.Line
		}
	}
	c.lastLine, c.mayPrecede = row.Line, hasNumber || row.Filled() == 1
	c.belowTitle = row.Filled() == 1 && !hasNumber && !isTotal(row.Cell(row.Indent()))
}

func titleOf(row sheet.Row) string {
	const longest = 40
	first := row.Cell(row.Indent())
	if row.Filled() > 2 || len(first) > longest {
		return ""
	}
	if match := sectionTitle.FindStringSubmatch(text.Name(strings.Join(row.Cells, " "))); match != nil {
		return match[1]
	}
	return ""
}

// isHeader reports whether a row surely heads links, demands or nodes.
func (t *layout) isHeader(row sheet.Row) bool {
	cells := t.cellsOf(row)
	if ends := findEnds(cells); ends.Found() {
		measured := knownIn(cells, ends).measure()
		return measured || !ends.Vague && t.Separator != sheet.Blanks
	}
	_, placed := nodeFields(cells)
	return placed
}
