package vocabulary

import (
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// A dimension is what a field measures. Those after yesOrNo are numbers.
type dimension int

const (
	words dimension = iota
	yesOrNo
	plain
	count
	length    // in km
	share     // as a fraction
	duration  // in seconds
	frequency // a second
	angle     // in degrees east or north
	money     // in the problem's one currency
	traffic   // see [TrafficUnit]
)

// What the format of a workbook's cell may say in place of a unit.
const (
	Date     = "a date"
	Fraction = "a percentage" // shown as one, but stored as a fraction
)

// scales has the folded names of units, by their size.
var scales = map[dimension]map[string]float64{
	count: sized(map[float64]string{
		1: "wavelengths wavelength channels channel ch lambdas lambda λ slots frequencyslots units count number no pcs",
	}),
	length: sized(map[float64]string{
		1: "km kms kilometres kilometers kilometre kilometer", 1e-3: "m metres meters metre meter",
		1.609344: "mi mile miles", 0.0003048: "ft feet foot", 1.852: "nmi nauticalmiles",
	}),
	share: sized(map[float64]string{
		1: "fraction probability ratio apercentage", 1e-2: "percent pct percentage", 1e-3: "permille", 1e-6: "ppm",
	}),
	duration: sized(map[float64]string{
		1e-3: "ms", 1: "s sec secs second seconds", 60: "min mins minute minutes", 3600: "h hr hrs hour hours",
		86400: "d day days", 7 * 86400: "week weeks", 365.25 * 86400: "year years",
	}),
	angle: sized(map[float64]string{1: "deg degree degrees decimaldegrees dd wgs84 n e degn dege", -1: "s w degs degw"}),
}

func sized(names map[float64]string) map[string]float64 {
	sizes := make(map[string]float64)
	for size, list := range names {
		for name := range strings.FieldsSeq(list) {
			sizes[name] = size
		}
	}
	return sizes
}

var (
	signs    = strings.NewReplacer("%", "percent", "‰", "permille", "°", "deg", "#", "count")
	perTime  = regexp.MustCompile(`(?i)^(?:1|calls|requests|arrivals)?[ _]*(?:/|per)[ _]*(\pL+)$`)
	currency = regexp.MustCompile(`^([A-Z]{0,2}\p{Sc}|[A-Z]{3}|(?i:eur|usd|gbp|euros?|dollars?))(?i: ?(/|per) ?(wavelength|channel|lambda|λ))?$`)
)

// Convert returns v, which is in a unit, in the field's own: km, a fraction,
// seconds, calls a second, degrees or Gb/s. Erlangs stay as they are.
func (f Field) Convert(v float64, unit string) (converted float64, known bool) {
	switch dimension := fields[f].dimension; dimension {
	case traffic:
		u, known := TrafficUnitNamed(unit)
		if u.Gbps > 0 {
			v *= u.Gbps
		}
		return v, known
	case money:
		return v, currency.MatchString(unit)
	case frequency:
		parts := perTime.FindStringSubmatch(unit)
		if parts == nil {
			return v, false
		}
		seconds, known := scales[duration][text.Fold(parts[1])]
		return v / seconds, known
	default:
		size, known := scales[dimension][unit]
		if !known { // folding is slow, and is asked for in every row
			size, known = scales[dimension][text.Fold(signs.Replace(unit))]
		}
		if dimension == share && known {
			return v / (1 / size), true // 0.7/100 is nearer to 0.007 than 0.7 × 0.01 is
		}
		return v * size, known
	}
}

// Knows reports whether unit is one that the field is given in. A number of
// wavelengths knows bit rates, if only so that they can be left out.
func (f Field) Knows(unit string) bool {
	_, known := f.Convert(1, unit)
	return known || f.CountsWavelengths() && IsBitRate(unit) || f == Amount && IsShare(unit)
}

// currencyCodes has the codes of the currencies that are also written otherwise.
var currencyCodes = map[string]string{
	"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP",
	"$": "USD", "US$": "USD", "DOLLAR": "USD", "DOLLARS": "USD",
}

// CurrencyOf returns the currency in the unit of a price, or "" if that does not tell.
func CurrencyOf(unit string) string {
	parts := currency.FindStringSubmatch(unit)
	if parts == nil {
		return ""
	}
	name := strings.ToUpper(parts[1])
	if code, ok := currencyCodes[name]; ok {
		return code
	}
	return name
}

// CountsWavelengths reports whether the field is a number of wavelengths.
func (f Field) CountsWavelengths() bool {
	return f == Wavelengths || f == Installed || f == Limit || f == Step
}

// Advice says which units to use for the field.
func (f Field) Advice() string {
	switch fields[f].dimension {
	case length:
		return "use km, m, ft or miles"
	case share:
		return "give a fraction, or use %"
	case duration:
		return "use s, min, h or days"
	case frequency:
		return "use 1/s, 1/min or 1/h"
	case angle:
		return "use decimal degrees"
	case money:
		return "give a plain amount of money"
	case traffic:
		return "use erlangs, or a bit rate such as Mb/s or Gb/s"
	default:
		return "give a plain number"
	}
}

// IsShare reports whether a unit is that of a share, such as %.
func IsShare(unit string) bool {
	_, known := Target.Convert(1, unit)
	return known
}

// A TrafficUnit is what the values of demands measure.
type TrafficUnit struct {
	Name    string
	Gbps    float64 // in a value of 1; 0 unless a bit rate
	Assumed bool
}

// The units that formats imply.
var (
	Erlangs  = TrafficUnit{Name: "erlangs"}
	Megabits = TrafficUnit{Name: "Mb/s", Gbps: 1e-3}
	Gigabits = TrafficUnit{Name: "Gb/s", Gbps: 1}
)

// Assume returns u as the unit of a file that states none.
func (u TrafficUnit) Assume() TrafficUnit {
	u.Assumed = true
	return u
}

var (
	rate     = regexp.MustCompile(`^(|k|kilo|m|mega|g|giga|t|tera|p|peta)(b|bits?|bytes?)(s|ps|sec|persec|persecond|)$`)
	prefixes = map[string]TrafficUnit{
		"": {Gbps: 1e-9}, "k": {Name: "k", Gbps: 1e-6}, "m": {Name: "M", Gbps: 1e-3},
		"g": {Name: "G", Gbps: 1}, "t": {Name: "T", Gbps: 1e3}, "p": {Name: "P", Gbps: 1e6},
	}
	// A capital B is a byte, unless the letters after it are capitals too.
	capitalB = regexp.MustCompile(`B ?[/_]?[ps]`)
)

// TrafficUnitNamed recognises the usual spellings of erlangs and of rates in
// bits or bytes a second.
func TrafficUnitNamed(name string) (unit TrafficUnit, ok bool) {
	const bitsInByte = 8
	folded := text.Fold(name)
	switch {
	case Among(folded, "erlangs erlang erl") || name == "E":
		return Erlangs, true
	case Among(name, "G Gb GE GbE GigE"): // as in a "100G" or "10GbE" service
		return Gigabits, true
	case Among(name, "T Tb TE TbE"):
		folded = "tbs"
	}
	parts := rate.FindStringSubmatch(folded)
	if parts == nil {
		return unit, false
	}
	prefix, what, timed := parts[1], parts[2], parts[3] != ""
	if !timed && !strings.HasPrefix(what, "bit") {
		return unit, false // a volume, such as GB
	}
	unit = prefixes[prefix[:min(len(prefix), 1)]]
	if strings.HasPrefix(what, "byte") || what == "b" && capitalB.MatchString(name) {
		return TrafficUnit{Name: unit.Name + "B/s", Gbps: bitsInByte * unit.Gbps}, true
	}
	return TrafficUnit{Name: unit.Name + "b/s", Gbps: unit.Gbps}, true
}

// IsBitRate reports whether a unit is a rate of bits or bytes.
func IsBitRate(unit string) bool {
	u, _ := TrafficUnitNamed(unit)
	return u.Gbps > 0
}

// MayBeBytes reports whether a unit is written in capitals, as "GB/S" is, so
// that bits cannot be told from bytes.
func MayBeBytes(unit string) bool { return strings.Contains(unit, "B/S") }
