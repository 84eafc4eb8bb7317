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
// such as "Links", or at a header that differs from the one before.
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

func findSections(s *sheet.Sheet) []section {
	var (
		scratch  build.Draft // faults are reported when a table is read
		t        = &layout{Sheet: s}
		sections = []section{{Range: sheet.Range{From: 1}}}

		lastLine, lastItem int
		hadNumber          bool
	)
	for row := range s.Lines(&scratch, 0) {
		current := &sections[len(sections)-1]
		start := func(end int, next section) {
			current.To = end
			sections = append(sections, next)
		}
		hasNumber := slices.ContainsFunc(row.Cells, sheet.IsNumber)
		// Only a row that stands out is worth looking at as a header.
		standsOut := !hasNumber && !row.IsComment() && (hadNumber || row.Line > lastLine+1 || current.rows == 0 && current.header == nil)
		switch title := titleOf(row); {
		case len(sections) == mostTables:
			current.rows++
		case title != "":
			start(row.Line, section{Range: sheet.Range{From: row.Line + 1}, title: title})
		case standsOut && t.isHeader(row) && !slices.Equal(row.Cells, current.header):
			if current.header == nil && current.rows < 3 { // what came before is a title or a note
				current.header, current.rows = slices.Clone(row.Cells), 0
			} else {
				start(lastItem+1, section{Range: sheet.Range{From: lastItem + 1}, header: slices.Clone(row.Cells)})
			}
			lastItem = row.Line
		case !row.IsComment() && (hasNumber && row.Filled() > 1+count(current.title == "") || row.Filled() > 1 && (current.header != nil || current.title != "") ||
			current.title != "" && !hasNumber):
			if current.rows++; row.Filled() > 1 {
				lastItem = row.Line
			}
		}
		if !row.IsComment() {
			lastLine, hadNumber = row.Line, hasNumber || row.Filled() == 1
		}
	}
	sections[len(sections)-1].To = math.MaxInt
	return sections
}

func titleOf(row sheet.Row) string {
	const longest = 40
	first := row.Cell(row.Indent())
	if row.Filled() > 2 || len(first) > longest || row.Filled() == 2 && !strings.ContainsAny(first, "sSE:]") {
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
