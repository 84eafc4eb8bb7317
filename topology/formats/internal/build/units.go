package build

import (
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
