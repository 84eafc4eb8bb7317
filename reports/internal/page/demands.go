package page

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/result"
)

func demandNames(m Metric, demands []result.Demand) column {
	return words("", Capital(m.Demand), func(i int) string { return demands[i].Name })
}

// trafficColumns describes connections or users as the problem states them.
func trafficColumns(p *result.Problem) []column {
	if p.Ingress != nil {
		return userColumns(p.Users)
	}
	return connectionColumns(p)
}

func connectionColumns(p *result.Problem) []column {
	all := p.Connections
	anyConnection := func(test func(c *result.Connection) bool) bool {
		return some(len(all), func(i int) bool { return test(&all[i]) })
	}
	return []column{
		words("from", "From", func(i int) string { return all[i].From }),
		words("to", "To", func(i int) string { return all[i].To }),
		words("class", "Class", func(i int) string { return all[i].Class }),
		words("route", "Route", func(i int) string { return spell(all[i].Route) }).when(false),
		words("", "Via", func(i int) string { return via(all[i].Route) }).forPeople().spare(),
		words("", "Second route via", func(i int) string {
			if len(all[i].Protection) == 1 {
				return "(direct)"
			}
			return via(routes{Problem: p}.nodes(all[i].From, all[i].Protection))
		}).forPeople().spare(),
		routeLength(all).forPeople(),
		numbers("alternates", "Alternates", func(i int) Cell { return givenCell(len(all[i].Alternates)) }),
		numbers("load", "Load", func(i int) Cell { return givenCell(all[i].Load) }),
		numbers("sources", "Sources", func(i int) Cell { return givenCell(sources(&all[i])) }).
			when(anyConnection(func(c *result.Connection) bool { return c.Sources > 1 })),
		numbers("erlangs", "Erlangs", func(i int) Cell {
			if !all[i].Erlangs.Known {
				return Cell{}
			}
			return offeredCell(all[i].Erlangs.Number)
		}),
		counts("units", "Units", func(i int) int { return all[i].Units }).
			when(anyConnection(func(c *result.Connection) bool { return c.Units != 1 })),
	}
}

func sources(c *result.Connection) int {
	if c.Load == 0 {
		return 0
	}
	return max(c.Sources, 1)
}

func userColumns(all []result.User) []column {
	twoPhase := some(len(all), func(i int) bool { return all[i].Ratio != 1 })
	return []column{
		words("name", "User", func(i int) string { return all[i].Name }),
		counts("count", "Count", func(i int) int { return all[i].Count }),
		counts("sources", "Sources", func(i int) int { return all[i].Sources }),
		numbers("idle", "Idle", func(i int) Cell { return plainCell(all[i].Idle) }),
		numbers("burst", "Burst", func(i int) Cell { return plainCell(all[i].Burst) }),
		numbers("ratio", "Ratio", func(i int) Cell { return plainCell(all[i].Ratio) }).when(twoPhase),
	}
}

func targetColumn(m Metric, demands []result.Demand) column {
	return numbers("target", "Target", func(i int) Cell { return m.targetCell(demands[i].Target) })
}

// resultColumns gives what the model and the simulation say about demands.
// People are not shown a prediction that has been measured since.
func resultColumns(m Metric, demands []result.Demand) []column {
	simulated := func(i int) result.Estimate { return interval(demands[i]) }
	return []column{
		targetColumn(m, demands),
		numbers(m.key, "Predicted", func(i int) Cell {
			cell := m.cell(demands[i].Predicted, nearest)
			if demands[i].Simulated == nil {
				cell.Tone = VerdictTone(demands[i].Verdict())
			}
			return cell
		}).when(some(len(demands), func(i int) bool { return demands[i].Simulated == nil })),
		numbers("simulated", "Simulated", func(i int) Cell { return m.cell(simulated(i).Value, nearest) }),
		numbers("low", "95% low", func(i int) Cell { return m.cell(simulated(i).Low, down) }),
		numbers("high", "95% high", func(i int) Cell { return m.cell(simulated(i).High, up) }),
		{Column: Column{Key: "verdict", Title: "Verdict"}, cell: func(i int) Cell {
			return Cell{Text: string(simulated(i).Verdict), Tone: VerdictTone(simulated(i).Verdict)}
		}},
	}
}

