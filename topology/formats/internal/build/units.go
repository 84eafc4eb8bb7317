package build

import (
	"cmp"

	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// Declare sets the unit of all demands to the one that the file names, if it
// names one. An unknown unit is kept in UnitErr, and is no fault yet: the
// caller may give a unit, or have no use for the demands.
func (d *Draft) Declare(line int, name string) {
	unit, known := vocabulary.TrafficUnitNamed(name)
	switch {
	case name == "":
	case known:
		d.Unit = unit
		if vocabulary.MayBeBytes(name) {
			d.Warnf("the unit %s was read as %s; if it counts bytes, give --demand-unit", text.Quote(name), unit.Name)
		}
	case d.UnitErr == nil:
		d.UnitErr = d.errorf(line, "the demands are in %s, which is not a known unit; %s, or give --demand-unit",
			text.Quote(name), vocabulary.Amount.Advice())
	}
}

// InUnit returns a demand that has a unit of its own in the unit of the first
// such demand.
func (d *Draft) InUnit(line int, v float64, name string) float64 {
	if name == "" || name == d.unitName {
		return v
	}
	unit, known := vocabulary.TrafficUnitNamed(name)
	switch {
	case d.Unit.Name == "" || !known:
		d.Declare(line, name)
		d.unitName = name
	case unit == d.Unit:
	case unit.Gbps > 0 && d.Unit.Gbps > 0:
		return v * unit.Gbps / d.Unit.Gbps
	default:
		d.Failf(line, "this demand is in %s and others are in %s; use one unit", unit.Name, d.Unit.Name)
	}
	return v
}

// SetLengthUnit takes the user's word for the unit of the lengths, if there is one.
func (d *Draft) SetLengthUnit(name string) {
	if name != "" && !vocabulary.Length.Knows(name) {
		d.Failf(0, "the unit of length %s is unknown; %s", text.Quote(name), vocabulary.Length.Advice())
	}
	d.lengthUnit = name
}

// LengthUnit returns the unit of a length that has none of its own: the user's,
// or else the one that its heading states.
func (d *Draft) LengthUnit(stated string) string {
	d.usedLengthUnit = true
	return cmp.Or(d.lengthUnit, stated)
}

// Kilometres converts a length that the format takes to be in km.
func (d *Draft) Kilometres(length float64) float64 {
	km, _ := vocabulary.Length.Convert(length, d.LengthUnit("km"))
	return km
}

// InCurrency records the unit of a price. There are no rates of exchange, so a
// second currency draws a warning.
func (d *Draft) InCurrency(line int, unit string) {
	name := vocabulary.CurrencyOf(unit)
	if d.currency = cmp.Or(d.currency, name); name != "" && name != d.currency && !d.mixedPrices {
		d.mixedPrices = true
		d.Warnf("the price on %s is in %s and others are in %s, but they were added as they stand; use one currency", d.At(line), name, d.currency)
	}
}
