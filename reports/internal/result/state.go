package result

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// A State is the network with some parts down under one period's traffic, and how
// the plan fares in it.
type State struct {
	Situation
	Status search.Status `json:"status"`
	Worst  *Worst        `json:"worst,omitempty"` // nil if the state was not evaluated

	NetworkBlocking Value `json:"network_blocking,omitzero"` // simulated, or failing that the model's
	Missed          int   `json:"missed,omitempty"`          // connections with that verdict
	Unresolved      int   `json:"unresolved,omitempty"`
	Requests        int64 `json:"requests,omitempty"`
}

// A Situation is the part of a state that follows from the problem. It is saved
// for readers of the JSON, and is no input.
type Situation struct {
	Name        string   `json:"name"` // unique within a run
	FailedLinks []int    `json:"failed_links"`
	FailedNodes []string `json:"failed_nodes,omitempty"`
	Period      string   `json:"period,omitempty"`
	Changes     []Change `json:"changes"`
	CutOff      []int    `json:"cut_off"`
}

// Failure returns the name of the state without its period.
func (s *Situation) Failure() string { return strings.TrimSuffix(s.Name, ", "+s.Period) }

// A Change holds what a connection has in one state and not at the top level. An
// empty list, unlike a nil one, says that the connection has lost those routes.
type Change struct {
	Connection int     `json:"connection"`
	Links      []int   `json:"links,omitzero"`
	Alternates [][]int `json:"alternates,omitzero"`
	Protection []int   `json:"protection,omitzero"`
	Erlangs    Value   `json:"erlangs,omitzero"`
	Load       Value   `json:"load,omitzero"`
}

// AllStates returns the state that the top level describes and then the others.
// It is empty if the problem has only one.
func (r *Run) AllStates() []State {
	if r.BaseState == nil {
		return nil
	}
	return append([]State{*r.BaseState}, r.States...)
}

// situations describes each state of a problem in turn, and passes it to visit.
func situations(p *topology.Problem, visit func(i int, state topology.State, s Situation)) {
	taken := map[string]int{}
	for i := range p.NumStates() {
		state := p.State(i)
		s := Situation{Name: state.Name, FailedLinks: []int{}, Changes: changes(p, state), CutOff: list(state.CutOff)}
		if taken[state.Name]++; taken[state.Name] > 1 { // a risk may have the name of a node
			s.Name += " #" + strconv.Itoa(taken[state.Name])
		}
		if state.Failure >= 0 {
			failure := p.Failures()[state.Failure]
			s.FailedLinks = list(failure.Links)
			for _, node := range failure.Nodes {
				s.FailedNodes = append(s.FailedNodes, p.Node(node).Name)
			}
		}
		if periods := p.Periods(); len(periods) > 0 {
			s.Period = periods[state.Period].Name
		}
		visit(i, state, s)
	}
}

// changes lists the connections that differ in a state, but for those cut off.
func changes(p *topology.Problem, state topology.State) []Change {
	changed := []Change{}
	for i, usual := range p.Connections() {
		if _, cut := slices.BinarySearch(state.CutOff, i); cut {
			continue
		}
		now := usual
		if at, served := slices.BinarySearch(state.Connections, i); served {
			now = state.Problem.Connection(at)
		} else {
			now.Load, now.Erlangs = 0, 0
		}
		if c, differs := change(usual, now); differs {
			c.Connection = i
			changed = append(changed, c)
		}
	}
	return changed
}

func change(usual, now topology.Connection) (c Change, differs bool) {
	if !slices.Equal(usual.Route, now.Route) {
		c.Links = list(now.Route)
	}
	if !slices.EqualFunc(usual.Alternates, now.Alternates, slices.Equal) {
		c.Alternates = list(saveRoutes(now.Alternates))
	}
	if !slices.Equal(usual.Protection, now.Protection) {
		c.Protection = list(now.Protection)
	}
	if usual.Erlangs != now.Erlangs {
		c.Erlangs = known(now.Erlangs)
	}
	if usual.Load != now.Load {
		c.Load = known(now.Load)
	}
	return c, c.Links != nil || c.Alternates != nil || c.Protection != nil || c.Erlangs.Known || c.Load.Known
}

// addStates saves each state, and gives each connection its worst one.
func (r *Run) addStates(plan *search.Plan) {
	if plan.Problem.NumStates() == 1 {
		return
	}
	worst := make([]*Demand, len(r.Connections))
	situations(plan.Problem, func(i int, state topology.State, situation Situation) {
		evidence := search.StateResult{Status: plan.Status}
		if i < len(plan.States) {
			evidence = plan.States[i]
		} else if i == 0 {
			evidence.Predicted, evidence.Simulated = plan.Predicted, plan.Simulated
		}
		s, demands := judge(state, situation, evidence)
		for _, d := range demands {
			if before := worst[d.Index]; before == nil || WorstFirst(d, *before) < 0 {
				worst[d.Index] = &d
			}
		}
		if i == 0 {
			r.BaseState = &s
		} else {
			r.States = append(r.States, s)
		}
	})
	for i, d := range worst {
		if d != nil {
			r.Connections[i].Worst = d.asWorst()
		}
	}
}

// judge sums up the evidence for a state, and returns that for each connection.
func judge(state topology.State, situation Situation, evidence search.StateResult) (State, []Demand) {
	s := State{Situation: situation, Status: evidence.Status}
	best := evidence.Predicted
	if simulated := evidence.Simulated; simulated != nil && simulated.Sample != nil {
		best, s.Requests = simulated, simulated.Sample.Requests
	}
	if best == nil {
		return s, nil
	}
	s.NetworkBlocking = known(best.Overall)
	demands := make([]Demand, len(state.Connections))
	for k, index := range state.Connections {
		d := Demand{Index: index, State: s.Name, Target: state.Problem.Connection(k).Target}
		if best == evidence.Simulated {
			d.Simulated = newEstimate(best.Values[k], best.Sample.Intervals[k], d.Target)
		} else {
			d.Predicted = known(best.Values[k])
		}
		switch d.Verdict() {
		case evaluator.Missed:
			s.Missed++
		case evaluator.Unresolved:
			s.Unresolved++
		}
		demands[k] = d
	}
	if len(demands) > 0 {
		s.Worst = slices.MinFunc(demands, WorstFirst).asWorst()
		s.Worst.State = "" // the state has its name already
	}
	return s, demands
}
