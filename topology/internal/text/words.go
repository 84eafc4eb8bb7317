package text

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Name returns a name in the one form in which names are compared: accents
// composed, single spaces between words, no invisible characters, and a
// spreadsheet's "1.0" as "1".
func Name(s string) string {
	if strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' }) {
		s = strings.Join(strings.Fields(norm.NFC.String(strings.Map(visible, s))), " ")
	}
	if i := strings.IndexAny(s, ".,"); i > 0 && IsDigits(s[:i]) && (s[i+1:] == "0" || s[i+1:] == "00") {
		return s[:i]
	}
	return s
}

func visible(r rune) rune {
	const zeroWidthSpace, softHyphen, leftToRight, rightToLeft = '\u200b', '\u00ad', '\u200e', '\u200f'
	if unicode.IsControl(r) && !unicode.IsSpace(r) ||
		r == zeroWidthSpace || r == softHyphen || r == leftToRight || r == rightToLeft {
		return -1
	}
	return r
}

// Fold keeps only the letters and digits of s, in lower case and without
// accents, so that "Length (km)" and "length_km" are alike.
func Fold(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(s))
}

// IsDigits reports whether s is one or more of the digits 0 to 9.
func IsDigits(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

// Number reads a finite decimal number with a decimal point.
func Number(s string) (v float64, ok bool) {
	s = strings.TrimSpace(s)
	isOther := func(r rune) bool { return (r < '0' || r > '9') && !strings.ContainsRune("+-.eE", r) }
	if s == "" || strings.ContainsFunc(s, isOther) { // ParseFloat would take "inf" and "0x1p3"
		return 0, false
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil
}
