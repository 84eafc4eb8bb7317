package main

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
)

// carryOut solves the runs and writes the report that gather makes of them. If
// it is interrupted, it writes what there is.
func (s *study) carryOut(ctx context.Context, runs []*run, gather func() (*reports.Report, error)) error {
	s.announce(runs)
	if err := s.solveAll(ctx, runs); err != nil {
		return err
	}
	s.announce(runs) // a model may have given way
	interrupted := ctx.Err() != nil
	if interrupted && !slices.ContainsFunc(runs, func(r *run) bool { return r.report != nil }) {
		return fmt.Errorf("%w before there was a result", errInterrupted)
	}
	report, err := gather()
	if err != nil {
		return err
	}
	if err := s.write(report); err != nil || !interrupted {
		return err
	}
	return fmt.Errorf("%w; the result is unfinished", errInterrupted)
}

// announce tells what all the runs assume or doubt about the input, while there
// is still time to stop them.
func (s *study) announce(runs []*run) {
	if !s.showsNotes() {
		s.note(shared(runs, func(r *run) []string { return slices.Concat(r.settings.Notes, r.choices()) })...)
	}
	s.warn(shared(runs, func(r *run) []string { return r.settings.Warnings })...)
}

// shared returns the messages that every run has.
func shared(runs []*run, messages func(*run) []string) (common []string) {
	for i, r := range runs {
		if i == 0 {
			common = slices.Clone(messages(r))
		}
		common = slices.DeleteFunc(common, func(m string) bool { return !slices.Contains(messages(r), m) })
	}
	return common
}

// solveAll solves runs side by side. Each may use every core, so that the last
// one is not left with a share.
func (s *study) solveAll(ctx context.Context, runs []*run) error {
	meter := s.newMeter(len(runs), s.cores())
	defer meter.stop()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(s.cores())
	for i, r := range runs {
		r.options.Progress = func(p search.Progress) { meter.show(i, r.label, r.problem.Problem.Prices().Currency, p) }
		group.Go(func() error {
			defer meter.finishRun(i)
			return r.makePlan(ctx)
		})
	}
	return group.Wait()
}
