// Package circuit holds the checks and sums that every model of blocking in a
// network needs.
package circuit

import (
	"fmt"

	"github.com/wavedim/wavedim/topology"
)

// Traffic says which connections a model can describe.
type Traffic struct {
	OnOff     bool // ON-OFF sources only; otherwise Poisson calls only
	MultiRate bool // a call may hold more than one unit
}

// onlySimulation ends the refusal of a system for which there is no better model
// to point to.
const onlySimulation = "no model does, so name none and let simulation alone describe it"

// Check returns an error that names a part of p that the named model cannot
// describe. It points to another model only if that one takes the whole of p.
func (t Traffic) Check(model string, p *topology.Problem) error {
	if p.Switch() != nil {
		return fmt.Errorf("%s describes networks, and this is an ingress switch; use the ingress model", model)
	}
	refuse := func(i int, reason, advice string) error {
		return fmt.Errorf("%s cannot describe connection %d (%s), which %s; %s", model, i+1, p.DemandName(i), reason, advice)
	}
	protected := first(p, func(c topology.Connection) bool { return len(c.Protection) > 0 })
	onOff := first(p, topology.Connection.OnOff)
	poisson := first(p, func(c topology.Connection) bool { return !c.OnOff() })
	wide := first(p, func(c topology.Connection) bool { return c.Units > 1 })
	switch {
	case protected >= 0:
		return refuse(protected, "holds a second route under 1+1 recovery", onlySimulation)
	case onOff >= 0 && poisson >= 0:
		return refuse(onOff, fmt.Sprintf("has ON-OFF traffic, together with the Poisson traffic of connection %d (%s)",
			poisson+1, p.DemandName(poisson)), onlySimulation)
	case onOff >= 0 && wide >= 0:
		return refuse(wide, fmt.Sprintf("has ON-OFF calls of %d units", p.Connection(wide).Units), onlySimulation)
	case onOff >= 0 && !t.OnOff:
		if err := CheckOneSlot(model, p, p.Capacity()); err != nil {
			return err
		}
		return refuse(onOff, "has ON-OFF traffic", "give it erlangs, or use the libpe model")
	case wide >= 0 && !t.MultiRate:
		return refuse(wide, fmt.Sprintf("has Poisson calls of %d units", p.Connection(wide).Units), "use the grooming model")
	case poisson >= 0 && t.OnOff:
		return refuse(poisson, "has Poisson traffic", "give it a load, or use the otdm, multiclass or grooming model")
	}
	return nil
}

// first returns the index of the first connection that passes a test, or -1.
func first(p *topology.Problem, test func(topology.Connection) bool) int {
	for i, c := range p.Connections() {
		if test(c) {
			return i
		}
	}
	return -1
}

// CheckOneSlot is for a model whose calls each take a whole wavelength. Its error
// names the first link in use whose wavelengths have several slots.
func CheckOneSlot(model string, p *topology.Problem, capacity []topology.Capacity) error {
	for link, c := range capacity {
		if c.Slots <= 1 || !p.Carries(link) {
			continue
		}
		traffic, advice := "", "use the otdm or grooming model"
		if first(p, topology.Connection.OnOff) >= 0 {
			traffic, advice = "ON-OFF traffic on ", onlySimulation
		}
		return fmt.Errorf("%s cannot describe %slink %s, which has %d slots per wavelength; %s",
			model, traffic, p.Link(link).ID, c.Slots, advice)
	}
	return nil
}

// Assumptions says which features of a system a model takes into account.
type Assumptions struct {
	Assignment topology.Assignment
	Converters bool
	Alternates bool
}

// Warnings returns a sentence for each way in which p differs from the system
// that the named model assumes. The model can still guide a search whose plan
// is then simulated.
func (a Assumptions) Warnings(model string, p *topology.Problem) []string {
	var converters, alternates bool
	for _, c := range p.Connections() {
		converters = converters || len(p.Segments(c.From, c.Route)) > 1
		alternates = alternates || len(c.Alternates) > 0
	}
	var warnings []string
	if p.Assignment() != a.Assignment {
		warnings = append(warnings, fmt.Sprintf(
			"%s assumes %s assignment and this network uses %s; only simulated values describe %[3]s",
			model, a.Assignment, p.Assignment()))
	}
	if converters && !a.Converters {
		warnings = append(warnings, model+" leaves out the converters; only simulated values include them")
	}
	if alternates && !a.Alternates {
		warnings = append(warnings, model+" leaves out the alternate routes; only simulated values include them")
	}
	return warnings
}

// NetworkBlocking returns the mean of the connections' blocking, weighted by
// offered load.
func NetworkBlocking(p *topology.Problem, blocking []float64) float64 {
	var blocked, offered float64
	for i, b := range blocking {
		load := p.Demand(i).Offered
		blocked += load * b
		offered += load
	}
	if offered == 0 {
		return 0
	}
	return blocked / offered
}
