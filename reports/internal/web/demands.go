package web

import (
	"cmp"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// nameRoom is the least width in which a demand's name under a chart is worth reading.
const nameRoom = 68

// demandChart draws each demand's value, in its worst state, against its target.
func (on screen) demandChart(r *result.Run, m page.Metric) []chart {
	demands := slices.DeleteFunc(r.WorstCases(), func(d result.Demand) bool { return !d.Best().Known })
	if r.Proven() || len(demands) == 0 {
		return nil
	}
	n := float64(len(demands))
	ch := chart{screen: on, ID: "performance", Title: page.Capital(m.Name) + " of each " + m.Demand}
	if r.BaseState != nil {
		ch.Title += " in its worst state"
	}
	x, xTitle := &axis{high: n}, ""
	aside := 0.0 // of the model's mark, so that the simulated one does not hide it
	if room := (ch.width() - 80) / n; room < nameRoom {
		slices.SortStableFunc(demands, func(a, b result.Demand) int {
			return cmp.Or(cmp.Compare(b.Target, a.Target), cmp.Compare(b.Best().Number, a.Best().Number), result.WorstFirst(a, b))
		})
		x.ticks = slices.DeleteFunc(linearAxis(0, n, 1).ticks, func(t tick) bool { return t.value > n })
		xTitle = page.Plural(len(demands), m.Demand) + ", worst first for each target"
	} else {
		for i, d := range demands {
			x.ticks = append(x.ticks, tick{float64(i) + 0.5, shorten(d.Name, room-8)})
		}
		aside = 14 / room
	}
	p := newPlot(ch, x, demandAxis(demands, m, r.Ingress != nil), xTitle)

	var predicted, best []mark
	for i, d := range demands {
		dot := mark{x: float64(i) + 0.5, y: d.Best().Number}
		if d.Verdict() != evaluator.Met {
			dot.tone = page.VerdictTone(d.Verdict())
		}
		if len(demands) <= mostTips {
			dot.tip = []string{m.Describe(d)}
		}
		if d.Simulated != nil {
			dot.low, dot.high = d.Simulated.Low.Number, d.Simulated.High.Number
			if d.Predicted.Known {
				predicted = append(predicted, mark{x: dot.x + aside, y: d.Predicted.Number})
			}
		}
		best = append(best, dot)
	}
	size := min(max(ch.width()/n, 3), 9)
	p.marks("model", size*0.65, predicted)
	p.marks("dot", size, best)
	ch.Legend, ch.Model = demandLegend(r, best), len(predicted) > 0
	if ch.Model {
		dots := markKey("Predicted by the model; at the edge if beyond it", "model", "", false)
		dots.View = "model"
		ch.Legend = append(ch.Legend, dots)
	}
	if p.targets(demands) {
		ch.Title += ", against its target"
		ch.Legend = append(ch.Legend, lineKey("Target", "target"))
	}
	return []chart{p.finish(ch, plotHeight)}
}

// demandAxis leaves out what lies far below the strictest target. Waiting times
// of one order of size read better on a linear scale.
func demandAxis(demands []result.Demand, m page.Metric, waiting bool) *axis {
	var values []float64
	strictest := math.Inf(1)
	for _, d := range demands {
		if d.Target > 0 {
			values, strictest = append(values, d.Target, headroom(d.Target)), min(strictest, d.Target)
		}
		if values = append(values, d.Best().Number); d.Simulated != nil {
			values = append(values, d.Simulated.Low.Number, d.Simulated.High.Number)
		}
	}
	if most := slices.Max(values); waiting && most < 20*slices.Min(values) {
		return linearAxis(0, most, 0)
	}
	if math.IsInf(strictest, 0) {
		return logAxis(values, 1e-12, m)
	}
	return logAxis(values, strictest/1e3, m)
}

// headroom returns a value that keeps a target's line off the top of a chart.
func headroom(target float64) float64 { return min(1.2*target, max(target, 1)) }

// targets draws one line over each stretch of demands with the same target, and
// reports whether there was any.
func (p *plot) targets(demands []result.Demand) (drawn bool) {
	var path canvas
	start := 0
	for i, d := range demands {
		if i+1 < len(demands) && demands[i+1].Target == d.Target {
			continue
		}
		if d.Target > 0 {
			path.addf("M%.1f %.1fH%.1f", p.x.at(float64(start)), p.y.at(d.Target), p.x.at(float64(i+1)))
		}
		start = i + 1
	}
	if path.Len() > 0 {
		p.addf(`<path class="target" d="%s"/>`+"\n", path.String())
	}
	return path.Len() > 0
}

func demandLegend(r *result.Run, marks []mark) []key {
	simulated := r.Verified()
	texts := map[page.Tone]string{"": "Predicted by the model", page.Bad: "Predicted to miss"}
	if simulated {
		texts = map[page.Tone]string{"": "Simulated, with 95% interval", page.Doubtful: "Unresolved", page.Bad: "Missed"}
	}
	var legend []key
	for _, tone := range []page.Tone{"", page.Doubtful, page.Bad} {
		if tone == "" || slices.ContainsFunc(marks, func(m mark) bool { return m.tone == tone }) {
			legend = append(legend, markKey(texts[tone], "dot", tone, simulated))
		}
	}
	return legend
}
