package result

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
)

// A Demand is what the results of a connection and of a user have in common.
type Demand struct {
	Index     int
	Name      string
	Target    float64 // 0 if there is none
	Predicted Value
	Simulated *Estimate
	State     string // that the values are of; empty if there is only one
}

// Worst is the saved form of the demand that fares worst in a state or a class,
// or of a connection in its worst state.
type Worst struct {
	Connection int     `json:"connection"`
	State      string  `json:"state,omitempty"`
	Value      Value   `json:"value"`
	Low        Value   `json:"low,omitzero"` // absent if the value is the model's
	High       Value   `json:"high,omitzero"`
	Target     float64 `json:"target"`
}

func (d Demand) asWorst() *Worst {
	w := &Worst{Connection: d.Index, State: d.State, Value: d.Best(), Target: d.Target}
	if d.Simulated != nil {
		w.Low, w.High = d.Simulated.Low, d.Simulated.High
	}
	return w
}

// Demand returns w as a demand. It is the zero Demand for nil.
func (p *Problem) Demand(w *Worst) Demand {
	if w == nil {
		return Demand{}
	}
	d := Demand{Index: w.Connection, Name: p.Connections[w.Connection].Name(), Target: w.Target, State: w.State}
	if w.High.Known {
		d.Simulated = newEstimate(w.Value.Number, evaluator.Interval{Low: w.Low.Number, High: w.High.Number}, w.Target)
	} else {
		d.Predicted = w.Value
	}
	return d
}

// Demands returns the connections or the users, in the state of the top level.
func (p *Problem) Demands() []Demand {
	demands := make([]Demand, 0, len(p.Connections)+len(p.Users))
	for i := range p.Connections {
		c := &p.Connections[i]
		demands = append(demands, Demand{i, c.Name(), c.Target, c.Blocking, c.Simulated, ""})
	}
	for i, u := range p.Users {
		demands = append(demands, Demand{i, u.Name, u.Target, u.WaitingTime, u.Simulated, ""})
	}
	return demands
}

// WorstCases returns each demand in its worst state.
func (p *Problem) WorstCases() []Demand {
	demands := p.Demands()
	for i := range p.Connections {
		if w := p.Connections[i].Worst; w != nil {
			demands[i] = p.Demand(w)
		}
	}
	return demands
}

// Worst returns the demand that [WorstFirst] puts first in any state, if there is one.
func (p *Problem) Worst() Demand {
	if demands := p.WorstCases(); len(demands) > 0 {
		return slices.MinFunc(demands, WorstFirst)
	}
	return Demand{}
}

// Best returns the simulated value, or failing that the model's.
func (d Demand) Best() Value {
	if d.Simulated != nil {
		return d.Simulated.Value
	}
	return d.Predicted
}

// Verdict returns the simulation's verdict. Without a simulation it is Missed
// if the model predicts a miss, and otherwise empty.
func (d Demand) Verdict() evaluator.Verdict {
	switch {
	case d.Simulated != nil:
		return d.Simulated.Verdict
	case d.Target > 0 && d.Predicted.Number > d.Target:
		return evaluator.Missed
	}
	return ""
}

// WorstFirst orders demands by verdict, then by their value and the top of their
// interval as shares of the target. Those without a target come last.
func WorstFirst(a, b Demand) int {
	if ranks := cmp.Compare(b.rank(), a.rank()); ranks != 0 {
		return ranks
	}
	scaleA, scaleB := cmp.Or(a.Target, 1), cmp.Or(b.Target, 1)
	order := cmp.Compare(b.Best().Number/scaleB, a.Best().Number/scaleA)
	if order == 0 && a.Simulated != nil && b.Simulated != nil {
		order = cmp.Compare(b.Simulated.High.Number/scaleB, a.Simulated.High.Number/scaleA)
	}
	return cmp.Or(order, cmp.Compare(a.Index, b.Index))
}

func (d Demand) rank() int {
	switch verdict := d.Verdict(); {
	case verdict == evaluator.Missed:
		return 3
	case verdict == evaluator.Unresolved:
		return 2
	case d.Target > 0:
		return 1
	}
	return 0
}
