package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

func newSimulate(c *console) *cobra.Command {
	s := newStudy(c)
	cmd := &cobra.Command{
		Use:   "simulate INPUT",
		Short: "Measure the blocking at given capacities by simulation",
		Long: `Measure the blocking, or a switch's waiting times, at given capacities, with 95%
intervals. Any traffic will do: a model only supplies the default assignment.
The exit status is 0 whatever the blocking. Ctrl-C writes the estimate so far.`,
		Example: `  wavedim simulate nsfnet --capacity 11
  wavedim simulate plan.json --seed 2 --requests 1e8`,
	}
	s.attach(cmd, s.assess("simulate", s.simulation))
	addRoutingFlag(cmd, &s.overrides, false)
	s.addSimulationFlags(cmd)
	s.addTableFlags(cmd)
	return cmd
}

func (s *study) simulation(p *problem) (*run, error) {
	r, err := s.fixedRun("simulate", p)
	if err != nil {
		return nil, err
	}
	r.solve = simulate
	return r, s.addSimulator(r, true)
}

func simulate(ctx context.Context, p *topology.Problem, o search.Options) (*search.Plan, error) {
	o.Progress(search.Progress{Stage: "starting the simulation"})
	return search.Simulate(ctx, p, o)
}
