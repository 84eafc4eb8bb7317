package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The files of testdata/inputs/files are small, and each has a trait of real files
// that is easily misread. The values expected here were worked out from the files.

// A fileResult holds what these tests read of a JSON result.
type fileResult struct {
	Status          string
	TotalCapacity   int     `json:"total_capacity"`
	NetworkBlocking float64 `json:"network_blocking"`
	Nodes           []struct {
		Name      string
		Longitude *float64
	}
	Links []struct {
		Km, Price   float64
		Capacity    int
		MinCapacity int `json:"min_capacity"`
		MaxCapacity int `json:"max_capacity"`
	}
	Connections []struct {
		From, To, Class string
		Erlangs, Target float64
		Route           []string
	}
}

// facts describes a result by topic, so that a case can state just what it is about.
func (r fileResult) facts() map[string]string {
	lists := map[string][]string{}
	add := func(topic, format string, args ...any) {
		lists[topic] = append(lists[topic], fmt.Sprintf(format, args...))
	}
	placed := 0
	for _, n := range r.Nodes {
		if add("names", "%s", n.Name); n.Longitude != nil {
			placed++
		}
	}
	for _, l := range r.Links {
		add("km", "%.2f", l.Km)
		add("capacity", "%d", l.Capacity)
		add("limits", "%d to %d at %g", l.MinCapacity, l.MaxCapacity, l.Price)
	}
	for _, c := range r.Connections {
		add("erlangs", "%s>%s %.6g", c.From, c.To, c.Erlangs)
		add("targets", "%s", strings.TrimSpace(fmt.Sprint(c.Class, " ", c.Target)))
		if len(c.Route) > 0 {
			add("routes", "%s", strings.Join(c.Route, " > "))
		}
	}
	facts := map[string]string{
		"status": r.Status, "total": fmt.Sprint(r.TotalCapacity), "blocking": fmt.Sprintf("%.2e", r.NetworkBlocking),
		"nodes": fmt.Sprint(len(r.Nodes)), "placed": fmt.Sprint(placed),
		"links": fmt.Sprint(len(r.Links)), "connections": fmt.Sprint(len(r.Connections)),
	}
	for topic, list := range lists {
		if topic == "km" { // of each fibre pair
			list = slices.Compact(list)
		}
		facts[topic] = strings.ReplaceAll(strings.Join(list, ", "), ".00,", ",")
	}
	facts["km"] = strings.TrimSuffix(facts["km"], ".00")
	return facts
}

// A fileCase is a command line, in which I stands for inspect and D for dimension
// without simulation, and what must come of it.
type fileCase struct {
	line  string
	facts string // as "topic: value; topic: value"
	says  string // in a warning or an error
	exit  int
}

func enterFiles(t *testing.T) {
	t.Helper()
	files, err := filepath.Abs("../../testdata/inputs/files")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", os.DirFS(files)); err != nil {
		t.Fatal(err)
	}
}

func (c fileCase) check(t *testing.T) {
	t.Helper()
	command, args, _ := strings.Cut(c.line, " ")
	if long, ok := map[string]string{"I": "inspect", "D": "dimension --verify off"}[command]; ok {
		command = long
	} else if command == "dimension" && testing.Short() {
		t.Skip("needs the time to simulate")
	}
	stdout, stderr := expect(t, c.exit, command+" "+args+" --format json")
	if !regexp.MustCompile(`(?m)^(warning|wavedim): .*`+regexp.QuoteMeta(c.says)).MatchString(stderr) && c.says != "" {
		t.Errorf("%s: no warning or error says %q:\n%s", c.line, c.says, stderr)
	}
	if c.facts == "" {
		return
	}
	var r fileResult
	if err := json.Unmarshal([]byte(stdout), &r); err != nil {
		t.Fatalf("%s: %v", c.line, err)
	}
	got := r.facts()
	for fact := range strings.SplitSeq(c.facts, "; ") {
		topic, want, _ := strings.Cut(fact, ": ")
		if _, ok := got[topic]; !ok {
			t.Errorf("%s: the result has no %s, only %v", c.line, topic, slices.Sorted(maps.Keys(got)))
		}
		wantEqual(t, c.line+": "+topic, got[topic], want)
	}
}

