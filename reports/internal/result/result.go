// Package result defines the saved form of every result, JSON schema 1, which
// docs/results.md describes. All other formats are drawn from these types, so a
// saved result gives the same report as the run that made it.
package result

import (
	"math"
	"strconv"
)

// Schema is the version of the JSON form. Fields may be added without raising it.
const Schema = 1

// The commands that give results.
const (
	Dimension  = "dimension"
	Evaluate   = "evaluate"
	Simulate   = "simulate"
	Compare    = "compare"
	SweepOver  = "sweep"
	Inspect    = "inspect"
	ListModels = "models"
)

// A Document is a [*Run], [*Comparison], [*Sweep], [*Inspection] or [*Models].
type Document interface {
	// Kind returns the command that gave the result.
	Kind() string

	// Cautions returns the warnings, each once.
	Cautions() []string

	// check finds faults in a document that was read from a file.
	check() error

	// recordDepth is the depth of nesting from which JSON goes on one line.
	recordDepth() int
}

// Header starts every document.
type Header struct {
	Schema  int    `json:"schema"`
	Command string `json:"command"`
}

// Kind returns the command.
func (h Header) Kind() string { return h.Command }

// A Value is a measure that may be absent or infinite. JSON has no infinity, so
// null stands for it, and an absent value is left out.
type Value struct {
	Number float64
	Known  bool
}

func known(v float64) Value {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		v = math.Inf(1)
	}
	return Value{Number: v, Known: true}
}

// MarshalJSON writes a number, or null for infinity.
func (v Value) MarshalJSON() ([]byte, error) {
	if math.IsInf(v.Number, 0) {
		return []byte("null"), nil
	}
	format := byte('f')
	if size := math.Abs(v.Number); size != 0 && (size < 1e-6 || size >= 1e21) {
		format = 'e'
	}
	return strconv.AppendFloat(nil, v.Number, format, -1, 64), nil
}

// UnmarshalJSON turns anything but a number or null into NaN, which the checks
// then report with its place.
func (v *Value) UnmarshalJSON(data []byte) error {
	*v = Value{Number: math.NaN(), Known: true}
	if string(data) == "null" {
		v.Number = math.Inf(1)
	} else if number, err := strconv.ParseFloat(string(data), 64); err == nil {
		v.Number = number
	}
	return nil
}

// Tidy rounds away the error of adding decimals in binary: 0.1 + 0.2 is 0.3.
func Tidy(sum float64) float64 {
	const digits = 12
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(sum, 'g', digits, 64), 64)
	return rounded
}

// list returns a copy of items that JSON writes as [] when it is empty.
func list[T any](items []T) []T { return append([]T{}, items...) }

// distinct returns the sentences in order, each once.
func distinct(sentences []string) []string {
	kept, seen := []string{}, make(map[string]bool, len(sentences))
	for _, s := range sentences {
		if !seen[s] {
			seen[s] = true
			kept = append(kept, s)
		}
	}
	return kept
}
