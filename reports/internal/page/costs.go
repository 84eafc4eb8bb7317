package page

import (
	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// A Component is one source of cost.
type Component struct {
	Title        string
	Part         money.Part
	key, heading string // of its column, which must not read as a count of wavelengths or slots
}

// Components lists the sources of cost.
var Components = []Component{
	{"Wavelengths", money.Wavelengths, "wavelength_cost", "Wavelength cost"},
	{"Distance", money.Distance, "distance_cost", "Distance cost"},
	{"Slots", money.Slots, "slot_cost", "Slot cost"},
	{"Fixed", money.Fixed, "fixed_cost", "Fixed cost"},
	{"Converters", money.Converters, "converter_cost", "Converter cost"},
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
	return Cell{Text: b.style.Format(b.shown.Value(link, part)), Number: b.exact.Value(link, part), Kind: Money}
}

// Has reports whether a part of the cost is more than nothing.
func (b Bill) Has(part money.Part) bool { return b.exact.Value(money.Total, part) > 0 }

// Itemized reports whether the cost has more than one part to show.
func (b Bill) Itemized() bool {
	return len(ComponentsOf(money.All, b)) > 1 || b.Has(money.Installed)
}

// Amount writes a part of the total as [Bill.Sum] does.
func (b Bill) Amount(part money.Part) string { return b.Sum(b.exact.Value(money.Total, part)) }

// Sum writes an amount for a sentence: rounded, and with its currency.
func (b Bill) Sum(v float64) string { return joined(" ", b.headline(b.Other(v)).Text, b.currency) }

// wholeFrom is the amount from which cents say nothing in a headline.
const wholeFrom = 1000

// headline rounds an amount for the opening lines. The tables have it in full.
func (b Bill) headline(amount Cell) Cell {
	if amount.Number >= wholeFrom || amount.Number == 0 {
		amount.Text = money.Style{Decimals: min(b.style.Decimals, 0), Grouped: b.style.Grouped}.Format(amount.Number)
	}
	return amount
}

// Other gives an amount that is no part of the bill in the bill's style.
func (b Bill) Other(v float64) Cell { return Cell{Text: b.style.Format(v), Number: v, Kind: Money} }

// Difference gives x less y, so that it is the difference of the two as shown, too.
func (b Bill) Difference(x, y float64) Cell {
	return Cell{Text: b.style.Format(b.style.Round(x) - b.style.Round(y)), Number: money.Less(x, y), Kind: Money}
}

// Heading adds the currency to a title.
func (b Bill) Heading(title string) string {
	return title + provided(b.currency != "", " ("+b.currency+")")
}

// byLink is a column with a part of each link's cost. A row after the last link has
// the converters.
func (b Bill) byLink(key, title string, part money.Part) column {
	return numbers(key, title, func(link int) Cell { return b.Cell(link, part) }).withTotal(b.Cell(money.Total, part))
}

// byComponent is a column with a part of each component's cost.
func (b Bill) byComponent(title string, components []Component, part money.Part) column {
	cell := func(row int) Cell { return b.Cell(money.Total, part&components[row].Part) }
	return numbers("", title, cell).withTotal(b.Cell(money.Total, part))
}

// ComponentsOf returns the components that have some of a part in any of the bills.
func ComponentsOf(part money.Part, bills ...Bill) []Component {
	var components []Component
	for _, c := range Components {
		if some(len(bills), func(i int) bool { return bills[i].Has(c.Part & part) }) {
			components = append(components, c)
		}
	}
	return components
}

func componentNames(components []Component) column {
	return words("component", "Component", func(row int) string { return components[row].Title })
}

func (v *view) componentTable() Table {
	b, components := v.bill, ComponentsOf(money.All, v.bill)
	return newTable("components", b.Heading("Cost by component"), v.medium, len(components),
		componentNames(components),
		b.byComponent("Installed", components, money.Installed).when(b.Has(money.Installed)),
		b.byComponent("New", components, money.New).when(b.Has(money.Installed)),
		b.byComponent("Cost", components, money.All),
	)
}

func (v *view) costTable() Table {
	b, rows := v.bill, len(v.Links)
	if b.Has(money.Converters) {
		rows++
	}
	columns := []column{words("id", Capital(v.metric.Link), func(i int) string {
		if i == len(v.Links) {
			return "(converters)"
		}
		return v.Links[i].ID
	})}
	var last []column // in Data, where the older columns keep their places
	for _, c := range Components {
		part := b.byLink(c.key, c.heading, c.Part).when(b.Has(c.Part))
		if c.Part == money.Converters {
			part, last = part.forPeople(), forData(part)
		}
		columns = append(columns, part)
	}
	columns = append(columns,
		b.byLink("cost", b.Heading("Cost"), money.All),
		b.byLink("installed_cost", "Of which installed", money.Installed).when(b.Has(money.Installed)),
		b.byLink("new_cost", "Of which new", money.New).when(b.Has(money.Installed)),
	)
	return newTable("costs", b.Heading("Cost by "+v.metric.Link), v.medium, rows, append(columns, last...)...)
}
