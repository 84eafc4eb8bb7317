package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A grid tells where the labels and values of a network's matrix are. Unlike a
// matrix of demands, it has no nodes to go by, so it is known by being square.
type grid struct {
	nodes    []string
	labelled bool
	corner   string

	top, start int      // the lines of the first row, and of the first row of values
	side       int      // the column of the rows' labels; -1 if they follow the order of nodes
	columns    []string // the label of each column of the table; empty where it has none
}

// findGrid returns nil if the table is not a square matrix.
func (t *layout) findGrid() *grid {
	for i, row := range t.Head {
		switch {
		case row.IsComment() || row.Filled() < 2:
		case slices.ContainsFunc(row.Cells, sheet.IsNumber):
			return t.gridOfValues(i)
		default:
			if g := t.gridUnder(row); g != nil {
				return g
			}
		}
	}
	return nil
}

// gridUnder returns the matrix that has a row of words as its labels, if any.
// Either the rows below repeat those words, or they are as many.
func (t *layout) gridUnder(top sheet.Row) *grid {
	g := &grid{labelled: true, top: top.Line, start: top.Line + 1, side: -1, columns: namesOf(top.Cells)}
	labels := slices.DeleteFunc(slices.Clone(g.columns), func(label string) bool { return label == "" || isTotal(label) })
	names := namesIndex(labels)
	var (
		scratch               build.Draft
		rows, words, listLike int
		seen                  = make(map[int]bool)
	)
	for row := range t.Rows(&scratch, g.start) {
		named := 0
		for column, cell := range row.Cells {
			if !isLabel(cell) {
				continue
			}
			if i, ok := names.Find(text.Name(cell)); ok {
				if named++; named == 1 && !seen[i] {
					g.nodes, g.side, seen[i] = append(g.nodes, text.Name(cell)), column, true
				}
			}
		}
		rows, words, listLike = rows+1, words+count(isLabel(row.Cell(row.Indent()))), listLike+count(named > 1 || mostlyLabels(row.Cells[row.Indent()+1:]))
	}
	switch {
	case len(g.nodes) > 1 && 2*len(g.nodes) >= rows && 2*listLike <= len(g.nodes) && len(labels) > 1:
		if _, isNode := namesIndex(g.nodes).Find(top.Cell(g.side)); isNode {
			g.columns = slices.Insert(g.columns, g.side, "") // the corner is left out, as it must be between blanks
		} else if g.side < len(g.columns) {
			g.corner, g.columns[g.side] = g.columns[g.side], ""
		}
		return g
	case words == 0 && rows == len(labels) && areDistinct(labels) && t.width == rows:
		g.nodes, g.side = labels, -1
		return g
	}
	return nil
}

// gridOfValues returns the matrix that starts with numbers at row i of the head,
// if any. Numbers are labels if they stand both on top and at the side, or if
// they count upwards along one edge of a table that is not square without them.
func (t *layout) gridOfValues(i int) *grid {
	top := t.Head[i]
	side, left, width := t.extent(top.Line)
	n := len(side)
	if n < 2 {
		return nil
	}
	first := namesOf(top.Cells[left:])
	g := &grid{labelled: true, top: top.Line, start: top.Line, side: -1}
	hasDiagonal := i+1 < len(t.Head) && t.Head[i+1].Cell(left+1) != ""
	switch {
	case width == n && labelsBothSides(first, side, hasDiagonal):
		g.nodes, g.side, g.start, g.corner = side[1:], left, top.Line+1, first[0]
	case width == n-1 && countsUp(first):
		g.nodes, g.start = first, top.Line+1
	case width == n+1 && areDistinct(side) && (countsUp(side) || mostlyLabels(side)):
		g.nodes, g.side = side, left
	case width == n && !mostlyLabels(side):
		for k := range n {
			g.nodes, g.labelled = append(g.nodes, strconv.Itoa(k)), false
		}
	default:
		return nil
	}
	g.columns = slices.Concat(make([]string, max(left, g.side+1)), g.nodes)
	return g
}

// extent returns the first cell of each row from a line on, the column of those
// cells, and the width of the rows. It gives up on more rows than a square has.
func (t *layout) extent(line int) (side []string, left, width int) {
	var scratch build.Draft
	left, right := math.MaxInt, 0
	for row := range t.Rows(&scratch, line) {
		left, right = min(left, row.Indent()), max(right, len(row.Cells))
	}
	for row := range t.Rows(&scratch, line) {
		if side = append(side, text.Name(row.Cell(left))); len(side) > right+1 {
			return nil, 0, 0
		}
	}
	return side, left, right - left
}

// labelsBothSides reports whether the first row and column of a square are
// labels. That they are alike is not enough: so are those of any symmetric matrix.
func labelsBothSides(first, side []string, hasDiagonal bool) bool {
	switch labels := side[1:]; {
	case !areDistinct(labels):
		return false
	case slices.Equal(first, labels): // the corner is left out
		return len(labels) > 2
	case !slices.Equal(first[1:], labels):
		return false
	case first[0] == "":
		return hasDiagonal || countsUp(labels)
	default:
		return isLabel(first[0]) || countsUp(labels) && labels[0] == "1"
	}
}

// countsUp reports whether three or more cells are 0, 1, 2 and so on, or 1, 2, 3.
func countsUp(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(i+count(cells[0] == "1")) {
			return false
		}
	}
	return len(cells) > 2
}

func areDistinct(labels []string) bool {
	sorted := slices.Sorted(slices.Values(labels))
	return len(sorted) > 1 && sorted[0] != "" && len(slices.Compact(sorted)) == len(labels)
}

func namesOf(cells []string) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = text.Name(cell)
	}
	return names
}

func namesIndex(labels []string) *build.Names {
	nodes := make([]topology.Node, len(labels))
	for i, label := range labels {
		nodes[i].Name = label
	}
	return build.NewNames(nodes)
}

func isLabel(cell string) bool { return isWord(cell) && !isNoLink(cell) }

func mostlyLabels(cells []string) bool { return most(cells, isLabel) }

// isNoLink reports whether a cell is one of the ways to mark a pair without a link.
func isNoLink(cell string) bool {
	if v, isNumber := sheet.Rough(cell); isNumber {
		return v == 0 || v == -1
	}
	return sheet.IsMissing(cell) || len(cell) < 10 && (cell == "x" || vocabulary.Among(strings.ToLower(cell), "inf +inf infinity ∞"))
}
