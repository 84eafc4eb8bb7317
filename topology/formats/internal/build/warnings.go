package build

import (
	"fmt"
	"strconv"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// Warnf adds a warning.
func (d *Draft) Warnf(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// At names a line of the file, or a row of the sheet, in a message.
func (d *Draft) At(line int) string {
	if d.Sheet != "" {
		return "row " + strconv.Itoa(line)
	}
	return "line " + strconv.Itoa(line)
}

// A Tally counts the items that one rule applied to, so that they make one
// warning between them.
type Tally struct {
	count, line int
	first       string
}

// Node counts a node.
func (t *Tally) Node(line int, name string) {
	if t.count++; t.count == 1 {
		t.line, t.first = line, text.Quote(name)
	}
}

// Pair counts a link or a demand.
func (t *Tally) Pair(line int, from, to string) {
	if t.count++; t.count == 1 {
		t.line, t.first = line, Ends(from, to)
	}
}

// Report adds a warning that says what happened to the items of t, if any.
func (d *Draft) Report(t Tally, what string) {
	if t.count > 0 {
		d.Warnf("%s (%s)", what, d.example(t))
	}
}

// example names the first item of t, and counts the rest.
func (d *Draft) example(t Tally) string {
	example := t.first
	if t.line > 0 {
		example += " on " + d.At(t.line)
	}
	if t.count > 1 {
		example += fmt.Sprintf(", and %d more", t.count-1)
	}
	return example
}

// Adopt takes over the fault, the warnings and the account of a draft that was
// used to read a part of the file.
func (d *Draft) Adopt(part *Draft) {
	d.Fail(part.err)
	d.Warnings = append(d.Warnings, part.Warnings...)
	d.OfNetwork.Add(part.OfNetwork)
}
