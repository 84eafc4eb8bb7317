package page

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// Count writes a whole number, with commas from 10,000 up.
func Count[T int | int64](n T) string { return money.Style{Grouped: n >= 10_000}.Format(float64(n)) }

func countCell(n int) Cell { return Cell{Text: Count(n), Number: float64(n), Kind: Quantity} }

// Plural writes "1 link" or "2 links".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Plain writes a number that the user gave, with up to 7 digits.
func Plain(v float64) string {
	if size := math.Abs(v); size >= 1e7 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return shortExponent(strconv.FormatFloat(v, 'g', 7, 64))
}

func plainCell(v float64) Cell { return Cell{Text: Plain(v), Number: v, Kind: Quantity} }

// givenCell is empty for 0, which stands for a value that was not given.
func givenCell[T int | float64](v T) Cell {
	if v == 0 {
		return Cell{}
	}
	return plainCell(float64(v))
}

// shortExponent turns 1e-03 into 1e-3.
func shortExponent(s string) string {
	mantissa, exponent, found := strings.Cut(s, "e")
	if !found {
		return s
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}

// Percent writes a share.
func Percent(share float64) Cell {
	return Cell{Text: fmt.Sprintf("%.1f%%", 100*share), Number: share, Kind: Share}
}

// share writes a part of a whole, or nothing if there is no whole.
func share(part, whole float64) Cell {
	if whole <= 0 {
		return Cell{}
	}
	return Percent(part / whole)
}

// offeredCell writes a load with about three digits, and no more than it has.
func offeredCell(load float64) Cell {
	cell := Cell{Text: waitingTime.Format(load), Number: load, Kind: Measure}
	if exact := Plain(load); len(exact) < len(cell.Text) {
		cell.Text = exact
	}
	return cell
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// measureCell writes a throughput or the like.
func measureCell(v result.Value) Cell { return waitingTime.cell(v, nearest) }

func shareCell(v result.Value) Cell {
	if !v.Known {
		return Cell{}
	}
	return Percent(v.Number)
}

// span writes "3" or "3 to 7" for the least and the most of n values.
func span(n int, value func(i int) float64, format func(float64) string) string {
	least, most := math.Inf(1), math.Inf(-1)
	for i := range n {
		least, most = min(least, value(i)), max(most, value(i))
	}
	switch {
	case n == 0:
		return ""
	case least == most:
		return format(least)
	}
	return format(least) + " to " + format(most)
}

// handful is the most items that a summary lists.
const handful = 5

// listed joins up to a handful of names, and counts the rest.
func listed(names []string) string {
	if len(names) > handful+1 {
		return strings.Join(names[:handful], ", ") + " and " + Count(len(names)-handful) + " more"
	}
	return strings.Join(names, ", ")
}

// joined joins the parts that are not empty.
func joined(separator string, parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}

// provided returns text if the condition holds.
func provided(condition bool, text string) string {
	if !condition {
		return ""
	}
	return text
}

// Capital returns one of this package's own words with a capital letter.
func Capital(s string) string {
	if s == "" || s[0] < 'a' || s[0] > 'z' {
		return s
	}
	return strings.ToUpper(s[:1]) + s[1:]
}
