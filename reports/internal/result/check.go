package result

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// checkedProblem returns the run's problem if that is valid.
func (r *Run) checkedProblem() (*topology.Problem, error) {
	spec, err := r.Spec()
	switch {
	case err != nil:
		return nil, err
	case r.Links == nil:
		return nil, errors.New("links is missing")
	case r.Ingress == nil && len(r.Users) > 0:
		return nil, errors.New("there are users but ingress is missing")
	}
	problem, err := topology.New(spec)
	if err != nil {
		return nil, err
	}
	for i, c := range spec.Connections {
		if route := r.Connections[i].Route; route != nil && !slices.Equal(route, routeNames(&spec, c.From, c.Route)) {
			return nil, fmt.Errorf("connections[%d]: route and links name different paths", i)
		}
	}
	return problem, nil
}

var statuses = []search.Status{
	search.Met, search.Predicted, search.Unresolved, search.Missed, search.Infeasible, search.Interrupted,
}

func (r *Run) check() error {
	switch {
	case r.Schema != Schema || !isRun(r.Command):
		return fmt.Errorf("schema %d and command %q are not those of a run", r.Schema, r.Command)
	case !slices.Contains(statuses, r.Status):
		return fmt.Errorf("status is %q, not one of %v", r.Status, statuses)
	case !valid(r.NetworkBlocking, r.WaitingTime, r.Throughput, r.Utilization):
		return errors.New("network_blocking, waiting_time, throughput or utilization is not a number of 0 or more")
	case r.Simulated != nil && (!r.Simulated.valid() || !valid(r.Simulated.Utilization)):
		return errors.New("simulated lacks a value and an interval of 0 or more")
	}
	problem, err := r.checkedProblem()
	if err != nil {
		return err
	}
	return cmp.Or(r.checkLinks(), r.checkCosts(problem), r.checkDemands(), r.checkBounds(), r.checkStates(problem))
}

// valid reports whether each value is absent, or a number of 0 or more.
func valid(values ...Value) bool {
	return !slices.ContainsFunc(values, func(v Value) bool { return math.IsNaN(v.Number) || v.Number < 0 })
}

func (e *Estimate) valid() bool {
	return e.Value.Known && e.Low.Known && e.High.Known && valid(e.Value, e.Low, e.High, e.Throughput)
}

func (m *PortMeasures) valid() bool { return m == nil || valid(m.WaitingTime, m.Utilization) }

func (r *Run) checkLinks() error {
	capacity := 0
	for i := range r.Links {
		l := &r.Links[i]
		capacity += l.Capacity
		if !l.valid() || !l.Simulated.valid() || !valid(l.Offered) {
			return fmt.Errorf("links[%d]: offered, waiting_time or utilization is not a number of 0 or more", i)
		}
		if demands := len(r.Connections) + len(r.Users); l.Binding != nil && (*l.Binding < 0 || *l.Binding >= demands) {
			return fmt.Errorf("links[%d]: binding is index %d, and there are %d", i, *l.Binding, demands)
		}
	}
	if capacity != r.TotalCapacity {
		return fmt.Errorf("total_capacity is %d but the links have %d", r.TotalCapacity, capacity)
	}
	return nil
}

func (r *Run) checkDemands() error {
	name := "connections"
	if r.Ingress != nil {
		name = "users"
	}
	for i, d := range r.Demands() {
		s := d.Simulated
		switch {
		case !valid(d.Predicted) || r.Ingress != nil && !valid(r.Users[i].Throughput):
			return fmt.Errorf("%s[%d]: blocking, waiting_time or throughput is not a number of 0 or more", name, i)
		case d.Predicted.Known != r.Modelled() || (s == nil) != (r.Simulated == nil):
			return fmt.Errorf("%s[%d]: its values do not match model_converged and simulated at the top", name, i)
		case s == nil:
		case r.Status == search.Met && s.Verdict != evaluator.Met && s.Verdict != "":
			return fmt.Errorf("%s[%d]: the verdict is %q but status is met", name, i, s.Verdict)
		case !s.valid():
			return fmt.Errorf("%s[%d]: simulated lacks a value and an interval of 0 or more", name, i)
		case s.Verdict != newEstimate(0, evaluator.Interval{Low: s.Low.Number, High: s.High.Number}, d.Target).Verdict:
			return fmt.Errorf("%s[%d]: the verdict %q does not follow from the interval and the target", name, i, s.Verdict)
		}
	}
	return nil
}

