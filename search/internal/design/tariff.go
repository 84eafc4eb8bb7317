package design

import (
	"cmp"
	"math"

	"github.com/wavedim/wavedim/topology"
)

const (
	// overLimit is what a unit beyond a link's limit costs, in mean prices.
	overLimit = 20

	// Units that are free or already installed cost this share of the price, which
	// keeps routes from wandering over them for no gain.
	tokenShare = 0.02

	// smallestSize stands in for a given capacity of 0, in units.
	smallestSize = 0.25
)

// A tariff says what it costs for a link to need a number of units.
type tariff struct {
	perUnit     float64
	fixed       float64 // for using the link at all
	least, most float64 // units
	perExcess   float64 // each unit above most

	// A positive size is one that the link has whatever it needs, as in a uniform
	// or a given plan. Then only the links that are fullest count, and the eighth
	// power of the need stands in for their maximum.
	size float64
}

func newTariffs(p *topology.Problem, scope Scope) []tariff {
	tariffs, mean := make([]tariff, p.NumLinks()), 0.0
	for i, link := range p.Links() {
		slots := float64(link.Capacity.Slots)
		one, two := topology.Capacity{Wavelengths: 1, Slots: link.Capacity.Slots}, link.Capacity
		two.Wavelengths = 2
		t := tariff{least: slots * float64(link.MinCapacity), most: slots * float64(cmp.Or(link.MaxCapacity, topology.MaxCapacity))}
		module := slots * float64(link.Step)
		if scope.VarySlots {
			one.Wavelengths = max(link.Capacity.Wavelengths, 1)
			one.Slots, two = 1, topology.Capacity{Wavelengths: one.Wavelengths, Slots: 2}
			module = float64(one.Wavelengths)
			t = tariff{least: module, most: float64(min(link.Capacity.Wavelengths, 1) * topology.MaxCapacity)}
		}
		t.perUnit = (p.LinkCost(i, two).Total() - p.LinkCost(i, one).Total()) / float64(two.Units()-one.Units())
		if t.fixed = p.Prices().PerLink; t.least == 0 {
			t.fixed += t.perUnit * (module - 1) / 2 // what rounding up wastes on average
		}
		if scope.Capacity != nil {
			t = tariff{perUnit: 1, most: math.Inf(1), size: max(float64(scope.Capacity[i].Units()), smallestSize)}
		}
		tariffs[i], mean = t, mean+t.perUnit/float64(len(tariffs))
	}
	mean = cmp.Or(mean, 1)
	for i := range tariffs {
		tariffs[i].perUnit, tariffs[i].perExcess = cmp.Or(tariffs[i].perUnit, tokenShare*mean), overLimit*mean
	}
	return tariffs
}

// cost returns the cost of needing this many units, and its slope.
func (t *tariff) cost(units float64) (cost, slope float64) {
	switch {
	case units <= 0:
		return 0, 0
	case t.size > 0:
		cost = t.perUnit * t.size / 8 * power(units/t.size, 3)
		slope = 8 * cost / units
	case units < t.least:
		cost, slope = t.fixed+tokenShare*t.perUnit*units, tokenShare*t.perUnit
	default:
		cost, slope = t.fixed+t.perUnit*(units-(1-tokenShare)*t.least), t.perUnit
	}
	if units > t.most {
		return cost + t.perExcess*(units-t.most), slope + t.perExcess
	}
	return cost, slope
}

// power returns x to the power of 2ⁿ.
func power(x float64, n int) float64 {
	for range n {
		x *= x
	}
	return x
}

// root undoes power.
func root(x float64, n int) float64 {
	for range n {
		x = math.Sqrt(x)
	}
	return x
}
