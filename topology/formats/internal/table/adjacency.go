package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// An adjacency is a matrix of a network: a cell that is not 0 is a link.
type adjacency struct {
	*grid
	names *build.Names
	title string       // with the corner
	unit  string       // of the lengths, if the file states one
	links []build.Link // one for each such cell
	km    map[[2]string]float64

	diagonal int // the number of nodes with a value for themselves
}

// readMatrix reads the table as an adjacency or distance matrix, and reports
// whether it is one.
func (t *layout) readMatrix(d *build.Draft) bool {
	g := t.findGrid()
	if g == nil {
		return false
	}
	a := &adjacency{grid: g, names: namesIndex(g.nodes), title: t.titles(g.top) + " (" + g.corner + ")", km: make(map[[2]string]float64)}
	a.unit = unitOfTitle(a.title, vocabulary.Length)
	if term := vocabulary.Links.Lookup(g.corner); term.Field == vocabulary.Length {
		a.unit = cmp.Or(term.Unit, a.unit)
	}
	trial := build.Draft{Sheet: d.Sheet}
	if a.statesLength() {
		a.unit = d.LengthUnit(a.unit)
	}
	a.readCells(&trial, t.Sheet)
	if width := len(g.nodes) + count(g.side >= 0); width <= 3 && !a.isPlainlyMatrix(&trial, t.announces(len(g.nodes), g.top)) {
		return false
	}
	d.Adopt(&trial)
	for _, label := range g.nodes {
		d.AddNode(build.Node{ID: label, Line: g.top})
	}
	a.checkKind(d)
	a.addLinks(d)
	return true
}

// announces reports whether a row above a line gives just the number n.
func (t *layout) announces(n, line int) bool {
	return slices.ContainsFunc(t.Head, func(row sheet.Row) bool {
		return row.Line < line && row.Filled() == 1 && text.Name(row.Cell(row.Indent())) == strconv.Itoa(n)
	})
}

func (a *adjacency) readCells(d *build.Draft, s *sheet.Sheet) {
	var (
		scratch build.Draft // so that the whole diagonal is seen, whatever the faults
		numbers = &sheet.Numbers{Draft: d, Sheet: s, From: a.start}
		r       = &record.Record{Draft: d, Account: &d.OfNetwork, Number: numbers.Read}
		column  = &record.Column{Item: build.Item{Name: "the matrix"}, Term: vocabulary.Term{Unit: a.unit}}
		i       int
	)
	for row := range s.Rows(&scratch, a.start) {
		label := text.Name(row.Cell(a.side))
		if a.side < 0 {
			label, i = a.nodes[min(i, len(a.nodes)-1)], i+1
		}
		from, isNode := a.names.Find(label)
		for j, cell := range row.Cells {
			heading := sheet.Row{Cells: a.columns}.Cell(j)
			to, isColumn := a.names.Find(heading)
			switch isNumber := sheet.IsNumber(cell); {
			case j == a.side || isNoLink(cell):
			case isNode && isColumn && from == to && !isNumber && a.labelled:
				a.diagonal += count(!strings.EqualFold(cell, "x"))
			case isNode && isColumn:
				r.Line, r.Cells[vocabulary.Length] = row.Line, record.Cell{Column: column, Text: cell, Format: row.Format(j)}
				a.add(d, r.Link(build.Link{From: a.nodes[from], To: a.nodes[to], Line: row.Line}))
			case isTotal(label) || isTotal(heading):
			case isNumber:
				d.Failf(row.Line, "the matrix has a value %s, but not a row and a column for both; label the two alike", build.Ends(label, heading))
			case isColumn && vocabulary.Length.Knows(strings.Trim(cell, "()[]")): // in a row of units
				a.unit, column.Unit = strings.Trim(cell, "()[]"), strings.Trim(cell, "()[]")
			case !isColumn && isNode:
				d.OfNetwork.Pass(build.Item{Kind: "column", Name: heading}, "")
			}
		}
	}
	d.Fail(scratch.Err())
}

func (a *adjacency) add(d *build.Draft, l build.Link) {
	a.diagonal += count(l.From == l.To)
	if d.Room(l.Line, "links", len(a.links), topology.MaxLinks) && l.Km != 0 {
		a.links, a.km[[2]string{l.From, l.To}] = append(a.links, l), l.Km
	}
}

// back returns the cell for the opposite direction of a link.
func (a *adjacency) back(l build.Link) float64 { return a.km[[2]string{l.To, l.From}] }

func (a *adjacency) isSymmetric() bool {
	return !slices.ContainsFunc(a.links, func(l build.Link) bool { return a.back(l) != l.Km })
}

