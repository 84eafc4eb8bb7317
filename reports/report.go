// Package reports writes results as text, JSON, CSV, Markdown, HTML or xlsx, and
// reads the JSON back. It formats, and computes nothing about networks.
//
// A [Report] holds exactly what its JSON holds, so one that is read back gives
// the same bytes in every format. docs/results.md describes the formats.
package reports

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/printable"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// A Report is the result of one command. It is immutable.
type Report struct{ doc result.Document }

// Settings tell how a run was made, so that it can be repeated. Leave a field
// empty where it does not apply.
type Settings struct {
	Command string // "dimension", "evaluate" or "simulate"; empty means "dimension"
	Input   string // the file or built-in network, as the user named it
	Title   string // the user's name for the study
	Percent bool   // the user wrote the targets in percent, so the report does too

	Model           string              // empty if only the simulator describes the system
	ModelAutomatic  bool                // the model was chosen from the traffic
	ModelAssignment topology.Assignment // what the model assumes; the report says if the problem differs
	Method          string              // the method asked for; the plan's results name the one used

	Routing       string
	Plan          string   // "uniform", "per-link" or "dedicated", which a plan with Owned always is
	Optimize      []string // what the search could choose: "assignment", "routing", "converters"
	MaxConverters int
	Installed     string // the file that gave the installed capacity
	Vary          search.Variable
	Verify        search.Verification
	Estimator     string
	Effort        float64
	Requests      int64 // the length of simulation asked for
	Seed          uint64
	Version       string

	Notes    []string // what was assumed, such as "load 0.3 assumed"
	Warnings []string // from reading the input; the plan holds the others

	// [ReadProblem] sets these, and [New] does not read them.
	Recommended string    // the plan that was taken, if the result held several
	Owned       [][][]int // the wavelengths of a dedicated plan, as in [search.Plan]; unchecked
}

// New reports one run. For capacities that were given, not searched for, fill in
// a plan's Problem, Capacity, Status, and Predicted or Simulated.
func New(plan *search.Plan, s Settings) *Report {
	if s.Command == "" {
		s.Command = result.Dimension
	}
	r := result.NewRun(s.Command, s.Model, plan, result.Settings{
		Input: s.Input, ModelAutomatic: s.ModelAutomatic, ModelAssignment: s.ModelAssignment, Method: s.Method,
		Routing: s.Routing, Plan: s.Plan, Vary: s.Vary, Verify: s.Verify, Estimator: s.Estimator,
		Optimize: s.Optimize, MaxConverters: s.MaxConverters, Installed: s.Installed,
		Effort: s.Effort, Requests: s.Requests, Seed: s.Seed, Version: s.Version, Notes: s.Notes,
	}, s.Warnings)
	r.Title, r.Percent = s.Title, s.Percent
	return &Report{r}
}

// Comparison sets runs for one problem side by side and says which to buy. A
// plan that was not made is nil.
func Comparison(uniform, perLink, dedicated *Report) (*Report, error) {
	return OptimizedComparison(uniform, perLink, dedicated, nil)
}

// OptimizedComparison is a [Comparison] with a fourth plan, for which the search
// chose more than capacities. It shows what each of that plan's Steps saves.
func OptimizedComparison(uniform, perLink, dedicated, optimized *Report) (*Report, error) {
	runs, err := runsOf([]*Report{uniform, perLink, dedicated, optimized})
	if err != nil {
		return nil, err
	}
	c, err := result.NewComparison(result.Plans{Uniform: runs[0], PerLink: runs[1], Dedicated: runs[2], Optimized: runs[3]})
	if err != nil {
		return nil, err
	}
	c.Recommendation = page.Compose(c, page.Brief).Headline
	return &Report{c}, nil
}

// Sweep reports share number part, from 1 to parts, of a sweep over "load",
// "growth", "target", "capacity" or "slots". The whole sweep is part 1 of 1.
// runs[i] is the run at values[i], or nil if that point is not in this part or
// was never reached.
func Sweep(variable string, values []float64, runs []*Report, part, parts int) (*Report, error) {
	return reportOf(newSweep(variable, values, runs, part, parts))
}

