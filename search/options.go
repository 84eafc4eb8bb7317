// Package search finds the cheapest capacities that meet every target.
//
// [Dimension] finds a first plan, refines it by simulation, and checks it on fresh
// random numbers. With failures or periods, one plan must hold in every state. It
// may then try other routes, assignments and converters, each sized the same way.
//
// It knows models only through the interfaces of package evaluator. The same
// problem and options give the same plan, whatever the number of workers.
package search

import "github.com/wavedim/wavedim/evaluator"

// Options steer [Dimension]. It needs a Model, a Simulator or both.
type Options struct {
	Model     evaluator.Model     // without one, Verify must be Refine
	Simulator evaluator.Simulator // needed unless Verify is Off

	Shape  Shape        // empty means PerLink
	Vary   Variable     // empty means Wavelengths
	Verify Verification // empty means Refine, or Off without a Simulator

	// Reroute lets the search replace the routes of connections that are not
	// pinned. The plan is never dearer than with the routes given.
	Reroute bool

	// Reassign lets the search replace the assignment by a cheaper one, or by
	// dedicated wavelengths. Pooled links are other equipment, so it neither
	// chooses them nor replaces them.
	Reassign bool

	// PlaceConverters lets the search add converters where they save more than
	// their price, until MaxConverters nodes have them. 0 means no limit.
	PlaceConverters bool
	MaxConverters   int

	// Baseline saves sizing the system as stated a second time. It is the plan that
	// Dimension gave for the same problem and options without Reroute, Reassign and
	// PlaceConverters, or nil. The result is the same either way.
	Baseline *Plan

	// Effort multiplies the work that the search may spend; 0 means 1. Work is
	// counted, not timed.
	Effort float64

	// Requests fixes the length of the simulation that gives the verdict. With
	// 0 it runs until the targets are settled or the effort is spent.
	Requests int64

	Workers  int            // goroutines for the model and for states; 0 means one per core
	Progress func(Progress) // may be nil; never called concurrently
}

// Shape is the kind of plan to look for.
type Shape string

// The shapes. Under Uniform every link gets the same capacity, as nearly as
// its own limits and step allow.
const (
	PerLink Shape = "per-link"
	Uniform Shape = "uniform"
)

// Variable is the part of a link's capacity that the search chooses.
type Variable string

// The variables. The other part stays as the problem states it.
const (
	Wavelengths Variable = "wavelengths"
	Slots       Variable = "slots"
)

// Verification is the use made of the simulator.
type Verification string

// The uses of the simulator.
const (
	Off    Verification = "off"    // trust the model
	Check  Verification = "check"  // simulate the model's plan
	Refine Verification = "refine" // repair and trim the plan by simulation, then check it
)

// Progress tells how far a search has come.
type Progress struct {
	Stage string  // a few words, such as "refining by simulation"
	Done  float64 // share of the stage's budget spent; a stage may end early

	Cost float64 // of the best plan so far; 0 until there is one

	// Seconds is a rough forecast of the whole run's processor time, from the
	// work counted so far. It is 0 until there is one.
	Seconds float64
}
