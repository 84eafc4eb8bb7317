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

	// A link is bought in whole modules, so its cost is a staircase. The estimate is
	// only good to about this share of the size, and each step is spread that wide.
	// It cannot tell single units apart at any size.
	stepWidth = 0.15

	// This share of the cost stays a plain slope, which shows the way to the next step.
	slopeShare = 0.3

	// smallestSize stands in for a given capacity of 0, in units.
	smallestSize = 0.25
)

// A tariff says what it costs for a link to need a number of units.
type tariff struct {
	perUnit     float64
	fixed       float64 // for using the link at all
	least, most float64 // units
	module      float64 // units that are bought together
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
		t.module = slots * float64(link.Step)
		if scope.VarySlots {
			one.Wavelengths = max(link.Capacity.Wavelengths, 1)
			one.Slots, two = 1, topology.Capacity{Wavelengths: one.Wavelengths, Slots: 2}
			module := float64(one.Wavelengths)
			t = tariff{least: module, module: module, most: float64(min(link.Capacity.Wavelengths, 1) * topology.MaxCapacity)}
		}
		t.perUnit = (p.LinkCost(i, two).Total() - p.LinkCost(i, one).Total()) / float64(two.Units()-one.Units())
		t.fixed = p.Prices().PerLink
		if scope.Capacity != nil {
			t = tariff{perUnit: 1, most: math.MaxFloat32, size: max(float64(scope.Capacity[i].Units()), smallestSize)}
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
	default:
		bought, more := t.bought(units)
		cost, slope = t.fixed+t.perUnit*(bought+tokenShare*min(units, t.least)), t.perUnit*more
		if units < t.least {
			slope += tokenShare * t.perUnit
		}
	}
	penalty, steepness := t.nearLimit(units)
	return cost + penalty, slope + steepness
}

// nearLimit returns the penalty for coming near a link's limit or passing it, and
// its slope. A need just within the limit may turn out to be just beyond, so the
// penalty sets in gradually over the estimate's error.
func (t *tariff) nearLimit(units float64) (penalty, slope float64) {
	doubt := 1 + stepWidth/2*t.most
	switch into := units - t.most + doubt; {
	case into <= 0:
		return 0, 0
	case into < 2*doubt:
		return t.perExcess * into * into / (4 * doubt), t.perExcess * into / (2 * doubt)
	}
	return t.perExcess * (units - t.most), t.perExcess
}

// bought returns the units to buy beyond those installed, and the slope of that.
func (t *tariff) bought(units float64) (bought, slope float64) {
	beyond := units - t.least
	steps := math.Floor(beyond/t.module + 0.5) // to the nearest one
	if steps < 0 {
		return 0, 0
	}
	edge := steps * t.module
	width := stepWidth * (t.least + edge)
	if bought = beyond + t.module/2; width >= t.module || t.module == 1 {
		return bought, 1
	}
	stair := edge + t.module
	if off := beyond - edge; off <= -width/2 {
		stair = edge
	} else if off < width/2 {
		stair, slope = edge+t.module*(0.5+off/width), t.module/width
	}
	return slopeShare*bought + (1-slopeShare)*stair, slopeShare + (1-slopeShare)*slope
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
