package reports_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/xuri/excelize/v2"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	rawhtml "github.com/yuin/goldmark/renderer/html"
	"golang.org/x/net/html"
	"golang.org/x/text/width"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
)

// awkwardNames come four to a network, each with how it is shown if that differs.
var awkwardNames = [][4][2]string{
	{{"<b>x</b>"}, {"=1+1"}, {"a|b"}, {"\x1b[2J\n\u009b\u202e", `\x1b[2J\x0a\u009b\u202e`}},
	{{"</title></svg><i>"}, {"@SUM(1)"}, {"*a* _b_ `c` ~~d~~"}, {`[a](b) &lt; \| "q", 'r'`}},
	{{"_x000A_"}, {" -2+3"}, {"www.a.invalid"}, {"http://a.invalid %d"}},
}

// everywhere returns reports that have the names in every place that takes text.
func everywhere(names []string) []*reports.Report {
	spec := metro(names...)
	spec.Prices.Currency, spec.Connections[0].Class = names[0], names[3]
	s := settings()
	s.Input, s.Model, s.Version, s.Notes, s.Warnings = names[0], names[3], names[2], names, names
	p := planOf(spec, search.Met, 3)
	p.Simulated, p.Floor = simulated(p, 1e-5), &search.Floor{Basis: names[3]}
	run, infeasible := reports.New(p, s), reports.New(infeasiblePlan(spec), s)

	fragile := spur()
	for i, name := range names {
		fragile.Nodes[i].Name = name
	}
	fragile.Risks[0].Name, fragile.Periods[1].Name, s.Title = names[0], names[3], names[0]
	survivor := planOf(fragile, search.Met, 3)
	addStates(survivor, func(int, int) float64 { return 0.5 })
	survivor.Notes, survivor.Steps = names, []search.Step{{}, {Choice: names[3], Description: names[0]}}
	study := reports.New(survivor, s)
	return []*reports.Report{
		study, must(reports.OptimizedComparison(nil, nil, nil, study)),
		must(reports.CumulativeSweep(names[3], []float64{1}, []*reports.Report{study})),
		inspection(names...), run, infeasible, must(reports.Comparison(infeasible, run, nil)),
		must(reports.Sweep(names[3], []float64{1, 2}, []*reports.Report{run, infeasible}, 1, 1)),
	}
}

// parsed returns the text of a document and the names of its elements.
func parsed(document string) (text string, elements []string) {
	for node := range must(html.Parse(strings.NewReader(document))).Descendants() {
		switch node.Type {
		case html.TextNode:
			text += node.Data
		case html.ElementNode:
			elements = append(elements, node.Data)
		}
	}
	return text, elements
}

func fromMarkdown(t *testing.T, document string) string {
	t.Helper()
	var out bytes.Buffer
	converter := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(rawhtml.WithUnsafe()))
	if err := converter.Convert([]byte(document), &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestNamesStayText(t *testing.T) {
	foreign := func(element string) bool {
		return slices.Contains([]string{"a", "b", "i", "em", "code", "del"}, element)
	}
	acts := func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }
	for _, set := range awkwardNames {
		var names, shown []string
		for _, name := range set {
			names, shown = append(names, name[0]), append(shown, strings.TrimSpace(cmp.Or(name[1], name[0])))
		}
		for _, r := range everywhere(names) {
			for _, format := range formats[:5] {
				if out := in(t, r, format); strings.ContainsFunc(out, acts) {
					t.Errorf("%s has a control code:\n%q", format, out)
				}
			}
			views := map[string]string{"text": flowed(t, r), "xlsx": workbookText(t, r), "csv": csvText(t, r)}
			for format, document := range map[string]string{"html": in(t, r, reports.HTML), "markdown": fromMarkdown(t, in(t, r, reports.Markdown))} {
				text, elements := parsed(document)
				if i := slices.IndexFunc(elements, foreign); i >= 0 {
					t.Errorf("%s: a name made a <%s> element", format, elements[i])
				}
				views[format] = text
			}
			for format, text := range views {
				for _, name := range shown {
					if !strings.Contains(text, name) {
						t.Errorf("%s lacks %q:\n%s", format, name, text)
					}
				}
			}
		}
		var saved struct{ Nodes []struct{ Name string } }
		if err := json.Unmarshal([]byte(in(t, metRun(names...), reports.JSON)), &saved); err != nil {
			t.Fatal(err)
		}
		for i, n := range saved.Nodes {
			if n.Name != names[i] {
				t.Errorf("JSON has %q for %q", n.Name, names[i])
			}
		}
	}
}

func csvText(t *testing.T, r *reports.Report) string {
	t.Helper()
	cells := slices.Concat(records(t, r, "links")...)
	for _, cell := range cells {
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
			t.Errorf("a spreadsheet would run the CSV field %q", cell)
		}
	}
	return strings.Join(cells, "\n")
}

// sumOfCells matches no formula, or one that only adds up a column.
var sumOfCells = regexp.MustCompile(`^((SUBTOTAL\(9,|SUM\([A-Za-z]+!)[A-Z]+2:[A-Z]+\d+\))?$`)

func workbookText(t *testing.T, r *reports.Report) string {
	t.Helper()
	book := must(excelize.OpenReader(strings.NewReader(in(t, r, reports.XLSX))))
	var cells []string
	for _, sheet := range book.GetSheetList() {
		for y, row := range must(book.GetRows(sheet)) {
			cells = append(cells, row...)
			for x := range row {
				if formula := must(book.GetCellFormula(sheet, must(excelize.CoordinatesToCellName(x+1, y+1)))); !sumOfCells.MatchString(formula) {
					t.Errorf("sheet %s has the formula %s", sheet, formula)
				}
			}
		}
	}
	return strings.Join(cells, "\n")
}

func TestTextFitsOneHundredColumns(t *testing.T) {
	all := everywhere([]string{strings.Repeat("東京", 60), strings.Repeat("Llanfair", 40), strings.Repeat("a b ", 50), "Ｄ"})
	dear := metro()
	dear.Prices.PerWavelength, dear.Prices.PerWavelengthKm = 1e15, 1e15
	all = append(all, reports.New(planOf(dear, search.Interrupted, 400_000), settings()))
	for _, r := range samples() {
		all = append(all, r)
	}
	for _, r := range all {
		for line := range strings.SplitSeq(write(t, r, reports.Options{Connections: true}), "\n") {
			columns := 0
			for _, letter := range line {
				columns++
				if kind := width.LookupRune(letter).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
					columns++
				}
			}
			if columns > 100 {
				t.Errorf("%d columns: %s", columns, line)
			}
		}
	}
}
