// Package scenario turns scenario files, network files, built-in networks and
// flags into problems. docs/scenario.md describes the file and the rules.
//
// [Load] does it in one step. [Open] reads an input once, for a caller that
// loads it many times or only wants to look at it. Errors begin with the file
// and line, or the flag, that is at fault.
//
// A scenario file is parsed into a document, with each value checked on its own.
// Every load then runs a builder over that document and the flags, in this order:
// the source and the links, the shared risks, the listed connections, the traffic
// with its classes, rates and periods, the installed capacity, the failures, and
// last the routes and the checks of plausibility. Each value carries the place that
// states it, which is how a fault found late still names its line. What both a key
// and a flag can state is declared once, in [Overrides.Settings].
package scenario

import (
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// Optimized is the routing that starts from balanced routes and lets the
// search replace them. The others are the methods of package routing.
const Optimized = "optimized"

// What is assumed when the input does not say.
const (
	defaultLoad   = 0.3
	defaultTarget = 1e-3
)

// A Scenario is a problem together with the way it is to be solved.
type Scenario struct {
	Problem *topology.Problem
	Title   string // may be empty
	Percent bool   // some target was written as a percentage, so a report should write them so

	// Model and Method are as stated, and are not checked: this package knows no
	// model by name. Either is empty if it was not stated.
	Model, Method string

	// ModelFrom and MethodFrom are the flag, or file and line, that states each.
	ModelFrom, MethodFrom string

	// Routing is "balanced", "hops", "km" or [Optimized]. It is empty for a
	// switch, and for a ready problem whose routes were all kept.
	Routing string

	// Optimize is what a search may choose. Its Routing is also set if Routing is
	// [Optimized]. OptimizeFrom is the flag, or file and line, that lists the
	// choices, and is empty if none does.
	Optimize     Choices
	OptimizeFrom string

	MaxConverters *int // the most nodes with converters; nil if there is no limit

	// AssignmentAssumed means that none was stated. The problem then has first-fit
	// for ON-OFF traffic, pooled for Poisson calls of several units, and otherwise
	// random. A caller may prefer the one that its model assumes.
	AssignmentAssumed bool
	LoadAssumed       bool // the input has no traffic, so each connection has load 0.3

	Notes    []string // what was assumed about the traffic and the network
	Warnings []string // what was changed, left out, or looks wrong

	noCapacity, noTarget, noPlan error
}

// Choices are what a search may choose besides capacity.
type Choices struct{ Assignment, Routing, Converters bool }

// RequireCapacity returns an error that names the first link whose capacity was
// not stated, and so is 0 in the problem.
func (s *Scenario) RequireCapacity() error { return s.noCapacity }

// RequireTargets returns an error that names the first user of a switch that
// has no target. Connections always have one.
func (s *Scenario) RequireTargets() error { return s.noTarget }

// RequireSizable returns an error, which names the likely cause, if the traffic is
// so far beyond any fibre that a search would only waste its time.
func (s *Scenario) RequireSizable() error { return s.noPlan }

// A Part is something that a file holds, such as a column or a sheet, and what became of it.
type Part struct {
	File string
	formats.Part
}

// An Inspection is what was read from an input, before any traffic is assumed
// or any route is chosen.
type Inspection struct {
	Title   string // may be empty
	Percent bool   // as in a [Scenario]
	Format  string // "built-in", "scenario", "result", or one of formats.Names

	// Spec may have no connections. Those that it has may lack a route, and
	// have Load and Erlangs 0 if the input gives neither. Its Assignment is empty
	// if none was stated.
	Spec        topology.Spec
	HasCapacity []bool // per link: whether its capacity was stated
	InErlangs   bool   // the network file says that its own demands are in erlangs

	// SuggestedErlangs is the total_erlangs that puts some tens of wavelengths on
	// the busiest link. It is 0 if there is no traffic, or some has no route.
	SuggestedErlangs float64

	Parts []Part // of the network file and the demand files, in the order of reading

	Notes, Warnings []string
}

// Load opens an input, as [Open] does, and returns its scenario.
func Load(input string, o Overrides) (*Scenario, error) {
	in, err := Open(input)
	if err != nil {
		return nil, err
	}
	return in.Load(o)
}
