package page

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/result"
)

// settings lists what the run assumed and what it takes to repeat it.
func (v *view) settings() []Fact {
	s := v.Settings
	simulation := ""
	if v.Simulated != nil {
		simulation = joined(", ", Count(v.Simulated.Requests)+" requests", v.Simulated.Method)
	}
	return slices.DeleteFunc(slices.Concat(
		[]Fact{{"Command", v.Command}, {"Input", s.Input}},
		assumptions(&v.Problem, v.metric, v.demands),
		[]Fact{
			{"Model", v.Model},
			{"Method", s.Method},
			{"Routing", s.Routing},
			{"Plan", s.Plan},
			{"Optimize", strings.Join(s.Optimize, ", ")},
			{"Most converters", givenCell(s.MaxConverters).Text},
			{"Installed", s.Installed},
			{"Vary", string(s.Vary)},
			{"Verify", string(s.Verify)},
			{"Estimator", s.Estimator},
			{"Effort", givenCell(s.Effort).Text},
			{"Requests", provided(s.Requests > 0, Count(s.Requests))},
			{"Simulated", simulation},
			{"Seed", strconv.FormatUint(s.Seed, 10)},
			{"Version", s.Version},
		},
	), func(f Fact) bool { return f.Text == "" })
}

// commonSettings keeps the settings of several runs that they all share.
func commonSettings(command string, views []*view) []Fact {
	if len(views) == 0 {
		return nil
	}
	common := views[0].settings()
	for _, v := range views[1:] {
		others := v.settings()
		common = slices.DeleteFunc(common, func(f Fact) bool { return !slices.Contains(others, f) })
	}
	common = slices.DeleteFunc(common, func(f Fact) bool { return f.Label == "Command" })
	return append([]Fact{{"Command", command}}, common...)
}

func assumptions(p *result.Problem, m Metric, demands []result.Demand) []Fact {
	targeted := slices.DeleteFunc(slices.Clone(demands), func(d result.Demand) bool { return d.Target == 0 })
	targets := span(len(targeted), func(i int) float64 { return targeted[i].Target }, m.Target)
	facts := []Fact{{"Traffic", traffic(p)}, {"Target", provided(targets != "", m.Name+" "+targets)}}
	converters := "none"
	if p.Ingress != nil {
		if p.Ingress.Converters {
			converters = "on every port"
		}
		facts = append(facts, Fact{"Retry delay", Plain(p.Ingress.RetryDelay)})
	} else {
		if n := len(p.Converters); n > 0 && n == len(p.Nodes) {
			converters = "at every node"
		} else if n > 0 {
			converters = listed(p.Converters)
		}
		assignment := cmp.Or(string(p.Assignment), "not stated, so the model's own will apply")
		facts = append(facts, Fact{"Assignment", assignment}, Fact{"Holding times", string(p.Holding)})
	}
	var risks, periods []string
	for _, r := range p.Risks {
		risks = append(risks, r.Name)
	}
	for _, period := range p.Periods {
		periods = append(periods, period.Name)
	}
	return append(facts, Fact{"Converters", converters}, Fact{"Prices", prices(p)},
		Fact{"Failures", failures(p, m)}, Fact{"Shared risks", listed(risks)}, Fact{"Periods", listed(periods)})
}

func traffic(p *result.Problem) string {
	var loads []float64
	onOff, poisson, erlangs := 0, 0, 0.0
	for i := range p.Connections {
		if c := &p.Connections[i]; c.Load > 0 {
			onOff, loads = onOff+sources(c), append(loads, c.Load)
		} else if c.Erlangs.Known {
			poisson, erlangs = poisson+1, erlangs+c.Erlangs.Number
		}
	}
	bursty := 0
	for _, u := range p.Users {
		bursty += u.Count * u.Sources
	}
	return joined("; ",
		provided(onOff > 0, Plural(onOff, "ON-OFF source")+" at load "+span(len(loads), func(i int) float64 { return loads[i] }, Plain)),
		provided(poisson > 0, Plural(poisson, "Poisson connection")+" offering "+Plain(erlangs)+" erlangs in all"),
		provided(bursty > 0, Plural(bursty, "burst source")))
}

func prices(p *result.Problem) string {
	if p.Prices == nil {
		return ""
	}
	price := func(v float64, unit string) string {
		return provided(v > 0, joined(" ", Plain(v), p.Currency(), "per", unit))
	}
	return joined(", ",
		price(p.Prices.PerWavelength, "wavelength"), price(p.Prices.PerWavelengthKm, "wavelength-km"),
		price(p.Prices.PerSlot, "slot"), price(p.Prices.PerLink, MetricOf(p).Link+" in use"),
		price(p.Prices.PerConverter, "node with converters"), provided(ownPrices(p), "some links at their own price"))
}

// settingTable gives a workbook the rest of its problem, under a scenario's keys,
// so that it can be read back as input.
func settingTable(p *result.Problem) Table {
	t := Table{Key: "settings", Title: "Settings", Optional: true}
	t.Columns = []Column{{Key: "setting", Title: "Setting"}, {Key: "value", Title: "Value"}}
	add := func(key string, value Cell) {
		if value.Text != "" && p.Ingress == nil {
			t.Rows = append(t.Rows, []Cell{{Text: key}, value})
		}
	}
	add("assignment", Cell{Text: string(p.Assignment)})
	add("holding", Cell{Text: string(p.Holding)})
	if prices := p.Prices; prices != nil {
		add("currency", Cell{Text: prices.Currency})
		add("per_wavelength", plainCell(prices.PerWavelength))
		add("per_wavelength_km", plainCell(prices.PerWavelengthKm))
		add("per_slot", plainCell(prices.PerSlot))
		add("per_link", plainCell(prices.PerLink))
		add("per_converter", givenCell(prices.PerConverter))
	}
	return t
}
