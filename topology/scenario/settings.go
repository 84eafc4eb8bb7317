package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
	"github.com/wavedim/wavedim/topology/routing"
)

// A Setting is one field of some [Overrides], which both a key of a scenario file
// and a flag can state. The file's parser, the range checks, and a command's
// flags and help all work from [Overrides.Settings]. So a new setting takes a
// field, a row in that table, and the code that uses the field.
type Setting struct {
	Table, Key string // Table is empty for the top level of the file
	Flag       string // without its dashes

	Help    string
	Default string // what holds if it is not stated; may be empty

	// Argument stands for the flag's value in help: "FILE" for a path, and empty
	// for a flag that needs none. Choices are words that it takes.
	Argument string
	Choices  []string

	forSwitch bool // it applies to an ingress switch too
	value     value
}

// Settings lists the settings in the order of help. Each reads and writes its field of o.
func (o *Overrides) Settings() []Setting {
	return slices.Concat(
		inTable("", o.topSettings()), inTable("traffic", o.trafficSettings()),
		inTable("network", o.networkSettings()), inTable("failures", o.failureSettings()), inTable("cost", o.costSettings()),
	)
}

// inTable completes rows. A flag is spelled like its key, unless the row names it.
func inTable(table string, rows []Setting) []Setting {
	for i := range rows {
		s := &rows[i]
		s.Table, s.Flag = table, cmp.Or(s.Flag, strings.ReplaceAll(s.Key, "_", "-"))
		s.Argument, s.Choices = s.value.usage()
	}
	return rows
}

func (o *Overrides) topSettings() []Setting {
	return []Setting{
		{Key: "model", value: word{field: &o.Model}, forSwitch: true,
			Help: "the analytical model", Default: "chosen from the traffic"},
		{Key: "method", value: word{field: &o.Method}, forSwitch: true,
			Help: "a variant of the model", Default: "the model chooses"},
		{Key: "target", value: percentage{number[float64]{&o.Target, anyTarget}, &o.percent}, forSwitch: true,
			Help:    "highest blocking, as 1e-3 or 0.1%, or mean waiting time at a switch",
			Default: fmt.Sprint(defaultTarget, "; none at a switch")},
		{Key: "title", value: label{&o.Title}, forSwitch: true,
			Help: "heading for the report"},
	}
}

func (o *Overrides) trafficSettings() []Setting {
	return []Setting{
		{Key: "load", value: number[float64]{&o.Load, onShare}, forSwitch: true,
			Help: "ON-OFF load of every ordered pair, between 0 and 1", Default: fmt.Sprint("the input's traffic, or else ", defaultLoad)},
		{Key: "erlangs", value: number[float64]{&o.Erlangs, positive},
			Help: "Poisson traffic of every ordered pair"},
		{Key: "demands", value: filePath{label{&o.Demands}},
			Help: "demand list or matrix"},
		{Key: "demand_unit", value: unitName{label{&o.DemandUnit}},
			Help: "unit of the demands, such as erlangs, Mb/s or Gb/s", Default: "the file's, or its format's"},
		{Key: "total_erlangs", value: number[float64]{&o.TotalErlangs, positive},
			Help: "scale the demands to this sum"},
		{Key: "gbps_per_wavelength", value: number[float64]{&o.GbpsPerWavelength, positive},
			Help: "read the demands as bit rates, with this many Gb/s to a wavelength"},
		{Key: "growth", value: number[float64]{&o.Growth, positive}, forSwitch: true,
			Help: "multiply all the traffic"},
	}
}

