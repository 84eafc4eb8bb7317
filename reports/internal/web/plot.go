package web

import (
	"math"
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/page"
)

// An axis maps values to positions. Those out of range land on its ends.
type axis struct {
	low, high float64 // logarithms, on a logarithmic axis
	log       bool
	ticks     []tick
	from, to  float64 // positions of low and high
}

type tick struct {
	value float64
	label string
}

func (a *axis) at(v float64) float64 {
	if a.log {
		v = math.Log10(v)
	}
	share := (v - a.low) / (a.high - a.low)
	if math.IsNaN(share) {
		share = 0
	}
	return a.from + (a.to-a.from)*min(max(share, 0), 1)
}

// linearAxis spans low to high with about five round ticks, no closer than leastStep.
func linearAxis(low, high, leastStep float64) *axis {
	if size := max(math.Abs(low), math.Abs(high)); high-low <= max(1e-9*size, 1e-300) {
		low, high = min(low, 0), max(high, 0)+max(size, 1e-300)
		if size == 0 {
			high = 1
		}
	}
	rough := max(high/6-low/6, leastStep)
	step := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough {
			step *= factor
			break
		}
	}
	first, last := math.Floor(low/step+1e-9), math.Ceil(high/step-1e-9)
	a := &axis{low: first * step, high: last * step}
	for k := first; k <= last && len(a.ticks) < 12; k++ {
		label := page.Plain(k * step)
		if step >= 1 && high >= 10_000 && high < 1e9 {
			label = money.Style{Grouped: true}.Format(k * step)
		} else if high >= 1e9 {
			label = strconv.FormatFloat(k*step, 'g', 3, 64)
		}
		a.ticks = append(a.ticks, tick{k * step, label})
	}
	return a
}

// logAxis spans whole decades around the positive, finite values, but goes no
// lower than floor. If some value lies below it, its first label says so. The labels
// are in percent if the metric is.
func logAxis(values []float64, floor float64, m page.Metric) *axis {
	shown := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 || math.IsInf(v, 0) })
	if len(shown) == 0 {
		shown = []float64{1}
	}
	high := math.Ceil(math.Log10(slices.Max(shown)) - 1e-9)
	low := min(math.Floor(math.Log10(max(slices.Min(shown), floor))+1e-9), high-1)
	a := &axis{low: low, high: high, log: true}
	for power := low; power <= high; power += math.Ceil((high - low) / 8) {
		label := "1e" + strconv.Itoa(int(power))
		if m.InPercent() {
			label = m.Target(math.Pow(10, power))
		} else if power <= 3 && (power >= 0 || low >= -2) {
			label = page.Plain(math.Pow(10, power))
		}
		a.ticks = append(a.ticks, tick{math.Pow(10, power), label})
	}
	if slices.ContainsFunc(values, func(v float64) bool { return v < 0.999*a.ticks[0].value }) {
		a.ticks[0].label = "≤ " + a.ticks[0].label
	}
	return a
}

// A plot is a canvas with two axes.
type plot struct {
	canvas
	screen
	x, y *axis
}

const plotHeight = 320.0

// newPlot draws the grid and the labels of the axes.
func newPlot(ch chart, x, y *axis, xTitle string) *plot {
	const top, right, bottom = 10, 20, 44
	left := 0.0
	for _, t := range y.ticks {
		left = max(left, textWidth(t.label)+12)
	}
	x.from, x.to, y.from, y.to = left, ch.width()-right, plotHeight-bottom, top
	p := &plot{screen: ch.screen, x: x, y: y}
	for _, t := range y.ticks {
		p.line("grid", x.from, y.at(t.value), x.to, y.at(t.value))
		p.text("end", x.from-8, y.at(t.value)+4, t.label)
	}
	p.line("axis", x.from, y.from, x.to, y.from)
	free := 0.0 // where the last label ended
	for _, t := range x.ticks {
		p.line("axis", x.at(t.value), y.from, x.at(t.value), y.from+4)
		if half := textWidth(t.label) / 2; x.at(t.value)-half >= free {
			p.text("middle", min(x.at(t.value), ch.width()-half), y.from+18, t.label)
			free = x.at(t.value) + half
		}
	}
	p.text("middle", (x.from+x.to)/2, plotHeight-6, xTitle)
	return p
}

// curve joins points with straight lines. A NaN leaves a gap.
func (p *plot) curve(class string, xs, ys []float64) {
	p.addf(`<path class="%s" d="`, class)
	command := "M"
	for i := range xs {
		if math.IsNaN(ys[i]) {
			command = "M"
			continue
		}
		p.addf("%s%.1f %.1f", command, p.x.at(xs[i]), p.y.at(ys[i]))
		command = "L"
	}
	p.addf("\"/>\n")
}

// A mark is a dot, with an interval unless low and high are equal.
type mark struct {
	x, y, low, high float64
	tone            page.Tone
	tip             []string
}

// mostTips is the most marks that each get an element with a tooltip. More are
// drawn as one path for each tone.
const mostTips = 700

// marks draws dots of a class with their intervals, the worst news on top.
func (p *plot) marks(class string, size float64, marks []mark) {
	for _, tone := range []page.Tone{"", page.Good, page.Doubtful, page.Bad} {
		var intervals, merged, single canvas
		for _, m := range marks {
			if m.tone != tone {
				continue
			}
			x, y := p.x.at(m.x), p.y.at(m.y)
			if m.low != m.high {
				intervals.addf("M%.1f %.1fV%.1f", x, p.y.at(m.low), p.y.at(m.high))
			}
			if p.narrow || len(marks) > mostTips || m.tip == nil {
				merged.addf("M%.1f %.1fh.01", x, y)
			} else {
				single.addf(`<path class="%s" d="M%.1f %.1fh.01">%s</path>`+"\n", class, x, y, p.tip(m.tip...))
			}
		}
		if merged.Len()+single.Len() == 0 {
			continue
		}
		p.addf(`<g data-tone="%s" stroke-width="%.1f">`+"\n", tone, size)
		if intervals.Len() > 0 {
			p.addf(`<path class="interval" stroke-width="%.1f" d="%s"/>`+"\n", size/2, intervals.String())
		}
		if merged.Len() > 0 {
			p.addf(`<path class="%s" d="%s"/>`+"\n", class, merged.String())
		}
		p.addf("%s</g>\n", single.String())
	}
}

func markKey(text, class string, tone page.Tone, interval bool) key {
	shape := `<path class="` + class + `" stroke-width="6" d="M14 7h.01"/>`
	if interval {
		shape += `<path class="interval" stroke-width="2.5" d="M14 0V14"/>`
	}
	return newKey(text, `<g data-tone="`+string(tone)+`">`+shape+`</g>`)
}
