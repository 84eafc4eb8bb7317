package result

import (
	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search"
)

// NewRun saves a plan. The warnings go before those of the plan and its results.
func NewRun(command, model string, plan *search.Plan, settings Settings, warnings []string) *Run {
	spec := plan.Problem.Spec()
	for i, c := range plan.Capacity {
		spec.Links[i].Capacity = c
	}
	settings.Notes = distinct(settings.Notes)
	if plan.Owned != nil {
		settings.Plan = dedicated
	}
	r := &Run{
		Header: Header{Schema, command}, Model: model, Status: plan.Status, Converged: true,
		Settings: settings, Problem: saveProblem(spec), Shortfalls: []Shortfall{},
		IntactCost: Tidy(plan.IntactCost), Notes: distinct(plan.Notes),
	}
	for _, l := range r.Links {
		r.TotalCapacity += l.Capacity
	}
	for i, sources := range plan.Owned {
		for _, owned := range sources {
			r.Connections[i].Wavelengths = append(r.Connections[i].Wavelengths, list(owned))
		}
	}
	r.addCosts(plan.Problem)
	if plan.Simulated != nil && plan.Simulated.Sample != nil {
		r.addSimulation(plan.Simulated)
	}
	if plan.Predicted != nil {
		r.addPrediction(plan.Predicted)
	}
	r.addStates(plan)
	r.addWarnings(plan, warnings)
	r.addUse(plan)
	r.addAvailability(plan.Availability)
	r.Classes = r.classes()
	for _, s := range plan.Steps {
		s.Cost = Tidy(s.Cost)
		r.Steps = append(r.Steps, Step(s))
	}
	for _, s := range plan.Shortfalls {
		r.Shortfalls = append(r.Shortfalls, Shortfall{Demand: s.Demand, Links: list(s.Links), State: r.stateName(s.State)})
	}
	if f := plan.Floor; f != nil {
		r.Floor = &Floor{Cost: f.Cost, Capacity: []int{}, Slots: []int{}, Basis: f.Basis}
		for _, c := range f.Capacity {
			r.Floor.Capacity, r.Floor.Slots = append(r.Floor.Capacity, c.Wavelengths), append(r.Floor.Slots, c.Slots)
		}
	}
	return r
}

// stateName returns the name of a state of the problem, if it has several.
func (r *Run) stateName(i int) string {
	switch {
	case r.BaseState == nil:
		return ""
	case i == 0:
		return r.BaseState.Name
	}
	return r.States[i-1].Name
}

// addUse says how busy each link is, and why it has its size.
func (r *Run) addUse(plan *search.Plan) {
	for i, use := range plan.Links {
		l := &r.Links[i]
		if l.Offered = known(Tidy(use.Offered)); !l.Utilization.Known { // a switch has measured its own
			l.Utilization = known(use.Utilization)
		}
		if use.Binding >= 0 {
			l.Binding, l.BindingState = new(use.Binding), r.stateName(use.BindingState)
		}
	}
}

func (r *Run) addAvailability(a *search.Availability) {
	if a == nil {
		return
	}
	r.Availability = &Availability{LeftOut: a.LeftOut}
	for i, served := range a.Connections {
		r.Connections[i].Availability = known(served)
	}
}

func (r *Run) addPrediction(predicted *evaluator.Result) {
	r.Method, r.ModelConverged = predicted.Method, new(predicted.Converged)
	for i := range r.Connections {
		r.Connections[i].Blocking = known(predicted.Values[i])
	}
	for i := range r.Users {
		r.Users[i].WaitingTime = known(predicted.Values[i])
	}
	r.addOverall(predicted)
}

// addOverall sets the measures that come from the model if there is one, and
// otherwise from the simulation.
func (r *Run) addOverall(from *evaluator.Result) {
	if r.Ingress == nil {
		r.NetworkBlocking = known(from.Overall)
		return
	}
	r.WaitingTime = known(from.Overall)
	if m := from.Switch; m != nil {
		r.Throughput, r.Utilization = known(m.Throughput), known(m.Utilization)
		for i := range r.Users {
			r.Users[i].Throughput = known(m.UserThroughput[i])
		}
		for i := range r.Links {
			r.Links[i].PortMeasures = portMeasures(m, i)
		}
	}
}

func (r *Run) addSimulation(simulated *evaluator.Result) {
	sample := simulated.Sample
	r.Simulated = &Sample{
		Estimate: *newEstimate(simulated.Overall, sample.Overall, 0),
		Requests: sample.Requests, Method: simulated.Method, Converged: simulated.Converged,
	}
	for i := range r.Connections {
		r.Connections[i].Simulated = newEstimate(simulated.Values[i], sample.Intervals[i], r.Connections[i].Target)
	}
	for i := range r.Users {
		r.Users[i].Simulated = newEstimate(simulated.Values[i], sample.Intervals[i], r.Users[i].Target)
	}
	if m := simulated.Switch; m != nil {
		r.Simulated.Throughput, r.Simulated.Utilization = known(m.Throughput), known(m.Utilization)
		for i := range r.Users {
			r.Users[i].Simulated.Throughput = known(m.UserThroughput[i])
		}
		for i := range r.Links {
			r.Links[i].Simulated = new(portMeasures(m, i))
		}
	}
	r.addOverall(simulated)
}

func newEstimate(value float64, interval evaluator.Interval, target float64) *Estimate {
	e := &Estimate{Value: known(value), Low: known(interval.Low), High: known(interval.High)}
	if target > 0 {
		e.Verdict = interval.Verdict(target)
	}
	return e
}

func portMeasures(m *evaluator.SwitchMeasures, port int) PortMeasures {
	return PortMeasures{WaitingTime: known(m.PortWaitingTime[port]), Utilization: known(m.PortUtilization[port])}
}
