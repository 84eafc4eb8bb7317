package table

import (
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Book is the tables of one file, and what each has been read as.
type Book struct {
	tables []*layout
	roles  map[*layout]string
	passed string // the folded names of tables that cannot change a plan
	rivals map[*layout]*layout
}

// NewBook takes the tables that [Split] returned.
func NewBook(tables []*sheet.Sheet) *Book {
	b := &Book{roles: make(map[*layout]string), rivals: make(map[*layout]*layout)}
	var marked map[string]bool
	isName := func(cell string) bool { // as "#3" is, if it also stands where no comment can start
		if marked == nil {
			marked = markedNames(tables)
		}
		return marked[cell]
	}
	for _, s := range tables {
		b.tables = append(b.tables, layOut(s.Uncommenting(isName)))
	}
	return b
}

func markedNames(tables []*sheet.Sheet) map[string]bool {
	marked := make(map[string]bool)
	for _, s := range tables {
		var scratch build.Draft
		for row := range s.Lines(&scratch, 0) {
			for _, cell := range row.Cells[1:] {
				if len(cell) > 1 && sheet.IsMarked(cell) {
					marked[cell] = true
				}
			}
		}
	}
	return marked
}

// Take returns the sheet with a folded name, if any, and notes what it is read as.
func (b *Book) Take(name, role string) *sheet.Sheet {
	for _, t := range b.tables {
		if text.Fold(t.Name) == name && !t.Hidden && b.roles[t] == "" {
			b.roles[t] = role
			return t.Sheet
		}
	}
	return nil
}

// Pass notes the folded names of sheets that cannot change a plan.
func (b *Book) Pass(names string) { b.passed += " " + names }

// choose gives a role to the first free table that ranks highest, and above 0.
func (b *Book) choose(role string, rank func(*layout) int) (best *layout) {
	var rivals []*layout
	highest := 0
	for _, t := range b.tables {
		if t.Hidden || b.roles[t] != "" {
			continue
		}
		if r := rank(t); r > highest {
			best, highest, rivals = t, r, nil
		} else if r == highest && r > 0 {
			rivals = append(rivals, t)
		}
	}
	for _, t := range rivals {
		b.rivals[t] = best
	}
	if best != nil {
		b.roles[best] = role
	}
	return best
}

// ReadNetwork reads the links, as a list or a matrix, with the nodes and the
// settings if the file has tables of those.
func (b *Book) ReadNetwork(d *build.Draft) {
	links := b.choose("the links", rankAsLinks)
	if d.Sheet = links.Name; links.header == nil && links.readMatrix(d) {
		b.placeNodes(d)
		return
	}
	declared := b.readNodes(d, links)
	listed := len(d.Nodes)
	if d.Sheet = links.Name; links.readLinks(d, declared) {
		b.Pass(wavedimsSheets)
	}
	var unlisted build.Tally
	for _, n := range d.Nodes[listed:] {
		unlisted.Node(n.Line, n.ID)
	}
	if listed > 0 {
		d.Report(unlisted, "links name nodes that the table of nodes lacks, so those were added")
	}
	b.readSettings(d)
}

// readNodes reads a table of nodes if there is one that fits the links. Only a
// sheet called Nodes or Sites is taken to declare them all.
func (b *Book) readNodes(d *build.Draft, links *layout) (declared bool) {
	t := b.choose("the nodes", rankAsNodes)
	if t == nil {
		return false
	}
	declared = t.Title == "" && t.isCalled("nodes sites")
	sketch := *links
	if sketch.header == nil {
		sketch.assumeColumns()
	}
	if nodes := bindNodes(d, t.Sheet); nodes != nil {
		if key := nodes.keyFor(sketch.endNames()); declared || key.matches > 0 {
			nodes.readNodes(key)
			return declared
		}
	} else if d.Sheet = t.Name; declared {
		d.Failf(0, "no header names the column of nodes; call it name or city")
	}
	delete(b.roles, t)
	return false
}

// placeNodes gives the nodes of a matrix what a table of nodes says of them.
func (b *Book) placeNodes(d *build.Draft) {
	t := b.choose("the nodes", rankAsNodes)
	if t == nil {
		return
	}
	labels := make(map[string]bool)
	for _, n := range d.Nodes {
		labels[n.ID] = true
	}
	table := build.Draft{Sheet: t.Name}
	nodes := bindNodes(&table, t.Sheet)
	if nodes == nil || nodes.keyFor(labels).matches == 0 {
		delete(b.roles, t)
		return
	}
	nodes.readNodes(nodes.keyFor(labels))
	d.Adopt(&table)
	for _, n := range table.Nodes {
		if i, ok := d.Lookup(n.ID); ok {
			d.Nodes[i] = n
		} else {
			d.AddNode(n)
		}
	}
}

// ReadOwnDemands reads the demands that a file holds beside its network, if any.
func (b *Book) ReadOwnDemands(d *build.Draft, names *build.Names) {
	if t := b.choose("the demands", rankAsOwnDemands); t != nil {
		readDemands(d, t.Sheet, names)
	}
}

// ReadDemands reads the file for its demands alone.
func (b *Book) ReadDemands(d *build.Draft, names *build.Names) {
	t := b.choose("the demands", rankAsDemands)
	readDemands(d, t.Sheet, names)
	if dialectOf(t.header, demandDialects).wavedim {
		b.Pass(wavedimsSheets + " settings")
	}
	for _, other := range b.tables {
		ofNetwork := other.hasWord(linkWords) || knownIn(other.headings, other.Ends).length || rankAsNodes(other) > 0
		if ofNetwork && b.rivals[other] == nil && !other.listsDemands() {
			b.Pass(text.Fold(other.called())) // the network comes from the input
		}
	}
}

// Enter puts every table into an account, if the file has names for them.
func (b *Book) Enter(account *build.Account) {
	for _, t := range b.tables {
		switch item := t.item(); {
		case item.Name == "":
		case b.roles[t] != "":
			account.Use(item, b.roles[t])
		case t.isCalled(b.passed):
			account.Pass(item, "")
		case t.isCalled("states") && vocabulary.Among("summary", b.passed):
			account.Miss(item, onlyInResults)
		case t.Hidden:
			account.Leave(item, "a hidden sheet is not read", t.couldMatter())
		case b.rivals[t] != nil:
			account.Leave(item, "only the first, "+text.Quote(b.rivals[t].called())+", was read as "+b.roles[b.rivals[t]], t.couldMatter())
		default:
			account.Leave(item, "", t.couldMatter())
		}
	}
}

// couldMatter reports whether a table holds more than notes in words.
func (t *layout) couldMatter() bool {
	var scratch build.Draft
	for row := range t.Rows(&scratch, 0) {
		for i, cell := range row.Cells {
			if sheet.IsNumber(cell) && row.Format(i) != vocabulary.Date {
				return true
			}
		}
	}
	return t.header != nil || t.hasWord(linkWords+" "+demandWords+" "+nodeWords+" risks srlg srlgs routes")
}
