package table

import (
	"iter"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// readLinks reads a list of links. It adds the nodes that they name, unless
// those are all declared.
func (t *layout) readLinks(d *build.Draft, declared bool) (isWavedims bool) {
	var b *binding
	var counts []int
	if t.header == nil {
		b, counts = t.assumeLinks(d)
	} else {
		b = t.bindLinks(d)
	}
	listed := len(d.Nodes)
	for l := range b.links() {
		if d.AddLink(l); !declared && !d.Failed() {
			d.AddEnds()
		}
	}
	if d.Failed() {
		return false
	}
	b.enter()
	b.keyLinks()
	if len(counts) == 2 && (counts[0] != len(d.Nodes) || counts[1] != len(d.Links)) {
		d.Warnf("the file announces %d nodes and %d links, but lists %d and %d", counts[0], counts[1], len(d.Nodes), len(d.Links))
	}
	if listed == 0 {
		if !b.wavedim {
			d.WarnOfLookalikes()
		}
		d.SortNumbered()
	}
	return b.wavedim
}

// keyLinks lets ids tell A–B from B–A, unless every link is listed both ways:
// a table of that kind gives each direction a row and an id.
func (b *binding) keyLinks() {
	links := b.draft.Links
	if !b.has(vocabulary.ID) {
		return
	}
	balance, ids := make(map[[2]string]int), make(map[string]bool)
	for _, l := range links {
		balance[[2]string{l.From, l.To}]++
		balance[[2]string{l.To, l.From}]--
		if b.wavedim && ids[l.ID] && l.ID != "" {
			b.draft.Failf(l.Line, "the link %s comes twice; if the table holds several plans, keep the rows of one", text.Quote(l.ID))
		}
		ids[l.ID] = true
	}
	bothWays := len(links) != 2 || links[0].Km == links[1].Km
	for _, surplus := range balance {
		bothWays = bothWays && surplus == 0
	}
	for i := range links {
		if !bothWays {
			links[i].Key = links[i].ID
		}
	}
}

// refuseSeveralPlans refuses the table of a comparison or a sweep.
func (b *binding) refuseSeveralPlans() {
	if first := text.Fold(b.header[0]); first == "plan" || strings.HasPrefix(first, "swept") {
		b.draft.Failf(b.top, "the table holds several plans; keep the rows of one, and delete the column %s", text.Quote(b.header[0]))
	}
}

// links yields each link with its row.
func (b *binding) links() iter.Seq2[build.Link, sheet.Row] {
	return func(yield func(build.Link, sheet.Row) bool) {
		r, fill := b.newRecord()
		for row := range b.rows("links", topology.MaxLinks) {
			fill(row)
			l := build.Link{From: b.cell(row, b.From), To: b.cell(row, b.To), OneWay: b.oneWay, Line: row.Line}
			if id := r.Cells[vocabulary.ID].Text; !sheet.IsMissing(id) {
				l.ID = id
			}
			if !yield(r.Link(l), row) {
				return
			}
		}
	}
}

// Spans yields the rows of GNPy's sheet of links, each with the length from Z to
// A, which is in a second column of the same name, or 0.
func Spans(d *build.Draft, s *sheet.Sheet) iter.Seq2[build.Link, float64] {
	return func(yield func(build.Link, float64) bool) {
		t := layOut(s)
		if d.Sheet = s.Name; t.header == nil {
			d.Failf(0, "no header names the ends of the links; add the columns Node A and Node Z")
			return
		}
		b := t.bindLinks(d)
		for f := range b.at {
			if field := vocabulary.Field(f); b.has(field) && field != vocabulary.Length {
				b.drop(field, "GNPy has no such column; to use it, give --input-format table")
			}
		}
		west := *b
		west.at[vocabulary.Length] = -1
		for i, c := range b.columns {
			if east := b.at[vocabulary.Length]; east >= 0 && i > east && c.Term == b.columns[east].Term {
				west.at[vocabulary.Length], b.columns[i].usedAs = i, "the length from Z to A"
				break
			}
		}
		back, fill := west.newRecord()
		for l, row := range b.links() {
			fill(row)
			l.Partial = sheet.IsMissing(row.Cell(b.at[vocabulary.Length]))
			if !yield(l, back.Link(build.Link{}).Km) {
				return
			}
		}
		b.enter()
	}
}
