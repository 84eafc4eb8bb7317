package formats

// A Part is something that a file holds, and what became of it. The parts of a
// file are listed once each, in the order in which they were met.
type Part struct {
	Kind  string // "column", "sheet", "table", "layer", "rows", "attribute", "element" or "section"
	Name  string // as the file writes it
	Where string // what holds it, such as `sheet "Links"` or "the edges"; may be empty

	Used bool
	Note string // what it was read as, or why it was left out; may be empty

	// Matters is set if the part was not used and could change the plan. Such
	// parts are also named in the warnings.
	Matters bool
}