// CumulativeSweep reports a whole [Sweep] in which each run took the plan before
// it as installed. It shows what must be ordered and spent at each point.
func CumulativeSweep(variable string, values []float64, runs []*Report) (*Report, error) {
	s, err := newSweep(variable, values, runs, 1, 1)
	if err != nil {
		return nil, err
	}
	return reportOf(s, s.Accumulate())
}

func newSweep(variable string, values []float64, runs []*Report, part, parts int) (*result.Sweep, error) {
	if len(runs) != len(values) {
		return nil, fmt.Errorf("%d runs were given for %d values; give one, or nil, for each", len(runs), len(values))
	}
	results, err := runsOf(runs)
	if err != nil {
		return nil, err
	}
	var points []result.Point
	for i, r := range results {
		if r != nil {
			points = append(points, result.Point{Index: i, Value: values[i], Result: r})
		}
	}
	return result.NewSweep(variable, values, part, parts, points)
}

// Inspection reports what was read from a file of the given format. The spec
// need not be a valid problem: it may lack routes, targets or traffic.
func Inspection(input, format string, spec topology.Spec, warnings []string) *Report {
	return Inspect(Reading{Input: input, Format: format, Spec: spec, Warnings: warnings})
}

// A Reading is all that is known of an input once it is read.
type Reading struct {
	Input, Format, Title string
	Percent              bool // as in [Settings]
	Spec                 topology.Spec
	Parts                []Part
	Notes, Warnings      []string
}

// A Part is a column, sheet, table, layer or attribute of an input file, and
// what became of it.
type Part struct {
	File       string
	Kind, Name string // such as "column" and "Quantity"
	Where      string // the sheet or table that holds it; may be empty
	Used       bool
	Note       string // what it was read as, or why it was not
	Matters    bool   // it is unused, and could have changed the plan
}

// Inspect is an [Inspection] that also accounts for the parts of the files.
func Inspect(r Reading) *Report {
	in := result.NewInspection(r.Input, r.Format, r.Spec, r.Warnings)
	in.Title, in.Percent, in.Notes = r.Title, r.Percent, slices.Clone(r.Notes)
	for _, part := range r.Parts {
		in.Parts = append(in.Parts, result.Part(part))
	}
	return &Report{in}
}

// A Model is one line of the list of models.
type Model struct {
	Name       string
	Traffic    string // the traffic that it describes
	Assignment string // the assignment that it assumes
	Source     string // the paper that it comes from
}

// Models reports the models on offer.
func Models(models []Model) *Report {
	lines := make([]result.Model, len(models))
	for i, m := range models {
		lines[i] = result.Model(m)
	}
	return &Report{result.NewModels(lines)}
}

// Warnings returns the warnings of the input, the model, the simulation and the
// search, each once and [Printable]. The text format only counts them, so print
// them on standard error. A model's doubts that simulation has settled are not
// among them.
func (r *Report) Warnings() []string {
	var warnings []string
	for _, w := range r.doc.Cautions() {
		warnings = append(warnings, Printable(w))
	}
	return warnings
}

// Printable makes text from a user's file safe for a terminal. Control codes,
// line breaks and changes of writing direction are spelled out, as in \x1b.
func Printable(text string) string { return printable.String(text) }

// runsOf returns the run in each report, and nil for nil.
func runsOf(reports []*Report) ([]*result.Run, error) {
	runs := make([]*result.Run, len(reports))
	for i, r := range reports {
		if r == nil {
			continue
		}
		var ok bool
		if runs[i], ok = r.doc.(*result.Run); !ok {
			return nil, errors.New("only results of dimension, evaluate and simulate can be set side by side")
		}
	}
	return runs, nil
}

func reportOf(doc result.Document, err error) (*Report, error) {
	if err != nil {
		return nil, err
	}
	return &Report{doc}, nil
}
