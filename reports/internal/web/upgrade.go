package web

import (
	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/printable"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// spendingChart shows what is spent at each point of a cumulative sweep.
func (on screen) spendingChart(s *result.Sweep) chart {
	bill, labels := page.Bills(s.Runs()...)[0], page.SweptValues(s)
	bars := make([]bar, len(s.Points))
	for i, p := range s.Points {
		spent := bill.Other(p.NewCost.Number)
		bars[i] = bar{page.Capital(s.Variable) + " " + labels[i].Text, spent.Text, []segment{{"shade0", "New spending", spent}}}
		if p.Result.Status == search.Infeasible {
			bars[i].text, bars[i].segments = "no plan within the limits", nil
		}
	}
	return barChart(chart{screen: on, ID: "spending", Title: bill.Heading("New spending")}, 0, bars)
}

// lastMap shows the network as it is in the end.
func (on screen) lastMap(s *result.Sweep, m page.Metric) []chart {
	last := len(s.Points) - 1
	drawn := on.networkMap(s.Points[last].Result, m)
	for i := range drawn {
		drawn[i].Title += " at " + printable.String(s.Variable) + " " + page.SweptValues(s)[last].Text
	}
	return drawn
}
