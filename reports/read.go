package reports

import (
	"fmt"

	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/topology"
)

// Read reads a saved result of any kind from UTF-8 JSON. It ignores unknown
// fields, and refuses a result whose parts disagree. The error names the place
// in the data; the caller adds the name of the file.
func Read(data []byte) (*Report, error) { return reportOf(result.Decode(data)) }

// ReadProblem reads the problem of a saved run, with the plan's capacities and
// routes, and the run's settings. It does not check the answer, so the problem
// may have been edited. An inspection gives its network, which may lack routes
// and traffic, with only the Command, Title and Percent set. A comparison stands for the
// plan that it recommends, and a cumulative sweep for its last.
func ReadProblem(data []byte) (topology.Spec, Settings, error) {
	spec, run, err := result.DecodeProblem(data)
	if err != nil {
		return topology.Spec{}, Settings{}, err
	}
	s := run.Settings
	return spec, Settings{
		Command: run.Command, Input: s.Input, Title: run.Title, Percent: run.Percent,
		Recommended: run.Label, Owned: run.Owned(),
		Model: run.Model, ModelAutomatic: s.ModelAutomatic, ModelAssignment: s.ModelAssignment, Method: s.Method,
		Routing: s.Routing, Plan: s.Plan, Vary: s.Vary, Verify: s.Verify, Estimator: s.Estimator,
		Optimize: s.Optimize, MaxConverters: s.MaxConverters, Installed: s.Installed,
		Effort: s.Effort, Requests: s.Requests, Seed: s.Seed, Version: s.Version, Notes: s.Notes,
	}, nil
}

// Join makes the whole sweep from all of its parts, in any order. It fails if a
// part is missing, repeated, or from another sweep.
func Join(parts ...*Report) (*Report, error) {
	sweeps := make([]*result.Sweep, len(parts))
	for i, part := range parts {
		var ok bool
		if sweeps[i], ok = part.doc.(*result.Sweep); !ok {
			return nil, fmt.Errorf("result %d of %d is not part of a sweep; only the parts of one sweep can be joined",
				i+1, len(parts))
		}
	}
	return reportOf(result.Join(sweeps))
}
