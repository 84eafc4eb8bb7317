package page

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// chose reports whether the search was free to choose "assignment", "routing" or
// "converters".
func (v *view) chose(choice string) bool {
	s := v.Settings
	return slices.Contains(s.Optimize, choice) || choice == "routing" && s.Routing == "optimized"
}

// designed reports whether a plan asks more of the network than its capacities.
func (v *view) designed() bool {
	return v.chose("assignment") || v.chose("routing") || v.chose("converters") ||
		v.Assignment == topology.LastFit || v.Survives()
}

var assignments = map[topology.Assignment]string{
	topology.FirstFit: "each call takes the lowest free wavelength (first-fit)",
	topology.LastFit:  "each call takes the highest free wavelength (last-fit)",
	topology.Random:   "each call takes a free wavelength at random",
	topology.Pooled:   "each link is one pool, of which a call may take any free units",
}

// requirements says in plain words what the network must do for the plan to hold.
func (v *view) requirements() string {
	if v.Ingress != nil || v.Status == search.Infeasible {
		return ""
	}
	assignment := assignments[v.Assignment]
	if v.Dedicated() {
		assignment = "each source keeps the wavelength listed for it"
	}
	converters := "there are wavelength converters at " + strings.Join(v.Converters, ", ")
	if len(v.Converters) == len(v.Nodes) {
		converters = "every node has wavelength converters"
	}
	recovery := provided(v.Survives(), "a connection that loses its route takes the detour planned for that failure")
	if slices.ContainsFunc(v.Connections, func(c result.Connection) bool { return len(c.Protection) > 0 }) {
		recovery = "each call also holds its second route (1+1)"
	}
	return joined("; ", assignment,
		"each connection follows the route listed for it"+provided(v.chose("routing"), ", which need not be the shortest"),
		provided(len(v.Converters) > 0, converters), recovery)
}

// stepOf sums up a whole plan as a step.
func stepOf(choice, description string, r *result.Run) result.Step {
	return result.Step{Choice: choice, Description: description, Wavelengths: r.TotalCapacity, Cost: r.TotalCost, Status: r.Status}
}

// Steps leads from the uniform plan to the best one, if the search could choose
// more than capacities.
func Steps(c *result.Comparison) (steps []result.Step) {
	optimized := c.Plans.Optimized
	if optimized == nil {
		return nil
	}
	if c.Plans.Uniform != nil {
		steps = append(steps, stepOf("uniform", "", c.Plans.Uniform))
	}
	if len(optimized.Steps) == 0 && c.Plans.PerLink != nil {
		steps = append(steps, stepOf("capacity", "", c.Plans.PerLink))
	}
	steps = append(steps, optimized.Steps...)
	best := c.Featured()
	if len(optimized.Steps) == 0 && best.Run != c.Plans.PerLink || best.TotalCost < optimized.TotalCost {
		steps = append(steps, stepOf("plan", best.Label, best.Run))
	}
	return steps
}

// steps returns the run's own steps, whose first is named for the kind of plan.
func (v *view) steps() []result.Step {
	steps := slices.Clone(v.Steps)
	if len(steps) > 0 && v.Settings.Plan == string(search.Uniform) {
		steps[0].Choice = "uniform"
	}
	return steps
}

// StepName says in a few words what a step does.
func StepName(s result.Step) string {
	switch s.Choice {
	case "uniform":
		return "One size for all links"
	case "capacity":
		return "A size for each link"
	}
	return joined(": ", Capital(s.Choice), s.Description)
}

// stepTable shows what each step saves. It gives costs as the bill of the last
// does, and leaves out what is installed, which every step has.
func stepTable(steps []result.Step, bill Bill, medium Medium) Table {
	priced := func(i int) bool {
		return i >= 0 && steps[i].Status != search.Infeasible && steps[i].Status != search.Interrupted
	}
	first := 0 // that savings are measured from
	for first < len(steps) && !priced(first) {
		first++
	}
	ofStep := func(key, title string, from int, cell func(i int) Cell) column {
		return numbers(key, title, func(i int) Cell {
			if !priced(i) || i < from {
				return Cell{}
			}
			return cell(i)
		})
	}
	sunk := bill.Cell(money.Total, money.Installed).Number
	t := newTable("steps", "What each choice saves", medium, len(steps),
		words("", "Step", func(i int) string { return StepName(steps[i]) }).forPeople(),
		words("choice", "Choice", func(i int) string { return steps[i].Choice }).when(false),
		words("description", "Chosen", func(i int) string { return steps[i].Description }).when(false),
		statusColumn(func(i int) search.Status { return steps[i].Status }),
		ofStep("total_capacity", "Wavelengths", 0, func(i int) Cell { return countCell(steps[i].Wavelengths) }),
		ofStep("total_cost", bill.Heading("Cost"), 0, func(i int) Cell { return bill.Other(steps[i].Cost) }).when(sunk == 0),
		ofStep("new_cost", bill.Heading("New spending"), 0, func(i int) Cell { return bill.Difference(steps[i].Cost, sunk) }).when(sunk > 0),
		ofStep("saving", "Saving", first+1, func(i int) Cell {
			if !priced(i - 1) {
				return Cell{}
			}
			return bill.Difference(steps[i-1].Cost, steps[i].Cost)
		}),
		ofStep("saving_share", "Saved so far", first+1, func(i int) Cell {
			return share(steps[first].Cost-steps[i].Cost, steps[first].Cost-sunk)
		}),
	)
	t.Note, t.Optional = "Each step includes those above it, and its saving is against the step before.", true
	if slices.ContainsFunc(steps, func(s result.Step) bool { return s.Status == search.Predicted }) {
		t.Note += " A predicted step was not checked by simulation, so its cost is an estimate."
	}
	return t
}
