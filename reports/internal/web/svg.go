package web

import (
	"fmt"
	"html"
	"html/template"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/wavedim/wavedim/reports/internal/printable"
)

// Sizes in the units of a drawing, which are pixels on the screen that it is for.
const (
	fullWidth   = 1120.0
	halfWidth   = 540.0
	phoneWidth  = 343.0     // 375, less the page's margins
	letterWidth = 7.0       // on average, at the usual size of text
	smallText   = 10.0 / 12 // as a share of that size
)

// A screen is what charts are drawn for: a desk's, or a phone's.
type screen struct{ narrow bool }

// A chart is a drawing with its words and its controls.
type chart struct {
	screen
	ID, Title, Caption string
	Half               bool // whether two fit side by side
	SVG, NarrowSVG     template.HTML
	Legend             []key

	Views  []string      // the measures that a map can show, if it has a choice
	States []stateOption // the failures that it can show
	Model  bool          // whether it has the model's dots, hidden until asked for
}

// A key is one entry of a legend.
type key struct {
	Sample template.HTML
	Text   string
	View   string // the one view that it belongs to, if it does
}

// Hidden reports whether the key belongs to a view that is not shown at first.
func (k key) Hidden() bool { return k.View != "" && k.View != "0" }

func newKey(text, shape string) key {
	return key{Sample: template.HTML(`<svg width="22" height="14" aria-hidden="true">` + shape + `</svg>`), Text: text}
}

func lineKey(text, class string) key { return newKey(text, `<path class="`+class+`" d="M0 7H22"/>`) }

func boxKey(text, class string) key {
	return newKey(text, `<rect class="`+class+`" x="8" y="1" width="12" height="12"/>`)
}

// A canvas collects SVG elements. Text from users enters only through escape.
type canvas struct{ strings.Builder }

func escape(text string) string { return html.EscapeString(printable.String(text)) }

func (c *canvas) addf(format string, args ...any) { _, _ = fmt.Fprintf(c, format, args...) }

func (c *canvas) text(class string, x, y float64, text string) {
	c.addf(`<text class="%s" x="%.1f" y="%.1f">%s</text>`+"\n", class, x, y, escape(text))
}

func (c *canvas) line(class string, x1, y1, x2, y2 float64) {
	c.addf(`<path class="%s" d="M%.1f %.1fL%.1f %.1f"/>`+"\n", class, x1, y1, x2, y2)
}

// tip returns the element that shows lines of text under the pointer. A phone
// has no pointer.
func (on screen) tip(lines ...string) string {
	if on.narrow {
		return ""
	}
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escape(line)
	}
	return "<title>" + strings.Join(escaped, "\n") + "</title>"
}

// finish puts the drawing into a chart that has its title.
func (c *canvas) finish(ch chart, height float64) chart {
	ch.Title, ch.Caption = printable.String(ch.Title), printable.String(ch.Caption)
	class := "wide"
	if ch.narrow {
		class = "narrow"
	}
	ch.SVG = template.HTML(fmt.Sprintf(`<svg class="%s" viewBox="0 0 %.0f %.0f" role="img" aria-label="%s">`+"\n%s</svg>",
		class, ch.width(), height, escape(ch.Title), c.String()))
	return ch
}

func (ch chart) width() float64 {
	switch {
	case ch.narrow:
		return phoneWidth
	case ch.Half:
		return halfWidth
	}
	return fullWidth
}

func textWidth(text string) float64 {
	return letterWidth * float64(uniseg.StringWidth(printable.String(text)))
}

// shorten cuts the middle out of text that is wider than room. Tooltips and
// tables have it whole.
func shorten(text string, room float64) string {
	if textWidth(text) <= room {
		return text
	}
	letters := []rune(printable.String(text))
	for keep := min(int(room/letterWidth), len(letters)) / 2; ; keep-- {
		short := string(letters[:keep]) + "…" + string(letters[len(letters)-keep:])
		if keep == 0 || textWidth(short) <= room {
			return short
		}
	}
}
