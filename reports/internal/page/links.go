package page

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
)

func linkNames(p *result.Problem) column {
	return words("id", Capital(MetricOf(p).Link), func(i int) string { return p.Links[i].ID })
}

// linkColumns describes links or ports as the problem states them.
func linkColumns(p *result.Problem, medium Medium) []column {
	links, n := p.Links, len(p.Links)
	anyLink := func(test func(l *result.Link) bool) bool {
		return some(n, func(i int) bool { return test(&links[i]) })
	}
	columns := []column{linkNames(p)}
	if p.Ingress == nil {
		opaque := anyLink(func(l *result.Link) bool { return !strings.HasPrefix(l.ID, l.From) || !strings.Contains(l.ID, l.To) })
		columns = append(columns,
			words("from", "From", func(i int) string { return links[i].From }).when(opaque),
			words("to", "To", func(i int) string { return links[i].To }).when(opaque),
			words("duplex", "Duplex", func(i int) string { return provided(links[i].Duplex, "yes") }).
				when(!medium.narrow() && anyLink(func(l *result.Link) bool { return !l.Duplex || !l.Cost.Known })),
			numbers("km", "km", func(i int) Cell { return lengthCell(links[i].Km) }).spare(),
		)
	}
	sized := anyLink(func(l *result.Link) bool { return l.Capacity > 0 || l.Cost.Known })
	installed := anyLink(func(l *result.Link) bool { return l.MinCapacity > 0 })
	return append(columns,
		numbers("capacity", "Wavelengths", func(i int) Cell {
			if !links[i].Cost.Known { // an inspection, where 0 means that none was stated
				return givenCell(links[i].Capacity)
			}
			return countCell(links[i].Capacity)
		}).summed(n).when(sized),
		counts("slots", "Slots", func(i int) int { return links[i].Slots }).
			when(anyLink(func(l *result.Link) bool { return l.Slots != 1 })),
		counts("installed", "Installed", func(i int) int { return links[i].MinCapacity }).summed(n).when(installed).spare(),
		counts("new", "New", func(i int) int { return links[i].New() }).summed(n).
			when(installed && sized),
		numbers("max_capacity", "Limit", func(i int) Cell { return givenCell(links[i].MaxCapacity) }),
	)
}

// termColumns gives the rest of what the problem states about its links, so that
// their table can be read back as input.
func termColumns(p *result.Problem) []column {
	links := p.Links
	columns := []column{
		counts("step", "Step", func(i int) int { return max(links[i].Step, 1) }).
			when(some(len(links), func(i int) bool { return links[i].Step > 1 })),
		numbers("price", "Price", func(i int) Cell {
			if links[i].Price == nil {
				return Cell{}
			}
			return plainCell(*links[i].Price)
		}),
	}
	if p.Ingress != nil {
		return columns
	}
	return append(columns, words("one_way", "One way", func(i int) string { return yesOrNo(!links[i].Duplex) }).when(false))
}

func lengthCell(km float64) Cell {
	cell := givenCell(km)
	if km >= 10 {
		cell.Text = money.Style{}.Format(km)
	}
	return cell
}

func (v *view) linkTable() Table {
	columns, use := linkColumns(&v.Problem, v.medium), v.useColumns()
	if v.Ingress != nil {
		columns = append(columns, v.portColumns()...)
	} else {
		routes, loaded := routesOver(&v.Problem), len(v.Links) > 0 && v.Links[0].Offered.Known
		columns = append(columns,
			counts("connections", "Connections", func(i int) int { return routes[i] }).when(!loaded).spare())
	}
	installed := v.bill.Has(money.Installed)
	cost := v.bill.byLink("cost", v.bill.Heading("Cost"), money.Links).when(!installed || !v.medium.narrow())
	if v.medium == Data { // where the older columns keep their places
		columns = slices.Concat(columns, []column{cost}, termColumns(&v.Problem), use)
	} else {
		columns = slices.Concat(columns, use,
			[]column{v.bill.byLink("new_cost", v.bill.Heading("New cost"), money.New&money.Links).when(installed), cost})
	}
	t := newTable("links", Capital(v.metric.Link)+"s", v.medium, len(v.Links), columns...)
	t.Note = joined(" ", v.useNote(), provided(v.bill.Has(money.Converters), "Converters add "+v.bill.Amount(money.Converters)+"."))
	return t
}

// useColumns says how busy each link is, and why it has its size.
func (v *view) useColumns() []column {
	links := v.Links
	offered := numbers("offered", "Offered", func(i int) Cell {
		if !links[i].Offered.Known {
			return Cell{}
		}
		return offeredCell(links[i].Offered.Number)
	})
	forWhom, inWhich := "Sized for", "Sized in"
	if !v.sized() {
		forWhom, inWhich = "Most needed by", "Most needed in"
	}
	binding := words("binding", forWhom, func(i int) string {
		if links[i].Binding == nil {
			return ""
		}
		return v.demands[*links[i].Binding].Name
	})
	if v.Ingress != nil { // whose ports have their own utilization, and one state
		return []column{offered, binding}
	}
	binding.Spare = len(v.states) > 0 // the state says more
	return []column{
		offered, numbers("utilization", "Utilization", func(i int) Cell { return shareCell(links[i].Utilization) }),
		binding, words("binding_state", inWhich, func(i int) string { return links[i].BindingState }),
	}
}

func (v *view) useNote() string {
	if v.Ingress != nil || len(v.Links) == 0 || !v.Links[0].Offered.Known {
		return ""
	}
	unit := "wavelengths"
	if v.TotalSlots() != v.TotalCapacity {
		unit = "slots"
	}
	text := "Offered load is in " + unit + ", and utilization is the mean share in use"
	why := "A link is sized for the connection that most needs it."
	if v.BaseState != nil {
		text, why = text+" ["+v.BaseState.Name+"]", "A link is sized for the connection, and in the state, that most needs it."
	}
	return joined(" ", text+".", provided(v.sized(), why))
}

// sized reports whether the run chose the capacities, and was not given them.
func (v *view) sized() bool { return v.Command == result.Dimension }

// routesOver counts the connections whose first route uses each link.
func routesOver(p *result.Problem) []int {
	routes := make([]int, len(p.Links))
	for i := range p.Connections {
		for _, link := range p.Connections[i].Links {
			routes[link]++
		}
	}
	return routes
}

func (v *view) portColumns() []column {
	measures := func(keyPrefix, source string, of func(l *result.Link) *result.PortMeasures) []column {
		port := func(i int) result.PortMeasures {
			if m := of(&v.Links[i]); m != nil {
				return *m
			}
			return result.PortMeasures{}
		}
		return []column{
			numbers(keyPrefix+"waiting_time", source+" wait", func(i int) Cell { return measureCell(port(i).WaitingTime) }),
			numbers(keyPrefix+"utilization", source+" use", func(i int) Cell { return shareCell(port(i).Utilization) }).spare(),
		}
	}
	predicted := func(l *result.Link) *result.PortMeasures {
		if !v.Modelled() {
			return nil
		}
		return &l.PortMeasures
	}
	return slices.Concat(
		measures("", "Predicted", predicted),
		measures("simulated_", "Simulated", func(l *result.Link) *result.PortMeasures { return l.Simulated }),
	)
}
