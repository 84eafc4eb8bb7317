package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/topology"
)

// When nobody names a model, the traffic picks one. If no model describes the
// traffic, the simulator works alone. If the chosen model refuses in the course
// of a run, because the problem is too large for it, the run starts again with
// its stand-in, and last of all with none. The system itself never changes.

// A mix holds the features of a problem that decide its model.
type mix struct {
	ingress, pooled    bool
	onOff, poisson     bool // in any period
	multiRate, slotted bool
}

func mixOf(p *topology.Problem) mix {
	m := mix{ingress: p.Switch() != nil, pooled: p.Assignment() == topology.Pooled}
	for intact := 0; intact < p.NumStates(); intact += 1 + len(p.Failures()) {
		for _, c := range p.State(intact).Problem.Connections() {
			m.onOff, m.poisson, m.multiRate = m.onOff || c.OnOff(), m.poisson || !c.OnOff(), m.multiRate || c.Units > 1
		}
	}
	for _, l := range p.Links() {
		m.slotted = m.slotted || l.Capacity.Slots > 1
	}
	return m
}

// fittingModel names the nearest model. It gives the default assignment even to
// a system that it does not describe.
func (m mix) fittingModel() string {
	switch {
	case m.ingress:
		return switchModel
	case m.onOff:
		return onOffModel
	case m.multiRate || m.pooled:
		return pooledModel
	case m.slotted:
		return slottedModel
	}
	return poissonModel
}

// undescribed names the traffic if no model would accept it, and none was named.
// Otherwise it is empty.
func (p *problem) undescribed() string {
	switch m := p.mix; {
	case !p.freeChoice() || !m.onOff:
		return ""
	case m.poisson:
		return "ON-OFF and Poisson traffic together"
	case m.multiRate:
		return "ON-OFF sources that hold several units"
	case m.slotted:
		return "ON-OFF sources on wavelengths of several slots"
	}
	return ""
}

// requireModel is for work that only a model can do.
func (p *problem) requireModel(advice string) error {
	if traffic := p.undescribed(); traffic != "" {
		return fmt.Errorf("%s: no model describes %s; %s", p.input, traffic, advice)
	}
	return nil
}

// allowNoModel is for a run that sizes by simulation, and so needs no model. It
// is better off without one that pools units which the network keeps apart.
func (r *run) allowNoModel() {
	r.modelOptional = true
	if p := r.problem; p.freeChoice() && p.mix.multiRate && p.Problem.Assignment() != topology.Pooled {
		r.use(nil)
	}
}

// use gives the run a model, or none.
func (r *run) use(m *model) {
	r.model, r.options.Model, r.settings.Model, r.settings.ModelAssignment = m, nil, "", ""
	if m != nil {
		r.options.Model = markedModel{m.build(r.problem.Method)}
		r.settings.Model, r.settings.ModelAssignment = m.name, m.assignment
	}
}

// giveWay replaces a model that has refused, if it may, and reports whether it did.
func (r *run) giveWay(err error) bool {
	refused, ok := errors.AsType[refusal](err)
	if !ok || !r.problem.freeChoice() {
		return false
	}
	r.options.Baseline = nil                           // it was sized with the model that refused
	reason, _, _ := strings.Cut(refused.Error(), "; ") // the rest is advice, which is now taken
	if standIn, err := findModel(r.model.standIn); err == nil {
		r.use(&standIn)
		r.note(reason + ", so " + standIn.name + " took its place")
		return true
	}
	if r.modelOptional {
		r.use(nil)
		r.note(reason + ", so the simulator worked alone")
	}
	return r.modelOptional
}

// choices says what was chosen for the user, for a result that does not show it.
func (r *run) choices() []string {
	p := r.problem
	assignment := string(p.Problem.Assignment()) + " assignment"
	if r.options.Reassign {
		assignment += " to start from"
	}
	switch {
	case r.model != nil && r.model.name != p.model.name: // its own note tells of a stand-in
		return nil
	case r.model != nil && p.automatic && p.AssignmentAssumed:
		return []string{"the " + r.model.name + " model was chosen from the traffic, with " + assignment}
	case r.model != nil && p.automatic:
		return []string{"the " + r.model.name + " model was chosen from the traffic"}
	case p.AssignmentAssumed:
		return []string{assignment + " was assumed"}
	}
	return nil
}

// A refusal is an error of the model, as opposed to one of the search or the
// simulator, which no other model would mend.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// A markedModel gives its errors, and those of its evaluators, as refusals.
type markedModel struct{ evaluator.Model }

func (m markedModel) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	e, err := m.Model.Prepare(p)
	if err != nil {
		return nil, refusal{err}
	}
	return markedEvaluator{e}, nil
}

type markedEvaluator struct{ evaluator.Evaluator }

func (e markedEvaluator) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	result, err := e.Evaluator.Evaluate(ctx, capacity)
	if err != nil && ctx.Err() == nil {
		err = refusal{err}
	}
	return result, err
}
