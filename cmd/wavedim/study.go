package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology/scenario"
)

// Bounds on flags, all far beyond real use.
const (
	mostWorkers             = 4096
	mostRequests            = 1e15
	leastEffort, mostEffort = 1e-3, 1e6
)

// A study holds the flags of a command that computes.
type study struct {
	output
	overrides scenario.Overrides

	shape     search.Shape
	vary      search.Variable
	verify    search.Verification
	estimator simulation.Estimator
	effort    float64 // 0 if not given
	requests  int64   // 0 if not given
	seed      uint64
	workers   int // 0 means all cores
}

func newStudy(c *console) *study {
	return &study{
		output: output{console: c}, shape: search.PerLink, vary: search.Wavelengths, verify: search.Refine, seed: 1,
	}
}

// attach completes a command with its INPUT, the flags that all studies share,
// and the work to do once the input is open.
func (s *study) attach(cmd *cobra.Command, work func(context.Context, *source) error) {
	cmd.Long += aboutInput
	cmd.Args, cmd.ValidArgsFunction = oneInput, completeInput
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if s.workers > 0 && s.workers < runtime.GOMAXPROCS(0) {
			// This holds the garbage collector, and runs side by side, to the limit too.
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(s.workers))
		}
		if err := s.check(cmd.Name()); err != nil {
			return err
		}
		src, err := unlessInterrupted(cmd.Context(), func() (*source, error) { return s.open(args[0], s.overrides) })
		if err != nil {
			return err
		}
		return work(cmd.Context(), src)
	}
	addModelFlag(cmd, &s.overrides.Model)
	addProblemFlags(cmd, &s.overrides)
	run := section{cmd, runSection}
	run.add("seed", parsed(&s.seed, "N", parseSeed), "seed of the random numbers (default 1)")
	run.add("workers", parsed(&s.workers, "N", wholeIn(0, mostWorkers)),
		"cores to use; the result does not depend on it (default: all)")
	s.addFlags(cmd)
}

// addSearchFlags is for the commands that size, and so model and simulate too.
func (s *study) addSearchFlags(cmd *cobra.Command) {
	addMethodFlag(section{cmd, modelSection}, &s.overrides.Method)
	addRoutingFlag(cmd, &s.overrides, true)
	addOptimizeFlags(cmd, &s.overrides)
	f := section{cmd, searchSection}
	f.add("vary", oneOf(&s.vary, "variable", search.Wavelengths, search.Slots), "what to size: wavelengths (default) or slots")
	f.add("verify", oneOf(&s.verify, "verification", search.Off, search.Check, search.Refine),
		"off (model only), check (simulate the plan) or refine (repair and trim it by simulation, then check; the default)")
	s.addSimulationFlags(cmd)
}

func (s *study) addPlanFlag(cmd *cobra.Command) {
	section{cmd, searchSection}.add("plan", oneOf(&s.shape, "plan", search.PerLink, search.Uniform),
		"per-link (default), or uniform for the same capacity on every link")
}

func (s *study) addSimulationFlags(cmd *cobra.Command) {
	f := section{cmd, runSection}
	f.add("effort", parsed(&s.effort, "X", numberIn(leastEffort, mostEffort)),
		"multiply the work that may be spent (default 1)")
	f.add("requests", parsed(&s.requests, "N", wholeIn[int64](1, mostRequests)),
		"length of the simulation that gives the verdict, such as 1e8 (default: until the targets are settled or the effort is spent)")
	f.add("estimator", oneOf(&s.estimator, "estimator", simulation.Counting, simulation.Scanning, simulation.Splitting),
		"counting, scanning or splitting (default: chosen from the targets)")
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("cannot use %.60q; give a whole number from 0 to 2^64-1, in digits", text)
	}
	return seed, nil
}

func (s *study) cores() int { return cmp.Or(s.workers, runtime.GOMAXPROCS(0)) }

// single does the work of a command that makes one run.
func (s *study) single(ctx context.Context, prepare func() (*run, error)) (*run, error) {
	r, err := unlessInterrupted(ctx, prepare)
	if err != nil {
		return nil, err
	}
	return r, s.carryOut(ctx, []*run{r}, r.finished)
}
