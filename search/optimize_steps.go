package search

import (
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// A leader is the best plan after one choice was tried.
type leader struct {
	choice string
	plan   *Plan // with only its problem, capacity, status and owned wavelengths, if it is rough
}

// record notes the best plan so far as the outcome of a choice.
func (z *optimizer) record(choice string) {
	best := z.finished()
	if len(z.rough) > 0 && z.rough[0].merit().beats(best.merit()) {
		d := z.rough[0]
		best = &Plan{Problem: d.Problem, Capacity: d.space.Capacity(d.sizes), Status: d.Status}
	}
	z.leaders = append(z.leaders, leader{choice, best})
}

// withSteps returns a copy of the chosen plan with the steps that led to it.
//
// The plan takes the place of the leaders from the last choice that it makes use of.
// The earlier ones keep their rough plans, whose status says that they were not
// checked. One that is no dearer than the finished plan was too hopeful, and the
// step then shows no saving.
func (z *optimizer) withSteps(chosen *Plan) *Plan {
	plan, stated := *chosen, z.stated.Problem
	last := "capacity"
	switch {
	case converters(plan.Problem) > converters(stated):
		last = "converters"
	case z.Reroute && rerouted(plan.Problem, stated) > 0:
		last = "routing"
	case assignmentOf(chosen) != assignmentOf(z.stated):
		last = "assignment"
	}
	plan.Steps = nil
	previous, reached := z.stated, false
	for _, l := range z.leaders {
		switch reached = reached || l.choice == last; {
		case reached:
			l.plan = chosen
		case l.plan.Status == Predicted && !chosen.merit().beats(l.plan.merit()):
			l.plan = previous
		}
		plan.Steps, previous = append(plan.Steps, z.step(l, previous)), l.plan
	}
	if z.refusal != nil {
		plan.Warnings = append(slices.Clip(plan.Warnings), "some other designs could not be sized, and were left out: "+z.refusal.Error())
	}
	return &plan
}

func (z *optimizer) step(l leader, previous *Plan) Step {
	p := l.plan.Problem
	step := Step{Choice: l.choice, Cost: p.TotalCost(l.plan.Capacity), Status: l.plan.Status}
	for _, c := range l.plan.Capacity {
		step.Wavelengths += c.Wavelengths
	}
	switch l.choice {
	case "routing":
		if step.Description = "unchanged"; rerouted(p, z.stated.Problem) > 0 {
			step.Description = counted(rerouted(p, z.stated.Problem), "connection") + " rerouted"
		}
	case "converters":
		if step.Description = "none"; converters(p) > 0 {
			step.Description = counted(converters(p), "node")
		}
	default:
		step.Description = assignmentOf(l.plan)
		return step
	}
	// Other routes or converters can make another assignment the best.
	if assignmentOf(l.plan) != assignmentOf(previous) {
		step.Description += ", " + assignmentOf(l.plan)
	}
	return step
}

func assignmentOf(plan *Plan) string {
	if plan.Owned != nil {
		return "dedicated"
	}
	return string(plan.Problem.Assignment())
}

// rerouted returns the number of connections whose routes differ in two problems.
func rerouted(p, stated *topology.Problem) (n int) {
	for i, c := range p.Connections() {
		if was := stated.Connection(i); !slices.Equal(c.Route, was.Route) || !slices.Equal(c.Protection, was.Protection) {
			n++
		}
	}
	return n
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
