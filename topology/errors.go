package topology

import (
	"fmt"
	"strconv"
)

// Limits on the size of a problem, all far above real use.
const (
	MaxNodes       = 100_000
	MaxLinks       = 1_000_000
	MaxConnections = 2_000_000
	MaxCapacity    = 1_000_000 // wavelengths times slots, on one link
)

const (
	maxSources = 1_000_000 // of one connection or user
	maxErlangs = 1e6
	maxKm      = 1e6
	maxPrice   = 1e15
	minTime    = 1e-15
	maxTime    = 1e15
	minTarget  = 1e-30
)

// A Part is a kind of item in a [Spec].
type Part string

// The parts of a Spec, named as the tables of a scenario file are.
const (
	PartNetwork    Part = "network"
	PartNode       Part = "node"
	PartLink       Part = "link"
	PartConnection Part = "connection"
	PartCost       Part = "cost"
	PartIngress    Part = "ingress"
	PartUser       Part = "user"
	PartFailures   Part = "failures"
	PartRisk       Part = "risk"
	PartPeriod     Part = "period"
)

// A SpecError says what is wrong with a [Spec], where, and how to mend it.
type SpecError struct {
	Part   Part
	Index  int    // which node, link, connection, user, risk or period; -1 for other parts
	Name   string // that item's name, if it has one
	Key    string // the field at fault, spelled as in a scenario file; may be empty
	Reason string // a sentence that names the field and the fix
}

func (e *SpecError) Error() string {
	place := string(e.Part)
	if e.Index >= 0 {
		place += " " + strconv.Itoa(e.Index+1)
	}
	if e.Name != "" {
		place += " (" + e.Name + ")"
	}
	return place + ": " + e.Reason
}

// An inspection collects the first fault found in one item.
type inspection struct{ key, reason string }

func (in *inspection) failf(key, format string, args ...any) {
	if in.reason == "" {
		in.key, in.reason = key, fmt.Sprintf(format, args...)
	}
}

// within fails for NaN too.
func (in *inspection) within(key string, v, low, high float64) {
	if v >= low && v <= high {
		return
	}
	in.failf(key, "%s is %g; give a number from %g to %g", key, v, low, high)
}

func (in *inspection) count(key string, v, low, high int) {
	if v < low || v > high {
		in.failf(key, "%s is %d; give a whole number from %d to %d", key, v, low, high)
	}
}

func (in *inspection) failed() bool { return in.reason != "" }

func (in *inspection) err(part Part, index int, name string) error {
	if !in.failed() {
		return nil
	}
	return &SpecError{Part: part, Index: index, Name: name, Key: in.key, Reason: in.reason}
}
