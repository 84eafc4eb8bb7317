package main

import (
	"embed"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// templates holds, for any model, perhaps a scenario NAME.toml.
//
//go:embed templates
var templates embed.FS

// What a scenario guesses, so that it runs as written.
const (
	guessedTraffic     = 0.3 // the load, or the erlangs, of a connection
	guessedCapacity    = 16
	guessedSlots       = 4
	guessedPooledSlots = 16
)

// networkTemplate returns a commented scenario for a network file or a built-in
// network. With flags, it is the study that they describe. Without, it guesses.
func (s *starter) networkTemplate(name string) (string, error) {
	src, err := openSource(name)
	if err != nil {
		return "", err
	}
	found, err := src.input.Inspect(s.overrides)
	switch {
	case err != nil:
		return "", err
	case found.Format == "scenario" || found.Format == "result":
		return "", fmt.Errorf("%s: this already describes a whole problem; name a network file or a built-in network", name)
	case s.overrides.Model == switchModel:
		return "", errors.New("--model: an ingress switch has no network; leave out the input")
	}
	d := &draft{source: name, network: found.Spec, given: s.overrides, settings: s.overrides}
	if firstStudyFlag(s.overrides) == "" {
		d.guess(found)
	} else if err := s.match(d, src); err != nil {
		return "", err
	}
	return d.text(filepath.Dir(s.path))
}

// guess fills in what the network lacks for every command to run.
func (d *draft) guess(found *scenario.Inspection) {
	o, demands := &d.settings, len(found.Spec.Connections)
	m, _ := findModel(o.Model) // without a name, a model that asks for nothing
	if slices.Contains(found.HasCapacity, false) {
		o.Capacity = new(guessedCapacity)
	}
	if m.assignment == topology.Pooled {
		o.Slots = new(guessedPooledSlots)
	} else if m.slots {
		o.Slots = new(guessedSlots)
	}
	switch {
	case slices.ContainsFunc(found.Spec.Connections, topology.Connection.OnOff):
	case m.onOff || o.Model == "" && demands == 0:
		o.Load = new(guessedTraffic)
	case demands == 0:
		o.Erlangs = new(guessedTraffic)
	case !found.InErlangs && found.SuggestedErlangs > 0:
		o.TotalErlangs = &found.SuggestedErlangs
	}
}

// match checks the flags, and makes the draft give the same problem. A flag
// replaces the targets that a demand file states, while a key only stands in for
// missing ones, so those connections need tables of their own.
func (s *starter) match(d *draft, src *source) error {
	want, err := src.load(s.overrides)
	if err != nil {
		return err
	}
	if err := want.RequireSizable(); err != nil {
		return err
	}
	s.warn(want.Warnings...)
	got, err := d.load()
	if err == nil && got.NumDemands() == want.Problem.NumDemands() {
		for i, c := range want.Problem.Connections() {
			if c.Target != got.Connection(i).Target {
				d.retargeted = append(d.retargeted, c)
			}
		}
	}
	if d.retargeted != nil {
		got, err = d.load()
	}
	if err != nil || !sameProblem(got, want.Problem) {
		s.warn("the scenario was not seen to give the same problem as the flags, which outrank every value in a file; " +
			"compare the two with inspect")
	}
	return nil
}

// sameProblem allows for rounding, as a flag and a key scale demands in different steps.
func sameProblem(p, q *topology.Problem) bool {
	const rounding = 1e-12
	a, b := p.Spec(), q.Spec()
	for i := range min(len(a.Connections), len(b.Connections)) {
		if x, y := &a.Connections[i].Erlangs, b.Connections[i].Erlangs; math.Abs(*x-y) <= rounding*y {
			*x = y
		}
	}
	return reflect.DeepEqual(a, b)
}

// load reads the draft back, as a user's command would.
func (d *draft) load() (*topology.Problem, error) {
	folder, err := os.MkdirTemp("", "wavedim-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // at worst a small file stays behind
	text, err := d.text(folder)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(folder, "scenario.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return nil, err
	}
	src, err := openSource(path)
	if err != nil {
		return nil, err
	}
	p, err := src.load(scenario.Overrides{ReadPlan: d.given.ReadPlan})
	if err != nil {
		return nil, err
	}
	return p.Problem, nil
}
