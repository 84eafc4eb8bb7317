package result

import (
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// An Inspection is what was read from a file.
type Inspection struct {
	Header
	Title  string `json:"title,omitempty"`
	Input  string `json:"input"`
	Format string `json:"format"`
	Problem
	Parts    []Part   `json:"parts,omitempty"`
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings"`
}

// A Part is a column, sheet or the like of an input file, and what became of it.
type Part struct {
	File    string `json:"file"`
	Kind    string `json:"kind"`
	Name    string `json:"name"`
	Where   string `json:"where,omitempty"`
	Used    bool   `json:"used"`
	Note    string `json:"note,omitempty"`
	Matters bool   `json:"matters,omitempty"`
}

// NewInspection saves a spec that need not be a valid problem.
func NewInspection(input, format string, spec topology.Spec, warnings []string) *Inspection {
	// The network alone, if valid, tells the ids that its links will get.
	if network, err := topology.New(topology.Spec{Nodes: spec.Nodes, Links: spec.Links, Switch: spec.Switch}); err == nil {
		named := network.Spec()
		spec.Links, spec.Switch = named.Links, named.Switch
	}
	in := &Inspection{
		Header: Header{Schema, Inspect}, Input: input, Format: format,
		Problem: saveProblem(spec), Warnings: distinct(warnings),
	}
	// Beside other traffic, 0 erlangs were stated. Otherwise no traffic was given.
	if !slices.ContainsFunc(in.Connections, func(c Connection) bool { return c.Offered() > 0 }) {
		for i := range in.Connections {
			c := &in.Connections[i]
			c.Erlangs, c.HoldingTime = Value{}, unlessOne(c.HoldingTime)
		}
	}
	return in
}

// Cautions returns the warnings.
func (in *Inspection) Cautions() []string { return in.Warnings }

func (in *Inspection) recordDepth() int { return 2 }

// Models lists the models on offer.
type Models struct {
	Header
	Models []Model `json:"models"`
}

// A Model is one line of [Models].
type Model struct {
	Name       string `json:"name"`
	Traffic    string `json:"traffic"`
	Assignment string `json:"assignment"`
	Source     string `json:"source"`
}

// NewModels saves a list of models.
func NewModels(offered []Model) *Models {
	return &Models{Header: Header{Schema, ListModels}, Models: list(offered)}
}

// Cautions returns nothing: a list of models has no warnings.
func (*Models) Cautions() []string { return nil }

func (*Models) recordDepth() int { return 2 }
