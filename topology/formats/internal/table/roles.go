package table

import (
	"slices"

	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// The words by which the name of a sheet, or the title of a table, tells its
// role. "Connections" and "Services" do not: they are as often links, or notes.
const (
	linkWords   = "links link edges edge fibres fibers spans arcs topology interfaces distances distance adjacency"
	demandWords = "demands demand traffic trafficmatrix"
	nodeWords   = "nodes node sites site vertices locations cities"
)

// A table's rank for a role tells how surely it has that role. Its name counts
// for more than its header, and that for more than its shape.
const (
	rankOfAny = 1 + iota
	rankOfShape
	rankOfOtherHeader // one that suits another role better
	rankOfNumbers     // laid out as the role needs, without a header
	rankOfHeader
	rankOfWord    // in its name
	rankOfMeasure // a column of lengths, amounts or coordinates
	rankOfWordAndMeasure
	rankOfName
)

func (t *layout) isCalled(names string) bool { return vocabulary.Among(text.Fold(t.called()), names) }
func (t *layout) hasWord(words string) bool  { return vocabulary.HasWord(t.called(), words) }

// listsDemands reports whether the header is one of demands, and not of links
// with their traffic.
func (t *layout) listsDemands() bool {
	known := knownIn(t.headings, t.Ends)
	return known.amount && (!known.length && !t.hasWord(linkWords) || t.hasWord(demandWords+" connections service services"))
}

func rankAsLinks(t *layout) int {
	known, named := knownIn(t.headings, t.Ends), t.hasWord(linkWords)
	switch {
	case t.isCalled("links edges fibres fibers spans topology"):
		return rankOfName
	case known.length && !known.amount && named:
		return rankOfWordAndMeasure
	case known.length && !t.listsDemands():
		return rankOfMeasure
	case named && t.header != nil:
		return rankOfWord
	case t.header != nil && !known.amount && !t.hasWord(demandWords):
		return rankOfHeader
	case t.header != nil:
		return rankOfOtherHeader
	case t.width < 2 || t.hasWord(demandWords) || rankAsNodes(t) > 0:
		return rankOfAny
	case named || t.Title != "" || t.findGrid() != nil:
		return rankOfNumbers
	case t.width <= 3:
		return rankOfShape
	}
	return rankOfAny
}

func rankAsDemands(t *layout) int {
	known := knownIn(t.headings, t.Ends)
	switch {
	case t.isCalled(demandWords + " matrix"):
		return rankOfName
	case t.listsDemands():
		return rankOfMeasure
	case known.amount || t.hasWord(demandWords) && t.width > 2:
		return rankOfWord
	case known.length || t.width < 3 || rankAsNodes(t) > 0 || t.hasWord(linkWords):
		return rankOfAny
	case t.header == nil:
		return rankOfNumbers
	}
	return rankOfOtherHeader
}

// rankAsOwnDemands is for a file that was not given for its demands, so only a
// name, a header or the unit of a matrix can show that it has some.
func rankAsOwnDemands(t *layout) int {
	hasNumbers := slices.ContainsFunc(t.Head, func(row sheet.Row) bool {
		return row.Line >= t.start && !row.IsComment() && row.Filled() > 1 && slices.ContainsFunc(row.Cells, sheet.IsQuantity)
	})
	if hasNumbers && (t.listsDemands() || t.hasWord(demandWords) || t.isTrafficMatrix()) {
		return rankAsDemands(t)
	}
	return 0
}

// isTrafficMatrix reports whether the table is a matrix whose corner or title
// has a unit of traffic, and does not speak of what the links can carry.
func (t *layout) isTrafficMatrix() bool {
	if t.header != nil {
		return false
	}
	g := t.findGrid()
	if g == nil {
		return false
	}
	title := t.titles(g.top) + " (" + g.corner + ")"
	return unitIn(title) != "" && !vocabulary.HasWord(title, linkWords+" capacity capacities installed limit limits")
}

func rankAsNodes(t *layout) int {
	switch {
	case t.isCalled("nodes sites"):
		return rankOfName
	case t.header != nil:
		return 0
	case t.nodeHeader() >= 0:
		return rankOfMeasure
	case t.hasWord(nodeWords):
		return rankOfWord
	}
	return 0
}
