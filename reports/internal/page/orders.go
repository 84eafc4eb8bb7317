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

func (s sweep) addUpgrade(p *Page) {
	planned := slices.IndexFunc(s.views, func(v *view) bool { return !v.finished() })
	if planned < 0 {
		planned = len(s.views)
	} else if s.views[planned].Status == search.Infeasible {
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
	n, bill := len(s.views), s.views[0].bill
	return []column{
		counts("new_capacity", "Ordered", func(i int) int { return s.views[i].NewCapacity() }).summed(n),
		numbers("new_cost", bill.Heading("New spending"), func(i int) Cell { return s.spending(i, i+1) }).withTotal(s.spending(0, n)),
		numbers("new_cost_so_far", "Spent so far", func(i int) Cell { return s.spending(0, i+1) }).spare(),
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
	if slices.ContainsFunc(s.views, func(v *view) bool { return !v.finished() }) {
		t.Note += " At a point that is infeasible or interrupted they are not shown to be enough."
	}
	return t
}