// isTriangle reports whether only one half of the matrix is filled in.
func (a *adjacency) isTriangle() bool {
	above := 0
	for _, l := range a.links {
		from, _ := a.names.Find(l.From)
		to, _ := a.names.Find(l.To)
		above += count(from < to)
	}
	return above == 0 || above == len(a.links)
}

// isPlainlyMatrix tells a matrix of three columns or fewer from a list. If both
// readings make sense, it records a fault.
func (a *adjacency) isPlainlyMatrix(d *build.Draft, announced bool) bool {
	switch {
	case a.diagonal > 0:
		return false
	case a.labelled:
		return a.side >= 0 && a.start > a.top || !d.Failed() && len(a.links) > 0 && a.isSymmetric()
	case len(a.nodes) == 3 && !announced && !a.isSymmetric():
		d.Failf(a.top, "three rows of three numbers may be a matrix or a list of links; "+
			"label the rows and columns of a matrix, or add the header from,to,km")
	}
	return len(a.nodes) == 3 || announced
}

// checkKind refuses what is likelier to be traffic or capacities than lengths.
func (a *adjacency) checkKind(d *build.Draft) {
	ofNetwork := a.statesLength() || vocabulary.HasWord(a.title, linkWords+" length lengths")
	switch corner := vocabulary.Links.Lookup(a.corner).Field; {
	case !ofNetwork && unitIn(a.title) == "" && (corner.CountsWavelengths() || vocabulary.HasWord(a.title, "wavelengths channels lambdas")):
		d.Failf(a.top, "this matrix counts wavelengths, and that of a network holds km or 1; list the links as from,to,wavelengths, "+
			"or if it holds traffic, give it with --demands")
	case !ofNetwork && (unitIn(a.title) != "" || vocabulary.HasWord(a.title, demandWords)):
		d.Failf(a.top, "this is a traffic matrix; give it with --demands, and a network as the input")
	case !ofNetwork && !a.isSymmetric() && !a.isTriangle() && !a.isOnes():
		d.Failf(a.top, "the matrix is not symmetric; if it holds traffic, give it with --demands, "+
			"and if it holds lengths, write km in its corner or \"Distances\" above it")
	}
}

func (a *adjacency) statesLength() bool { return a.unit != "" }

func (a *adjacency) isOnes() bool {
	return !slices.ContainsFunc(a.links, func(l build.Link) bool { return l.Km != 1 })
}

// addLinks adds a fibre pair for each pair of cells, and says how they were read.
func (a *adjacency) addLinks(d *build.Draft) {
	// Programs write 9999 or more for "no link". No fibre is half as long as the equator.
	const longest = 20000
	isFiller := func(l build.Link) bool {
		return a.length(d, l) > longest || l.Km == 9999
	}
	var fillers build.Tally
	if a.isComplete() && !a.statesLength() && slices.ContainsFunc(a.links, func(l build.Link) bool { return !isFiller(l) }) {
		a.links = slices.DeleteFunc(a.links, func(l build.Link) bool {
			if isFiller(l) {
				fillers.Pair(l.Line, l.From, l.To)
			}
			return isFiller(l)
		})
	}
	ones, triangle, added := a.isOnes() && !a.statesLength(), a.isTriangle(), make(map[[2]string]bool)
	for _, l := range a.links {
		if l.OneWay = !triangle && a.back(l) != l.Km; l.OneWay || !added[[2]string{l.To, l.From}] {
			if added[[2]string{l.From, l.To}] = true; ones {
				l.Km = 0
			} else {
				l.Km = a.length(d, l)
			}
			d.AddLink(l)
		}
	}
	d.Report(fillers, "very large values were read as no link")
	a.explain(d, ones)
}

// length returns the kilometres of a cell. Where the matrix states no unit, its
// cells were kept as written, so that 1 and 9999 could be told from lengths.
func (a *adjacency) length(d *build.Draft, l build.Link) float64 {
	if a.statesLength() {
		return l.Km
	}
	return d.Kilometres(l.Km)
}

func (a *adjacency) isComplete() bool {
	n := len(a.nodes)
	return len(a.links) >= n*(n-1) || a.isTriangle() && len(a.links) == n*(n-1)/2
}

func (a *adjacency) explain(d *build.Draft, ones bool) {
	as := "the lengths of links"
	if ones {
		as = "a link wherever there is a 1"
	}
	d.OfNetwork.Use(build.Item{Kind: "table", Name: "matrix"}, as)
	if !ones && !a.statesLength() {
		d.Warnf("the table was read as a matrix of lengths in %s; if it holds traffic, give it with --demands", d.LengthUnit("km"))
	}
	if !a.labelled {
		d.Warnf("the matrix has no labels, so its nodes were numbered from 0")
	}
	if len(a.nodes) > 3 && a.isComplete() {
		d.Warnf("every pair of nodes was given a link, as the matrix has a value for each; write 0 where no fibre runs directly")
	}
}