func checkFiles(t *testing.T, cases []fileCase) {
	t.Helper()
	enterFiles(t)
	for _, c := range cases {
		t.Run(c.line, c.check)
	}
}

func TestNothingInAFileIsDroppedInSilence(t *testing.T) {
	const per100 = " --gbps-per-wavelength 100"
	checkFiles(t, []fileCase{
		{line: "D installed.csv --erlangs 6", exit: 1,
			facts: "status: infeasible; limits: 12 to 40 at 5000, 12 to 40 at 5000, 0 to 16 at 7000, 0 to 16 at 7000"},
		{line: "D one-target.toml", facts: "erlangs: Arn>Cul 2, Cul>Arn 2; targets: 0.0001, 0.001"},
		{line: "D net.csv --demands ignored-column.csv" + per100, facts: "erlangs: Alder>Brook 12, Brook>Alder 12; total: 48"},
		{line: "D workbook-demands.xlsx", facts: "erlangs: Wort>Yarrow 20, Yarrow>Wort 20; total: 70"},
		{line: "D gnpy-service.xlsx" + per100, facts: "erlangs: Arn>Cul 4, Bex>Cul 1"},
		{line: "I gnpy-net.json --demands gnpy-service.json" + per100, facts: "erlangs: Arn>Cul 4, Cul>Arn 4"},
		{line: "I triangle.csv --demands merged.xlsx",
			facts: "erlangs: Arn>Bex 2, Bex>Cul 3, Arn>Cul 4; targets: gold 1e-05, gold 1e-05, bronze 0.01"},
		{line: "I hash.xlsx", facts: "links: 8"},
		{line: "I hash.csv", facts: "links: 6"},
		{line: "D n2p-down.n2p", facts: "links: 4; routes: Arn > Bex > Cul, Cul > Bex > Arn", says: "down"},
		{line: "I n2p-multicast.n2p", says: "multicastDemand"},
		{line: "I n2p-layer.n2p", facts: "links: 4", says: "IP layer"},
		{line: "evaluate n2p-capacity.n2p", facts: "capacity: 40, 40, 40, 40"},
		{line: "I attribute.graphml", facts: "km: 120; capacity: 8, 8"},
		{line: "I default.graphml", facts: "names: Arn, Bex; km: 100"},
		{line: "I gml-list.gml", says: `"channels"`},
		{line: "I gml-pos.gml", facts: "km: 89.48, 78.19"},
		{line: "I span-missing.xlsx", facts: "km: 70", says: "span"},
		{line: "I gnpy-zero-span.xlsx", facts: "km: 175"},
		{line: "I reversed-parallel.graphml", facts: "links: 4; km: 100, 160"},
	})
}

func TestAPlansOwnTablesReadBack(t *testing.T) {
	enterFiles(t)
	for _, table := range []string{"p.csv", "p.xlsx"} {
		succeed(t, "dimension one-pair.csv --verify off --erlangs 20 --slots 4 -o "+table)
		fileCase{line: "evaluate " + table + " --erlangs 20", facts: "blocking: 3.81e-04"}.check(t) // Erlang B of 36 slots
		succeed(t, "dimension one-way-ring.csv --verify off --erlangs 2 -o "+table)
		fileCase{line: "I " + table, facts: "links: 3"}.check(t)
	}
}