// demandTable shows people each demand in its worst state. Data has the state of
// the top level in the same columns, and the worst one in further columns.
func (v *view) demandTable() Table {
	columns, results := trafficColumns(&v.Problem), v.cases
	switch {
	case v.medium == Data:
		results = v.demands
	case v.medium.narrow() && v.Ingress == nil:
		columns = []column{demandNames(v.metric, v.demands), routeLength(v.Connections),
			words("", "Via", func(i int) string { return via(v.Connections[i].Route) }).when(v.chose("routing")).spare()}
	case v.medium.narrow():
		columns = []column{demandNames(v.metric, v.demands)}
	}
	for _, c := range resultColumns(v.metric, results) {
		columns = append(columns, c.when(!c.hidden && !v.Proven()))
	}
	if v.Ingress != nil {
		columns = append(columns,
			numbers("throughput", "Throughput", func(i int) Cell { return measureCell(v.Users[i].Throughput) }))
	} else {
		columns = slices.Concat(columns,
			[]column{words("wavelengths", "Own wavelength", func(i int) string { return owned(&v.Connections[i]) })},
			routeColumns(&v.Problem), v.survivalColumns())
	}
	t := newTable("connections", Capital(v.metric.Demand)+"s", v.medium, len(v.demands), columns...)
	t.Note = provided(v.evidence() != "" && !v.Proven(),
		Capital(v.metric.Name)+" of each "+v.metric.Demand+provided(len(v.states) > 0, " in its worst state")+".")
	return t
}

// survivalColumns says how each connection fares over all states.
func (v *view) survivalColumns() []column {
	worst := func(i int) result.Demand { return v.Demand(v.Connections[i].Worst) }
	cutOffBy := v.cutOffBy()
	return slices.Concat(
		[]column{worstStateColumn(worst)},
		forData(
			numbers("worst_blocking", "Worst blocking", func(i int) Cell { return v.metric.cell(worst(i).Best(), nearest) }),
			numbers("worst_low", "Worst low", func(i int) Cell { return v.metric.cell(interval(worst(i)).Low, down) }),
			numbers("worst_high", "Worst high", func(i int) Cell { return v.metric.cell(interval(worst(i)).High, up) }),
			numbers("worst_target", "Worst target", func(i int) Cell { return v.metric.targetCell(worst(i).Target) }),
			words("worst_verdict", "Worst verdict", func(i int) string { return string(interval(worst(i)).Verdict) }),
			words("cut_off_by", "Cut off by", func(i int) string { return strings.Join(cutOffBy[i], "; ") }),
		),
		[]column{numbers("availability", "Availability", func(i int) Cell { return availabilityCell(v.Connections[i].Availability) })},
	)
}

func worstStateColumn(worst func(row int) result.Demand) column {
	return words("worst_state", "Worst state", func(i int) string { return worst(i).State })
}

// interval returns what was simulated of a demand, which may be nothing.
func interval(d result.Demand) result.Estimate {
	if d.Simulated == nil {
		return result.Estimate{}
	}
	return *d.Simulated
}

// owned lists each source's wavelength, such as "3, 4", with "3>5" for one that
// changes at a converter, and "3+6" if it has another on a second route.
func owned(c *result.Connection) string {
	changing := func(along []int) (text string) {
		for _, wavelength := range slices.Compact(slices.Clone(along)) {
			text = joined(">", text, strconv.Itoa(wavelength))
		}
		return text
	}
	texts := make([]string, len(c.Wavelengths))
	for i, along := range c.Wavelengths {
		first := min(len(c.Links), len(along))
		texts[i] = joined("+", changing(along[:first]), changing(along[first:]))
	}
	return strings.Join(texts, ", ")
}
