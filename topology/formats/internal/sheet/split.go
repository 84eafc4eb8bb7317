package sheet

import (
	"strings"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Separator is the character between cells, or one of two kinds of blank.
type Separator byte

// The separators that are runs of blanks.
const (
	Blanks Separator = ' ' // spaces and tabs
	Gaps   Separator = 1   // a tab or several spaces, so a cell may hold single spaces
)

// IsBlank reports whether cells are separated by runs of blanks, so that none can be empty.
func (s Separator) IsBlank() bool { return s == Blanks || s == Gaps }

// Readings returns s split by each separator that it may have, likeliest first.
// A first line such as "sep=;" leaves only one.
func Readings(s string) []*Sheet {
	if first, _, _ := strings.Cut(s, "\n"); len(first) == len("sep=;") && strings.HasPrefix(first, "sep=") {
		return readings(s[len(first):], 1, []Separator{Separator(first[4])})
	}
	return readings(s, 1, separators)
}

var separators = []Separator{'\t', ';', ',', '|', Gaps, Blanks}

// readings takes text that starts at a line of its file.
func readings(s string, line int, separators []Separator) []*Sheet {
	var sheets []*Sheet
	lines := 1 + strings.Count(s, "\n")
	for _, separator := range separators {
		sheet := &Sheet{Separator: separator, MostRows: lines, text: s, line: line, all: func(yield func(Row, error) bool) {
			sp := splitter{rest: s, separator: separator, line: line}
			for sp.rest != "" {
				if row, ok, err := sp.row(); (ok || err != nil) && (!yield(row, err) || err != nil) {
					return
				}
			}
		}}
		sheets = append(sheets, sheet.readHead())
	}
	return sheets
}

// A splitter reads RFC 4180, and what encoding/csv does not: runs of blanks as
// separators, spaces round quotes, and comments that may hold the header.
type splitter struct {
	rest      string
	separator Separator
	line      int
	cells     []string
}

func (sp *splitter) row() (row Row, ok bool, err error) {
	line := sp.line
	first, rest, _ := strings.Cut(sp.rest, "\n")
	if mark, comment := uncomment(first); mark != "" {
		inner := splitter{rest: comment, separator: sp.separator, cells: sp.cells}
		if inner.split() == nil {
			row, ok = newRow(line, inner.cells)
		}
		row.Mark, sp.rest, sp.line, sp.cells = mark, rest, line+1, inner.cells
		return row, ok, nil
	}
	if err := sp.split(); err != nil {
		return Row{}, false, err
	}
	row, ok = newRow(line, sp.cells)
	return row, ok, nil
}

// split reads the cells up to the end of a line that is outside quotes.
func (sp *splitter) split() error {
	sp.cells = sp.cells[:0]
	padding := " \t"
	if sp.separator == '\t' {
		padding = " "
	}
	for len(sp.cells) < maxColumns {
		sp.rest = strings.TrimLeft(sp.rest, padding)
		if sp.separator.IsBlank() && (strings.HasPrefix(sp.rest, "# ") || strings.HasPrefix(sp.rest, "\n")) {
			_, sp.rest, _ = strings.Cut(sp.rest, "\n")
			sp.line++
			return nil
		}
		quoted, err := sp.quoted()
		if err != nil {
			return err
		}
		end := sp.endOfCell()
		sp.cells = append(sp.cells, quoted+sp.rest[:end])
		last := end == len(sp.rest) || sp.rest[end] == '\n'
		sp.rest = sp.rest[min(end+1, len(sp.rest)):]
		if last {
			sp.line++
			return nil
		}
	}
	return text.Errorf(sp.line, "there are more columns than the limit of %d; check that this is the right file", maxColumns)
}

// quoted reads the part of a cell that is in quotes, if there is one.
func (sp *splitter) quoted() (string, error) {
	if !strings.HasPrefix(sp.rest, `"`) {
		return "", nil
	}
	for end := 1; ; end++ {
		n := strings.IndexByte(sp.rest[end:], '"')
		if n < 0 {
			return "", text.Errorf(sp.line, "a quote opens here and is never closed; close it or remove it")
		}
		if end += n + 1; !strings.HasPrefix(sp.rest[end:], `"`) {
			cell := sp.rest[1 : end-1]
			sp.rest, sp.line = sp.rest[end:], sp.line+strings.Count(cell, "\n")
			return strings.ReplaceAll(cell, `""`, `"`), nil
		}
	}
}

func (sp *splitter) endOfCell() int {
	s := sp.rest
	for i := range len(s) {
		switch c := s[i]; {
		case c == '\n', c == byte(sp.separator), c == '\t' && sp.separator.IsBlank():
			return i
		case c == ' ' && sp.separator == Gaps && strings.HasPrefix(s[i:], "  "):
			return i
		}
	}
	return len(s)
}