func (o *Overrides) networkSettings() []Setting {
	assignments := spelled(topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled)
	routings := spelled(routing.Balanced, routing.Hops, routing.Km, Optimized)
	return []Setting{
		{Key: "format", Flag: "input-format", value: word{&o.Format, formats.Names()},
			Help: either(formats.Names()), Default: "told from the content"},
		{Key: "length_unit", value: word{&o.LengthUnit, slices.Sorted(maps.Keys(kmIn))},
			Help: "unit of the lengths in a network file: km, m or mi", Default: "the file's, or km"},
		{Key: "two_way", value: toggle{&o.TwoWay},
			Help: "give a way back to each link that has none"},
		{Key: "capacity", value: number[int]{&o.Capacity, capacityRange}, forSwitch: true,
			Help: "wavelengths on every link"},
		{Key: "slots", value: number[int]{&o.Slots, countRange},
			Help: "time slots or sub-rate units in each wavelength"},
		{Key: "max_capacity", value: number[int]{&o.MaxCapacity, countRange}, forSwitch: true,
			Help: "most wavelengths that a plan may put on a link"},
		{Key: "installed", value: filePath{label{&o.Installed}}, forSwitch: true,
			Help: "a saved plan or a link table; its wavelengths are in place, and the plan adds to them"},
		{Key: "duplex", value: toggle{&o.Duplex},
			Help: "a fibre pair is one link, held by calls in either direction"},
		{Key: "converters", value: nodeList{&o.Converters}, forSwitch: true,
			Help: "nodes that convert wavelengths, as A,B,C, or all or none"},
		{Key: "assignment", value: word{&o.Assignment, assignments},
			Help: either(assignments), Default: "the model's own"},
		{Key: "holding", value: word{&o.Holding, spelled(topology.Exponential, topology.Constant)},
			Help: "holding times in simulation: exponential or constant", Default: string(topology.Exponential)},
		{Key: "routes", value: filePath{label{&o.Routes}},
			Help: "take routes from a file"},
		{Key: "paths", value: number[int]{&o.Paths, pathsRange},
			Help: "routes for each pair; the later ones are alternates", Default: "1"},
		{Key: "routing", value: word{&o.Routing, routings},
			Help: either(routings), Default: string(routing.Balanced)},
		{Key: "optimize", value: wordList{&o.Optimize, []string{chooseAssignment, chooseRouting, chooseConverters}},
			Help: "what the search chooses besides capacity: any of assignment, routing and converters, or all"},
		{Key: "max_converters", value: number[int]{&o.MaxConverters, wholeRange(0, topology.MaxNodes)},
			Help: "most nodes with converters", Default: "no limit"},
	}
}

func (o *Overrides) failureSettings() []Setting {
	return []Setting{
		{Key: "survive", value: wordList{&o.Survive, []string{surviveLinks, surviveNodes, surviveRisks}},
			Help: "failures to hold through, one at a time: any of links (each fibre pair), nodes and risks, or all or none"},
		{Key: "recovery", value: word{&o.Recovery, spelled(topology.Reroute, topology.OnePlusOne)},
			Help:    "reroute (take another route while the failure lasts) or 1+1 (every call holds a second route)",
			Default: string(topology.Reroute)},
		{Key: "target", Flag: "failure-target", value: percentage{number[float64]{&o.FailureTarget, probability}, &o.percent},
			Help: "highest blocking while something is down", Default: "each connection's own"},
		{Key: "cuts_per_1000_km_year", value: number[float64]{&o.CutsPer1000KmYear, positive},
			Help: "fibre cuts in a year for each 1000 km; with the time of a repair, gives availability"},
		{Key: "repair_hours", value: number[float64]{&o.RepairHours, positive},
			Help: "mean time to repair a cut"},
	}
}

func (o *Overrides) costSettings() []Setting {
	price := func(key string, field **float64, help, fallback string) Setting {
		return Setting{Key: key, Flag: "cost-" + strings.ReplaceAll(key, "_", "-"), value: number[float64]{field, nonNegative},
			forSwitch: true, Help: help, Default: fallback}
	}
	converter := price("per_converter", &o.PerConverter, "price of each node with converters", "")
	converter.forSwitch = false // it has no nodes
	return []Setting{
		price("per_wavelength", &o.PerWavelength, "price of a wavelength on a link", "1, or 0 if there is a price per km or per slot"),
		price("per_wavelength_km", &o.PerWavelengthKm, "price of a wavelength for each kilometre", ""),
		price("per_slot", &o.PerSlot, "price of each slot of each wavelength", ""),
		price("per_link", &o.PerLink, "price of a link that carries anything", ""),
		converter,
		{Key: "currency", value: label{&o.Currency}, forSwitch: true,
			Help: "label for costs, such as EUR"},
	}
}

func spelled[T ~string](choices ...T) []string {
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = string(c)
	}
	return words
}

// Set reads the value from the text of a flag, and checks its range.
func (s Setting) Set(text string) error {
	if err := s.value.parse(text); err != nil {
		return err
	}
	return s.check()
}

// TOML returns the value as a scenario file writes it, and whether it is stated.
func (s Setting) TOML() (text string, stated bool) {
	if !s.value.stated() {
		return "", false
	}
	return s.value.toml(), true
}

// name tells the setting from all others. That is its key, but two tables have a target.
func (s Setting) name() string { return settingName(s.Table, s.Key) }

func settingName(table, key string) string {
	if table == string(topology.PartFailures) && key == "target" {
		return "failure_target"
	}
	return key
}

// check returns what is wrong with a stated value.
func (s Setting) check() error {
	if fault := s.value.fault(); fault != "" {
		return fmt.Errorf("%s is %s", s.Key, fault)
	}
	return nil
}

// settingKeys returns the keys of the settings in a table, followed by others.
func settingKeys(table string, others ...string) (keys []string) {
	for _, s := range new(Overrides).Settings() {
		if s.Table == table {
			keys = append(keys, s.Key)
		}
	}
	return append(keys, others...)
}
