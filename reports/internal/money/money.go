// Package money keeps costs as whole numbers of a small decimal unit, so that
// their parts add up exactly: as written in full, and as rounded for display.
package money

import (
	"math"
	"strconv"
	"strings"
)

// significant is the number of digits kept of a total. A float64 holds any
// decimal of that length, with a digit to spare for the error of computing it.
const significant = 14

// A Style is a way to display amounts.
type Style struct {
	Decimals int  // negative for amounts too large to give to the unit
	Grouped  bool // with commas between thousands
}

// Format displays v, rounded to nearest.
func (s Style) Format(v float64) string {
	if s.Decimals < 0 {
		return strconv.FormatFloat(v, 'g', significant, 64)
	}
	text := strconv.FormatFloat(math.Abs(v), 'f', s.Decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; s.Grouped && i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if v < 0 {
		return "-" + text
	}
	return text
}

// Round returns v as it is displayed.
func (s Style) Round(v float64) float64 {
	if s.Decimals < 0 {
		return v
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'f', s.Decimals, 64), 64)
	return rounded
}

// Less returns a less b as decimals, without the error of subtracting in binary.
func Less(a, b float64) float64 {
	decimals := decimalsFor(max(a, b), significant)
	return toFloat(toUnits(a, decimals)-toUnits(b, decimals), decimals)
}

// Common returns a style that suits the amounts of both s and t.
func (s Style) Common(t Style) Style {
	decimals := max(s.Decimals, t.Decimals)
	if least := min(s.Decimals, t.Decimals); least < 0 {
		decimals = least
	}
	return Style{Decimals: decimals, Grouped: s.Grouped || t.Grouped}
}

// decimalsFor returns the decimals that leave total with this many digits.
func decimalsFor(total float64, digits int) int {
	const most = 30
	if total <= 0 {
		return 0
	}
	return min(digits-1-int(math.Floor(math.Log10(total))), most)
}

// toUnits returns the whole number nearest to v·10^decimals.
func toUnits(v float64, decimals int) int64 { return int64(math.Round(v * math.Pow10(decimals))) }

// toFloat returns the float64 nearest to units/10^decimals.
func toFloat(units int64, decimals int) float64 {
	if decimals >= 0 && decimals <= 22 { // both operands are exact, so the quotient is rounded once
		return float64(units) / math.Pow10(decimals)
	}
	v, _ := strconv.ParseFloat(strconv.FormatInt(units, 10)+"e"+strconv.Itoa(-decimals), 64)
	return v
}

func powerOfTen(n int) int64 {
	power := int64(1)
	for range min(n, 18) {
		power *= 10
	}
	return power
}
