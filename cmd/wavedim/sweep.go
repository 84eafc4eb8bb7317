package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// mostSweptDemands bounds the points of one process times the connections of
// each, since the result holds them all.
const mostSweptDemands = 5_000_000

// A sweep is a study at several values of one variable.
type sweep struct {
	*study
	over       axis
	share      share
	cumulative bool
}

func newSweep(c *console) *cobra.Command {
	s := &sweep{study: newStudy(c), share: share{1, 1}}
	cmd := &cobra.Command{
		Use:   "sweep INPUT --over NAME=VALUES",
		Short: "Show how the plan changes with the traffic, target or slots",
		Long: `Size the network at each value of one variable. Over capacity there is nothing
to size, so each point is evaluated and, unless --verify is off, simulated.

The points run side by side. To spread them over machines, save each --part as
JSON and join the parts with report.

With --cumulative the points are the years of an upgrade. They run in order, and
the result gives what each year must order and spend.`,
		Example: `  wavedim sweep nsfnet --over load=0.1:0.9:0.1 --verify off
  wavedim sweep nsfnet --over target=1e-2,1e-3,1e-4 -o sla.html
  wavedim sweep nsfnet --over growth=1,1.2,1.44 --cumulative
  wavedim sweep nsfnet --over capacity=8:14:1 --format csv
  wavedim sweep eurocore --erlangs 2 --over slots=1,2,4,8 --part 1/2 -o part-1.json`,
		PreRunE: func(cmd *cobra.Command, _ []string) error { return s.checkFlags(cmd) },
	}
	s.attach(cmd, s.run)
	f := section{cmd, sweepSection}
	f.add("over", setter{kind: "NAME=VALUES", set: s.setAxis},
		either(variableNames())+", with its values as from:to:step or a,b,c")
	_ = cmd.RegisterFlagCompletionFunc("over", completeAxis) // cannot fail for a flag just added
	f.add("part", parsed(&s.share, "I/N", parseShare), "run only share I of N, such as 2/8")
	f.toggle("cumulative", func(on bool) { s.cumulative = on }, "each point takes the plan before it as installed")
	s.addPlanFlag(cmd)
	s.addSearchFlags(cmd)
	s.addTableFlags(cmd)
	return cmd
}

func (s *sweep) setAxis(text string) (err error) {
	if s.over.values != nil {
		return errors.New("a sweep has one variable; give the flag once")
	}
	s.over, err = parseAxis(text)
	return err
}

func completeAxis(*cobra.Command, []string, string) (starts []string, _ cobra.ShellCompDirective) {
	for _, name := range variableNames() {
		starts = append(starts, name+"=")
	}
	return starts, cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}

func (s *sweep) checkFlags(cmd *cobra.Command) error {
	switch name := s.over.name; {
	case name == "":
		return errors.New("sweep needs --over, as in --over load=0.1:0.9:0.1 or --over target=1e-2,1e-3")
	case cmd.Flags().Changed(name):
		return fmt.Errorf("--%s and --over %[1]s cannot be used together; keep one", name)
	case name == "slots" && s.vary == search.Slots:
		return errors.New("--vary slots and --over slots cannot be used together; to size the slots, sweep over capacity")
	case s.cumulative:
		return s.checkCumulative()
	}
	return nil
}

func (s *sweep) run(ctx context.Context, src *source) error {
	s.warnIfOverruled()
	points, err := unlessInterrupted(ctx, func() ([]*run, error) { return s.points(src) })
	if err != nil {
		return err
	}
	own := slices.DeleteFunc(slices.Clone(points), func(r *run) bool { return r == nil })
	if s.cumulative {
		accumulate(own)
	}
	return s.carryOut(ctx, own, func() (*reports.Report, error) {
		made := make([]*reports.Report, len(points))
		for i, r := range points {
			if r != nil {
				made[i] = r.report
			}
		}
		if s.cumulative {
			return reports.CumulativeSweep(s.over.name, s.over.values, made)
		}
		return reports.Sweep(s.over.name, s.over.values, made, s.share.part, s.share.parts)
	})
}

// points checks every point, so that all parts fail alike, and returns the runs
// of this share, with nil for the others.
func (s *sweep) points(src *source) ([]*run, error) {
	runs, errs := make([]*run, len(s.over.values)), make([]error, len(s.over.values))
	group, failed := errgroup.WithContext(context.Background())
	group.SetLimit(s.cores())
	for i := 0; i < len(runs) && failed.Err() == nil; i++ {
		group.Go(func() error {
			r, err := s.point(src, i)
			if errs[i] = s.blame(i, err); s.share.has(i) {
				runs[i] = r
			}
			return err
		})
	}
	_ = group.Wait() // the first error in order, not in time, is the one to give
	return runs, cmp.Or(errs...)
}

// blame names the point in an error. One that the first point gives, and that
// does not mention the variable, is about the input and is left as it is.
func (s *sweep) blame(i int, err error) error {
	flag := "--" + s.over.name
	if err == nil || i == 0 && !strings.Contains(err.Error(), flag) {
		return err
	}
	return fmt.Errorf("--over %s: %s", s.over.label(i), strings.TrimPrefix(err.Error(), flag+": "))
}

func (s *sweep) point(src *source, i int) (*run, error) {
	p, err := s.load(src, i)
	if err != nil {
		return nil, err
	}
	if n := (len(s.over.values) + s.share.parts - 1) / s.share.parts; n*p.Problem.NumDemands() > mostSweptDemands {
		return nil, fmt.Errorf("--over: %d points of %d connections are too many for one result; take fewer, or use --part",
			n, p.Problem.NumDemands())
	}
	p.Percent = p.Percent || s.over.percent
	var r *run
	if s.over.name == "capacity" && s.vary != search.Slots {
		r, err = s.assessment(p)
	} else {
		r, err = s.sizing(p, s.shape)
	}
	if err != nil {
		return nil, err
	}
	r.label, r.mayBeLeftOut = s.over.label(i), true
	if !p.freeChoice() {
		_, err = r.options.Model.Prepare(p.Problem.State(0).Problem)
	}
	return r, err
}

func (s *sweep) load(src *source, i int) (*problem, error) {
	o := s.overrides
	s.over.set(&o, s.over.values[i])
	if s.over.name == "slots" {
		return src.loadSlotted(o, "--over")
	}
	return s.loadToSize(src, o)
}

// assessment prepares an evaluation that is also simulated, unless that is off.
func (s *sweep) assessment(p *problem) (*run, error) {
	if s.verify == search.Off {
		return s.evaluation(p)
	}
	r, err := s.fixedRun("evaluate", p)
	if err != nil {
		return nil, err
	}
	r.settings.Verify, r.solve, r.modelOptional = search.Check, evaluateAndSimulate, true
	return r, s.addSimulator(r, true)
}

func evaluateAndSimulate(ctx context.Context, p *topology.Problem, o search.Options) (*search.Plan, error) {
	if o.Model == nil {
		return simulate(ctx, p, o)
	}
	predicted, err := evaluate(ctx, p, o)
	if err != nil {
		return nil, err
	}
	plan, err := simulate(ctx, predicted.Problem, o)
	if err != nil {
		return nil, err
	}
	plan.Predicted = predicted.Predicted
	for i := range min(len(plan.States), len(predicted.States)) {
		plan.States[i].Predicted = predicted.States[i].Predicted
	}
	return plan, nil
}
