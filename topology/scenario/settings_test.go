package scenario_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology/scenario"
)

// sampleOf returns text that a setting's flag accepts.
func sampleOf(s scenario.Setting) string {
	if len(s.Choices) > 0 {
		return s.Choices[0]
	}
	return map[string]string{"": "true", "X": "0.25", "N": "2", "NAME": "word", "TEXT": `a "text"`, "FILE": "d.csv"}[s.Argument]
}

func TestEveryFieldOfOverridesIsASetting(t *testing.T) {
	var o scenario.Overrides
	flags := map[string]bool{}
	for _, s := range o.Settings() {
		if err := s.Set(sampleOf(s)); err != nil {
			t.Errorf("--%s: %v", s.Flag, err)
		}
		if flags[s.Flag] || s.Help == "" {
			t.Errorf("--%s comes twice, or has no help", s.Flag)
		}
		flags[s.Flag] = true
	}
	for field, value := range reflect.ValueOf(o).Fields() {
		forPrograms := field.Name == "ReadPlan" || field.Name == "InstalledPlan"
		if field.IsExported() && value.IsZero() && !forPrograms {
			t.Errorf("no setting sets Overrides.%s", field.Name)
		}
	}
}

// A setting must do the same as a flag and, written by Setting.TOML, as a key.
func TestFlagsAndKeysAgree(t *testing.T) {
	const network = "network.source = \"net.csv\"\n"
	enter(t, files{"net.csv": "from,to,km,capacity\nA,B,10,4\nB,C,10,4\nA,C,50,4\n", "d.csv": demandList, "plain.toml": network})
	outcome := func(input string, o scenario.Overrides) any {
		s, err := scenario.Load(input, o)
		if err != nil {
			return "an error"
		}
		return []any{s.Problem.Spec(), s.Title, s.Model, s.Method, s.Routing, s.Optimize, s.MaxConverters}
	}
	for i := range new(scenario.Overrides).Settings() {
		var o scenario.Overrides
		s, text := o.Settings()[i], network
		if err := s.Set(sampleOf(s)); err != nil {
			t.Fatal(err)
		}
		if s.Table == "failures" && s.Key != "survive" {
			o.Survive = []string{"links"}
		}
		for _, stated := range o.Settings() {
			if value, ok := stated.TOML(); ok {
				text += strings.TrimPrefix(fmt.Sprintf("%s.%s = %s\n", stated.Table, stated.Key, value), ".")
			}
		}
		write(t, "keyed.toml", text)
		if byFlag, byKey := outcome("plain.toml", o), outcome("keyed.toml", scenario.Overrides{}); !reflect.DeepEqual(byFlag, byKey) {
			t.Errorf("--%s gives %v, but\n%sgives %v", s.Flag, byFlag, text, byKey)
		}
	}
}

func TestChoices(t *testing.T) {
	type flags = scenario.Overrides
	for _, c := range []struct {
		keys    string
		o       flags
		want    scenario.Choices
		warning string
	}{
		{"", flags{}, scenario.Choices{}, ""},
		{"", flags{Routing: "optimized"}, scenario.Choices{Routing: true}, ""},
		{"", flags{Optimize: []string{"Assignment, routing"}}, scenario.Choices{Assignment: true, Routing: true}, ""},
		{`optimize = "all"`, flags{MaxConverters: new(2)}, scenario.Choices{Assignment: true, Routing: true, Converters: true}, ""},
		{`optimize = ["converters"]`, flags{}, scenario.Choices{Converters: true}, "free and unlimited"},
		{`optimize = ["routing"]`, flags{Routing: "hops"}, scenario.Choices{}, ""},
		{`routing = "optimized"`, flags{Optimize: []string{"none"}}, scenario.Choices{}, ""},
		{"max_converters = 1", flags{}, scenario.Choices{}, "add --optimize converters"},
	} {
		s := loadText(t, "[network]\n"+c.keys+"\n"+line, c.o)
		equal(t, c.keys, s.Optimize, c.want)
		mentions(t, s.Warnings, c.warning)
	}
}

func TestPercentIsRemembered(t *testing.T) {
	equal(t, "plain", loadText(t, "target = 0.01\n"+line, scenario.Overrides{}).Percent, false)
	const gold = line + "[[class]]\nname = 'gold'\nshare = 1\ntarget = '1%'"
	equal(t, "of a class", loadText(t, gold, scenario.Overrides{}).Percent, true)
	equal(t, "replaced", loadText(t, gold, scenario.Overrides{Target: new(0.1)}).Percent, false)
}
