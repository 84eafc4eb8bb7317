package page

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// headline says what the status means, on what evidence, and whom it leaves out.
func (v *view) headline() string { return joined(" ", v.verdict(), v.cutOffWarning()) }

func (v *view) verdict() string {
	demand := v.metric.Demand
	outOf := func(n int) string { return Count(n) + " of " + Plural(v.targets, demand) }
	every, served := "every "+demand, provided(len(v.outages) > 0, ", as long as it has a route")
	always := v.statesEvaluated()
	switch {
	case v.Status == search.Interrupted:
		return "The run is unfinished. These are the best capacities so far, and they are not shown to hold."
	case v.Status == search.Infeasible:
		witness := provided(v.evidence() == "predicted", "the model predicts that ")
		return "No plan was found within the " + v.metric.Link + "s' limits" +
			provided(len(v.Shortfalls) > 0, ": "+witness+outOf(len(v.Shortfalls))+" would miss the target") + "."
	case v.targets == 0:
		return "Nothing was checked against a target; the values are " + cmp.Or(v.evidence(), "unknown") + "."
	case v.Proven():
		return "Every source has a wavelength of its own from end to end, so nothing is blocked" + served + "."
	case v.Status == search.Met && v.Verified():
		return "Simulation shows " + every + " within its target" + always + ", each with 95% confidence" + served + "."
	case v.Status == search.Met || v.Status == search.Predicted:
		return "The model predicts that " + every + " meets its target" + always + served + ". Nothing was simulated."
	case !v.Verified() && v.missed == 0:
		return "The plan is not shown to hold. Nothing was simulated."
	case !v.Verified():
		return "The model predicts a missed target for " + outOf(v.missed) + v.statesThatAre(search.Missed) + ". Nothing was simulated."
	case v.Status == search.Missed:
		return "Simulation shows a missed target for " + outOf(v.missed) + v.statesThatAre(search.Missed) +
			provided(v.unresolved > 0, ", and could not settle "+Count(v.unresolved)+" more") + "."
	case v.unresolved == 0:
		return "The simulation was not enough to show that the targets are met."
	}
	return "Simulation could not settle the target for " + outOf(v.unresolved) + v.statesThatAre(search.Unresolved) +
		", so the plan is not shown to hold."
}

// addFacts writes the opening lines: what to buy, how well it serves, and of what.
func (v *view) addFacts(p *Page) {
	p.fact("Capacity", v.capacity())
	p.fact("Cost", v.cost())
	p.fact("Survival", v.survivalCost())
	v.addAdvice(p)
	p.fact("Floor", v.floor())
	v.addStateFacts(p)
	p.fact("Worst", provided(!v.Proven(), v.metric.Describe(v.worstDemand())))
	p.fact("Overall", v.overall())
	p.fact("Requires", provided(v.designed(), v.requirements()))
	v.addMethod(p)
	p.fact("Caution", v.caution())
	v.addInput(p, !v.chose("assignment") && !v.Dedicated())
}

// addAdvice says what is cheaper or worth trying, and what stands in the way of a plan.
func (v *view) addAdvice(p *Page) {
	for _, note := range v.Notes {
		p.fact("Note", note)
	}
	p.fact("Limits", v.limits())
}

// addInput says what was studied, and what was assumed about it.
func (v *view) addInput(p *Page, withAssignment bool) {
	p.fact("Input", joined(": ", v.Settings.Input, size(&v.Problem))+
		provided(v.Ingress == nil && withAssignment, ", "+string(v.Assignment)+" assignment"))
	for _, note := range v.Settings.Notes {
		p.fact("Note", note)
	}
}

func size(p *result.Problem) string {
	if p.Ingress != nil {
		return "a switch with " + Plural(len(p.Links), "port") + " and " + Plural(len(p.Users), "user")
	}
	return Plural(len(p.Nodes), "node") + ", " + Plural(len(p.Links), "link") + ", " + Plural(len(p.Connections), "connection")
}

