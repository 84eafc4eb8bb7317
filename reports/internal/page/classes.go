package page

import (
	"cmp"

	"github.com/wavedim/wavedim/reports/internal/result"
)

func (v *view) classTable() Table {
	classes := v.Classes
	worst := func(i int) result.Demand { return v.Demand(classes[i].Worst) }
	columns := []column{
		words("", "Class", func(i int) string { return cmp.Or(classes[i].Name, "(none)") }).forPeople(),
		words("class", "Class", func(i int) string { return classes[i].Name }).when(false),
		counts("connections", "Connections", func(i int) int { return classes[i].Connections }).spare(),
		numbers("offered", "Erlangs", func(i int) Cell { return offeredCell(classes[i].Offered) }),
		numbers("target", "Target", func(i int) Cell { return v.metric.targetCell(classes[i].Target) }),
	}
	for _, c := range worstColumns(v.metric, v.medium, worst) {
		if c.Key == "worst_target" { // which differs under a target for failures, or within a class
			c.Title = "Its target"
			c = c.when(some(len(classes), func(i int) bool { return worst(i).Target != classes[i].Target }))
		}
		columns = append(columns, c.when(!c.hidden && !v.Proven()))
	}
	t := newTable("classes", "Classes", v.medium, len(classes), append(columns, worstStateColumn(worst).spare())...)
	t.Optional = true
	return t
}
