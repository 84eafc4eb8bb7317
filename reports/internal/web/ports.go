package web

import (
	"cmp"
	"math"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// portCharts shows the size of a switch's ports, how busy they are and how long
// bursts wait for them.
func (on screen) portCharts(r *result.Run) []chart {
	const mostPorts = 64
	var sizes, uses, waits []bar
	add := func(bars *[]bar, port, class, name string, value page.Cell) {
		*bars = append(*bars, bar{port, value.Text, []segment{{class, name, value}}})
	}
	for _, l := range r.Links[:min(len(r.Links), mostPorts)] {
		add(&sizes, l.ID, "shade0", "Wavelengths", page.Cell{Number: float64(l.Capacity), Text: page.Count(l.Capacity)})
		measures := cmp.Or(l.Simulated, &l.PortMeasures)
		if use := measures.Utilization; use.Known {
			add(&uses, l.ID, "shade1", "In use", page.Percent(min(use.Number, 1)))
		}
		if wait := measures.WaitingTime; wait.Known {
			cell := page.Cell{Text: page.MetricOf(&r.Problem).Format(wait.Number)}
			if !math.IsInf(wait.Number, 0) {
				cell.Number = wait.Number
			}
			add(&waits, l.ID, "shade2", "Waiting time", cell)
		}
	}
	some, source := "", ", predicted"
	if len(r.Links) > mostPorts {
		some = "The first " + page.Plural(mostPorts, "port") + "."
	}
	if r.Simulated != nil {
		source = ", simulated"
	}
	charts := []chart{barChart(chart{screen: on, ID: "ports", Title: "Wavelengths of each port", Caption: some, Half: true}, 0, sizes)}
	if len(uses) > 0 {
		charts = append(charts,
			barChart(chart{screen: on, ID: "utilization", Title: "Utilization" + source, Caption: some, Half: true}, 1, uses),
			barChart(chart{screen: on, ID: "port-waits", Title: "Waiting time" + source, Caption: some, Half: true}, 0, waits))
	}
	return charts
}