func TestUnitsInAFileAreRead(t *testing.T) {
	checkFiles(t, []fileCase{
		{line: "dimension net.csv --demands percent-header.csv", facts: "status: met; targets: 0.005, 0.005; total: 38"},
		{line: "D net.csv --demands demand-unit.csv --gbps-per-wavelength 100", facts: "erlangs: Alder>Brook 4, Brook>Alder 4; total: 24"},
		{line: "D net.csv --demands service-rates.csv --gbps-per-wavelength 400", says: "--slots"},
		{line: "I units.csv", facts: "capacity: 0, 0, 0, 0", says: `"capacity (Gb/s)"`},
		{line: "I capacity-rate.txt", facts: "capacity: 0, 0, 0, 0"},
		{line: "D capacity-rate.txt", says: `"capacity"`},
		{line: "I metres.graphml", says: "--length-unit m"},
		{line: "I metres.graphml --length-unit m", facts: "km: 1.25, 2.75"},
		{line: "I date.xlsx", exit: exitBadInput, says: "date"},
		{line: "D n2p-gbps.n2p", says: "--total-erlangs 60"},
		{line: "I pixels.gml", facts: "km: 0"},
		{line: "I gnpy-null-island.json", facts: "km: 70, 0"},
	})
}

func TestTheShapeOfAFileIsRead(t *testing.T) {
	checkFiles(t, []fileCase{
		{line: "I wrong-section.txt", facts: "nodes: 4; links: 6; connections: 2"},
		{line: "I matrix-as-list.csv", facts: "nodes: 3; km: 55, 70, 90"},
		{line: "I yed-undirected.graphml", facts: "links: 6"},
		{line: "I one-way-ring.csv", facts: "links: 3", says: "no link has a way back"},
		{line: "I one-way-ring.csv --two-way", facts: "links: 6"},
		{line: "I yed-group.graphml", facts: "nodes: 3; links: 4"},
		{line: "I gnpy-patched-trx.json", facts: "nodes: 3; links: 4"},
		{line: "I zoo-junction.gml --load 0.3", facts: "nodes: 4; connections: 6"},
		{line: "I fx-label.json --routes fx-label-routes.json --erlangs 1", facts: "routes: 2 > 0 > 3"},
		{line: "I length-header.xlsx", facts: "placed: 3; km: 270, 715, 640"},
	})
}

func TestOrdinaryFilesAreReadOrRefusedForTheTrueCause(t *testing.T) {
	checkFiles(t, []fileCase{
		{line: "I matrix-network.txt", facts: "nodes: 4; links: 8; km: 120, 90, 80, 60"},
		{line: "I sections-refused.txt", facts: "nodes: 70; links: 138"},
		{line: "I edgelist.txt", facts: "km: 120, 80"},
		{line: "I nx-json.json", facts: "km: 12"},
		{line: "I fibre-map.geojson", facts: "km: 55, 70"},
		{line: "I fibre-map.csv", facts: "km: 35, 48"},
		{line: "I gnpy-yang.json", facts: "nodes: 3; km: 70, 55"},
		{line: "I n2p-srg.n2p", facts: "nodes: 3; links: 4; connections: 2"},
		{line: "I fx-net.json --routes fx-linkid-routes.json --erlangs 1", facts: "routes: 0 > 1 > 2, 2 > 1 > 0"},
		{line: "I cities.csv --demands demands-no-from.csv", exit: exitBadInput, says: `"from" is missing`},
		{line: "I links-no-from.csv", exit: exitBadInput, says: `"from" is missing`},
	})
}

// TestSuggestedTotalSizesRealDemands follows the advice that SNDlib's bit rates get.
func TestSuggestedTotalSizesRealDemands(t *testing.T) {
	const folder = "../../../shared/samples/sndlib-native/"
	if _, err := os.Stat(folder); err != nil || testing.Short() {
		t.Skip("needs the samples, and the time to size them")
	}
	suggestion := regexp.MustCompile(`--total-erlangs [\d.]+`)
	for _, name := range []string{"abilene.txt", "polska.txt"} {
		_, inspected := expect(t, 0, "inspect "+folder+name)
		_, refused := expect(t, exitBadInput, "dimension "+folder+name)
		flag := suggestion.FindString(inspected)
		wantEqual(t, name+": the flag that dimension suggests", suggestion.FindString(refused), flag)
		busiest := 0
		for _, l := range resultOf(t, "dimension "+folder+name+" --verify off "+flag).Links {
			busiest = max(busiest, l.Capacity)
		}
		if busiest < 16 || busiest > 128 {
			t.Errorf("%s %s: the busiest link has %d wavelengths, want 16 to 128", name, flag, busiest)
		}
	}
}
