package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology/scenario"
)

// The kinds of plan in a comparison, besides the two shapes.
const (
	dedicatedPlan = "dedicated"
	optimizedPlan = "optimized"
)

func newCompare(c *console) *cobra.Command {
	s := newStudy(c)
	cmd := &cobra.Command{
		Use:   "compare INPUT",
		Short: "Set uniform, per-link and dedicated plans side by side",
		Long: `Make a uniform and a per-link plan under the same targets, prices and
verification, and say which to buy. ON-OFF traffic also gets a dedicated plan,
in which each source owns a wavelength and nothing is blocked. --optimize adds
an optimized plan, and lists what each of its choices saves.

The exit status is 1 if every plan is infeasible or misses a target.`,
		Example: `  wavedim compare nsfnet
  wavedim compare nsfnet --erlangs 1 --optimize assignment,routing
  wavedim compare uknet --load 0.05 --cost-per-wavelength-km 2.5 -o plans.html`,
	}
	s.attach(cmd, s.compare)
	s.addSearchFlags(cmd)
	s.addTableFlags(cmd)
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
			made[r.label] = r.report
		}
		return reports.OptimizedComparison(
			made[string(search.Uniform)], made[string(search.PerLink)], made[dedicatedPlan], made[optimizedPlan])
	})
	if err == nil && !slices.ContainsFunc(runs, func(r *run) bool { return !failing(r.status) }) {
		return errNoPlan
	}
	return err
}

// rivalPlans prepares the plans that suit the problem, quickest first, each
// labelled with its kind.
func (s *study) rivalPlans(src *source) (runs []*run, err error) {
	p, err := s.loadToSize(src, s.overrides)
	if err != nil {
		return nil, err
	}
	if p.dedicable() {
		runs = append(runs, s.dedication(p))
	}
	// What --optimize chooses goes into a plan of its own, so that its worth shows.
	// --routing optimized alone applies to the uniform and the per-link plan.
	ownPlan := p.OptimizeFrom != "" && p.Optimize != scenario.Choices{}
	prepare := s.sizing
	if ownPlan {
		prepare = s.capacitySizing
	}
	for _, shape := range []search.Shape{search.Uniform, search.PerLink} {
		r, err := prepare(p, shape)
		if err != nil {
			return nil, err
		}
		r.label, runs = string(shape), append(runs, r)
	}
	if !ownPlan {
		return runs, nil
	}
	r, err := s.sizing(p, search.PerLink)
	if err != nil {
		return nil, err
	}
	r.label = optimizedPlan
	perLink := runs[len(runs)-1]
	r.follow(perLink, func(stated *search.Plan) error {
		if perLink.settings.Model == r.settings.Model { // or its model gave way, as this one's will
			r.options.Baseline = stated
		}
		return nil
	})
	return append(runs, r), nil
}
