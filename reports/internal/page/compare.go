package page

import (
	"slices"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// A comparison is the views of the plans, in the order of [result.Comparison.Runs].
type comparison struct {
	views  []*view
	labels []string
	base   *view // the uniform plan, if savings can be measured from it
	medium Medium
}

func comparisonPage(doc *result.Comparison, medium Medium) *Page {
	runs := doc.Runs()
	c := comparison{views: newViews(medium, runs...), medium: medium}
	for _, r := range runs {
		c.labels = append(c.labels, r.Label)
	}
	if u := doc.Plans.Uniform; u != nil && c.view("uniform").finished() {
		c.base = c.view("uniform")
	}
	dynamic := slices.DeleteFunc(slices.Clone(c.views), func(v *view) bool { return v.Run == doc.Plans.Dedicated && len(runs) > 1 })
	p := &Page{Settings: commonSettings(result.Compare, dynamic)}
	p.entitle("Plans compared", runs[0].Settings.Input, runs[0].Title)
	c.recommend(p, doc.Candidates())
	featured := c.view(doc.Featured().Label)
	c.addFacts(p, featured, len(doc.Candidates()) > 0)
	p.addCommonFacts(dynamic)
	p.Tables = []Table{c.planTable()}
	if steps := Steps(doc); len(steps) > 0 || medium == Data {
		p.Tables = append(p.Tables, stepTable(steps, featured.bill, medium))
	}
	if medium == Data {
		labels := make([]Cell, len(c.labels))
		for i, label := range c.labels {
			labels[i] = Cell{Text: label}
		}
		p.Tables = append(p.Tables, stackRuns(Column{Key: "plan", Title: "Plan"}, labels, c.views)...)
	} else {
		c.addDetails(p, doc.Featured().Label)
	}
	return p
}

func (c comparison) view(label string) *view { return c.views[slices.Index(c.labels, label)] }

// addFacts tells what comes with the featured plan.
func (c comparison) addFacts(p *Page, featured *view, recommended bool) {
	if recommended {
		p.fact("Requires", featured.requirements())
	}
	p.fact("Survival", featured.survivalCost())
	featured.addAdvice(p)
	featured.addStateFacts(p)
}

// recommend says in one sentence which plan to buy, and how sure that is.
func (c comparison) recommend(p *Page, candidates []result.Labelled) {
	unfinished := slices.ContainsFunc(c.views, func(v *view) bool { return v.Status == search.Interrupted })
	if len(candidates) == 0 {
		p.Status, p.Tone, p.Headline = "no plan", Bad, "Buy none of these: no plan was found that meets the targets."
		if unfinished {
			p.Status, p.Tone, p.Headline = "interrupted", Doubtful, "Buy none of these yet: the comparison is unfinished."
		}
		return
	}
	label := candidates[0].Label
	best := c.view(label)
	p.Status, p.Tone = string(best.Status), StatusTone(best.Status)
	p.Figures = []Figure{{Label: "Plan to buy", Cell: Cell{Text: label}}}
	for _, f := range best.purchase() { // the tables hold every plan, so no column adds up to these
		p.Figures = append(p.Figures, Figure{Label: f.Label, Cell: f.Cell})
	}
	price := "at " + best.price()
	if share := c.savingShare(best, money.New); share.Number > 0 {
		price += ", " + share.Text + " less than uniform,"
		p.Figures = append(p.Figures, Figure{Label: "Saving on uniform", Cell: share})
	}
	if best.Status == search.Met {
		p.Headline = "Buy the " + label + " plan: " + price + " it is the cheapest that is shown to meet every target"
	} else {
		doubt := "only the model says that it meets the targets"
		if best.Status == search.Unresolved {
			doubt = "simulation could not settle whether it meets the targets"
		}
		p.Headline = "Buy the " + label + " plan only once simulation confirms it: " + price + " it is the cheapest, but " + doubt
		if i := slices.IndexFunc(candidates, func(r result.Labelled) bool { return r.Status == search.Met }); i >= 0 {
			p.Headline += "; the cheapest that is shown to hold is " + candidates[i].Label +
				", at " + c.view(candidates[i].Label).price()
		}
	}
	if unfinished {
		p.Status, p.Tone = "interrupted", Doubtful
		p.Headline += ", although the comparison is unfinished"
	}
	p.Headline = joined(" ", p.Headline+".", best.cutOffWarning())
}

// price writes what must be spent on a plan.
func (v *view) price() string {
	return v.bill.Amount(money.New) + provided(v.bill.Has(money.Installed), " in new spending")
}

// savingShare returns the share of a part of the uniform plan's cost that v saves.
func (c comparison) savingShare(v *view, part money.Part) Cell {
	if c.base == nil {
		return Cell{}
	}
	base := c.base.bill.Cell(money.Total, part).Number
	return share(money.Less(base, v.bill.Cell(money.Total, part).Number), base)
}

func (c comparison) planTable() Table {
	saving := func(v *view) Cell {
		if c.base == nil {
			return Cell{}
		}
		return v.bill.Difference(c.base.TotalCost, v.TotalCost)
	}
	t := newTable("plans", "Plans", c.medium, len(c.views), slices.Concat(
		[]column{words("plan", "Plan", func(i int) string { return c.labels[i] }), statusColumn(statuses(c.views))},
		sizeColumns(c.views),
		[]column{
			ofPlans(c.views, "saving", "Saving", saving).when(!c.medium.narrow()),
			ofPlans(c.views, "saving_share", "Saved", func(v *view) Cell { return c.savingShare(v, money.All) }).when(false),
			ofPlans(c.views, "", "Saved", func(v *view) Cell { return c.savingShare(v, money.New) }).forPeople(),
		},
		verdictColumns(c.views, c.medium),
	)...)
	t.Note = provided(c.base != nil, "Savings are against the uniform plan.")
	return t
}

// addDetails sets the plans' costs and links side by side, and lists the
// connections of one plan.
func (c comparison) addDetails(p *Page, featured string) {
	first, chosen := c.views[0], c.view(featured)
	bills := make([]Bill, len(c.views))
	for i, v := range c.views {
		bills[i] = v.bill
	}
	components := ComponentsOf(money.All, bills...)
	costs, links := []column{componentNames(components)}, []column{linkNames(&first.Problem)}
	for i, v := range c.views {
		title, found := Capital(c.labels[i]), v.Status != search.Infeasible
		costs = append(costs, v.bill.byComponent(title, components, money.All).when(found))
		links = append(links, counts("", title, func(link int) int { return v.Links[link].Capacity }).summed(len(v.Links)).when(found))
		if v.Settings.Vary == search.Slots {
			links = append(links, counts("", title+" slots", func(link int) int { return v.Links[link].Slots }).when(found))
		}
		if len(v.Shortfalls) > 0 {
			t := v.shortfallTable()
			t.Key, t.Title = t.Key+"-"+c.labels[i], t.Title+" of the "+c.labels[i]+" plan"
			p.Tables = append(p.Tables, t)
		}
	}
	if !slices.ContainsFunc(c.views, func(v *view) bool { return v.Status != search.Infeasible }) {
		return
	}
	for _, t := range chosen.serviceTables() {
		t.Title += " in the " + featured + " plan"
		p.Tables = append(p.Tables, t)
	}
	if len(components) > 1 {
		p.Tables = append(p.Tables, newTable("components", first.bill.Heading("Cost by component"), c.medium, len(components), costs...))
	}
	note := ""
	if !c.medium.narrow() && chosen.useNote() != "" {
		links, note = append(links, chosen.useColumns()...), "The last columns are of the "+featured+" plan. "+chosen.useNote()
	}
	sizes := newTable("links", "Wavelengths by "+first.metric.Link, c.medium, len(first.Links), links...)
	sizes.Note = note
	p.Tables = append(p.Tables, sizes)
	p.addDemands(c.medium, chosen.metric, len(chosen.demands), func() Table {
		t := chosen.demandTable()
		t.Title += " in the " + featured + " plan"
		return t
	})
}
