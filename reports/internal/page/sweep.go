package page

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// A sweep is a saved sweep with a view of each point.
type sweep struct {
	*result.Sweep
	views  []*view
	labels []Cell // the value at each point
}

func sweepPage(doc *result.Sweep, medium Medium) *Page {
	s := sweep{doc, newViews(medium, doc.Runs()...), SweptValues(doc)}
	p := &Page{Title: "Sweep over " + s.Variable, Settings: commonSettings(result.SweepOver, s.views)}
	if len(s.views) > 0 {
		p.entitle(p.Title, s.views[0].Settings.Input, s.views[0].Title)
	}
	upgrade := s.Cumulative && len(s.views) > 0
	if upgrade {
		s.addUpgrade(p)
	}
	p.Headline = cmp.Or(p.Headline, s.headline())
	s.addFacts(p)
	p.Tables = []Table{s.pointTable(medium)}
	if upgrade {
		p.Tables = append(p.Tables, s.orderTable(medium))
	}
	if medium == Data {
		// The runs' own tables have columns named load, target, capacity and slots.
		heading := Column{Key: "swept_" + s.Variable, Title: "Swept " + s.Variable, Numeric: true}
		p.Tables = append(p.Tables, stackRuns(heading, s.labels, s.views)...)
	}
	return p
}

// SweptValues writes the value of a sweep's variable at each point.
func SweptValues(s *result.Sweep) []Cell {
	cells, m := make([]Cell, len(s.Points)), MetricOfRuns(s.Runs()...)
	for i, p := range s.Points {
		if cells[i] = plainCell(p.Value); s.Variable == "target" && p.Value > 0 {
			cells[i] = m.targetCell(p.Value)
		}
	}
	return cells
}

// at names a point, as in "load 0.3".
func (s sweep) at(point int) string { return s.Variable + " " + s.labels[point].Text }

func (s sweep) addFacts(p *Page) {
	evidence := "; the values are the model's, and nothing was simulated"
	if slices.ContainsFunc(s.views, (*view).Verified) {
		evidence = "; the values are simulated wherever a simulation ran"
	}
	p.fact("Points", provided(len(s.views) > 0, tally(len(s.views), statuses(s.views))+evidence))
	if s.Parts > 1 {
		p.fact("Part", fmt.Sprintf("%d/%d, with %d of the %d points; wavedim report joins the parts",
			s.Part, s.Parts, len(s.Points), len(s.Values)))
	} else if len(s.Points) < len(s.Values) {
		p.Status, p.Tone = "interrupted", Doubtful
		p.fact("Caution", fmt.Sprintf("the sweep is unfinished: it has %d of its %d points", len(s.Points), len(s.Values)))
	}
	for _, v := range s.views {
		p.fact("Cut off", v.cutOffWarning())
	}
	s.addRequirements(p)
	s.addAdvice(p)
	p.addCommonFacts(s.views)
}

// addRequirements says what the network must do for the plans to hold. The search
// may have chosen differently at each point, so alike neighbours share a line.
func (s sweep) addRequirements(p *Page) {
	required := func(i int) string {
		return provided(s.views[i].designed() && s.views[i].finished(), s.views[i].requirements())
	}
	for first, end := 0, 1; first < len(s.views); first, end = end, end+1 {
		text := required(first)
		for end < len(s.views) && required(end) == text {
			end++
		}
		if end-first < len(s.views) && text != "" {
			text = "at " + s.at(first) + provided(end-first > 1, " to "+s.labels[end-1].Text) + ": " + text
		}
		p.fact("Requires", text)
	}
}

// addAdvice gives the advice of one point, since each has much the same: the first
// without a plan, or else the last.
func (s sweep) addAdvice(p *Page) {
	if len(s.views) == 0 {
		return
	}
	i := slices.IndexFunc(s.views, func(v *view) bool { return v.Status == search.Infeasible })
	if i < 0 {
		i = len(s.views) - 1
	}
	for _, note := range s.views[i].Notes {
		p.fact("Note", "at "+s.at(i)+": "+note)
	}
	if limits := s.views[i].limits(); limits != "" {
		p.fact("No plan", "at "+s.at(i)+", "+limits)
	}
}

func (s sweep) pointTable(medium Medium) Table {
	sizes := sizeColumns(s.views)
	if s.Cumulative && len(s.views) > 0 {
		sizes = slices.DeleteFunc(sizes, func(c column) bool { return c.Key == "new_cost" })
		sizes[len(sizes)-1].hidden = true // the total cost
		sizes = append(sizes, s.upgradeColumns()...)
	}
	overall := func(i int) Cell { return s.views[i].metric.cell(s.views[i].BestOverall(), nearest) }
	return newTable("points", "Points", medium, len(s.views), slices.Concat(
		[]column{numbers(s.Variable, Capital(s.Variable), func(i int) Cell { return s.labels[i] }), statusColumn(statuses(s.views))},
		sizes,
		[]column{numbers("overall", "Overall", overall).spare()},
		verdictColumns(s.views, medium),
	)...)
}

// headline tells how the cost, or for fixed capacities the performance, changes
// from the first point to the last.
func (s sweep) headline() string {
	var found []int
	for i, v := range s.views {
		if v.finished() {
			found = append(found, i)
		}
	}
	if len(found) == 0 {
		return "No point has a finished plan."
	}
	first := s.views[found[0]]
	subject, value := "The cost", func(v *view) string { return v.bill.Amount(money.New) }
	if !first.sized() {
		subject = "The " + joined(" ", first.evidence(), "overall", first.metric.Name)
		value = func(v *view) string { return v.metric.Format(v.BestOverall().Number) }
	} else if first.bill.Has(money.Installed) {
		subject = "New spending"
	}
	at := func(i int) string { return value(s.views[i]) + " at " + s.at(i) }
	if len(found) == 1 {
		return subject + " is " + at(found[0]) + "."
	}
	return subject + " goes from " + at(found[0]) + " to " + at(found[len(found)-1]) + "."
}
