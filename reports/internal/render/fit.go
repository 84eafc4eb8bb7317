package render

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/wavedim/wavedim/reports/internal/page"
)

// fit returns column widths that fill at most a line, with 0 for a column that is
// left out. In turn it folds headings at their spaces, leaves out spare columns from the left,
// and narrows the widest columns of words, and only then those of numbers.
func fit(table page.Table) []int {
	widths, contents := make([]int, len(table.Columns)), make([]int, len(table.Columns))
	for _, row := range append(slices.Clip(table.Rows), table.Total) {
		for k, cell := range row {
			contents[k] = max(contents[k], min(width(cell.Text), lineWidth))
		}
	}
	excess, foldable := -len(gap)-lineWidth, 0
	for k, c := range table.Columns {
		widths[k] = max(contents[k], min(width(c.Title), lineWidth), 1)
		excess += widths[k] + len(gap)
		for word := range strings.FieldsSeq(c.Title) {
			contents[k] = max(contents[k], min(width(word), lineWidth))
		}
		foldable += widths[k] - contents[k]
	}
	for k, c := range table.Columns {
		if c.Spare && excess > foldable {
			excess, foldable, widths[k] = excess-widths[k]-len(gap), foldable-widths[k]+contents[k], 0
		}
	}
	excess = narrow(widths, excess, func(k int) int { return contents[k] })
	excess = narrow(widths, excess, func(k int) int {
		if table.Columns[k].Numeric {
			return contents[k]
		}
		return narrowest
	})
	narrow(widths, excess, func(int) int { return 2 })
	return widths
}

// narrow takes from the widest columns until excess is used up or each is at its
// least, and returns what is left of excess.
func narrow(widths []int, excess int, least func(k int) int) int {
	for ; excess > 0; excess-- {
		widest := -1
		for k, w := range widths {
			if w > least(k) && (widest < 0 || w > widths[widest]) {
				widest = k
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return excess
}

// width returns the columns that printable text takes on a terminal.
func width(text string) int {
	for i := range len(text) {
		if text[i] >= 0x80 {
			return uniseg.StringWidth(text)
		}
	}
	return len(text)
}

// wrap breaks text into lines of at most limit columns: after a space or an
// arrow where it can, and never inside a character.
func wrap(text string, limit int) []string {
	var lines []string
	for text != "" {
		end := breakAt(text, limit)
		lines = append(lines, strings.TrimRight(text[:end], " "))
		text = strings.TrimLeft(text[end:], " ")
	}
	return lines
}

func breakAt(text string, limit int) int {
	if len(text) <= limit/2 || len(text) <= limit && width(text) <= limit {
		return len(text)
	}
	end, afterSpace, afterArrow, used := 0, 0, 0, 0
	for rest, state := text, -1; rest != ""; {
		var character string
		var columns int
		character, rest, columns, state = uniseg.FirstGraphemeClusterInString(rest, state)
		if used += columns; used > limit && end > 0 {
			if character == " " {
				return end
			}
			return cmp.Or(afterSpace, afterArrow, end)
		}
		switch end += len(character); character {
		case " ":
			afterSpace = end
		case ">":
			afterArrow = end
		}
	}
	return end
}
