package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// briefDemands is the most connections that a terminal lists unasked.
const briefDemands = 20

// A view is a run with what its sentences and tables have in common.
type view struct {
	*result.Run
	medium Medium
	metric Metric
	bill   Bill

	demands []result.Demand // in the input's order and the state of the top level
	cases   []result.Demand // the same, each in its worst state
	worst   []result.Demand // the cases, worst first

	targets, missed, unresolved int // how many cases have a target, and each verdict

	states  []result.State // empty if there is only one
	outages []outage
}

func newViews(medium Medium, runs ...result.Labelled) []*view {
	views, metric := make([]*view, len(runs)), MetricOfRuns(runs...)
	for i, bill := range Bills(runs...) {
		r := runs[i].Run
		v := &view{
			Run: r, medium: medium, metric: metric, bill: bill,
			demands: r.Demands(), cases: r.WorstCases(), states: r.AllStates(), outages: outagesOf(r),
		}
		v.worst = slices.SortedFunc(slices.Values(v.cases), result.WorstFirst)
		for _, d := range v.cases {
			if d.Target > 0 {
				v.targets++
			}
			switch d.Verdict() {
			case evaluator.Missed:
				v.missed++
			case evaluator.Unresolved:
				v.unresolved++
			}
		}
		views[i] = v
	}
	return views
}

func runPage(r *result.Run, medium Medium) *Page {
	v := newViews(medium, result.Labelled{Run: r})[0]
	kind := map[string]string{result.Evaluate: "Evaluation", result.Simulate: "Simulation"}[r.Command]
	p := &Page{
		Status: string(r.Status), Tone: StatusTone(r.Status), Headline: v.headline(), Figures: v.figures(), Settings: v.settings(),
	}
	p.entitle(cmp.Or(kind, "Capacity plan"), r.Settings.Input, r.Title)
	if v.targets == 0 && r.Status != search.Interrupted {
		p.Status, p.Tone = "no target", ""
	}
	v.addFacts(p)
	if r.Floor != nil {
		p.method("Floor", r.Floor.Basis)
	}
	if medium == Data {
		p.Tables = append(v.dataTables(), stepTable(v.steps(), v.bill, medium), settingTable(&r.Problem))
	} else {
		v.addTables(p)
	}
	return p
}

// addTables adds the tables for people: what is wrong, the sums, and then the detail.
func (v *view) addTables(p *Page) {
	if len(v.Shortfalls) > 0 {
		p.Tables = append(p.Tables, v.shortfallTable())
	} else if len(v.demands) > briefDemands {
		p.Tables = append(p.Tables, v.troubleTable()...)
	}
	if len(v.Steps) > 1 {
		p.Tables = append(p.Tables, stepTable(v.steps(), v.bill, v.medium))
	}
	p.Tables = append(p.Tables, v.serviceTables()...)
	if v.bill.Itemized() {
		p.Tables = append(p.Tables, v.componentTable())
	}
	p.Tables = append(p.Tables, v.linkTable())
	if v.bill.Itemized() && v.medium == Document {
		p.Tables = append(p.Tables, v.costTable())
	}
	p.addDemands(v.medium, v.metric, len(v.demands), v.demandTable)
}

// serviceTables sums up how the classes and the states fare, if there are any.
func (v *view) serviceTables() []Table {
	return slices.DeleteFunc([]Table{v.classTable(), v.outageTable(), v.stateTable()}, func(t Table) bool { return len(t.Rows) == 0 })
}

// addDemands adds a table of n connections or users, or a hint in its place.
func (p *Page) addDemands(medium Medium, m Metric, n int, table func() Table) {
	switch {
	case medium == Brief && n > briefDemands:
		p.Footnotes = append(p.Footnotes, "Add --connections to list all "+Plural(n, m.Demand)+".")
	case n > 0 || medium == Data:
		p.Tables = append(p.Tables, table())
	}
}

// entitle names the page by the user's title, or else by its kind and input.
func (p *Page) entitle(kind, input, title string) {
	file := input[strings.LastIndexAny(input, `/\`)+1:] // the opening lines have the folder
	if p.Title = joined(": ", kind, file); title != "" {
		p.Title, p.Subtitle = title, p.Title
	}
}

func (v *view) dataTables() []Table {
	return []Table{
		v.linkTable(), v.demandTable(), v.costTable(), nodeTable(&v.Problem, Data), v.classTable(), v.stateTable(), v.detourTable(),
	}
}

// finished reports whether the run ended with a plan, good or bad.
func (v *view) finished() bool {
	return v.Status != search.Infeasible && v.Status != search.Interrupted
}

// source names where the best values come from.
func (v *view) source() string {
	if v.Verified() {
		return "Simulated"
	}
	return "Predicted"
}

// worstDemand returns the demand that fares worst in any state. If there is none,
// or nothing is known of it, that is the zero Demand.
func (v *view) worstDemand() result.Demand {
	switch {
	case v.Proven():
		return result.Demand{Predicted: result.Value{Known: true}}
	case len(v.worst) == 0 || !v.worst[0].Best().Known:
		return result.Demand{}
	}
	return v.worst[0]
}

// purchase gives what must be spent and bought. What is installed is not counted.
func (v *view) purchase() []Figure {
	cost := Figure{"Cost", v.bill.headline(v.bill.Cell(money.Total, money.New)), "costs", "new_cost"}
	size := Figure{"Wavelengths", countCell(v.NewCapacity()), "links", "new"}
	if v.NewCapacity() < v.TotalCapacity {
		cost.Label, size.Label = "New spending", "New wavelengths"
	}
	cost.Label = v.bill.Heading(cost.Label + provided(v.Status == search.Infeasible, " at the limits"))
	return []Figure{cost, size}
}

func (v *view) figures() []Figure {
	figures, worst := v.purchase(), v.worstDemand()
	add := func(label string, cell Cell) {
		if cell.Text != "" {
			figures = append(figures, Figure{Label: label, Cell: cell})
		}
	}
	if v.IntactCost > 0 && v.Status != search.Infeasible {
		survival := v.bill.headline(v.bill.Other(max(result.Tidy(v.TotalCost-v.IntactCost), 0)))
		figures = slices.Insert(figures, 1, Figure{Label: "Of which for survival", Cell: survival})
	}
	add("Worst "+v.metric.Name+provided(!v.Proven(), ", "+v.evidence()), v.metric.cell(worst.Best(), nearest))
	add("Its target", v.metric.targetCell(worst.Target))
	if cut, _ := v.cutOffCounts(); cut > 0 {
		add("Cut off by some failure", countCell(cut))
	}
	return figures
}

// evidence says in a word what the best values rest on.
func (v *view) evidence() string {
	switch {
	case v.Proven():
		return "exact"
	case v.Verified():
		return "simulated"
	}
	return provided(v.Modelled(), "predicted")
}
