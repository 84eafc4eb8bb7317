package record

import (
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

const maxPrice = 1e15 // as in package topology

// Link returns l with the values of the record.
func (r *Record) Link(l build.Link) build.Link {
	l.Km = r.measure(vocabulary.Length)
	if course := r.Cells[vocabulary.Course].Text; l.Km == 0 && strings.HasPrefix(strings.ToUpper(course), "LINESTRING") {
		l.DrawnKm = build.Along(points(course))
	}
	if r.has(vocabulary.OneWay) {
		l.OneWay = r.yes(vocabulary.OneWay)
	} else if r.has(vocabulary.TwoWay) {
		l.OneWay = !r.yes(vocabulary.TwoWay)
	}
	if l.Duplex = r.yes(vocabulary.Duplex); l.Duplex && l.OneWay && r.has(vocabulary.OneWay) {
		r.failf("the link %s is both one-way and duplex; choose one", build.Ends(l.From, l.To))
	}
	if n, ok := r.count(vocabulary.Wavelengths, 0); ok {
		l.Capacity, l.HasCapacity = n, true
	}
	l.Installed, l.HasInstalled = r.count(vocabulary.Installed, 0)
	l.Slots, _ = r.count(vocabulary.Slots, 1)
	l.Step, _ = r.count(vocabulary.Step, 1)
	if !vocabulary.Among(strings.ToLower(r.Cells[vocabulary.Limit].Text), "inf infinity unlimited ∞") {
		l.Limit, _ = r.count(vocabulary.Limit, 1)
	}
	if r.has(vocabulary.Price) {
		price, unit := r.measureIn(vocabulary.Price)
		r.Draft.InCurrency(r.Line, unit)
		if l.Price = &price; price < 0 || price > maxPrice {
			r.failf("%s is %g; give a price from 0 to %g", vocabulary.Price, price, maxPrice)
		}
	}
	if r.has(vocabulary.Risks) {
		l.Risks = r.riskNames()
	}
	return l
}

// riskNames reads a list of groups, such as "bridge; duct 7", "12 14" or [12, 14].
func (r *Record) riskNames() (names []string) {
	list := r.Cells[vocabulary.Risks].Text
	if strings.IndexAny(list, "[({") == 0 {
		list = strings.Trim(list, "[](){}")
	}
	for item := range strings.FieldsFuncSeq(list, func(c rune) bool { return strings.ContainsRune(",;|\n", c) }) {
		item = strings.Trim(item, "\"' \t")
		switch numbers := strings.Fields(item); {
		case text.IsDigits(strings.Join(numbers, "")):
			names = append(names, numbers...)
		case !sheet.IsMissing(item):
			names = append(names, r.Draft.Name(r.Line, "a shared-risk group", item))
		}
	}
	return names
}

// Node returns n with the values of the record. Its x and y are taken as xy says.
func (r *Record) Node(n build.Node, xy build.Placing) build.Node {
	n.Label, n.Converter, n.Junction = r.Cells[vocabulary.Label].Text, r.yes(vocabulary.Converter), r.yes(vocabulary.Junction)
	switch position := r.Cells[vocabulary.Position]; {
	case r.has(vocabulary.Longitude) && r.has(vocabulary.Latitude):
		n.X, n.Y, n.Placed = r.measure(vocabulary.Longitude), r.measure(vocabulary.Latitude), build.OnEarth
	case r.has(vocabulary.X) && r.has(vocabulary.Y):
		n.X, n.Y, n.Placed = r.measure(vocabulary.X), r.measure(vocabulary.Y), xy
	case r.has(vocabulary.Position):
		if at := points(position.Text); len(at) > 0 {
			n.X, n.Y, n.Placed = at[0].X, at[0].Y, build.Unlabelled
		} else {
			r.Account.Refuse(position.Column.Item, "a position is two numbers")
		}
	}
	return n
}

var decimal = regexp.MustCompile(`[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)

// points reads well-known text, such as "LINESTRING (8.1 47.1, 9.2 47.4)", or
// one pair of numbers, such as "8.1,47.1" or "[8.1, 47.1]". Heights are dropped.
func points(s string) (line []build.Point) {
	written := []string{s}
	if strings.Contains(strings.ToUpper(s), "LINESTRING") {
		written = strings.Split(s, ",")
	}
	for _, point := range written {
		numbers := decimal.FindAllString(point, 2)
		if len(numbers) < 2 {
			return nil
		}
		x, okX := text.Number(numbers[0])
		y, okY := text.Number(numbers[1])
		if !okX || !okY {
			return nil
		}
		line = append(line, build.Point{X: x, Y: y})
	}
	return line
}
