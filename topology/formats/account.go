package formats

import "github.com/wavedim/wavedim/topology/formats/internal/build"

// A Part is something that a file holds, and what became of it. The parts of a
// file are listed once each, in the order in which they were met.
type Part struct {
	Kind  string // "column", "sheet", "table", "layer", "rows", "attribute", "element", "section" and so on
	Name  string // as the file writes it
	Where string // what holds it, such as `sheet "Links"` or "the edges"; may be empty

	Used bool
	Note string // what it was read as, or why it was left out; may be empty

	// Matters is set if the part was not used and could change the plan. Such
	// parts are also named in the warnings.
	Matters bool
}

func partsOf(account build.Account) (parts []Part) {
	for _, p := range account.Parts {
		parts = append(parts, Part{Kind: p.Kind, Name: p.Name, Where: p.Where, Used: p.Used(), Note: p.Note, Matters: p.Matters()})
	}
	return parts
}
