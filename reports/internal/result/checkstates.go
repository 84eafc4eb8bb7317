package result

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// checkStates wants the states to be those of the problem, and no worst case,
// wherever it is given, to contradict the status.
func (r *Run) checkStates(p *topology.Problem) (err error) {
	states, due := r.AllStates(), p.NumStates()
	if len(r.States) != due-1 || (r.BaseState != nil) != (due > 1) {
		return fmt.Errorf("the failures and periods make %d states, which base_state and states do not list", due)
	}
	if due > 1 {
		situations(p, func(i int, _ topology.State, s Situation) {
			if fault := r.checkState(states[i], s); fault != nil && err == nil {
				err = fmt.Errorf("the state %q: %w", states[i].Name, fault)
			}
		})
	}
	for i := range r.Connections {
		c := &r.Connections[i]
		if !valid(c.Availability) || c.Availability.Number > 1+costTolerance || c.Worst != nil && c.Worst.Connection != i {
			err = cmp.Or(err, fmt.Errorf("connections[%d]: availability is no probability, or worst is another connection's", i))
		}
		if fault := r.checkWorst(c.Worst, r.Status); fault != nil {
			err = cmp.Or(err, fmt.Errorf("connections[%d]: %w", i, fault))
		}
	}
	for i, class := range r.Classes {
		if fault := r.checkWorst(class.Worst, r.Status); fault != nil {
			err = cmp.Or(err, fmt.Errorf("classes[%d]: %w", i, fault))
		}
	}
	return err
}

func (r *Run) checkState(s State, due Situation) error {
	switch {
	case !reflect.DeepEqual(s.Situation, due):
		return fmt.Errorf("its failed links, changes or cut_off do not follow from failures, periods and detours, which give %q", due.Name)
	case !slices.Contains(statuses, s.Status) || r.Status == search.Met && s.Status != search.Met:
		return fmt.Errorf("its status is %q but that of the plan is %s", s.Status, r.Status)
	case !valid(s.NetworkBlocking):
		return fmt.Errorf("network_blocking is %g, not a number of 0 or more", s.NetworkBlocking.Number)
	}
	return r.checkWorst(s.Worst, s.Status)
}

func (r *Run) checkWorst(w *Worst, status search.Status) error {
	switch {
	case w == nil:
		return nil
	case w.Connection < 0 || w.Connection >= len(r.Connections):
		return fmt.Errorf("worst is connection %d, and there are %d", w.Connection, len(r.Connections))
	case !w.Value.Known || w.Low.Known != w.High.Known || !valid(w.Value, w.Low, w.High) || w.Target <= 0:
		return fmt.Errorf("worst lacks a value of 0 or more, or a target, for connection %d", w.Connection)
	}
	if verdict := r.Demand(w).Verdict(); status == search.Met && w.High.Known && verdict != evaluator.Met {
		return fmt.Errorf("worst is %s but status is met", verdict)
	}
	return nil
}
