package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/topology/scenario"
)

// A source is an opened INPUT.
type source struct {
	name  string
	input *scenario.Input
	saved *reports.Settings // nil unless the input is a saved result
}

func openSource(name string) (*source, error) {
	input, err := scenario.Open(name)
	if err != nil {
		return nil, err
	}
	text, isResult := input.Result()
	if !isResult {
		return &source{name: name, input: input}, nil
	}
	spec, saved, err := reports.ReadProblem([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if saved.Command == "inspect" {
		input, err = scenario.FromInspection(name, spec)
		return &source{name: name, input: input, saved: &saved}, err
	}
	model, method := saved.Model, saved.Method
	if saved.ModelAutomatic { // see [source.load]
		model, method = "", ""
	}
	input, err = scenario.FromSpec(name, spec, model, method)
	return &source{name: name, input: input, saved: &saved}, err
}

// open opens an input, and makes sure that the result will replace none of the
// files named with it or in it. Only a saved result may give way to the next one.
func (o *output) open(name string, flags scenario.Overrides) (*source, error) {
	src, err := openSource(name)
	if err != nil {
		return nil, err
	}
	files := append(src.input.Files(), filesOf(flags)...)
	// A comparison or a sweep holds more than the one plan that would take its place.
	renewed := src.saved != nil && src.saved.Recommended == "" && o.options.Format == reports.JSON
	if !renewed && !isBuiltin(name) {
		files = append(files, name)
	}
	return src, o.spare(files...)
}

// pathsIn returns the fields of the flags that name files.
func pathsIn(o *scenario.Overrides) []*string { return []*string{&o.Demands, &o.Routes, &o.Installed} }

func filesOf(o scenario.Overrides) (files []string) {
	for _, path := range pathsIn(&o) {
		files = append(files, *path)
	}
	return files
}

// load applies the flags to the input. A model that was chosen for a saved result
// stays, unless the flags change what it was chosen from.
func (s *source) load(o scenario.Overrides) (*problem, error) {
	rechoose := o.Load != nil || o.Erlangs != nil || o.TotalErlangs != nil || o.Demands != "" ||
		o.Slots != nil || o.Assignment != ""
	kept := s.saved != nil && s.saved.ModelAutomatic && o.Model == "" && !rechoose
	keptMethod := kept && o.Method == ""
	if kept {
		o.Model, o.Method = s.saved.Model, cmp.Or(o.Method, s.saved.Method)
	}
	loaded, err := s.input.Load(o)
	if err != nil {
		return nil, err
	}
	if kept {
		loaded.ModelFrom = s.name
	}
	if keptMethod {
		loaded.MethodFrom = s.name
	}
	p := &problem{Scenario: loaded, input: s.name, automatic: kept || loaded.Model == ""}
	if s.saved != nil {
		p.Title, p.owned = cmp.Or(p.Title, s.saved.Title), s.saved.Owned
		p.Percent = p.Percent || s.saved.Percent && o.Target == nil
		p.Notes = slices.Concat(s.notes(), p.Notes)
	}
	if err := p.lookUpModel(); err != nil {
		return nil, err
	}
	return p, p.assumeAssignment()
}

// notes says which plan a saved comparison or sweep stands for.
func (s *source) notes() []string {
	if s.saved == nil || s.saved.Recommended == "" {
		return nil
	}
	return []string{fmt.Sprintf("%s holds several plans, and its recommended one was taken: %s", s.name, s.saved.Recommended)}
}

// loadSlotted is load for a problem whose slots the named flag varies. Its model
// must describe slots even if, as stated, each wavelength has only one.
func (s *source) loadSlotted(o scenario.Overrides, flag string) (*problem, error) {
	p, err := s.load(o)
	switch {
	case err != nil || p.model.slots:
		return p, err
	case p.Problem.Switch() != nil:
		return nil, fmt.Errorf("%s: the wavelengths of an ingress switch have no slots; vary its wavelengths", flag)
	case p.automatic && p.mix.onOff:
		p.mix.slotted = true
		return p, nil
	case !p.automatic:
		return nil, fmt.Errorf("%s: the %s model has one slot to a wavelength; give --erlangs or --demands, and use the %s or %s model",
			flag, p.model.name, slottedModel, pooledModel)
	}
	o.Model = slottedModel
	if p, err = s.load(o); err == nil {
		p.automatic = true
	}
	return p, err
}

func isBuiltin(name string) bool { return slices.Contains(scenario.Builtins(), strings.ToLower(name)) }