func (v *view) capacity() string {
	n, added := len(v.Links), v.NewCapacity()
	each := span(n, func(i int) float64 { return float64(v.Links[i].Capacity) }, Plain)
	slots := span(n, func(i int) float64 { return float64(v.Links[i].Slots) }, Plain)
	return Plural(v.TotalCapacity, "wavelength") + provided(n > 0 && slots != "1", " of "+slots+" slots") +
		" on " + Plural(n, v.metric.Link) + provided(n > 1, ", "+each+" on each") +
		provided(added < v.TotalCapacity, "; "+Count(v.TotalCapacity-added)+" installed and "+Count(added)+" new") +
		provided(v.Status == search.Infeasible, ", which is not enough")
}

// cost puts what must be spent first. What is installed is paid for already.
func (v *view) cost() string {
	b := v.bill
	converters := provided(b.Has(money.Converters),
		", of which "+b.Amount(money.Converters)+" for converters at "+Plural(len(v.Converters), "node"))
	switch {
	case b.Has(money.Installed):
		return b.Amount(money.New) + " in new spending" + converters + "; " + b.Amount(money.All) + " with what is installed"
	case unitPrices(&v.Problem):
		return b.Amount(money.All) + ", at 1 for each wavelength on each " + v.metric.Link
	}
	return b.Amount(money.All) + converters
}

func unitPrices(p *result.Problem) bool {
	return p.Prices == nil || *p.Prices == result.Prices{PerWavelength: 1} && !ownPrices(p)
}

func ownPrices(p *result.Problem) bool {
	return slices.ContainsFunc(p.Links, func(l result.Link) bool { return l.Price != nil })
}

func (v *view) floor() string {
	f := v.Floor
	if f == nil {
		return ""
	}
	text := v.bill.Sum(f.Cost) + provided(v.bill.Has(money.Installed), " with what is installed")
	if v.WeakFloor() {
		return text + ", a bound too weak to say what could be saved"
	}
	text += ", a lower bound for these routes, not a plan"
	if f.Cost > 0 && v.TotalCost >= f.Cost && v.Status != search.Infeasible {
		text += "; this plan costs " + Percent(v.TotalCost/f.Cost-1).Text + " more"
	}
	return text
}

// limits names the links that hold back the most demands, and the ways out. A
// limit may be physical, so raising it comes last.
func (v *view) limits() string {
	held := make([]int, len(v.Links))
	var links []int
	for _, s := range v.Shortfalls {
		for _, link := range s.Links {
			if held[link]++; held[link] == 1 {
				links = append(links, link)
			}
		}
	}
	slices.SortFunc(links, func(a, b int) int { return cmp.Or(held[b]-held[a], a-b) })
	limited := slices.ContainsFunc(links, func(link int) bool { return v.Links[link].MaxCapacity > 0 })
	movable := !v.chose("routing") && slices.ContainsFunc(v.Connections, func(c result.Connection) bool { return !c.Pinned })
	ways := provided(movable, "try other routes (--optimize routing), ") + "loosen the targets or raise max_capacity there"
	return provided(len(links) > 0, "held back by "+v.linkList(links)+provided(limited, "; "+ways))
}

func (v *view) overall() string {
	if v.Proven() {
		return ""
	}
	predicted, throughput, utilization := v.Overall(), v.Throughput, v.Utilization
	text := v.metric.measure(predicted, nil)
	if s := v.Simulated; s != nil {
		text = v.metric.measure(predicted, &s.Estimate) + " in " + Count(s.Requests) + " simulated requests"
		throughput, utilization = s.Throughput, s.Utilization
	}
	if text != "" && v.BaseState != nil {
		text += " [" + v.BaseState.Name + "]"
	}
	return joined(", ", text,
		provided(throughput.Known, "throughput "+measureCell(throughput).Text),
		provided(utilization.Known, "utilization "+shareCell(utilization).Text))
}
