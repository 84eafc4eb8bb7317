package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
)

func newCompare(c *console) *cobra.Command {
	s := newStudy(c)
	cmd := &cobra.Command{
		Use:   "compare INPUT",
		Short: "Set uniform, per-link and dedicated plans side by side",
		Long: `Make a uniform and a per-link plan under the same targets, prices and
verification, and say which to buy. ON-OFF traffic also gets a dedicated plan,
in which each source owns a wavelength and nothing is blocked.

The exit status is 1 if every plan is infeasible or misses a target.`,
		Example: `  wavedim compare nsfnet
  wavedim compare uknet --load 0.05 --cost-per-wavelength-km 2.5 -o plans.html`,
	}
	s.attach(cmd, s.compare)
	s.addSearchFlags(cmd)
	s.addTableFlags(cmd, "plans", "links", "connections", "costs")
	return cmd
}

func (s *study) compare(ctx context.Context, src *source) error {
	s.warnIfOverruled()
	runs, err := unlessInterrupted(ctx, func() ([]*run, error) { return s.rivalPlans(src) })
	if err != nil {
		return err
	}
	err = s.carryOut(ctx, runs, func() (*reports.Report, error) {
		made := map[string]*reports.Report{}
		for _, r := range runs {
			made[r.settings.Plan] = r.report
		}
		return reports.Comparison(made[string(search.Uniform)], made[string(search.PerLink)], made[dedicatedPlan])
	})
	if err == nil && !slices.ContainsFunc(runs, func(r *run) bool { return !failing(r.status) }) {
		return errNoPlan
	}
	return err
}

// rivalPlans prepares the plans that suit the problem, quickest first.
func (s *study) rivalPlans(src *source) (runs []*run, err error) {
	p, err := s.loadToSize(src, s.overrides)
	if err != nil {
		return nil, err
	}
	if p.mix.onOff && !p.mix.poisson {
		runs = append(runs, s.dedication(p))
	}
	for _, shape := range []search.Shape{search.Uniform, search.PerLink} {
		r, err := s.sizing(p, shape)
		if err != nil {
			return nil, err
		}
		runs = append(runs, r)
	}
	for _, r := range runs {
		r.label = r.settings.Plan
	}
	return runs, nil
}
