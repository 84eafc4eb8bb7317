package table

import (
	"cmp"
	"math"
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
	*matrix
	labelled bool
	title    string       // with the corner
	links    []build.Link // one for each such cell
	km       map[[2]string]float64
}

// readMatrix reads the table as an adjacency or distance matrix, and reports
// whether it is one. A table of three columns or fewer could also be a list.
func (t *layout) readMatrix(d *build.Draft) bool {
	labels, labelled := t.matrixLabels()
	if len(labels) < 2 {
		return false
	}
	nodes := make([]topology.Node, len(labels))
	for i, label := range labels {
		nodes[i].Name = label
	}
	trial := build.Draft{Sheet: d.Sheet}
	a := &adjacency{matrix: measure(&trial, t.Sheet, build.NewNames(nodes)), labelled: labelled}
	a.title, a.ragged = t.titles(a.top.Line)+" ("+a.top.Cell(a.indent)+")", true
	a.readCells(&trial)
	trial.Warnings = nil // about reading demands
	if t.width <= 3 && (trial.Failed() || !a.isPlainlyMatrix(d, t.announces(len(labels), a.top.Line))) {
		return false
	}
	d.Adopt(&trial)
	for _, label := range labels {
		d.AddNode(build.Node{ID: label, Line: a.top.Line})
	}
	a.checkKind(d)
	a.addLinks(d)
	return true
}

// matrixLabels returns the nodes that the table would have as a square matrix,
// or nil if it is not one. Nodes without labels are numbered from 0.
func (t *layout) matrixLabels() (labels []string, labelled bool) {
	var (
		scratch build.Draft
		top     sheet.Row // the last row of words
		side    []string  // the first cell of each row of values below it
		first   []string  // the first such row
		inner   string    // the second cell of the second
		width   int
		indent  = math.MaxInt
	)
	for _, row := range t.Head {
		if !row.IsComment() && row.Filled() > 1 {
			indent = min(indent, row.Indent())
		}
	}
	for row := range t.Rows(&scratch, 0) {
		cells := row.Cells[min(indent, row.Indent()):]
		switch words := slices.ContainsFunc(cells[1:], isLabel); {
		case words && side == nil:
			top, top.Cells = row, slices.Clone(row.Cells)
		case words && mostlyWords(cells[1:]) || len(side) > topology.MaxNodes:
			return nil, false
		case len(cells) > 1 || side != nil || slices.Contains(top.Cells, cells[0]):
			if side == nil {
				first = namesOf(cells)
			} else if len(side) == 1 {
				inner = row.Cell(indent + 1)
			}
			side, width = append(side, text.Name(cells[0])), max(width, len(cells))
		}
	}
	known := func(labels []string) []string {
		labels = slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return label == "" || isTotal(label) })
		if sorted := slices.Sorted(slices.Values(labels)); len(slices.Compact(sorted)) < len(labels) {
			return nil
		}
		return labels
	}
	switch n := len(side); {
	case n < 2:
		return nil, false
	case !slices.ContainsFunc(side, func(cell string) bool { return !isLabel(cell) }) && (width == n+1 || top.Filled() >= n && top.Filled() <= n+1):
		return known(side), true
	case top.Filled() == n && width == n && !slices.ContainsFunc(top.Cells[top.Indent():], sheet.IsNumber):
		return known(namesOf(top.Cells)), true
	}
	return numberLabels(first, side, inner, width)
}

// numberLabels finds the labels of a matrix that has only numbers. Those on top
// or at the side must be seen again on the other, or count upwards. An empty corner
// marks them too, unless inner shows that the whole diagonal is empty.
func numberLabels(first, side []string, inner string, width int) (labels []string, labelled bool) {
	n := len(side)
	counts := func(cells []string) bool {
		for i, cell := range cells {
			if cell != strconv.Itoa(i+count(cells[0] == "1")) {
				return false
			}
		}
		return len(cells) > 2
	}
	corner := len(first) > n-1 && (first[len(first)-n] == "" && (inner != "" || counts(side[1:])) || isWord(first[len(first)-n]))
	switch {
	case width == n && len(first) >= n-1 && slices.Equal(first[len(first)-n+1:], side[1:]) && (corner || len(first) == n-1 || counts(side[1:]) && side[1] == "1"):
		return side[1:], true
	case width == n-1 && counts(first):
		return first, true
	case width == n+1 && counts(side):
		return side, true
	case width != n:
		return nil, false
	}
	for i := range n {
		labels = append(labels, strconv.Itoa(i))
	}
	return labels, false
}

func namesOf(cells []string) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = text.Name(cell)
	}
	return names
}

func isLabel(cell string) bool { return isWord(cell) && !isNoLink(cell) }

