package sheet

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A numberFormat is what the format of a cell says about the number in it.
type numberFormat struct {
	unit  string  // empty if it says nothing
	scale float64 // turns the stored number into one in that unit
}

// A workbook stores a time of day, or a duration, as a share of a day.
var clockTime = numberFormat{"s", 24 * 60 * 60}

// apply returns a cell in the format's unit, and that unit. Text has none.
func (f numberFormat) apply(cell string) (converted, unit string) {
	v, isNumber := text.Number(cell)
	switch {
	case f.unit == "" || !isNumber:
		return cell, ""
	case f.scale == 1:
		return cell, f.unit
	}
	const digits = 15 // as many as a spreadsheet keeps
	return strconv.FormatFloat(v*f.scale, 'g', digits, 64), f.unit
}

// numberFormats returns the formats that say something, by the number of their style.
func numberFormats(book *excelize.File) map[int]numberFormat {
	formats := make(map[int]numberFormat)
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return formats
	}
	custom := make(map[int]numberFormat)
	if book.Styles.NumFmts != nil {
		for _, f := range book.Styles.NumFmts.NumFmt {
			custom[f.NumFmtID] = customFormat(f.FormatCode)
		}
	}
	for style, xf := range book.Styles.CellXfs.Xf {
		if xf.NumFmtID == nil {
			continue
		}
		f, ok := custom[*xf.NumFmtID]
		if !ok {
			f = builtInFormat(*xf.NumFmtID)
		}
		if f.unit != "" {
			formats[style] = f
		}
	}
	return formats
}

// builtInFormat knows the numbered formats of ECMA-376, part 1, section 18.8.30.
func builtInFormat(id int) numberFormat {
	switch {
	case id == 9 || id == 10:
		return numberFormat{vocabulary.Fraction, 1}
	case id >= 18 && id <= 21, id >= 45 && id <= 47:
		return clockTime
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return numberFormat{vocabulary.Date, 1}
	}
	return numberFormat{}
}

var (
	// literal matches the parts of a format that do not show the number: text,
	// padding, and colours or locales in brackets.
	literal   = regexp.MustCompile(`"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(?i:general)`)
	thousands = regexp.MustCompile(`[0#](,+)($|[^0#,])`)
)

// customFormat reads a code such as `0.0 "km"`, `0.00%` or `yyyy-mm-dd`.
func customFormat(code string) numberFormat {
	code, _, _ = strings.Cut(code, ";") // the rest is for numbers below 0
	unit := ""
	for _, part := range literal.FindAllStringSubmatch(code, -1) {
		unit += part[1] + part[2]
	}
	unit = strings.Trim(unit, " \u00a0()")
	switch number := strings.ToLower(literal.ReplaceAllString(code, "")); {
	case strings.Contains(number, "%"):
		return numberFormat{vocabulary.Fraction, 1}
	case strings.Contains(number, ":") && !strings.ContainsAny(number, "dy"):
		return clockTime
	case strings.ContainsAny(number, "dym") && !strings.ContainsAny(number, "0#"):
		return numberFormat{vocabulary.Date, 1}
	case unit != "%" && !strings.ContainsFunc(unit, unicode.IsLetter):
		return numberFormat{}
	default:
		f := numberFormat{unit, 1}
		if commas := thousands.FindStringSubmatch(number); commas != nil {
			for range commas[1] { // each comma after the digits hides three of them
				f.scale /= 1000
			}
		}
		return f
	}
}
