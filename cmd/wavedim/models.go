package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/grooming"
	"github.com/wavedim/wavedim/evaluator/ingress"
	"github.com/wavedim/wavedim/evaluator/libpe"
	"github.com/wavedim/wavedim/evaluator/multiclass"
	"github.com/wavedim/wavedim/evaluator/otdm"
	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/topology"
)

// A model is one line of the table of models.
type model struct {
	name       string
	summary    string
	traffic    string
	source     string
	assignment topology.Assignment // the one that it assumes
	onOff      bool                // it describes ON-OFF sources
	slots      bool                // it describes wavelengths of several slots
	methods    []string

	// standIn is the model that takes over if this one was chosen automatically
	// and refuses a problem, as too large. It accepts the same traffic.
	standIn string

	// build takes one of the methods, or "" to let the model choose.
	build func(method string) evaluator.Model
}

// The models that are chosen when nobody names one; see [mix.fittingModel].
const (
	onOffModel   = "libpe"
	slottedModel = "otdm"
	poissonModel = "multiclass"
	pooledModel  = "grooming"
	switchModel  = "ingress"
)

// models is the one table of models. A new one needs only its line here.
var models = []model{{
	name: onOffModel, summary: "blocking of first-fit, one wavelength layer at a time",
	traffic: "ON-OFF sources", source: "Jara, Vallejos and Rubino", assignment: topology.FirstFit,
	onOff: true,
	build: func(string) evaluator.Model { return libpe.Model{} },
}, {
	name: slottedModel, summary: "blocking on wavelengths of time slots, with independent links",
	traffic: "Poisson calls of one time slot", source: "Zhou, He and von Bochmann", assignment: topology.Random,
	slots: true, standIn: pooledModel,
	build: func(string) evaluator.Model { return otdm.Model{} },
}, {
	name: poissonModel, summary: "blocking by path decomposition, with converters and alternate routes",
	traffic: "Poisson calls of one wavelength", source: "Ramesh, Rouskas and Perros", assignment: topology.Random,
	standIn: slottedModel,
	build:   func(string) evaluator.Model { return multiclass.Model{} },
}, {
	name: pooledModel, summary: "blocking on links that pool their sub-rate units",
	traffic: "Poisson calls of several sizes", source: "Washington", assignment: topology.Pooled,
	slots: true, methods: []string{"two-link", "single-link"},
	build: func(method string) evaluator.Model { return grooming.Model{SingleLink: method == "single-link"} },
}, {
	name: switchModel, summary: "waiting time at the ingress switch of a burst-switched network",
	traffic: "Bursts that wait and retry", source: "Xu and Perros",
	methods: []string{
		string(ingress.ClosedForm), string(ingress.TwoPhase), string(ingress.TwoClass), string(ingress.ManyWavelengths),
	},
	build: func(method string) evaluator.Model { return ingress.Model{Method: ingress.Method(method)} },
}}

func modelNames() (names []string) {
	for _, m := range models {
		names = append(names, m.name)
	}
	return names
}

func findModel(name string) (model, error) {
	name, err := choose("model", name, modelNames())
	if err != nil {
		return model{}, err
	}
	return models[slices.Index(modelNames(), name)], nil
}

// forNetworks tells a model of networks from one of a switch, which has no assignment.
func (m model) forNetworks() bool { return m.assignment != "" }

func (m model) checkMethod(method string) error {
	if method == "" {
		return nil
	}
	if m.methods == nil {
		return fmt.Errorf("the %s model has no methods to choose from; leave out %.60q", m.name, method)
	}
	_, err := choose(m.name+" method", method, m.methods)
	return err
}

func addModelFlag(cmd *cobra.Command, field *string) {
	s := oneOf(field, "model", modelNames()...)
	s.choices = nil
	for _, m := range models {
		s.choices = append(s.choices, cobra.CompletionWithDesc(m.name, m.summary))
	}
	section{cmd, modelSection}.add("model", s, either(modelNames())+" (default: chosen from the traffic)")
}

// addMethodFlag leaves the check of the word until the model is known.
func addMethodFlag(s section, field *string) {
	set := parsed(field, "NAME", notEmpty)
	var usage []string
	for _, m := range models {
		for _, method := range m.methods {
			set.choices = append(set.choices, cobra.CompletionWithDesc(method, m.name))
		}
		if m.methods != nil {
			usage = append(usage, "for "+m.name+", "+either(m.methods))
		}
	}
	s.add("method", set, strings.Join(usage, "; "))
}

func newModels(c *console) *cobra.Command {
	out := &output{console: c}
	cmd := &cobra.Command{
		Use:   "models",
		Short: "List the models",
		Long:  "List the models, with the traffic that each describes.\n",
		Example: `  wavedim models
  wavedim models --format json`,
		Args:              noArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := out.check(cmd.Name()); err != nil {
				return err
			}
			var lines []reports.Model
			for _, m := range models {
				lines = append(lines, reports.Model{
					Name: m.name, Traffic: m.traffic, Assignment: string(m.assignment), Source: m.source,
				})
			}
			return out.write(reports.Models(lines))
		},
	}
	for _, m := range models {
		cmd.Long += fmt.Sprintf("\n  %-12s%s", m.name, m.summary)
	}
	out.addFlags(cmd)
	return cmd
}
