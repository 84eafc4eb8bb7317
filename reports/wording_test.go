package reports_test

import (
	"strings"
	"testing"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// opening returns the lines of the text format that come before its first table.
func opening(t *testing.T, r *reports.Report) string {
	t.Helper()
	lines, _, _ := strings.Cut(in(t, r, reports.Text), "\n\n")
	return strings.Join(strings.Fields(lines), " ")
}

func TestOpeningLines(t *testing.T) {
	missed := planOf(spur(), search.Met, 9)
	addStates(missed, func(state, connection int) float64 {
		if state%7 == 2 && connection == 1 {
			return 3
		}
		return 0.25
	})
	fragile := spur()
	fragile.Survival.Nodes, fragile.Survival.Detours = true, nil
	nodesDown := planOf(fragile, search.Interrupted, 9)
	limited := ring(3, 2)
	limited.Links[0].MaxCapacity = 2
	survival, inPercent := reports.New(survivalPlan(), studySettings()), settings()
	inPercent.Percent = true

	for _, c := range []struct {
		report *reports.Report
		want   string
	}{
		{survival, "Northern ring, 2027 Status met."},
		{survival, "in all 14 states, each with 95% confidence, as long as it has a route. Some failure cuts off 1 of 3 connections."},
		{survival, "costs 48,639 EUR (60.8%) more than the 80,000 EUR of a plan for the intact network Note last-fit may be cheaper"},
		{survival, "Worst Brill > Derby (silver) [Aston-Brill down, evening]: blocking 1.50% (95% interval 1.12% to 1.88%), target 2%"},
		{survival, "at least 99.961% for every connection; Aston > Ely (silver) has the least, with up to 3.37 hours"},
		{reports.New(missed, settings()), "a missed target for 1 of 3 connections, in 2 of 14 states."},
		{reports.New(nodesDown, settings()), "cuts off 3 of 3 connections, 2 of them while both their ends are up."},
		{reports.New(infeasiblePlan(limited), settings()), "try other routes (--optimize routing)"},
		{reports.New(metPlan(), inPercent), "blocking 0.0770% (95% interval 0.0577% to 0.0963%), target 0.1%"},
		{metRun(), "Cost 20,415 EUR in new spending; 25,855 EUR with what is installed"},
		{optimizedComparison(), "each call takes the highest free wavelength"},
		{optimizedComparison(), "wavelength converters at N2"},
		{upgrade(), "New spending comes to 12,000 EUR up to growth 1.7, for 12 wavelengths."},
		{upgrade(), "first reached at growth 1.3, by N2>N3 (8)"},
	} {
		if got := opening(t, c.report); !strings.Contains(got, c.want) {
			t.Errorf("want %q in:\n%s", c.want, got)
		}
	}
}

func TestVerifiedReportDoesNotArgue(t *testing.T) {
	const doubt = "the model is unreliable"
	p := metPlan()
	p.Predicted = doubted(p, doubt)
	p.Predicted.Converged = false
	verified := reports.New(p, settings())
	if top := opening(t, verified); strings.Contains(top, "model") || len(verified.Warnings()) > 0 {
		t.Errorf("the model's doubts stand beside the verdict: %s %q", top, verified.Warnings())
	}
	for _, format := range []reports.Format{reports.Text, reports.Markdown, reports.HTML} {
		if before, method, _ := strings.Cut(in(t, verified, format), "Method"); strings.Contains(before, doubt) || !strings.Contains(method, doubt) {
			t.Errorf("%s: want the doubt under Method alone", format)
		}
	}
	p.Status, p.Simulated = search.Predicted, nil
	if r := reports.New(p, settings()); len(r.Warnings()) != 1 || !strings.Contains(opening(t, r), "did not converge") {
		t.Errorf("without a simulation the doubts stand, but got %q and %s", r.Warnings(), opening(t, r))
	}
}

func TestConvertersAreBoughtOnce(t *testing.T) {
	var runs []*reports.Report
	for _, converters := range []int{1, 1, 3} {
		spec := ring(3, 1)
		spec.Prices = &topology.Prices{PerWavelength: 1, PerConverter: 100}
		for i := range spec.Links {
			spec.Links[i].MinCapacity, spec.Nodes[i].Converter = 2, i < converters
		}
		runs = append(runs, reports.New(planOf(spec, search.Predicted, 2), settings()))
	}
	r := must(reports.CumulativeSweep("growth", []float64{1, 2, 3}, runs))
	if got := strings.Join(named(t, r, "points", "new_cost"), " "); got != "100 0 200" {
		t.Errorf("got the spending %s, want 100 0 200", got)
	}
}

func TestInspectionAccountsForParts(t *testing.T) {
	r := reports.Inspect(reports.Reading{Input: "net.csv", Spec: ring(3, 0), Parts: []reports.Part{
		{File: "net.csv", Kind: "column", Name: "from", Used: true},
		{File: "net.csv", Kind: "column", Name: "Quantity", Note: "unknown", Matters: true},
		{File: "net.csv", Kind: "column", Name: "to", Used: true},
	}})
	if got, want := flowed(t, r), "column from, to yes column Quantity no unknown"; !strings.Contains(got, want) {
		t.Errorf("want %q in:\n%s", want, got)
	}
	sameInEveryFormat(t, r, reread(t, r))
}

func TestComparisonSaysWhyLinksHaveTheirSize(t *testing.T) {
	r := must(reports.Comparison(nil, reports.New(survivalPlan(), settings()), nil))
	const want = "| Derby-Ely | 7 | 2 | 28.5% | Aston > Ely (silver) | day |"
	if got := in(t, r, reports.Markdown); !strings.Contains(got, want) {
		t.Errorf("want %q in:\n%s", want, got)
	}
}
