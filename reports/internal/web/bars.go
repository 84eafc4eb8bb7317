package web

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/page"
)

// A bar is a row of a bar chart, with its label before it and its text after.
type bar struct {
	label, text string
	segments    []segment
}

type segment struct {
	class, name string
	page.Cell
}

// barChart draws stacked bars. A bar of length full, or the longest if that is
// longer, fills the room. On a phone each label stands above its bar.
func barChart(ch chart, full float64, bars []bar) chart {
	const longestLabel = 220
	pitch, thickness := 24.0, 15.0
	switch {
	case ch.narrow:
		pitch, thickness = 38, 13
	case !ch.Half:
		pitch, thickness = 34, 22
	}
	left, right := 0.0, 0.0
	for _, b := range bars {
		left, right = max(left, min(textWidth(b.label), longestLabel)+12), max(right, textWidth(b.text))
		length := 0.0
		for _, s := range b.segments {
			length += s.Number
		}
		full = max(full, length)
	}
	if ch.narrow {
		left = 0
	}
	room := max(ch.width()-left-right-12, 40)
	var c canvas
	for i, b := range bars {
		x, middle := left, pitch*(float64(i)+0.5)
		if ch.narrow {
			c.text("name", 0, middle-5, shorten(b.label, ch.width()))
			middle += 7
		} else {
			c.text("name", 0, middle+4, shorten(b.label, longestLabel))
		}
		for _, s := range b.segments {
			if length := room * (s.Number / full); length > 0 {
				c.addf(`<rect class="%s" x="%.1f" y="%.1f" width="%.1f" height="%.0f">%s</rect>`+"\n",
					s.class, x, middle-thickness/2, length, thickness, ch.tip(b.label, s.name+": "+s.Text))
				x += length
			}
		}
		c.text("name", x+6, middle+4, b.text)
	}
	return c.finish(ch, pitch*float64(len(bars)))
}

// descending returns the indexes below n, from the highest weight to the lowest.
func descending[T cmp.Ordered](n int, weight func(i int) T) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weight(b), weight(a)) })
	return order
}
