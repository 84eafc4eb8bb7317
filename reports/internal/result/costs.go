package result

import (
	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/topology"
)

// Costs is a cost split into what is installed and what is new.
type Costs struct {
	Installed Components `json:"installed,omitzero"`
	New       Components `json:"new,omitzero"`
}

// totalCosts is Costs with nothing left out of the JSON.
type totalCosts struct {
	Installed Components `json:"installed"`
	New       Components `json:"new"`
}

// Components is a cost split by the price that it comes from.
type Components struct {
	Wavelengths float64 `json:"wavelengths"`
	Distance    float64 `json:"distance"`
	Slots       float64 `json:"slots"`
	Fixed       float64 `json:"fixed"`
	Converters  float64 `json:"converters,omitempty"` // in a run's totals only; they belong to no link
}

func (c Costs) row() money.Row {
	old, added := c.Installed, c.New
	return money.Row{
		old.Wavelengths, old.Distance, old.Slots, old.Fixed, old.Converters,
		added.Wavelengths, added.Distance, added.Slots, added.Fixed, added.Converters,
	}
}

func costsOf(ledger *money.Ledger, link int) Costs {
	split := func(part money.Part) Components {
		return Components{
			Wavelengths: ledger.Value(link, part&money.Wavelengths),
			Distance:    ledger.Value(link, part&money.Distance),
			Slots:       ledger.Value(link, part&money.Slots),
			Fixed:       ledger.Value(link, part&money.Fixed),
			Converters:  ledger.Value(link, part&money.Converters),
		}
	}
	return Costs{Installed: split(money.Installed), New: split(money.New)}
}

// Installed returns how many of the link's wavelengths are already there.
func (l *Link) Installed() int { return min(l.MinCapacity, l.Capacity) }

// New returns how many of the link's wavelengths must be bought.
func (l *Link) New() int { return l.Capacity - l.Installed() }

// NewCapacity returns how many wavelengths must be bought for all links.
func (r *Run) NewCapacity() (wavelengths int) {
	for i := range r.Links {
		wavelengths += r.Links[i].New()
	}
	return wavelengths
}

// Ledger returns the costs of the links, and after them a row for the converters.
func (r *Run) Ledger() *money.Ledger {
	rows := make([]money.Row, len(r.Links))
	for i := range r.Links {
		rows[i] = r.Links[i].Costs.row()
	}
	return money.NewLedger(append(rows, Costs{New: Components{Converters: r.Costs.New.Converters}}.row()))
}

// addCosts prices the links, and passes the costs through a ledger so that
// they add up exactly as decimals.
func (r *Run) addCosts(p *topology.Problem) {
	for i := range r.Links {
		l := &r.Links[i]
		l.Costs = priced(p, i, l)
	}
	r.Costs.New.Converters = p.ConverterCost()
	ledger := r.Ledger()
	for i := range r.Links {
		r.Links[i].Cost, r.Links[i].Costs = known(ledger.Value(i, money.All)), costsOf(ledger, i)
	}
	r.TotalCost, r.Costs = ledger.Value(money.Total, money.All), totalCosts(costsOf(ledger, money.Total))
}

// priced returns the costs of l, which is link i, at the prices of p.
func priced(p *topology.Problem, i int, l *Link) Costs {
	whole := p.LinkCost(i, topology.Capacity{Wavelengths: l.Capacity, Slots: l.Slots})
	old := p.LinkCost(i, topology.Capacity{Wavelengths: l.Installed(), Slots: l.Slots})
	return Costs{
		Installed: Components{Wavelengths: old.Wavelengths, Distance: old.Distance, Slots: old.Slots, Fixed: old.Fixed},
		New: Components{
			Wavelengths: whole.Wavelengths - old.Wavelengths, Distance: whole.Distance - old.Distance,
			Slots: whole.Slots - old.Slots, Fixed: whole.Fixed - old.Fixed,
		},
	}
}