func (r *Run) checkBounds() error {
	if f := r.Floor; f != nil {
		if len(f.Capacity) != len(f.Slots) || len(f.Capacity) != 0 && len(f.Capacity) != len(r.Links) {
			return fmt.Errorf("floor has %d capacities and %d slots for %d links", len(f.Capacity), len(f.Slots), len(r.Links))
		}
		if !plausible(f.Cost) {
			return errors.New("floor.cost is out of range")
		}
	}
	for i, s := range r.Shortfalls {
		if demands := len(r.Connections) + len(r.Users); s.Demand < 0 || s.Demand >= demands {
			return fmt.Errorf("shortfalls[%d]: demand is index %d, and there are %d", i, s.Demand, demands)
		}
		for _, link := range s.Links {
			if link < 0 || link >= len(r.Links) {
				return fmt.Errorf("shortfalls[%d]: links has index %d, and there are %d", i, link, len(r.Links))
			}
		}
	}
	return nil
}

func (c *Comparison) check() error {
	for _, r := range c.Runs() {
		if err := r.check(); err != nil {
			return fmt.Errorf("plans.%s: %w", r.Label, err)
		}
	}
	return c.checkAlike()
}

func (c *Comparison) checkAlike() error {
	runs := c.Runs()
	if len(runs) == 0 {
		return errors.New("plans is empty")
	}
	for _, r := range runs[1:] {
		if !slices.EqualFunc(r.Links, runs[0].Links, func(l, m Link) bool { return l.ID == m.ID }) ||
			(r.Ingress == nil) != (runs[0].Ingress == nil) {
			return fmt.Errorf("plans.%s and plans.%s have different links", runs[0].Label, r.Label)
		}
	}
	return nil
}

func (s *Sweep) check() error {
	if err := s.checkPoints(); err != nil {
		return err
	}
	for i, p := range s.Points {
		if err := p.Result.check(); err != nil {
			return fmt.Errorf("points[%d].result: %w", i, err)
		}
	}
	if s.Cumulative { // the spending follows from the runs, whatever the file says
		return s.Accumulate()
	}
	return nil
}

func (s *Sweep) checkPoints() error {
	if s.Part < 1 || s.Part > s.Parts {
		return fmt.Errorf("part is %d, not from 1 to parts, which is %d", s.Part, s.Parts)
	}
	next := 0
	for i, p := range s.Points {
		switch {
		case p.Index < next || p.Index >= len(s.Values):
			return fmt.Errorf("points[%d]: index %d is out of order or beyond the %d values", i, p.Index, len(s.Values))
		case p.Value != s.Values[p.Index]:
			return fmt.Errorf("points[%d]: value is %g but values[%d] is %g", i, p.Value, p.Index, s.Values[p.Index])
		case p.Result == nil:
			return fmt.Errorf("points[%d]: result is missing", i)
		case (p.Result.Ingress == nil) != (s.Points[0].Result.Ingress == nil):
			return fmt.Errorf("points[%d]: a sweep cannot mix networks and switches", i)
		}
		next = p.Index + 1
	}
	return nil
}

func (in *Inspection) check() error {
	for i := range in.Connections {
		if math.IsNaN(in.Connections[i].Erlangs.Number) {
			return fmt.Errorf("connections[%d]: erlangs is not a number", i)
		}
	}
	return nil
}

func (*Models) check() error { return nil }
