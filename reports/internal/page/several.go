package page

import (
	"slices"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// The columns that a comparison and a sweep share, with a row for each run.

func statusColumn(status func(row int) search.Status) column {
	return column{Column: Column{Key: "status", Title: "Status"}, cell: func(i int) Cell {
		return Cell{Text: string(status(i)), Tone: StatusTone(status(i))}
	}}
}

func statuses(views []*view) func(int) search.Status {
	return func(i int) search.Status { return views[i].Status }
}

// bestStatusFirst lists the statuses from good news to bad.
var bestStatusFirst = []search.Status{
	search.Met, search.Predicted, search.Unresolved, search.Missed, search.Infeasible, search.Interrupted,
}

// tally counts the rows of each status.
func tally(rows int, status func(row int) search.Status) string {
	var parts []string
	for _, s := range bestStatusFirst {
		n := count(rows, func(i int) bool { return status(i) == s })
		parts = append(parts, provided(n > 0, Count(n)+" "+string(s)))
	}
	return joined(", ", parts...)
}

// ofPlans is a column that is empty where no plan was found, since what the
// limits would cost is not a price to compare.
func ofPlans(views []*view, key, title string, cell func(v *view) Cell) column {
	return numbers(key, title, func(i int) Cell {
		if views[i].Status == search.Infeasible {
			return Cell{}
		}
		return cell(views[i])
	})
}

func sizeColumns(views []*view) []column {
	anyRun := func(test func(v *view) bool) bool { return slices.ContainsFunc(views, test) }
	cost := func(part money.Part) func(*view) Cell {
		return func(v *view) Cell { return v.bill.Cell(money.Total, part) }
	}
	var bill Bill
	if len(views) > 0 {
		bill = views[0].bill
	}
	installed := anyRun(func(v *view) bool { return v.bill.Has(money.Installed) })
	return []column{
		ofPlans(views, "total_capacity", "Wavelengths", func(v *view) Cell { return countCell(v.TotalCapacity) }),
		ofPlans(views, "total_slots", "All slots", func(v *view) Cell { return countCell(v.TotalSlots()) }).
			when(anyRun(func(v *view) bool { return v.TotalSlots() != v.TotalCapacity })),
		ofPlans(views, "total_cost", bill.Heading("Cost"), cost(money.All)).when(!installed),
		ofPlans(views, "new_cost", bill.Heading("New spending"), cost(money.New)).when(installed),
	}
}

// worstColumns tells how the worst demand of each row fares. The last names it.
func worstColumns(m Metric, medium Medium, worst func(row int) result.Demand) []column {
	wide := !medium.narrow()
	return []column{
		numbers("worst_"+m.key, "Worst "+m.Name, func(i int) Cell { return m.cell(worst(i).Best(), nearest) }),
		numbers("worst_low", "95% low", func(i int) Cell { return m.cell(interval(worst(i)).Low, down) }).when(wide),
		numbers("worst_high", "95% high", func(i int) Cell { return m.cell(interval(worst(i)).High, up) }),
		numbers("worst_target", "Target", func(i int) Cell { return m.targetCell(worst(i).Target) }).when(wide),
		words("worst_"+m.Demand, "Worst "+m.Demand, func(i int) string { return worst(i).Name }),
	}
}

// verdictColumns is worstColumns for runs, which differ in their evidence.
func verdictColumns(views []*view, medium Medium) []column {
	m := blocking
	if len(views) > 0 {
		m = views[0].metric
	}
	worst := func(i int) result.Demand { return views[i].worstDemand() }
	columns := worstColumns(m, medium, worst)
	evidence := words("evidence", "Evidence", func(i int) string { return views[i].evidence() }).when(!medium.narrow())
	return append(slices.Insert(columns, len(columns)-1, evidence), worstStateColumn(worst).when(!medium.narrow()))
}

// addCommonFacts adds what the runs say about the model and the input, each once.
func (p *Page) addCommonFacts(views []*view) {
	var settled []string
	for _, v := range views {
		if !v.Verified() {
			p.fact("Model", v.model())
			continue
		}
		if p.method("Model", v.model()); len(settled) == 0 { // the other runs' say much the same
			settled = v.ModelDoubts
		}
	}
	p.addDoubts(settled)
	for _, v := range views {
		p.fact("Caution", provided(v.caution() != "", "in at least one run, "+v.caution()))
	}
	chosen := slices.ContainsFunc(views, func(v *view) bool { return v.chose("assignment") })
	for _, v := range views {
		v.addInput(p, !chosen)
	}
}

func stackRuns(heading Column, labels []Cell, views []*view) []Table {
	tables := make([][]Table, len(views))
	for i, v := range views {
		tables[i] = v.dataTables()
	}
	return stack(heading, labels, tables)
}