// isNoLink reports whether a cell is one of the words for a pair without a link.
func isNoLink(cell string) bool {
	return sheet.IsMissing(cell) || cell == "x" || len(cell) < 10 && vocabulary.Among(strings.ToLower(cell), "inf +inf infinity ∞ -1 -1.0")
}

// announces reports whether a row above a line gives just the number n.
func (t *layout) announces(n, line int) bool {
	return slices.ContainsFunc(t.Head, func(row sheet.Row) bool {
		return row.Line < line && row.Filled() == 1 && text.Name(row.Cell(row.Indent())) == strconv.Itoa(n)
	})
}

func (a *adjacency) readCells(d *build.Draft) {
	column := &record.Column{Item: build.Item{Name: "the matrix"}}
	column.Unit = cmp.Or(vocabulary.Links.Lookup(a.top.Cell(a.indent)).Unit, unitOfTitle(a.title, vocabulary.Length))
	a.km = make(map[[2]string]float64)
	a.read(d, vocabulary.Length, column, isNoLink, func(r *record.Record, from, to string) {
		if !a.names.Has(from) || !a.names.Has(to) {
			d.Failf(r.Line, "the matrix has a value %s, but not a row and a column for both; label the two alike", build.Ends(from, to))
		}
		l := r.Link(build.Link{From: from, To: to, Line: r.Line})
		if l.Km != 0 && d.Room(l.Line, "links", len(a.links), topology.MaxLinks) {
			a.links, a.km[[2]string{from, to}] = append(a.links, l), l.Km
		}
	})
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

// isPlainlyMatrix tells a small matrix from a list, which it records a fault
// for if both readings make sense.
func (a *adjacency) isPlainlyMatrix(d *build.Draft, announced bool) bool {
	switch n := len(a.names.List); {
	case len(a.links) == 0 || slices.ContainsFunc(a.links, func(l build.Link) bool { return l.From == l.To }):
		return false
	case a.labelled:
		return a.topLabels && a.sideLabels || a.isSymmetric()
	case n == 3 && !announced && !a.isSymmetric():
		d.Failf(a.top.Line, "three rows of three numbers may be a matrix or a list of links; "+
			"label the rows and columns of a matrix, or add the header from,to,km")
	}
	return len(a.names.List) == 3 || announced
}

// checkKind refuses what is likelier to be traffic than a network.
func (a *adjacency) checkKind(d *build.Draft) {
	ofNetwork := a.statesLength() || vocabulary.HasWord(a.title, linkWords+" length lengths")
	switch {
	case !ofNetwork && (a.unit != "" || vocabulary.HasWord(a.title, demandWords)):
		d.Failf(a.top.Line, "this is a traffic matrix; give it with --demands, and a network as the input")
	case !ofNetwork && !a.isSymmetric() && !a.isTriangle() && !a.isOnes():
		d.Failf(a.top.Line, "the matrix is not symmetric; if it holds traffic, give it with --demands, "+
			"and if it holds lengths, write km in its corner or \"Distances\" above it")
	}
}

func (a *adjacency) statesLength() bool { return unitOfTitle(a.title, vocabulary.Length) != "" }

func (a *adjacency) isOnes() bool {
	return !slices.ContainsFunc(a.links, func(l build.Link) bool { return l.Km != 1 })
}

// addLinks adds a fibre pair for each pair of cells, and says how they were read.
func (a *adjacency) addLinks(d *build.Draft) {
	// Programs write a run of nines for "no link". No fibre is half as long as the equator.
	const longest = 20000
	isFiller := func(l build.Link) bool {
		return l.Km > longest || l.Km == 9999 || l.Km == 10000 && len(a.names.List) > 3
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
			}
			d.AddLink(l)
		}
	}
	d.Report(fillers, "very large values were read as no link")
	a.explain(d, ones)
}

func (a *adjacency) isComplete() bool {
	n := len(a.names.List)
	return len(a.links) >= n*(n-1) || a.isTriangle() && len(a.links) == n*(n-1)/2
}

func (a *adjacency) explain(d *build.Draft, ones bool) {
	as := "the lengths of links"
	if ones {
		as = "a link wherever there is a 1"
	}
	d.OfNetwork.Use(build.Item{Kind: "table", Name: "matrix"}, as)
	if !ones && !a.statesLength() {
		d.Warnf("the table was read as a matrix of lengths in km; if it holds traffic, give it with --demands")
	}
	if !a.labelled {
		d.Warnf("the matrix has no labels, so its nodes were numbered from 0")
	}
	if len(a.names.List) > 3 && a.isComplete() {
		d.Warnf("every pair of nodes was given a link, as the matrix has a value for each; write 0 where no fibre runs directly")
	}
}
