package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// fixture undoes the line ends that Git may give a file on Windows.
func fixture(name string) string {
	return strings.ReplaceAll(string(must(os.ReadFile(filepath.Join("testdata", name)))), "\r\n", "\n")
}

func readNetwork(content string) (*formats.Network, error) {
	f, err := formats.Decode("in", []byte(content))
	if err != nil {
		return nil, err
	}
	return f.Network("")
}

func readTraffic(content string, nodes []topology.Node) (*formats.Traffic, error) {
	f, err := formats.Decode("in", []byte(content))
	if err != nil {
		return nil, err
	}
	return f.Traffic(nodes)
}

// nodesOf makes nodes from names separated by commas.
func nodesOf(names string) []topology.Node {
	var nodes []topology.Node
	for name := range strings.SplitSeq(names, ",") {
		nodes = append(nodes, topology.Node{Name: name})
	}
	return nodes
}

// describe writes a network as "A,B: A=B 120 w8, B>A 5", where "=" is a link
// followed by its exact reverse, "~" is a duplex link, and values of 0 are left out.
func describe(n *formats.Network) string {
	var names, links []string
	for _, node := range n.Nodes {
		names = append(names, node.Name)
	}
	for i := 0; i < len(n.Links); i++ {
		l, way := n.Links[i], ">"
		back := l
		if back.From, back.To = l.To, l.From; l.ID != "" {
			back.ID += ":reverse"
		}
		if l.Duplex {
			way = "~"
		} else if i+1 < len(n.Links) && reflect.DeepEqual(n.Links[i+1], back) && n.HasCapacity[i+1] == n.HasCapacity[i] {
			way = "="
			i++
		}
		s := names[l.From] + way + names[l.To]
		if l.Km != 0 {
			s += fmt.Sprint(" ", l.Km)
		}
		if n.HasCapacity[i] {
			s += fmt.Sprint(" w", l.Capacity.Wavelengths)
		}
		s += stated("id", l.ID) + stated("slots", l.Capacity.Slots) + stated("min", l.MinCapacity) + stated("max", l.MaxCapacity) + stated("step", l.Step)
		if l.Price != nil {
			s += fmt.Sprint(" price=", *l.Price)
		}
		links = append(links, s)
	}
	return strings.Join(names, ",") + ": " + strings.Join(links, ", ")
}

// stated writes a value as " name=value", unless it is zero.
func stated[T comparable](name string, v T) string {
	if v == *new(T) {
		return ""
	}
	return fmt.Sprintf(" %s=%v", name, v)
}

// describeTraffic writes demands as "A>B 2.5 gold/0.001/2 in erlangs".
func describeTraffic(t *formats.Traffic, nodes []topology.Node) string {
	var demands []string
	for _, d := range t.Demands {
		s := fmt.Sprintf("%s>%s %g", nodes[d.From].Name, nodes[d.To].Name, d.Value)
		if d.Class != "" || d.Target != 0 || d.Units != 0 {
			s += fmt.Sprintf(" %s/%g/%d", d.Class, d.Target, d.Units)
		}
		if more := d.Details; more != nil {
			s += stated("load", more.Load) + stated("sources", more.Sources) + stated("holding", more.HoldingTime) +
				stated("gbps", more.Gbps) + stated("unpinned", more.Unpinned)
			for _, route := range more.Routes {
				s += " [" + strings.Join(route, ";") + "]"
			}
		}
		demands = append(demands, s)
	}
	s := strings.Join(demands, ", ")
	if t.Unit.Name != "" {
		s += " in " + t.Unit.Name
	}
	if t.Unit.Assumed {
		s += "?"
	}
	return s
}

// An example is a file, what it reads as, and a part of each warning in turn.
type example struct {
	name, content, want string
	warnings            []string
}

func warns(parts ...string) []string { return parts }

func (e example) check(t *testing.T, got string, warnings []string) {
	t.Helper()
	if got != e.want {
		t.Errorf("got  %s\nwant %s", got, e.want)
	}
	if !slices.EqualFunc(warnings, e.warnings, strings.Contains) {
		t.Errorf("warnings are %q, want %q", warnings, e.warnings)
	}
}

func checkNetworks(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			n, err := readNetwork(e.content)
			if err != nil {
				t.Fatal(err)
			}
			if n.TrafficErr != nil {
				t.Fatal(n.TrafficErr)
			}
			checkValid(t, n)
			got := describe(n)
			if len(n.Traffic.Demands) > 0 {
				got += "; " + describeTraffic(&n.Traffic, n.Nodes)
			}
			e.check(t, got, slices.Concat(n.Warnings, n.Traffic.Warnings))
		})
	}
}

func checkTraffic(t *testing.T, names string, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			traffic, err := readTraffic(e.content, nodesOf(names))
			if err != nil {
				t.Fatal(err)
			}
			e.check(t, describeTraffic(traffic, nodesOf(names)), traffic.Warnings)
		})
	}
}

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), "in: ") || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want the file's name and %q", err, want)
	}
}

// workbook makes an .xlsx file from pairs of a sheet's name and its rows, whose
// cells are separated by "|". A number is stored as one unless "'" precedes it.
func workbook(sheets ...string) string { return workbookWith(func(*excelize.File) {}, sheets...) }

// formatted returns an edit that gives a range of the sheet "S" a number format.
func formatted(from, to, code string) func(*excelize.File) {
	return func(book *excelize.File) {
		must(0, book.SetCellStyle("S", from, to, must(book.NewStyle(&excelize.Style{CustomNumFmt: &code}))))
	}
}

// merged returns an edit that merges ranges of the sheet "S", given by their corners.
func merged(corners ...string) func(*excelize.File) {
	return func(book *excelize.File) {
		for pair := range slices.Chunk(corners, 2) {
			must(0, book.MergeCell("S", pair[0], pair[1]))
		}
	}
}

// workbookWith is like workbook, but edits the file before it is saved.
func workbookWith(edit func(*excelize.File), sheets ...string) string {
	book := excelize.NewFile()
	for pair := range slices.Chunk(sheets, 2) {
		must(book.NewSheet(pair[0]))
		for y, row := range strings.Split(pair[1], "\n") {
			for x, cell := range strings.Split(row, "|") {
				at := must(excelize.CoordinatesToCellName(x+1, y+1))
				if text, ok := strings.CutPrefix(cell, "'"); ok {
					must(0, book.SetCellStr(pair[0], at, text))
				} else if formula, ok := strings.CutPrefix(cell, "="); ok {
					must(0, book.SetCellFormula(pair[0], at, formula))
				} else if cell != "" {
					must(0, book.SetCellDefault(pair[0], at, cell))
				}
			}
		}
	}
	edit(book)
	return must(book.WriteToBuffer()).String()
}

// A refusal is a file and a part of the error that it must give.
type refusal struct{ content, want string }

func checkNetworkErrors(t *testing.T, refusals []refusal) {
	t.Helper()
	for _, r := range refusals {
		t.Run(r.want, func(t *testing.T) {
			_, err := readNetwork(r.content)
			checkError(t, err, r.want)
		})
	}
}

func checkTrafficErrors(t *testing.T, names string, refusals []refusal) {
	t.Helper()
	for _, r := range refusals {
		t.Run(r.want, func(t *testing.T) {
			_, err := readTraffic(r.content, nodesOf(names))
			checkError(t, err, r.want)
		})
	}
}
