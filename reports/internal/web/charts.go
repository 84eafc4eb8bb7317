package web

import (
	"slices"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// charts returns the drawings that suit a result. Each is drawn for a wide screen
// and again for a phone, where shrinking the first would make its text too small.
func charts(doc result.Document) []chart {
	all := screen{}.charts(doc)
	for i, ch := range (screen{narrow: true}).charts(doc) {
		all[i].NarrowSVG = ch.SVG
	}
	return all
}

func (on screen) charts(doc result.Document) []chart {
	switch doc := doc.(type) {
	case *result.Run:
		return slices.Concat(on.planCharts(doc, page.MetricOf(&doc.Problem), ""), on.costCharts(doc))
	case *result.Comparison:
		featured := doc.Featured()
		return slices.Concat([]chart{on.planChart(doc)}, on.stepChart(doc),
			on.planCharts(featured.Run, page.MetricOfRuns(doc.Runs()...), ": "+featured.Label+" plan"))
	case *result.Sweep:
		return on.sweepCharts(doc)
	case *result.Inspection:
		return on.networkMap(&result.Run{Problem: doc.Problem}, page.MetricOf(&doc.Problem))
	}
	return nil
}

// planCharts draws one plan, with a suffix to the titles that says which.
func (on screen) planCharts(r *result.Run, m page.Metric, suffix string) []chart {
	drawn := slices.Concat(on.networkMap(r, m), on.demandChart(r, m))
	if r.Ingress != nil {
		drawn = append(drawn, on.portCharts(r)...)
	}
	for i := range drawn {
		drawn[i].Title += suffix
	}
	return drawn
}
