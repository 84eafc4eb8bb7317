package web

import (
	"cmp"
	"math"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// curves draws the points of a sweep, which are here in order of their value.
type curves struct {
	screen
	*result.Sweep
	metric page.Metric
	xs     []float64
}

func (on screen) sweepCharts(s *result.Sweep) []chart {
	if len(s.Points) == 0 {
		return nil
	}
	c := curves{screen: on, Sweep: new(*s), metric: page.MetricOfRuns(s.Runs()...)}
	c.Points = slices.SortedStableFunc(slices.Values(s.Points), func(a, b result.Point) int { return cmp.Compare(a.Value, b.Value) })
	for _, p := range c.Points {
		c.xs = append(c.xs, p.Value)
	}
	switch {
	case s.Cumulative:
		return append([]chart{on.spendingChart(s)}, on.lastMap(s, c.metric)...)
	case c.Points[0].Result.Command != result.Dimension:
		return []chart{c.performance(false)}
	case s.Variable == "slots" || s.Variable == "capacity":
		return []chart{c.cost(), c.trade(), c.performance(false)}
	}
	return []chart{c.cost(), c.performance(true)}
}

// plot starts a chart of the swept variable, on a log scale if it spans decades.
func (c curves) plot(ch chart, y *axis) *plot {
	low, high := c.xs[0], c.xs[len(c.xs)-1]
	leastStep := 0.0
	if c.Variable == "slots" || c.Variable == "capacity" {
		leastStep = 1
	}
	x := linearAxis(low, high, leastStep)
	if low > 0 && c.Variable == "target" {
		x = logAxis(c.xs, 0, c.metric)
	} else if low > 0 && high >= 100*low {
		x = logAxis(c.xs, 0, page.Metric{})
	}
	return newPlot(ch, x, y, page.Capital(c.Variable))
}

// series returns a value for each point, and NaN where no plan was found.
func (c curves) series(value func(r *result.Run) float64) []float64 {
	ys := make([]float64, len(c.Points))
	for i, p := range c.Points {
		if ys[i] = math.NaN(); p.Result.Status != search.Infeasible {
			ys[i] = value(p.Result)
		}
	}
	return ys
}

func present(series ...[]float64) []float64 {
	return slices.DeleteFunc(slices.Concat(series...), math.IsNaN)
}

// draw adds the main curve with its dots coloured by status, and returns their
// legend. A point without a plan is a band with a cross at its top.
func (c curves) draw(p *plot, ys []float64, describe func(i int, m *mark) string) []key {
	p.curve("curve", c.xs, ys)
	labels := page.SweptValues(c.Sweep)
	var marks []mark
	var legend []key
	seen := map[search.Status]bool{}
	for i, point := range c.Points {
		status := point.Result.Status
		m := mark{x: point.Value, y: ys[i], tone: page.StatusTone(status)}
		entry := markKey(page.Capital(string(status)), "dot", m.tone, false)
		if status == search.Infeasible {
			const cross = `<path data-tone="bad" class="dot" stroke-width="2" d="M%.1f %.1fm-4 -4l8 8m0 -8l-8 8"/>`
			var sample canvas
			sample.addf(cross, 14.0, 7.0)
			p.line("blocked", p.x.at(m.x), p.y.from, p.x.at(m.x), p.y.to)
			p.addf(cross, p.x.at(m.x), p.y.to)
			entry = newKey("No plan within the limits", sample.String())
		} else if !math.IsNaN(m.y) {
			text := describe(i, &m)
			m.tip = []string{c.Variable + " " + labels[i].Text, text, string(status)}
			marks = append(marks, m)
		}
		if !seen[status] {
			seen[status], legend = true, append(legend, entry)
		}
	}
	p.marks("dot", 7, marks)
	return legend
}

func (c curves) cost() chart {
	bills := page.Bills(c.Runs()...)
	ch := chart{screen: c.screen, ID: "cost-curve", Title: bills[0].Heading(spending(bills[0])) + " against " + c.Variable, Half: true}
	costs := c.series(func(r *result.Run) float64 { return r.Ledger().Value(money.Total, money.New) })
	floors := c.series(func(r *result.Run) float64 {
		if r.Floor == nil || bills[0].Has(money.Installed) { // a floor counts what is installed
			return math.NaN()
		}
		return r.Floor.Cost
	})
	p := c.plot(ch, linearAxis(0, slices.Max(append(present(costs, floors), 0)), 0))
	p.curve("second", c.xs, floors)
	ch.Legend = c.draw(p, costs, func(i int, _ *mark) string { return "cost " + bills[i].Amount(money.New) })
	if len(present(floors)) > 0 {
		ch.Legend = append(ch.Legend, lineKey("Floor", "second"))
	}
	return p.finish(ch, plotHeight)
}

// trade shows the part of the capacity that the search chose against the part
// that was swept.
func (c curves) trade() chart {
	unit := "wavelengths"
	ys := c.series(func(r *result.Run) float64 { return float64(r.TotalCapacity) })
	if c.Points[0].Result.Settings.Vary == search.Slots {
		unit, ys = "slots", c.series(func(r *result.Run) float64 { return float64(r.TotalSlots()) })
	}
	ch := chart{screen: c.screen, ID: "capacity-curve", Title: "Total " + unit + " against " + c.Variable, Half: true}
	p := c.plot(ch, linearAxis(0, slices.Max(append(present(ys), 0)), 1))
	ch.Legend = c.draw(p, ys, func(i int, _ *mark) string { return page.Plain(ys[i]) + " " + unit })
	return p.finish(ch, plotHeight)
}

// performance shows the worst demand, its target, and all traffic together.
func (c curves) performance(half bool) chart {
	m := c.metric
	orGap := func(v result.Value) float64 {
		if !v.Known {
			return math.NaN()
		}
		return v.Number
	}
	worst := c.series(func(r *result.Run) float64 { return orGap(r.Worst().Best()) })
	overall := c.series(func(r *result.Run) float64 { return orGap(r.BestOverall()) })
	targets := c.series(func(r *result.Run) float64 { return cmp.Or(r.Worst().Target, math.NaN()) })
	ends := c.series(func(r *result.Run) float64 {
		if e := r.Worst().Simulated; e != nil {
			return e.High.Number
		}
		return math.NaN()
	})
	ch := chart{screen: c.screen, ID: "performance-curve", Title: page.Capital(m.Name) + " against " + c.Variable, Half: half}
	floor := slices.Min(append(present(targets), 1e-6)) / 1e3
	values := present(worst, overall, targets, ends)
	for _, target := range present(targets) {
		values = append(values, headroom(target))
	}
	p := c.plot(ch, logAxis(values, floor, m))
	p.curve("target", c.xs, targets)
	p.curve("second", c.xs, overall)
	ch.Legend = c.draw(p, worst, func(i int, dot *mark) string {
		d := c.Points[i].Result.Worst()
		if d.Simulated == nil {
			return d.Name + ": predicted " + m.Format(d.Predicted.Number)
		}
		dot.low, dot.high = d.Simulated.Low.Number, d.Simulated.High.Number
		return d.Name + ": " + m.Estimate(d.Simulated)
	})
	ch.Legend = append(ch.Legend, lineKey("Worst "+m.Demand, "curve"), lineKey("All traffic", "second"))
	if len(present(targets)) > 0 {
		ch.Legend = append(ch.Legend, lineKey("Target", "target"))
	}
	if ch.Caption = "Predicted by the model, not simulated."; len(present(ends)) > 0 {
		ch.Caption = "Simulated, with the worst " + m.Demand + "'s 95% interval."
	}
	return p.finish(ch, plotHeight)
}
