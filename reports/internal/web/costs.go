package web

import (
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

func shade(c page.Component) string { return "shade" + strconv.Itoa(slices.Index(page.Components, c)) }

// costBar splits what must be spent on a link, or in total, by component.
func costBar(label string, bill page.Bill, link int) bar {
	b := bar{label: label, text: bill.Cell(link, money.New).Text}
	for _, c := range page.Components {
		b.segments = append(b.segments, segment{shade(c), c.Title, bill.Cell(link, c.Part&money.New)})
	}
	return b
}

// spending names what the bars of a bill show.
func spending(bill page.Bill) string {
	if bill.Has(money.Installed) {
		return "New spending"
	}
	return "Cost"
}

func componentLegend(part money.Part, bills ...page.Bill) []key {
	var legend []key
	if components := page.ComponentsOf(part, bills...); len(components) > 1 {
		for _, c := range components {
			legend = append(legend, boxKey(c.Title, shade(c)))
		}
	}
	return legend
}

// costCharts shows where the money goes, as far as there is something to show.
func (on screen) costCharts(r *result.Run) []chart {
	bill := page.Bills(result.Labelled{Run: r})[0]
	var charts []chart
	if bill.Itemized() {
		charts = append(charts, on.componentChart(bill))
	} else if r.Floor != nil && r.Status != search.Infeasible && !r.WeakFloor() {
		floor := bill.Other(r.Floor.Cost)
		ch := chart{screen: on, ID: "cost-floor", Title: bill.Heading("Cost and floor"), Half: true}
		ch.Caption = "The floor is a lower bound, not a plan."
		charts = append(charts, barChart(ch, 0, []bar{
			costBar("This plan", bill, money.Total), {"Floor", floor.Text, []segment{{"installed", "Floor", floor}}},
		}))
	}
	if slices.ContainsFunc(r.Links, func(l result.Link) bool { return l.Cost != r.Links[0].Cost }) {
		charts = append(charts, on.dearestChart(r, bill))
	}
	return charts
}

func (on screen) componentChart(bill page.Bill) chart {
	ch := chart{screen: on, ID: "cost-by-component", Title: bill.Heading("Where the cost lies"), Half: true}
	var bars []bar
	for _, c := range page.ComponentsOf(money.All, bill) {
		bars = append(bars, bar{c.Title, bill.Cell(money.Total, c.Part).Text, []segment{
			{"installed", "Installed", bill.Cell(money.Total, c.Part&money.Installed)},
			{shade(c), "New", bill.Cell(money.Total, c.Part&money.New)},
		}})
	}
	if bill.Has(money.Installed) {
		ch.Legend = []key{boxKey("Already installed", "installed")}
	}
	return barChart(ch, 0, bars)
}

func (on screen) dearestChart(r *result.Run, bill page.Bill) chart {
	const dearest = 8
	order := descending(len(r.Links), func(i int) float64 { return bill.Cell(i, money.New).Number })
	var bars []bar
	for _, i := range order[:min(len(order), dearest)] {
		bars = append(bars, costBar(r.Links[i].ID, bill, i))
	}
	title := bill.Heading(spending(bill) + " of the dearest " + page.MetricOf(&r.Problem).Link + "s")
	legend := componentLegend(money.New&money.Links, bill)
	return barChart(chart{screen: on, ID: "cost-by-link", Title: title, Legend: legend, Half: true}, 0, bars)
}

// planChart sets the costs of the plans side by side.
func (on screen) planChart(c *result.Comparison) chart {
	runs := c.Runs()
	bills := page.Bills(runs...)
	bars := make([]bar, len(runs))
	for i, r := range runs {
		bars[i] = costBar(page.Capital(r.Label), bills[i], money.Total)
		if r.Status == search.Infeasible {
			bars[i].text, bars[i].segments = "no plan within the limits", nil
		} else {
			bars[i].text += unlessMet(r.Status)
		}
	}
	return barChart(chart{
		screen: on, ID: "comparison", Title: bills[0].Heading(spending(bills[0]) + " of each plan"),
		Legend: componentLegend(money.New, bills...), Half: c.Plans.Optimized != nil,
	}, 0, bars)
}

// unlessMet follows the cost of a plan that is not shown to hold.
func unlessMet(status search.Status) string {
	if status == search.Met {
		return ""
	}
	return " (" + string(status) + ")"
}

// stepChart shows the cost fall from the uniform plan to the best one.
func (on screen) stepChart(c *result.Comparison) []chart {
	bill := page.Bills(c.Featured())[0]
	sunk := bill.Cell(money.Total, money.Installed).Number
	var bars []bar
	before := 0.0
	for _, s := range page.Steps(c) {
		if s.Status == search.Infeasible || s.Status == search.Interrupted {
			continue
		}
		cost, saved := bill.Difference(s.Cost, sunk), bill.Difference(max(before, s.Cost), s.Cost)
		segments := []segment{{"shade0", "Cost", cost}, {"saved", "Saved", saved}}
		bars, before = append(bars, bar{page.StepName(s), cost.Text + unlessMet(s.Status), segments}), s.Cost
	}
	if len(bars) < 2 {
		return nil
	}
	return []chart{barChart(chart{
		screen: on, ID: "savings", Title: bill.Heading(spending(bill) + " after each choice"),
		Legend: []key{boxKey("Saved by the choice", "saved")}, Half: true,
	}, 0, bars)}
}
