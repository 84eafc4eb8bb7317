package page

import (
	"fmt"

	"github.com/wavedim/wavedim/evaluator"
)

// addMethod tells of the model. Where the answer rests on the model, that belongs
// to the opening lines. Where a simulation gave the answer, the model only
// proposed it, and its doubts are no longer the reader's concern.
func (v *view) addMethod(p *Page) {
	if !v.Verified() {
		p.fact("Model", v.model())
		return
	}
	p.method("Model", joined("; ", v.model(), provided(v.unconverged(), "it did not converge"), v.overruled()))
	p.method("Model", provided(v.Model == "" && v.sized(), "none; the plan was sized by simulation alone"))
	p.addDoubts(v.ModelDoubts)
}

func (p *Page) addDoubts(settled []string) {
	for _, doubt := range settled {
		p.method("Settled", "simulation has since answered this doubt of the model's: "+doubt)
	}
}

// model says which model was used, and where the system differs from it.
func (v *view) model() string {
	if !v.Modelled() || v.Proven() {
		return ""
	}
	s := v.Settings
	text := v.Model + provided(v.Method != "", " ("+v.Method+")") + provided(s.ModelAutomatic, ", chosen from the traffic")
	if s.ModelAssignment != "" && s.ModelAssignment != v.Assignment && v.Ingress == nil {
		verb := "evaluated with"
		if v.sized() {
			verb = "sized from"
		}
		text += fmt.Sprintf("; this %s system was %s a %s-assignment model", v.Assignment, verb, s.ModelAssignment) +
			provided(v.Verified(), " and simulated under "+string(v.Assignment))
	}
	return text
}

// overruled counts the demands whose target the model misses and simulation meets.
func (v *view) overruled() string {
	n := 0
	for _, d := range v.demands {
		if d.Verdict() == evaluator.Met && d.Predicted.Number > d.Target {
			n++
		}
	}
	return provided(n > 0, "simulation overrules its "+Plural(n, "value")+" above the target")
}

func (v *view) unconverged() bool { return v.Modelled() && !*v.ModelConverged }

// caution says why the evidence that the status rests on may be wrong.
func (v *view) caution() string {
	if v.Simulated != nil {
		return provided(!v.Simulated.Converged, "the simulation did not converge, so its values may be wrong")
	}
	return provided(v.unconverged(), "the model did not converge, so its values may be wrong")
}
