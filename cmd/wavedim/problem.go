package main

import (
	"cmp"
	"fmt"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// A problem is a scenario with its model looked up.
type problem struct {
	*scenario.Scenario
	input     string
	model     model
	automatic bool // nobody named the model
	mix       mix
	owned     [][][]int // if the input is a saved dedicated plan, its wavelengths
}

// lookUpModel finds the model that was named, or else the one that fits.
func (p *problem) lookUpModel() (err error) {
	p.mix = mixOf(p.Problem)
	if p.model, err = findModel(cmp.Or(p.Model, p.mix.fittingModel())); err != nil {
		return fmt.Errorf("%s: %w", p.ModelFrom, err)
	}
	if err := p.model.checkMethod(p.Method); err != nil {
		return fmt.Errorf("%s: %w", p.MethodFrom, err)
	}
	if p.LoadAssumed && p.model.forNetworks() && !p.model.onOff {
		return fmt.Errorf("%s: the input has no traffic, and the %s model needs Poisson traffic; give --erlangs or --demands",
			p.input, p.model.name)
	}
	return nil
}

// assumeAssignment gives the problem its model's own assignment, if none was stated.
func (p *problem) assumeAssignment() (err error) {
	if !p.AssignmentAssumed || !p.model.forNetworks() || p.Problem.Assignment() == p.model.assignment {
		return nil
	}
	spec := p.Problem.Spec()
	spec.Assignment = p.model.assignment
	p.Problem, err = topology.New(spec)
	return err
}

// freeChoice reports whether the model may give way to another, or to none. A
// method belongs to one model, so to name it is to name the model.
func (p *problem) freeChoice() bool { return p.automatic && p.Method == "" }
