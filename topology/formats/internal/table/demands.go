package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// readDemands reads a list or a matrix of demands between the named nodes.
func readDemands(d *build.Draft, s *sheet.Sheet, names *build.Names) {
	t := layOut(s.Uncommenting(func(cell string) bool { return names.Has(text.Name(cell)) }))
	if d.Sheet = t.Name; t.header == nil {
		t.refuseHalfHeader(d, func(row sheet.Row) bool {
			isNode := func(cell string) bool { return names.Has(text.Name(cell)) }
			return slices.ContainsFunc(row.Cells, isNode) || t.width == 3 && unitOfThird(row, vocabulary.Demands) != nil
		})
	}
	var b *binding
	switch {
	case d.Failed():
	case t.header != nil:
		b = t.bindDemands(d, names)
	case t.width == 0:
		d.Failf(0, "there is no table; list the demands as from, to, value, or give a square matrix")
	case t.isMatrix(d, names):
		measure(d, t.Sheet, names).readDemands(d, t.called())
	default:
		b = t.assumeDemands(d)
	}
	if b == nil || d.Failed() {
		return
	}
	r, fill := b.newRecord()
	for row := range b.rows("demands", topology.MaxConnections) {
		fill(row)
		r.AddDemand(b.cell(row, b.From), b.cell(row, b.To), b.wavedim)
	}
	if !d.Failed() {
		b.enter()
	}
}

func (t *layout) assumeDemands(d *build.Draft) *binding {
	third, above, ok := t.assumeColumns()
	if !ok {
		d.Failf(0, "no header names the columns; add one, such as from,to,erlangs")
		return nil
	}
	b := t.bindByPosition(d, &d.OfTraffic, third, vocabulary.Amount)
	for _, row := range above {
		skipTitle(d, row)
		b.columns[third].Unit = *cmp.Or(unitOfThird(row, vocabulary.Demands), new(unitIn(strings.Join(row.Cells, " "))))
	}
	b.takeUnitOfTitle(vocabulary.Amount)
	return b
}
