package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology/scenario"
)

func newDimension(c *console) *cobra.Command {
	s := newStudy(c)
	cmd := &cobra.Command{
		Use:   "dimension INPUT",
		Short: "Find the cheapest capacities that meet every target",
		Long: `Find the cheapest capacities that meet every target. A model proposes a plan,
simulation repairs and trims it, and a last simulation gives its status.

With --optimize the search also chooses the assignment, routes or converters.
With --survive the targets must hold through each failure too.

The exit status is 1 if the plan is infeasible or misses a target. Ctrl-C writes
the best plan so far.`,
		Example: `  wavedim dimension nsfnet
  wavedim dimension nsfnet --load 0.1 --target 0.01% --optimize assignment,routing
  wavedim dimension nsfnet --survive links -o plan.html
  wavedim dimension germany50.txt --total-erlangs 240 --duplex -o plan.json`,
	}
	s.attach(cmd, func(ctx context.Context, src *source) error {
		s.warnIfOverruled()
		r, err := s.single(ctx, func() (*run, error) {
			p, err := s.loadToSize(src, s.overrides)
			if err != nil {
				return nil, err
			}
			return s.sizing(p, s.shape)
		})
		if err == nil && failing(r.status) {
			return fmt.Errorf("%w: the status is %s", errNoPlan, r.status)
		}
		return err
	})
	s.addPlanFlag(cmd)
	s.addSearchFlags(cmd)
	s.addTableFlags(cmd)
	return cmd
}

// warnIfOverruled warns of a flag that states what the search is to choose.
func (s *study) warnIfOverruled() {
	if s.vary == search.Wavelengths && s.overrides.Capacity != nil {
		s.warn("--capacity: the search chooses the wavelengths; to limit them, use --max-capacity")
	}
}

func (s *study) loadToSize(src *source, o scenario.Overrides) (*problem, error) {
	if s.vary != search.Slots {
		return src.load(o)
	}
	p, err := src.loadSlotted(o, "--vary")
	if err != nil {
		return nil, err
	}
	return p, p.RequireCapacity()
}

// capacitySizing prepares a search that chooses nothing but the capacities.
func (s *study) capacitySizing(p *problem, shape search.Shape) (*run, error) {
	if err := cmp.Or(p.RequireTargets(), p.RequireSizable()); err != nil {
		return nil, err
	}
	r := s.newRun("dimension", p)
	r.settings.Plan, r.settings.Vary, r.settings.Verify, r.settings.Effort = string(shape), s.vary, s.verify, s.effort
	r.options.Shape, r.options.Vary, r.options.Verify, r.options.Effort = shape, s.vary, s.verify, s.effort
	r.solve = search.Dimension
	if s.verify == search.Refine {
		r.allowNoModel()
	} else if err := p.requireModel("leave out --verify, and simulation alone will size it"); err != nil {
		return nil, err
	}
	if s.verify == search.Off {
		return r, nil
	}
	return r, s.addSimulator(r, s.verify == search.Check)
}
