package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A mark is a set of decimal marks.
type mark int

const (
	point mark = 1 << iota
	comma
)

var (
	groupMarks     = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
	withUnit       = regexp.MustCompile(`^([-+.,'’\d\p{Zs}]*\d(?:[eE][-+]?\d+)?)\p{Zs}*((?:[\pL\p{Sc}%‰°]|/\pL)\D*)$`)
	groupedByComma = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$`)
	groupedByPoint = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([. ]\d{3})+(,\d*)?$`)
)

// parse reads a cell with each decimal mark, and tells which of them fit.
func parse(cell string) (withPoint, withComma float64, fits mark) {
	if text.IsDigits(cell) {
		if v, ok := text.Number(cell); ok {
			return v, v, point | comma
		}
	}
	const groupSize = 3
	if whole, decimals, _ := strings.Cut(cell, "."); len(decimals) != groupSize && text.IsDigits(whole) && text.IsDigits(decimals) {
		if v, ok := text.Number(cell); ok { // the commonest case, which needs no pattern
			return v, 0, point
		}
	}
	if cell == "" || len(cell) > 64 || !strings.ContainsAny(cell[:1], "0123456789+-.,") {
		return 0, 0, 0
	}
	cell = groupMarks.Replace(cell)
	read := func(m mark, decimal, group string, grouped *regexp.Regexp) float64 {
		s := cell
		if strings.Contains(s, group) || strings.Contains(s, " ") {
			if !grouped.MatchString(s) {
				return 0
			}
			s = strings.ReplaceAll(strings.ReplaceAll(s, group, ""), " ", "")
		}
		v, ok := text.Number(strings.Replace(s, decimal, ".", 1))
		if ok {
			fits |= m
		}
		return v
	}
	withPoint, withComma = read(point, ".", ",", groupedByComma), read(comma, ",", ".", groupedByPoint)
	return withPoint, withComma, fits
}

// IsNumber reports whether a cell is a number with either decimal mark.
func IsNumber(cell string) bool {
	_, _, fits := parse(cell)
	return fits != 0
}

// CutUnit splits a cell such as "120 km", "0.5%" or "€5,000" into its number and
// its unit. Any other cell comes back whole.
func CutUnit(cell string) (number, unit string) {
	sign, size := utf8.DecodeRuneInString(cell)
	if unicode.Is(unicode.Sc, sign) && IsNumber(strings.TrimSpace(cell[size:])) {
		return strings.TrimSpace(cell[size:]), cell[:size]
	}
	if !strings.ContainsRune("0123456789+-.,", sign) || cell[len(cell)-1] >= '0' && cell[len(cell)-1] <= '9' {
		return cell, ""
	}
	if parts := withUnit.FindStringSubmatch(cell); parts != nil && IsNumber(parts[1]) {
		return parts[1], parts[2]
	}
	return cell, ""
}

// IsQuantity reports whether a cell is a number, with or without a unit.
func IsQuantity(cell string) bool {
	number, _ := CutUnit(cell)
	return IsNumber(number)
}

// Rough returns the number in a cell without asking which decimal mark its table has.
func Rough(cell string) (v float64, ok bool) {
	withPoint, withComma, fits := parse(cell)
	if fits == comma {
		return withComma, true
	}
	return withPoint, fits != 0
}

// IsMissing reports whether a cell is empty or says that it has no value.
func IsMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains([]string{"", "-", "--", "–", "—", "na", "n/a", "nan", "null", "none"}, strings.ToLower(cell))
}

// Numbers reads the numbers in some columns of a sheet. Most show their decimal
// mark; one like "1.234" or "1,234" follows the others in those columns.
type Numbers struct {
	Draft   *build.Draft
	Sheet   *Sheet
	From    int   // the first line of the table
	Columns []int // nil for all

	surveyed, warned bool
	seen             mark
}

// Read returns the number in a cell, and records a fault if it holds none.
func (n *Numbers) Read(line int, field, cell string) float64 {
	withPoint, withComma, fits := parse(cell)
	switch {
	case fits == 0:
		if cell == "" {
			n.Draft.Failf(line, "%s is missing; give a number", field)
		}
		n.Draft.Failf(line, "%s is %s; give a number such as 12.5", field, text.Quote(cell))
	case fits == point|comma && withPoint != withComma:
		fits = n.choose(line, cell, withPoint, withComma)
	}
	if fits == comma {
		return withComma
	}
	return withPoint
}

func (n *Numbers) choose(line int, cell string, withPoint, withComma float64) mark {
	separator, hasPoint := n.Sheet.Separator, strings.Contains(cell, ".")
	if hasPoint && separator == 0 {
		return point // as a workbook stores every number
	}
	switch seen := n.survey(); {
	case seen == comma, seen == point && separator != 0:
		return seen
	case seen == 0 && hasPoint && separator != ';':
		return point
	case seen == 0 && !hasPoint && separator == ';':
		if !n.warned {
			n.Draft.Warnf("%s on line %d was read as %g, because semicolons go with decimal commas; if it is %g, remove the comma",
				text.Quote(cell), line, withComma, withPoint)
		}
		n.warned = true
		return comma
	}
	n.Draft.Failf(line, "%s may be %g or %g; write numbers without thousands separators, and decimals with a fourth digit",
		text.Quote(cell), min(withPoint, withComma), max(withPoint, withComma))
	return point
}

// survey returns the decimal marks of the numbers that can be read in one way only.
func (n *Numbers) survey() mark {
	if n.surveyed {
		return n.seen
	}
	n.surveyed = true
	for row := range n.Sheet.Rows(n.Draft, n.From) {
		for i, cell := range row.Cells {
			if n.Columns != nil && !slices.Contains(n.Columns, i) {
				continue
			}
			number, _ := CutUnit(cell)
			if _, _, fits := parse(number); fits != point|comma {
				n.seen |= fits
			}
		}
	}
	return n.seen
}
