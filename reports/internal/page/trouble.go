package page

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/result"
)

// troubleTable lists the worst few of the demands that miss their target or may
// do so, if there are any.
func (v *view) troubleTable() []Table {
	trouble := v.worst[:v.missed+v.unresolved]
	if len(trouble) == 0 {
		return nil
	}
	shown := trouble[:min(len(trouble), handful)]
	names := demandNames(v.metric, shown)
	title := "Not shown to meet their target"
	if !v.Verified() {
		title = "Predicted to miss their target"
	}
	t := newTable("trouble", title, v.medium, len(shown), slices.Concat(
		[]column{names, worstStateColumn(func(i int) result.Demand { return shown[i] })}, resultColumns(v.metric, shown))...)
	t.Note = worstOf(len(shown), len(trouble))
	return []Table{t}
}

// shortfallTable tells why there is no plan.
func (v *view) shortfallTable() Table {
	all := slices.Clone(v.Shortfalls)
	slices.SortFunc(all, func(a, b result.Shortfall) int { return result.WorstFirst(v.cases[a.Demand], v.cases[b.Demand]) })
	shown := all
	if v.medium == Brief {
		shown = all[:min(len(all), handful)]
	}
	demand := func(i int) result.Demand { return v.cases[shown[i].Demand] }
	t := newTable("shortfalls", "Shortfalls", v.medium, len(shown),
		words("", Capital(v.metric.Demand), func(i int) string { return demand(i).Name }),
		words("", "State", func(i int) string { return cmp.Or(demand(i).State, shown[i].State) }),
		numbers("", "Target", func(i int) Cell { return v.metric.targetCell(demand(i).Target) }),
		numbers("", v.source(), func(i int) Cell { return v.metric.cell(demand(i).Best(), nearest) }),
		words("", "Held back by", func(i int) string { return v.linkList(shown[i].Links) }),
	)
	t.Note = worstOf(len(shown), len(all))
	return t
}

func (v *view) linkList(links []int) string { return listed(linkIDs(&v.Problem, links)) }

func linkIDs(p *result.Problem, links []int) []string {
	names := make([]string, len(links))
	for i, link := range links {
		names[i] = p.Links[link].ID
	}
	return names
}

func worstOf(shown, all int) string {
	return provided(shown < all, "The worst "+Count(shown)+" of "+Count(all)+".")
}
