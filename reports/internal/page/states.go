package page

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// addStateFacts says which states were examined, and whom they leave without a route.
func (v *view) addStateFacts(p *Page) {
	if len(v.states) > 0 {
		p.fact("States", tally(len(v.states), func(i int) search.Status { return v.states[i].Status })+": "+v.stateKinds())
	}
	p.fact("Cut off", v.cutOff())
	p.fact("Availability", v.availability())
}

func (v *view) stateKinds() string {
	periods := provided(len(v.Periods) > 0, Plural(len(v.Periods), "period")+" of traffic")
	if !v.Survives() {
		return periods
	}
	failures := len(v.states)/max(len(v.Periods), 1) - 1
	return joined(", in ", "the intact network and "+Plural(failures, "failure")+" ("+survived(v.Failures)+"), one at a time", periods)
}

// survived words the kinds of failure.
func survived(f *result.Failures) string {
	kinds := map[string]string{"links": "each fibre pair", "nodes": "each node", "risks": "each shared risk"}
	names := make([]string, len(f.Survive))
	for i, kind := range f.Survive {
		names[i] = kinds[kind]
	}
	return strings.Join(names, ", ")
}

// failures states the assumptions about failures.
func failures(p *result.Problem, m Metric) string {
	f := p.Failures
	if f == nil {
		return ""
	}
	recovery := provided(p.Survives(), "recovery by rerouting")
	if f.Recovery == topology.OnePlusOne {
		recovery = "1+1 protection"
	}
	return joined("; ", survived(f), recovery,
		provided(f.Target > 0, "target "+m.Target(f.Target)+" while something is down"),
		provided(f.CutsPer1000KmYear > 0, Plain(f.CutsPer1000KmYear)+" cuts per 1000 km and year"),
		provided(f.RepairHours > 0, Plain(f.RepairHours)+" hours to repair"))
}

// statesEvaluated says in which states there is evidence, as the end of a sentence.
func (v *view) statesEvaluated() string {
	all := len(v.states)
	if n := count(all, func(i int) bool { return v.states[i].NetworkBlocking.Known }); n < all {
		return " in the states that were evaluated, " + Count(n) + " of " + Count(all)
	}
	return provided(all > 0, " in all "+Count(all)+" states")
}

// statesThatAre counts the states with a status, as the end of a sentence.
func (v *view) statesThatAre(status search.Status) string {
	n := count(len(v.states), func(i int) bool { return v.states[i].Status == status })
	return provided(n > 0, ", in "+Count(n)+" of "+Plural(len(v.states), "state"))
}

// survivalCost says what the failures add to the cost of a plan without them.
func (v *view) survivalCost() string {
	if v.IntactCost == 0 || v.Status == search.Infeasible {
		return ""
	}
	sunk := v.bill.Cell(money.Total, money.Installed).Number
	intact, extra := max(v.IntactCost-sunk, 0), v.TotalCost-v.IntactCost
	if extra <= 0 {
		return "costs nothing more than the plan found for the intact network"
	}
	return "costs " + v.bill.Sum(extra) + provided(intact > 0, " ("+share(extra, intact).Text+")") +
		" more than the " + v.bill.Sum(intact) + provided(sunk > 0, " in new spending") + " of a plan for the intact network"
}

// DescribeState says in a few sentences what happens in a state.
func DescribeState(r *result.Run, m Metric, s *result.State) string {
	var cut, sized []string
	for _, i := range s.CutOff {
		cut = append(cut, r.Connections[i].Name())
	}
	for i := range r.Links {
		if r.Links[i].BindingState == s.Name {
			sized = append(sized, r.Links[i].ID)
		}
	}
	worst := m.Describe(r.Demand(s.Worst))
	return joined(" ", Capital(string(s.Status))+", with "+Plural(rerouted(s), "connection")+" "+recovered(r)+".",
		provided(len(cut) > 0, "Cut off: "+listed(cut)+"."), provided(worst != "", "Worst is "+worst+"."),
		provided(len(sized) > 0 && r.Command == result.Dimension, "It sets the size of "+listed(sized)+"."))
}

// rerouted counts the connections that take another route in a state.
func rerouted(s *result.State) int {
	return count(len(s.Changes), func(i int) bool { return s.Changes[i].Links != nil })
}

// recovered says what becomes of a connection that a failure hits. Under 1+1
// nothing is rerouted: a call goes on over the other route that it holds.
func recovered(r *result.Run) string {
	if r.Failures != nil && r.Failures.Recovery == topology.OnePlusOne {
		return "on one route"
	}
	return "rerouted"
}

// stateTable has a row for each state. A terminal gets only the worst of many.
func (v *view) stateTable() Table {
	states := v.states
	if v.medium == Brief && len(states) > briefDemands {
		states = slices.Clone(states)
		slices.SortStableFunc(states, func(a, b result.State) int {
			return result.WorstFirst(v.Demand(a.Worst), v.Demand(b.Worst))
		})
		states = states[:handful]
	}
	sized := map[string]int{}
	if v.sized() {
		for i := range v.Links {
			sized[v.Links[i].BindingState]++
		}
	}
	tallied := func(key, title string, n func(s *result.State) int) column {
		return counts(key, title, func(i int) int { return n(&states[i]) }).
			when(some(len(v.states), func(i int) bool { return n(&v.states[i]) > 0 }))
	}
	t := newTable("states", "States", v.medium, len(states), slices.Concat(
		[]column{
			words("state", "State", func(i int) string { return states[i].Name }),
			words("period", "Period", func(i int) string { return states[i].Period }).when(false),
			words("failed_links", "Links down", func(i int) string {
				return strings.Join(linkIDs(&v.Problem, states[i].FailedLinks), ", ")
			}).when(false),
			statusColumn(func(i int) search.Status { return states[i].Status }),
			tallied("rerouted", Capital(recovered(v.Run)), rerouted).spare(),
			tallied("cut_off", "Cut off", func(s *result.State) int { return len(s.CutOff) }),
			tallied("missed", "Missed", func(s *result.State) int { return s.Missed }),
			tallied("unresolved", "Unresolved", func(s *result.State) int { return s.Unresolved }).spare(),
			tallied("links_sized", "Links sized", func(s *result.State) int { return sized[s.Name] }).spare(),
			numbers("overall", "Overall", func(i int) Cell { return v.metric.cell(states[i].NetworkBlocking, nearest) }).
				when(!v.medium.narrow()),
		},
		worstColumns(v.metric, v.medium, func(i int) result.Demand { return v.Demand(states[i].Worst) }),
	)...)
	t.Optional = true
	t.Note = joined(" ", worstOf(len(states), len(v.states)),
		provided(len(states) < len(v.states), "Add --connections to list them all."),
		provided(v.evidence() != "", "Values are "+v.evidence()+"."))
	return t
}
