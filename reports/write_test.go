package reports_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

var update = flag.Bool("update", false, "rewrite the files in testdata/golden")

func TestGolden(t *testing.T) {
	all := samples()
	files := []string{"met.json", "met.md", "met.csv", "compare.md", "compare.csv", "sweep.csv", "ingress.csv"}
	for name := range all {
		files = append(files, name+".txt")
	}
	for _, file := range files {
		got := in(t, all[strings.TrimSuffix(file, filepath.Ext(file))], reports.FormatOf(file))
		path := filepath.Join("testdata", "golden", file)
		if *update {
			if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r\n", "\n"); got != want {
			t.Errorf("%s differs; if that is meant, run go test -update. Got:\n%s", path, got)
		}
	}
}

// flowed returns the text format with its line breaks and padding undone.
func flowed(t *testing.T, r *reports.Report) string {
	t.Helper()
	return strings.Join(strings.Fields(in(t, r, reports.Text)), " ")
}

func TestStatusInWords(t *testing.T) {
	evaluated := planOf(ring(3, 2), search.Missed, 1)
	evaluated.Predicted = predicted(evaluated, 0.1, 1e-4)
	evaluated.Predicted.Converged = false
	untargeted := hotSpot()
	untargeted.Switch.Users[0].Target = 0
	measured := planOf(untargeted, search.Met, 4)
	measured.Simulated = simulated(measured, 0.2)

	for want, r := range map[string]*reports.Report{
		"Status predicted. The model predicts that every connection meets its target. Nothing was simulated.": ringRun(search.Predicted, 3),
		"Status unresolved. Simulation could not settle the target for 6 of 6 connections":                    ringRun(search.Unresolved, 3),
		"Status interrupted. The run is unfinished.":                                                          ringRun(search.Interrupted, 3),
		"Status met. Every source has a wavelength of its own":                                                dedicatedRun(),
		"The model predicts a missed target for 3 of 6 connections. Nothing was simulated.":                   reports.New(evaluated, settings()),
		"the model did not converge":                                                                          reports.New(evaluated, settings()),
		"simulation overrules its 2 values above the target":                                                  metRun(),
		"Status no target. Nothing was checked against a target; the values are simulated.":                   reports.New(measured, settings()),
		"first-fit system was sized from a random-assignment model and simulated under first-fit":             metRun(),
	} {
		if got := flowed(t, r); !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}

func TestWeakFloorPromisesNoSavings(t *testing.T) {
	ringWith := func(floor float64) *reports.Report { // costs 30
		p := planOf(ring(3, 2), search.Predicted, 10)
		p.Predicted, p.Floor = predicted(p, 1e-4), &search.Floor{Cost: floor}
		return reports.New(p, settings())
	}
	for _, c := range []struct {
		report *reports.Report
		weak   bool
	}{{ringWith(24), false}, {ringWith(14), true}, {metRun(), true}} { // the last has an alternate route
		text := flowed(t, c.report)
		if strings.Contains(text, "too weak") != c.weak || strings.Contains(text, "% more") == c.weak {
			t.Errorf("weak is %t, and the text is:\n%s", c.weak, text)
		}
		if c.weak && strings.Contains(in(t, c.report, reports.HTML), "cost-floor") {
			t.Error("a weak floor is drawn beside the cost")
		}
	}
}

func TestRecommendation(t *testing.T) {
	for _, c := range []struct {
		uniform, perLink, dedicated *reports.Report
		recommended, sentence       string
	}{
		{ringRun(search.Met, 6), ringRun(search.Met, 3), dedicatedRun(), "per-link",
			"Buy the per-link plan: at 9, 50.0% less than uniform, it is the cheapest that is shown to meet every target."},
		{ringRun(search.Met, 6), ringRun(search.Missed, 3), nil, "uniform", "Buy the uniform plan: at 18 it is"},
		{ringRun(search.Predicted, 6), ringRun(search.Predicted, 4), dedicatedRun(), "dedicated", "Buy the dedicated plan: "},
		{ringRun(search.Predicted, 6), ringRun(search.Predicted, 3), dedicatedRun(), "per-link",
			"only the model says that it meets the targets; the cheapest that is shown to hold is dedicated, at 12."},
		{ringRun(search.Infeasible, 0), ringRun(search.Unresolved, 3), nil, "per-link",
			"only once simulation confirms it: at 9 it is the cheapest, but simulation could not settle"},
		{ringRun(search.Met, 6), ringRun(search.Interrupted, 3), nil, "uniform", "although the comparison is unfinished"},
		{ringRun(search.Interrupted, 6), nil, nil, "", "Buy none of these yet"},
		{ringRun(search.Infeasible, 0), ringRun(search.Infeasible, 0), nil, "", "Buy none of these: no plan was found"},
	} {
		r := must(reports.Comparison(c.uniform, c.perLink, c.dedicated))
		var got struct{ Recommended, Recommendation string }
		if err := json.Unmarshal([]byte(in(t, r, reports.JSON)), &got); err != nil {
			t.Fatal(err)
		}
		if got.Recommended != c.recommended || !strings.Contains(got.Recommendation, c.sentence) ||
			!strings.Contains(flowed(t, r), got.Recommendation) {
			t.Errorf("got %+v, want %q with %q", got, c.recommended, c.sentence)
		}
		sameInEveryFormat(t, r, reread(t, r))
	}
	for _, bad := range [][]*reports.Report{{nil, nil}, {metRun(), missedRun()}, {inspection(), nil}} {
		if _, err := reports.Comparison(bad[0], bad[1], nil); err == nil {
			t.Error("plans that cannot be compared were accepted")
		}
	}
}

func TestConnectionsOnRequest(t *testing.T) {
	const last = "N8 > N11"
	p := planOf(ring(30, 3), search.Predicted, 3)
	p.Predicted = predicted(p, 1e-4)
	r := reports.New(p, settings())
	if brief := in(t, r, reports.Text); strings.Contains(brief, last) || !strings.Contains(brief, "--connections") {
		t.Errorf("want a hint and no list:\n%s", brief)
	}
	if full := write(t, r, reports.Options{Connections: true}); !strings.Contains(full, last) {
		t.Errorf("want every connection:\n%s", full)
	}
}

func TestColorAddsOnlyColor(t *testing.T) {
	codes := regexp.MustCompile("\x1b\\[[0-9]+m")
	for name, r := range samples() {
		colored := write(t, r, reports.Options{Color: true})
		if plain := in(t, r, reports.Text); colored == plain || codes.ReplaceAllString(colored, "") != plain {
			t.Errorf("%s: with colour:\n%q", name, colored)
		}
	}
}

func TestWarnings(t *testing.T) {
	for r, want := range map[*reports.Report][]string{
		metRun():             {"a link has no length", "effort ran low"},
		sweepPart(1, 1, nil): {"no lengths", "load 0.4: the limits are tight"},
		reports.Inspection("", "", topology.Spec{}, []string{"\x1b[2J"}): {`\x1b[2J`},
	} {
		if got := r.Warnings(); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestWriteErrors(t *testing.T) {
	for o, want := range map[reports.Options]string{
		{Format: "pdf"}:                        `unknown format "pdf"`,
		{Format: reports.CSV, Table: "points"}: "links, connections, costs",
		{Table: "links"}:                       "--format csv",
	} {
		if err := metRun().Write(brokenWriter{}, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", o, err, want)
		}
	}
	for _, format := range formats {
		if err := metRun().Write(brokenWriter{}, reports.Options{Format: format}); !errors.Is(err, os.ErrClosed) {
			t.Errorf("%s: got %v, want the writer's error", format, err)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]reports.Format{
		"a.JSON": reports.JSON, "a.b.htm": reports.HTML, "a.md": reports.Markdown, "a.xlsx": reports.XLSX,
		"a.csv/b": reports.Text, "": reports.Text,
	} {
		if got := reports.FormatOf(path); got != want {
			t.Errorf("%q: got %s, want %s", path, got, want)
		}
	}
}

// sum adds decimal numbers without rounding.
func sum(numbers ...string) string {
	total := new(big.Rat)
	for _, text := range numbers {
		v, ok := new(big.Rat).SetString(strings.NewReplacer(",", "", "*", "", " ", "").Replace(text))
		if !ok {
			panic("not a number: " + text)
		}
		total.Add(total, v)
	}
	return total.FloatString(30)
}

func column(rows [][]string, k int) (cells []string) {
	for _, row := range rows {
		cells = append(cells, row[k])
	}
	return cells
}

// markdownRows returns the cells of the table under a heading, the total last.
func markdownRows(document, heading string) (rows [][]string) {
	_, section, _ := strings.Cut(document, "## "+heading+"\n\n")
	section, _, _ = strings.Cut(section, "\n\n")
	for _, line := range strings.Split(section, "\n")[2:] {
		rows = append(rows, strings.Split(strings.Trim(line, "|"), "|"))
	}
	return rows
}

func TestCostsAddUp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		spec := ring(3+random.IntN(40), 1)
		price := func() float64 { return random.Float64() * []float64{0.01, 1, 1e4}[random.IntN(3)] }
		spec.Prices = &topology.Prices{PerWavelength: price(), PerWavelengthKm: price(), PerSlot: price(), PerLink: price()}
		for i := range spec.Links {
			spec.Links[i].Km, spec.Links[i].MinCapacity = 1000*random.Float64(), 1+random.IntN(9)
		}
		p := planOf(spec, search.Predicted, 11, 7, 19)
		p.Predicted = predicted(p, 0)
		r := reports.New(p, settings())
		equal := func(what string, parts []string, whole string) {
			t.Helper()
			if sum(parts...) != sum(whole) {
				t.Fatalf("%s: %q add up to %s, not %s", what, parts, sum(parts...), whole)
			}
		}

		var saved struct {
			TotalCost json.Number `json:"total_cost"`
		}
		if err := json.Unmarshal([]byte(in(t, r, reports.JSON)), &saved); err != nil {
			t.Fatal(err)
		}
		if ratio := must(saved.TotalCost.Float64()) / p.Problem.TotalCost(p.Capacity); ratio < 1-1e-11 || ratio > 1+1e-11 {
			t.Fatalf("total_cost is %g times the problem's", ratio)
		}
		exact := records(t, r, "costs")[1:]
		equal("CSV and JSON", column(exact, 5), saved.TotalCost.String())

		document := in(t, r, reports.Markdown)
		byLink, byComponent := markdownRows(document, "Cost by link"), markdownRows(document, "Cost by component")
		for _, row := range slices.Concat(exact, byLink) {
			equal("components of a link", row[1:5], row[5])
			equal("installed and new", row[6:8], row[5])
		}
		for _, table := range [][][]string{byLink, byComponent} {
			for k, last := 1, len(table)-1; k < len(table[0]); k++ {
				equal("a column", column(table[:last], k), table[last][k])
			}
		}
		for k, row := range byComponent {
			equal("a component", row[1:3], byLink[len(byLink)-1][k+1])
		}
	}
}

// BenchmarkWrite shows that time and memory are linear: compare a format's
// figures for 2,000 and for 20,000 connections.
func BenchmarkWrite(b *testing.B) {
	for _, copies := range []int{1, 10} {
		spec := ring(500, 4)
		spec.Connections = slices.Repeat(spec.Connections, copies)
		p := planOf(spec, search.Met, 5, 9)
		p.Predicted, p.Simulated = predicted(p, 9e-4, 1e-5), simulated(p, 3e-4, 1e-6, 7e-5)
		r := reports.New(p, settings())
		for _, format := range formats {
			o := reports.Options{Format: format, Connections: true}
			if format == reports.CSV {
				o.Table = "connections"
			}
			b.Run(fmt.Sprintf("%s/%d", format, len(spec.Connections)), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					write(b, r, o)
				}
			})
		}
	}
}
