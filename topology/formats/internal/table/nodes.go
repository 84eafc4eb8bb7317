package table

import (
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// nodeFields reports whether headings name nodes, and whether they place them.
func nodeFields(headings []string) (naming []int, placed bool) {
	for i, heading := range withoutPaths(headings) {
		switch field := vocabulary.Nodes.Lookup(heading).Field; {
		case field == vocabulary.ID || field == vocabulary.Label:
			naming = append(naming, i)
		case field == vocabulary.Latitude || field == vocabulary.Y || itemPath.MatchString(headings[i]) && heading == "location":
			placed = true
		}
	}
	return naming, placed && len(naming) > 0
}

// nodeHeader returns the row of the head that names and places nodes, or -1.
func (t *layout) nodeHeader() int {
	return slices.IndexFunc(t.Head, func(row sheet.Row) bool { _, placed := nodeFields(t.cellsOf(row)); return placed })
}

// bindNodes returns nil if no header names a column of nodes.
func bindNodes(d *build.Draft, s *sheet.Sheet) *binding {
	t := &layout{Sheet: s, Ends: vocabulary.FindEnds(nil)}
	top := t.nodeHeader()
	if top < 0 {
		top = slices.IndexFunc(t.Head, func(row sheet.Row) bool { naming, _ := nodeFields(t.cellsOf(row)); return naming != nil })
	}
	if top < 0 {
		return nil
	}
	cells := t.cellsOf(t.Head[top])
	naming, _ := nodeFields(cells)
	t.setHeader(top, cells, naming...)
	b := t.bind(d, &d.OfNetwork, vocabulary.Nodes, nodeDialects)
	b.dropMisnamed(vocabulary.Converter, vocabulary.Junction, vocabulary.X, vocabulary.Y)
	return b
}

// A nodeKey tells how links refer to the rows of a table of nodes.
type nodeKey struct {
	column  int // -1 if they count the rows
	first   int // the number of the first row, if so
	matches int // of the names that the links use
}

// keyFor returns the key that fits the most of the names that the links use.
func (b *binding) keyFor(ends map[string]bool) nodeKey {
	b.linked = ends
	best, rows := nodeKey{matches: -1}, 0
	for _, f := range []vocabulary.Field{vocabulary.Label, vocabulary.ID} {
		for i, c := range b.columns {
			if c.Field != f {
				continue
			}
			var scratch build.Draft
			found := make(map[string]bool)
			rows = 0
			for row := range b.Rows(&scratch, b.start) {
				if rows++; ends[text.Name(b.cell(row, i))] {
					found[text.Name(b.cell(row, i))] = true
				}
			}
			if len(found) > best.matches || len(found) == best.matches && i == b.at[f] && b.columns[best.column].Field == f {
				best = nodeKey{column: i, matches: len(found)}
			}
		}
	}
	// Numbers count the rows only if they show where the count starts.
	for first, last := range []string{"0", strconv.Itoa(rows)} {
		counted := 0
		for n := range rows {
			counted += count(ends[strconv.Itoa(first+n)])
		}
		if best.matches == 0 && ends[last] && counted == len(ends) {
			return nodeKey{column: -1, first: first, matches: counted}
		}
	}
	return best
}

// readNodes adds the nodes, and returns the type of each.
func (b *binding) readNodes(key nodeKey) (types []string) {
	d := b.draft
	if d.Sheet = b.Name; key.column < 0 {
		d.Warnf("the links give numbers for nodes, so they were taken to count the rows of %s from %d", b.where(), key.first)
	} else if b.columns[key.column].Field == vocabulary.ID {
		b.at[vocabulary.ID] = key.column
	} else {
		b.at[vocabulary.Label] = key.column
	}
	xy := build.Unlabelled
	if b.wavedim {
		xy = build.OnDrawing
	}
	r, fill := b.newRecord()
	for row := range b.rows("nodes", topology.MaxNodes) {
		fill(row)
		n := r.Node(build.Node{ID: b.cell(row, key.column), Line: row.Line}, xy)
		if key.column < 0 {
			n.ID = strconv.Itoa(key.first + len(types))
		}
		if id := text.Name(r.Cells[vocabulary.ID].Text); id != "" && id != text.Name(n.ID) {
			d.AddAlias(id, text.Name(n.ID))
		}
		d.AddNode(n)
		types = append(types, r.Cells[vocabulary.SiteType].Text)
	}
	b.enter()
	return types
}

// ReadNodes reads GNPy's sheet of nodes, and returns the type of each.
func ReadNodes(d *build.Draft, s, links *sheet.Sheet) (types []string) {
	b := bindNodes(d, s)
	if d.Sheet = s.Name; b == nil {
		d.Failf(0, "no header names the column of nodes; call it name or city")
		return nil
	}
	b.bindSiteType()
	return b.readNodes(b.keyFor(layOut(links).endNames()))
}

// bindSiteType reads the column that tells ROADMs from amplifiers.
func (b *binding) bindSiteType() {
	if i := slices.IndexFunc(b.headings, func(heading string) bool { return text.Fold(heading) == "type" }); i >= 0 {
		b.assign(vocabulary.SiteType, i)
	}
}
