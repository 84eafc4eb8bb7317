package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// The flags of a problem are made from the table of settings in package
// scenario, which has their names, ranges and help.

var (
	parseCapacity = wholeIn(0, topology.MaxCapacity)
	parseCount    = wholeIn(1, topology.MaxCapacity)
)

// sectionOf gives the heading in help for each table of a scenario.
var sectionOf = map[string]string{
	"": modelSection, "traffic": trafficSection, "network": networkSection, "failures": failureSection, "cost": costSection,
}

// selective are the settings that only some commands take, and add themselves.
var selective = []string{"model", "method", "routing", "optimize", "max-converters"}

// addProblemFlags adds the flags that change what an input says.
func addProblemFlags(cmd *cobra.Command, o *scenario.Overrides) {
	o.ReadPlan = func(result []byte) (topology.Spec, error) {
		spec, _, err := reports.ReadProblem(result)
		return spec, err
	}
	for _, s := range o.Settings() {
		if s.Flag == "title" {
			section{cmd, outputSection}.addSetting(s)
		} else if !slices.Contains(selective, s.Flag) {
			section{cmd, sectionOf[s.Table]}.addSetting(s)
		}
	}
}

// addRoutingFlag offers optimized routing only to a command that searches. The
// others accept the word, so that they can say why it does not apply.
func addRoutingFlag(cmd *cobra.Command, o *scenario.Overrides, searches bool) {
	s := settingOf(o, "routing")
	if !searches {
		s.Choices = slices.DeleteFunc(slices.Clone(s.Choices), func(word string) bool { return word == scenario.Optimized })
		s.Help = either(s.Choices)
	}
	section{cmd, networkSection}.addSetting(s)
}

// addOptimizeFlags adds the flags that widen what a search may choose.
func addOptimizeFlags(cmd *cobra.Command, o *scenario.Overrides) {
	section{cmd, searchSection}.addSetting(settingOf(o, "optimize"))
	section{cmd, searchSection}.addSetting(settingOf(o, "max-converters"))
}

// settingOf returns the setting behind a flag, which must exist.
func settingOf(o *scenario.Overrides, flag string) scenario.Setting {
	settings := o.Settings()
	return settings[slices.IndexFunc(settings, func(s scenario.Setting) bool { return s.Flag == flag })]
}

func (s section) addSetting(setting scenario.Setting) {
	set := setter{kind: setting.Argument, set: setting.Set, choices: append([]cobra.Completion{}, setting.Choices...)}
	switch setting.Argument {
	case "":
		s.add(setting.Flag, setter{kind: "bool", set: setting.Set}, usageOf(setting)).NoOptDefVal = "true"
		return
	case "FILE":
		set.choices = nil
	}
	s.add(setting.Flag, set, usageOf(setting))
}

func usageOf(s scenario.Setting) string {
	if s.Default == "" {
		return s.Help
	}
	return s.Help + " (default: " + s.Default + ")"
}
