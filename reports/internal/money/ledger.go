package money

import "slices"

// A Row is the cost of one link: the five components of what is installed,
// then those of what is new.
type Row [10]float64

// A Part is a set of the entries of a [Row]. Combine parts with &.
type Part uint16

// The parts of a cost.
const (
	Installed Part = 0b00000_11111
	New       Part = 0b11111_00000
	All            = Installed | New

	Wavelengths Part = 0b00001_00001
	Distance         = Wavelengths << 1
	Slots            = Wavelengths << 2
	Fixed            = Wavelengths << 3
	Converters       = Wavelengths << 4
	Links            = All &^ Converters
)

// Total stands for all links together where a link's index is expected.
const Total = -1

type entries [len(Row{})]int64

func (e entries) sum(part Part) (sum int64) {
	for k, units := range e {
		if part&(1<<k) != 0 {
			sum += units
		}
	}
	return sum
}

// A Ledger holds the cost of each link.
type Ledger struct {
	decimals int
	links    []entries
	total    entries
}

// NewLedger enters costs, which must be finite and not negative.
func NewLedger(rows []Row) *Ledger {
	total := 0.0
	for _, row := range rows {
		for _, v := range row {
			total += v
		}
	}
	l := &Ledger{decimals: decimalsFor(total, significant), links: make([]entries, len(rows))}
	for i, row := range rows {
		for k, v := range row {
			l.links[i][k] = toUnits(v, l.decimals)
			l.total[k] += l.links[i][k]
		}
	}
	return l
}

// Value returns a part of a link's cost.
func (l *Ledger) Value(link int, part Part) float64 {
	if link == Total {
		return toFloat(l.total.sum(part), l.decimals)
	}
	return toFloat(l.links[link].sum(part), l.decimals)
}

// Style returns the style that suits the ledger: whole numbers if every entry
// is one, else two decimals, or more if the total is small and needs them.
func (l *Ledger) Style() Style {
	const cents, leastDigits = 2, 4
	total := l.Value(Total, All)
	style := Style{Decimals: min(0, l.decimals), Grouped: total >= 10_000}
	switch {
	case l.finerThan(cents):
		style.Decimals = min(max(cents, decimalsFor(total, leastDigits)), l.decimals)
	case l.finerThan(0):
		style.Decimals = min(cents, l.decimals)
	}
	return style
}

// finerThan reports whether any entry has more than so many decimals.
func (l *Ledger) finerThan(decimals int) bool {
	one := powerOfTen(l.decimals - decimals)
	return slices.ContainsFunc(l.links, func(link entries) bool {
		return slices.ContainsFunc(link[:], func(units int64) bool { return units%one != 0 })
	})
}
