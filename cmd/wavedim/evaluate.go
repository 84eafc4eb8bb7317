package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

func newEvaluate(c *console) *cobra.Command {
	s := newStudy(c)
	cmd := &cobra.Command{
		Use:   "evaluate INPUT",
		Short: "Predict the blocking at given capacities with a model",
		Long: `Predict the blocking, or a switch's waiting times, at given capacities. The values
are a model's approximation; simulate measures them. The exit status is 0
whatever the blocking.`,
		Example: `  wavedim evaluate nsfnet --capacity 12
  wavedim evaluate plan.json --growth 1.2 --connections`,
	}
	s.attach(cmd, s.assess("evaluate", s.evaluation))
	addMethodFlag(section{cmd, modelSection}, &s.overrides.Method)
	addRoutingFlag(cmd, &s.overrides, false)
	s.addTableFlags(cmd)
	return cmd
}

// assess returns the work of a command that makes one run at given capacities.
func (s *study) assess(command string, prepare func(*problem) (*run, error)) func(context.Context, *source) error {
	return func(ctx context.Context, src *source) error {
		_, err := s.single(ctx, func() (*run, error) {
			p, err := src.load(s.overrides)
			if err != nil {
				return nil, err
			}
			if p.owned != nil && s.overrides.Assignment == "" {
				r, misfit := s.ownedRun(command, p)
				if misfit == nil {
					return r, nil
				}
				reason, _, _ := strings.Cut(misfit.Error(), "; ")
				p.Warnings = append(p.Warnings, fmt.Sprintf("%s: its dedicated wavelengths do not fit this study (%s), "+
					"so the calls share them under %s assignment", p.input, reason, p.Problem.Assignment()))
			}
			return prepare(p)
		})
		return err
	}
}

func (s *study) evaluation(p *problem) (*run, error) {
	r, err := s.fixedRun("evaluate", p)
	if err != nil {
		return nil, err
	}
	r.solve = evaluate
	return r, p.requireModel("measure its blocking with simulate")
}

func evaluate(ctx context.Context, p *topology.Problem, o search.Options) (*search.Plan, error) {
	o.Progress(search.Progress{Stage: "evaluating the model"})
	return search.Evaluate(ctx, p, o.Model)
}
