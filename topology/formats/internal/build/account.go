package build

import (
	"fmt"
	"strings"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// An Item names a part of a file: a column, a sheet, an attribute and so on.
type Item struct {
	Kind  string
	Name  string
	Where string // what holds it; may be empty
}

// A Part is an item and what became of it.
type Part struct {
	Item
	Note string // what it was read as, or why it was not
	fate fate
}

// A fate is what became of an item. An attribute is met once for each node or
// link, and keeps the last of these that it ever has.
type fate int

const (
	harmless fate = iota + 1
	missed
	used
	refused
)

// Used reports whether the part was read.
func (p Part) Used() bool { return p.fate == used }

// Matters reports whether the part was not read, and could change the plan.
func (p Part) Matters() bool { return p.fate == missed || p.fate == refused }

// An Account lists what a reader used and what it did not.
type Account struct {
	Parts []Part
	index map[Item]int
}

// Use records that an item was read as something, which may be left unsaid.
func (a *Account) Use(item Item, as string) { a.put(Part{item, as, used}) }

// Pass records that an item was not read, and cannot change the plan.
func (a *Account) Pass(item Item, why string) { a.put(Part{item, why, harmless}) }

// Miss records that an item was not read, and could change the plan.
func (a *Account) Miss(item Item, why string) { a.put(Part{item, why, missed}) }

// Leave is [Account.Miss] if the item matters, and otherwise [Account.Pass].
func (a *Account) Leave(item Item, why string, matters bool) {
	if matters {
		a.Miss(item, why)
	} else {
		a.Pass(item, why)
	}
}

// Refuse records that a value of an item was left out, whatever became of its others.
func (a *Account) Refuse(item Item, why string) { a.put(Part{item, why, refused}) }

// MissRows records that the rows of a tally, if any, were not read.
func (a *Account) MissRows(d *Draft, t Tally, where, why string) {
	if t.count > 0 {
		a.Miss(Item{Kind: "rows", Name: d.example(t), Where: where}, why)
	}
}

// Add records the parts of another account.
func (a *Account) Add(other Account) {
	for _, p := range other.Parts {
		a.put(p)
	}
}

func (a *Account) put(p Part) {
	if i, ok := a.index[p.Item]; ok {
		if p.fate > a.Parts[i].fate {
			a.Parts[i] = p
		}
		return
	}
	if a.index == nil {
		a.index = make(map[Item]int)
	}
	a.index[p.Item] = len(a.Parts)
	a.Parts = append(a.Parts, p)
}

// Warnings names the parts that matter. Those of one kind, place and reason
// share a warning.
func (a *Account) Warnings() []string {
	type group struct{ kind, where, why string }
	var groups []group
	names := make(map[group][]string)
	for _, p := range a.Parts {
		if g := (group{p.Kind, p.Where, p.Note}); p.Matters() {
			if names[g] == nil {
				groups = append(groups, g)
			}
			names[g] = append(names[g], p.Name)
		}
	}
	var warnings []string
	for _, g := range groups {
		kind, where, verb, why := g.kind, "", "was", ""
		list := List(names[g])
		if kind == "rows" {
			verb, list = "were", "("+strings.Join(names[g], "; ")+")"
		} else if len(names[g]) > 1 {
			kind, verb = kind+"s", "were"
		}
		if g.where != "" {
			where = " of " + g.where
		}
		if g.why != "" {
			why = ": " + g.why
		}
		warnings = append(warnings, fmt.Sprintf("the %s %s%s %s not used%s", kind, list, where, verb, why))
	}
	return warnings
}

// List quotes names for a message, and only counts those past the first dozen.
func List(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, text.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("%d more", len(names)-most))
	}
	if last := len(quoted) - 1; last > 0 {
		return strings.Join(quoted[:last], ", ") + " and " + quoted[last]
	}
	return strings.Join(quoted, "")
}
