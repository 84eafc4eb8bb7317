package gnpy

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/table"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// IsWorkbook reports whether sheets has GNPy's Nodes and Links.
func IsWorkbook(sheets []*sheet.Sheet) bool {
	return heading(sheet.Named(sheets, "nodes"), "city") && heading(sheet.Named(sheets, "links"), "nodez")
}

func heading(s *sheet.Sheet, name string) bool {
	return s != nil && slices.ContainsFunc(s.Head, func(r sheet.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return text.Fold(cell) == name })
	})
}

// EquipmentSheets are the folded names of the sheets about the optical layer.
const EquipmentSheets = "eqpt roadms"

// A span is a row of the Links sheet.
type span struct {
	ends [2]int     // nodes A and Z
	km   [2]float64 // leaving each end
	noKm [2]bool    // the length is not stated
	line int
	used bool
}

// ReadWorkbook reads a workbook. As in GNPy, a site with two spans is an
// amplifier or a splice unless its type is ROADM, and any other site is a ROADM.
func ReadWorkbook(d *build.Draft, book *table.Book) {
	nodes, links := book.Take("nodes", "the sites"), book.Take("links", "the spans")
	if nodes == nil || links == nil {
		d.Failf(0, "a GNPy workbook needs sheets named Nodes and Links; rename them, or read the file as a table")
		return
	}
	var sites build.Draft // in-line sites too
	types := table.ReadNodes(&sites, nodes, links)
	spans := readSpans(&sites, links)
	d.Sheet = links.Name
	if d.Adopt(&sites); d.Failed() {
		return
	}
	at := make([][]*span, len(sites.Nodes))
	for _, s := range spans {
		at[s.ends[0]], at[s.ends[1]] = append(at[s.ends[0]], s), append(at[s.ends[1]], s)
	}
	var untyped, ring build.Tally
	for i, n := range sites.Nodes {
		switch kind := text.Fold(types[i]); {
		case kind == "roadm" || len(at[i]) != 2:
			at[i] = nil // chains end here
			d.AddNode(n)
		case kind != "ila" && kind != "fused":
			untyped.Node(0, n.ID)
		}
	}
	for _, s := range spans {
		for side, site := range s.ends {
			if at[site] == nil && !s.used {
				addChain(d, sites.Nodes, at, s, side)
			}
		}
	}
	for _, s := range spans {
		if !s.used {
			ring.Pair(s.line, sites.Nodes[s.ends[0]].ID, sites.Nodes[s.ends[1]].ID)
		}
	}
	if len(d.Links) == 0 && len(spans) > 0 {
		d.Failf(0, "no site is a ROADM, since each has two spans; set their Type to ROADM on the Nodes sheet")
	}
	unplaceDefaults(d)
	d.Report(untyped, "sites with two spans and no Type were read as amplifiers, as GNPy does; set Type to ROADM to make them nodes")
	d.Report(ring, "spans on a ring without a ROADM were left out")
}

func readSpans(sites *build.Draft, links *sheet.Sheet) []*span {
	var spans []*span
	for l, westKm := range table.Spans(sites, links) {
		sites.AddLink(l)
		if !sites.Failed() {
			l = sites.Links[len(sites.Links)-1]
			a, z := sites.Resolve(l.Line, "link", l.From, l.To)
			spans = append(spans, &span{
				ends: [2]int{a, z}, km: [2]float64{l.Km, cmp.Or(westKm, l.Km)}, noKm: [2]bool{l.Partial, l.Partial && westKm == 0}, line: l.Line,
			})
		}
	}
	return spans
}

// addChain adds the fibre pair that leaves one side of s. A pair listed again
// from Z to A is a parallel pair in GNPy, so each fibre is added by itself.
func addChain(d *build.Draft, sites []build.Node, at [][]*span, s *span, side int) {
	var out, back chainLength
	from, line := sites[s.ends[side]].ID, s.line
	for {
		s.used = true
		out.add(d, s.line, s.km[side], s.noKm[side])
		back.add(d, s.line, s.km[1-side], s.noKm[1-side])
		site := s.ends[1-side]
		if at[site] == nil {
			d.AddLink(out.link(from, sites[site].ID, line))
			d.AddLink(back.link(sites[site].ID, from, line))
			return
		}
		s = at[site][1-slices.Index(at[site], s)]
		side = slices.Index(s.ends[:], site)
	}
}
