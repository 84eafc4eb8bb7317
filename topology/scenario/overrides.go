package scenario

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology"
)

// Overrides replace what an input says, the values of single links and
// connections included. A nil or empty field leaves the input as it is.
// Messages call each field by the flag shown beside it.
type Overrides struct {
	Model  string   // --model
	Method string   // --method
	Target *float64 // --target; see ParseTarget
	Title  string   // --title

	Load              *float64 // --load
	Erlangs           *float64 // --erlangs
	Demands           string   // --demands: a path
	DemandUnit        string   // --demand-unit: see formats.ParseUnit
	TotalErlangs      *float64 // --total-erlangs
	GbpsPerWavelength *float64 // --gbps-per-wavelength
	Growth            *float64 // --growth

	Format      string   // --input-format: one of formats.Names
	LengthUnit  string   // --length-unit
	TwoWay      *bool    // --two-way
	Capacity    *int     // --capacity
	Slots       *int     // --slots
	MaxCapacity *int     // --max-capacity
	Duplex      *bool    // --duplex
	Converters  []string // --converters: node names, or "all" or "none" alone
	Assignment  string   // --assignment
	Holding     string   // --holding
	Routing     string   // --routing
	Routes      string   // --routes: a path
	Paths       *int     // --paths

	Currency        string   // --currency
	PerWavelength   *float64 // --cost-per-wavelength
	PerWavelengthKm *float64 // --cost-per-wavelength-km
	PerSlot         *float64 // --cost-per-slot
	PerLink         *float64 // --cost-per-link
	PerConverter    *float64 // --cost-per-converter

	Optimize      []string // --optimize: any of "assignment", "routing" and "converters", or "all" or "none"
	MaxConverters *int     // --max-converters

	Survive           []string // --survive: any of "links", "nodes" and "risks", or "all" or "none"
	Recovery          string   // --recovery
	FailureTarget     *float64 // --failure-target
	CutsPer1000KmYear *float64 // --cuts-per-1000-km-year
	RepairHours       *float64 // --repair-hours

	// Installed (--installed) is the path of a saved plan or a link table, whose
	// wavelengths become each link's min_capacity. This package cannot parse a saved
	// plan, and leaves that to ReadPlan. InstalledPlan takes the place of the file.
	Installed     string
	ReadPlan      func(result []byte) (topology.Spec, error)
	InstalledPlan *topology.Spec

	percent bool // some target was written as a percentage
}

// ParseTarget reads a target written as a number, such as "1e-3", or as a
// percentage, such as "0.1%".
func ParseTarget(s string) (float64, error) {
	target, ok := parseFraction(s)
	if !ok {
		return 0, fmt.Errorf("target is %s; give a number above 0, such as 1e-3 or 0.1%%", quote(s))
	}
	return target, nil
}

// parseFraction reads a number above 0, which may be a percentage.
func parseFraction(s string) (float64, bool) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(s), "%")
	digits = strings.TrimSpace(digits)
	v, err := strconv.ParseFloat(digits, 64)
	if err != nil || !positive.allows(v) {
		return 0, false
	}
	if exact, ok := new(big.Rat).SetString(digits); ok && percent {
		v, _ = exact.Quo(exact, big.NewRat(100, 1)).Float64() // rounds once, so 0.07% is 7e-4
	}
	return v, true
}

// Settings that cannot be given together. The rate of a wavelength may stand beside
// the others if calls have rates, for it then gives their units.
var (
	rivals = [][2]string{
		{"load", "erlangs"}, {"load", "demands"}, {"erlangs", "demands"}, {"load", "total_erlangs"}, {"erlangs", "total_erlangs"},
	}
	rateRivals = [][2]string{
		{"load", "gbps_per_wavelength"}, {"erlangs", "gbps_per_wavelength"}, {"total_erlangs", "gbps_per_wavelength"},
	}
)

// places checks the settings and returns the place of each that is set, by name.
func (o *Overrides) places(placeOf func(Setting) place) (map[string]place, error) {
	places := map[string]place{}
	for _, s := range o.Settings() {
		if !s.value.stated() {
			continue
		}
		if words, ok := s.value.(interface{ fold() }); ok { // a program may set the field in any case
			words.fold()
		}
		places[s.name()] = placeOf(s)
		if err := s.check(); err != nil {
			return nil, places[s.name()].errorf("%w", err)
		}
	}
	return places, checkRivals(places, rivals)
}

func checkRivals(places map[string]place, rivals [][2]string) error {
	for _, pair := range rivals {
		first, hasFirst := places[pair[0]]
		if second, hasSecond := places[pair[1]]; hasFirst && hasSecond {
			return second.errorf("%s and %s cannot be used together; keep one", first.name(), second.name())
		}
	}
	return nil
}

// keyword lets names such as "First-Fit" be typed in any case.
func keyword(s string) string { return strings.ToLower(strings.TrimSpace(s)) }

// stating returns the first of the values that is not nil, or else fallback.
func stating[T any](fallback T, values ...*T) T {
	if v := cmp.Or(values...); v != nil {
		return *v
	}
	return fallback
}

// orList returns the first list, unless it is empty.
func orList(first, second []string) []string {
	if len(first) > 0 {
		return first
	}
	return second
}
