package result

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// difference names something other than the swept variable, and what follows
// from it, in which two points of a sweep differ. It is empty if nothing does.
//
// It lists only what may differ, and compares all the rest. A field that is added
// to a problem or to the settings is therefore compared without a word here.
func difference(p, q Point, variable string) string {
	a, b := p.Result, q.Result
	s, t := a.Settings, b.Settings
	x, _ := a.Spec() // a run's own problem is valid
	y, _ := b.Spec()
	growth := 1.0
	if variable == "growth" {
		growth = q.Value / p.Value
	}
	before, after := takeTraffic(&x), takeTraffic(&y)
	grown := func(before, after float64) bool { return math.Abs(before*growth-after) <= 1e-12*after }
	for _, spec := range []*topology.Spec{&x, &y} {
		a.forgetChoices(spec)
		forgetSwept(spec, variable)
		if a.Model != b.Model { // each model brings its own
			spec.Assignment = ""
		}
	}
	unless := func(same bool, name string) string {
		if same {
			return ""
		}
		return name
	}
	return cmp.Or(
		unless(a.Command == b.Command, "the command"),
		unless(a.Title == b.Title, "the title"),
		unless(s.ModelAutomatic == t.ModelAutomatic && (s.ModelAutomatic || a.Model == b.Model), "the model"),
		describe(differingField(reflect.ValueOf(s.flags()), reflect.ValueOf(t.flags())), "the flags"),
		describe(differingField(reflect.ValueOf(x), reflect.ValueOf(y)), "the problem"),
		unless(variable == "load" || slices.EqualFunc(before, after, grown), "the traffic"),
	)
}

// flags returns the settings without what may follow from a swept value.
func (s Settings) flags() Settings {
	s.Notes, s.ModelAssignment = nil, ""
	if slices.Contains(s.Optimize, "assignment") { // which may end in a dedicated plan
		s.Plan = ""
	}
	return s
}

// takeTraffic clears and returns the amounts that grow with the traffic.
func takeTraffic(s *topology.Spec) (amounts []float64) {
	take := func(load, erlangs *float64) {
		amounts, *load, *erlangs = append(amounts, *load, *erlangs), 0, 0
	}
	for i := range s.Connections {
		take(&s.Connections[i].Load, &s.Connections[i].Erlangs)
	}
	for _, period := range s.Periods {
		for i := range period.Traffic {
			take(&period.Traffic[i].Load, &period.Traffic[i].Erlangs)
		}
	}
	return amounts
}

// forgetChoices clears what a run like r chooses anew at each point.
func (r *Run) forgetChoices(s *topology.Spec) {
	s.Survival.Detours = nil
	for i := range s.Connections {
		c := &s.Connections[i]
		if c.Protection = nil; !c.Pinned {
			c.Route, c.Alternates = nil, nil
		}
	}
	if r.Command != Dimension {
		return
	}
	if r.Settings.Vary == search.Slots {
		forgetSwept(s, "slots")
	} else {
		forgetSwept(s, "capacity")
	}
	if slices.Contains(r.Settings.Optimize, "assignment") {
		s.Assignment = ""
	}
	if slices.Contains(r.Settings.Optimize, "converters") {
		for i := range s.Nodes {
			s.Nodes[i].Converter = false
		}
	}
}

// forgetSwept clears what a variable sets, but for the connections' traffic.
func forgetSwept(s *topology.Spec, variable string) {
	for i := range s.Links {
		switch variable {
		case "capacity":
			s.Links[i].Capacity.Wavelengths = 0
		case "slots":
			s.Links[i].Capacity.Slots = 0
		}
	}
	for i := 0; variable == "target" && i < len(s.Connections); i++ {
		s.Connections[i].Target = 0
	}
	for i := 0; s.Switch != nil && i < len(s.Switch.Users); i++ {
		u := &s.Switch.Users[i]
		u.Sources = 0 // by default they follow the wavelengths
		switch variable {
		case "target":
			u.Target = 0
		case "load", "growth":
			u.Idle = 0
		}
	}
}

// differingField returns the path, such as ".Links.Km.", of the first field in which
// two values of one type differ. It is empty if they are alike.
func differingField(a, b reflect.Value) string {
	switch kind := a.Kind(); {
	case kind == reflect.Struct:
		for i := range a.NumField() {
			if path := differingField(a.Field(i), b.Field(i)); path != "" {
				return "." + a.Type().Field(i).Name + path
			}
		}
	case kind == reflect.Slice && a.Len() == b.Len():
		for i := range a.Len() {
			if path := differingField(a.Index(i), b.Index(i)); path != "" {
				return path
			}
		}
	case kind == reflect.Pointer && !a.IsNil() && !b.IsNil():
		return differingField(a.Elem(), b.Elem())
	case !reflect.DeepEqual(a.Interface(), b.Interface()):
		return "."
	}
	return ""
}

// aspects gives the user's words for fields, the narrower ones first.
var aspects = []struct{ field, words string }{
	{"Version", "the version"}, {"Input", "the input"}, {"Seed", "the seed"},
	{"Survival", "the failures"}, {"Risks", "the failures"}, {"Periods", "the periods"}, {"Prices", "the prices"},
	{"Assignment", "the assignment"}, {"Target", "the targets"}, {"Slots", "the slots"}, {"Capacity", "the capacities"},
	{"Nodes", "the network"}, {"Links", "the network"}, {"Connections", "the connections"}, {"Users", "the traffic"},
}

// describe words a path from differingField.
func describe(path, otherwise string) string {
	if path == "" {
		return ""
	}
	for _, a := range aspects {
		if strings.Contains(path, "."+a.field+".") {
			return a.words
		}
	}
	return otherwise
}
