package page

import (
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// The parts of a cumulative sweep's page. It speaks of what is ordered and spent at
// each point, since the total cost of a point counts all earlier ones again.

// spending returns the new spending of the points from first to before end.
func (s sweep) spending(first, end int) Cell {
	total := 0.0
	for _, p := range s.Points[first:end] {
		total += p.NewCost.Number
	}
	return s.views[0].bill.Other(result.Tidy(total))
}

// planned counts the points before the first that has no finished plan. Only
// their spending is added up, since the others rest on that one.
func (s sweep) planned() int {
	if i := slices.IndexFunc(s.views, func(v *view) bool { return !v.finished() }); i >= 0 {
		return i
	}
	return len(s.views)
}

func (s sweep) addUpgrade(p *Page) {
	planned := s.planned()
	if planned < len(s.views) && s.views[planned].Status == search.Infeasible {
		p.Status, p.Tone = string(search.Infeasible), Bad
		p.Headline = "No plan was found within the limits at " + s.at(planned) + "."
	}
	if planned > 0 {
		bill, total, ordered := s.views[0].bill, s.spending(0, planned), 0
		amounts := make([]string, planned)
		for i, v := range s.views[:planned] {
			amounts[i], ordered = bill.Sum(s.Points[i].NewCost.Number)+" at "+s.at(i), ordered+v.NewCapacity()
		}
		p.Headline = joined(" ", "New spending comes to "+bill.Sum(total.Number)+" up to "+s.at(planned-1)+
			", for "+Plural(ordered, "wavelength")+".", p.Headline)
		p.Figures = []Figure{
			{Label: bill.Heading("New spending"), Cell: bill.headline(total)},
			{Label: "Wavelengths to order", Cell: countCell(ordered)},
		}
		p.fact("Spending", listed(amounts))
	}
	p.fact("Limits", s.firstLimit())
}

// firstLimit names the links that are the first to have no room for another step.
func (s sweep) firstLimit() string {
	limited := false
	for i, v := range s.views {
		var full []string
		for k := range v.Links {
			l := &v.Links[k]
			if limited = limited || l.MaxCapacity > 0; l.MaxCapacity > 0 && l.Capacity+max(l.Step, 1) > l.MaxCapacity {
				full = append(full, l.ID+" ("+Count(l.MaxCapacity)+")")
			}
		}
		if len(full) > 0 {
			return "first reached at " + s.at(i) + ", by " + listed(full)
		}
	}
	return provided(limited, "no link reaches its limit")
}

func (s sweep) upgradeColumns() []column {
	n, bill := s.planned(), s.views[0].bill
	ifPlanned := func(cell func(i int) Cell) func(int) Cell {
		return func(i int) Cell {
			if i >= n {
				return Cell{}
			}
			return cell(i)
		}
	}
	return []column{
		numbers("new_capacity", "Ordered", ifPlanned(func(i int) Cell { return countCell(s.views[i].NewCapacity()) })).summed(n),
		numbers("new_cost", bill.Heading("New spending"), ifPlanned(func(i int) Cell { return s.spending(i, i+1) })).withTotal(s.spending(0, n)),
		numbers("new_cost_so_far", "Spent so far", ifPlanned(func(i int) Cell { return s.spending(0, i+1) })).spare(),
	}
}

// orderTable has a row for each link, and a column for each point.
func (s sweep) orderTable(medium Medium) Table {
	first, last := s.views[0], s.views[len(s.views)-1]
	n := len(first.Links)
	columns := []column{
		linkNames(&first.Problem),
		counts("installed", "Installed", func(k int) int { return first.Links[k].Installed() }).summed(n),
	}
	for i, v := range s.views {
		columns = append(columns,
			counts("order_"+strconv.Itoa(i+1), Capital(s.at(i)), func(k int) int { return v.Links[k].New() }).summed(n))
	}
	t := newTable("orders", "Orders", medium, n, append(columns,
		counts("capacity", "In the end", func(k int) int { return last.Links[k].Capacity }).summed(n),
		numbers("max_capacity", "Limit", func(k int) Cell { return givenCell(last.Links[k].MaxCapacity) }),
	)...)
	t.Note = "Wavelengths to add to each " + first.metric.Link + " at each point."
	if planned := s.planned(); planned < len(s.views) {
		t.Note += " Those at " + s.at(planned) + " are not shown to be enough, so the spending stops before it."
	}
	return t
}
