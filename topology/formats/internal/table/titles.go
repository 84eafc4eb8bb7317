package table

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// statedUnit matches a word that a title gives as a unit: "in miles", "(Gb/s)" or "unit: km".
var statedUnit = regexp.MustCompile(`(?i)(?:\bin |[(\[]|\bunits?[:=]? )\s*([\pL/]+)`)

// unitOfTitle returns the unit of a field that a title states, if it does. A
// rate such as "packets/s" counts although it is unknown.
func unitOfTitle(title string, f vocabulary.Field) string {
	for _, match := range statedUnit.FindAllStringSubmatch(title, -1) {
		if unit := match[1]; f.Knows(unit) && len(unit) > 1 || f == vocabulary.Length && unit == "m" || f == vocabulary.Amount && strings.HasSuffix(unit, "/s") {
			return unit
		}
	}
	return ""
}

// unitIn returns a word of s that is a unit of traffic, if there is one.
func unitIn(s string) string {
	for word := range strings.FieldsFuncSeq(s, func(r rune) bool { return strings.ContainsRune(" _([,:)]", r) }) {
		if _, known := vocabulary.TrafficUnitNamed(word); known && len(word) > 2 {
			return word
		}
	}
	return unitOfTitle(s, vocabulary.Amount)
}

// titles returns the text above a line, with the table's name.
func (t *layout) titles(line int) string {
	titles := []string{t.called()}
	for _, row := range t.Head {
		if row.Line < line {
			titles = append(titles, row.Cells...)
		}
	}
	return strings.Join(titles, " ")
}

// takeUnitOfTitle gives a field the unit of a title such as "Traffic in Mb/s",
// if its heading has none.
func (b *binding) takeUnitOfTitle(f vocabulary.Field) {
	if !b.has(f) || b.unitAt[f] >= 0 {
		return
	}
	c, unit := &b.columns[b.at[f]], unitOfTitle(b.titles(b.top), f)
	if size, _ := f.Convert(1, unit); c.Unit == "" && unit != "" && (f != vocabulary.Length || size != 1) {
		b.draft.Warnf("the column %s was read in %s, as a title above it says", b.heading(f), text.Quote(unit))
	}
	c.Unit = cmp.Or(c.Unit, unit)
}
