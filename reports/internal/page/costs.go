package page

import (
	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// A Component is one source of cost.
type Component struct {
	Title string
	Part  money.Part
	key   string
}

// Components lists the sources of cost.
var Components = []Component{
	{"Wavelengths", money.Wavelengths, "wavelength_cost"},
	{"Distance", money.Distance, "distance_cost"},
	{"Slots", money.Slots, "slot_cost"},
	{"Fixed", money.Fixed, "fixed_cost"},
	{"Converters", money.Converters, "converter_cost"},
}

// A Bill gives the costs of a run as cells that add up, both in full and as shown.
type Bill struct {
	exact, shown *money.Ledger
	style        money.Style
	currency     string
}

// Bills returns the bill of each run, all in one style.
func Bills(runs ...result.Labelled) []Bill {
	bills := make([]Bill, len(runs))
	var style money.Style
	for i, r := range runs {
		bills[i] = Bill{exact: r.Ledger(), currency: r.Currency()}
		style = style.Common(bills[i].exact.Style())
	}
	for i := range bills {
		bills[i].style, bills[i].shown = style, bills[i].exact.Rounded(style)
	}
	return bills
}

// Cell returns a part of a link's cost, or of money.Total.
func (b Bill) Cell(link int, part money.Part) Cell {
	return Cell{Text: b.style.Format(b.shown.Value(link, part)), Number: b.exact.Value(link, part), Kind: Quantity}
}

// Has reports whether a part of the cost is more than nothing.
func (b Bill) Has(part money.Part) bool { return b.exact.Value(money.Total, part) > 0 }

// Itemized reports whether the cost has more than one part to show.
func (b Bill) Itemized() bool {
	components := 0
	for _, c := range Components {
		if b.Has(c.Part) {
			components++
		}
	}
	return components > 1 || b.Has(money.Installed)
}

// Amount writes a part of the total with its currency.
func (b Bill) Amount(part money.Part) string {
	return joined(" ", b.Cell(money.Total, part).Text, b.currency)
}

// Format writes some other amount in the style of the bill.
func (b Bill) Format(v float64) string { return b.style.Format(v) }

// saving returns what b costs less than base.
func (b Bill) saving(base Bill) Cell {
	return Cell{Text: b.style.Format(base.shown.Less(b.shown)), Number: base.exact.Less(b.exact), Kind: Quantity}
}

// Heading adds the currency to a title.
func (b Bill) Heading(title string) string {
	return title + provided(b.currency != "", " ("+b.currency+")")
}

// byLink is a column with a part of each link's cost.
func (b Bill) byLink(key, title string, part money.Part) column {
	return numbers(key, title, func(link int) Cell { return b.Cell(link, part) }).withTotal(b.Cell(money.Total, part))
}

// byComponent is a column with a part of each component's cost.
func (b Bill) byComponent(title string, components []Component, part money.Part) column {
	cell := func(row int) Cell { return b.Cell(money.Total, part&components[row].Part) }
	return numbers("", title, cell).withTotal(b.Cell(money.Total, part))
}

// ComponentsOf returns the components that cost something in any of the bills.
func ComponentsOf(bills ...Bill) []Component {
	var components []Component
	for _, c := range Components {
		if some(len(bills), func(i int) bool { return bills[i].Has(c.Part) }) {
			components = append(components, c)
		}
	}
	return components
}

func componentNames(components []Component) column {
	return words("component", "Component", func(row int) string { return components[row].Title })
}

func (v *view) componentTable() Table {
	b, components := v.bill, ComponentsOf(v.bill)
	return newTable("components", b.Heading("Cost by component"), v.medium, len(components),
		componentNames(components),
		b.byComponent("Installed", components, money.Installed).when(b.Has(money.Installed)),
		b.byComponent("New", components, money.New).when(b.Has(money.Installed)),
		b.byComponent("Cost", components, money.All),
	)
}

func (v *view) costTable() Table {
	b := v.bill
	columns := []column{linkNames(&v.Problem)}
	for _, c := range Components {
		if c.Part != money.Converters {
			columns = append(columns, b.byLink(c.key, c.Title, c.Part).when(b.Has(c.Part)))
		}
	}
	columns = append(columns,
		b.byLink("cost", "Cost", money.All),
		b.byLink("installed_cost", "Of which installed", money.Installed).when(b.Has(money.Installed)),
		b.byLink("new_cost", "Of which new", money.New).when(b.Has(money.Installed)),
	)
	return newTable("costs", b.Heading("Cost by "+v.metric.Link), v.medium, len(v.Links), columns...)
}
