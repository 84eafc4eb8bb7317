package formats_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology/formats"
)

func TestAccount(t *testing.T) {
	n := must(readNetwork(workbook("Read me", "A draft", "Links", "from|to|km|owner|loss\nA|B|5|Acme|0.2\nTotal||5", "Demands", "from|to|erlangs\nA|B|1")))
	const links, demands = `sheet "Links"`, `sheet "Demands"`
	want := []formats.Part{
		{Kind: "rows", Name: "Total", Where: links, Note: "a total, or the header again"},
		{Kind: "column", Name: "from", Where: links, Used: true, Note: "from"},
		{Kind: "column", Name: "to", Where: links, Used: true, Note: "to"},
		{Kind: "column", Name: "km", Where: links, Used: true, Note: "the length"},
		{Kind: "column", Name: "owner", Where: links},
		{Kind: "column", Name: "loss", Where: links, Matters: true},
		{Kind: "sheet", Name: "Read me"},
		{Kind: "sheet", Name: "Links", Used: true, Note: "the links"},
		{Kind: "sheet", Name: "Demands", Used: true, Note: "the demands"},
		{Kind: "column", Name: "from", Where: demands, Used: true, Note: "from"},
		{Kind: "column", Name: "to", Where: demands, Used: true, Note: "to"},
		{Kind: "column", Name: "erlangs", Where: demands, Used: true, Note: "the demand"},
	}
	if got := slices.Concat(n.Parts, n.Traffic.Parts); !slices.Equal(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if want := []string{`in: the column "loss" of sheet "Links" was not used`}; !slices.Equal(n.Warnings, want) {
		t.Errorf("the warnings are %q", n.Warnings)
	}
}

// tables are workbooks with each kind of table, as pairs of a sheet's name and
// its rows. The last has only demands.
var tables = [][]string{
	{"Links", "from|to|km\nA|B|5\nB|C|6"},
	{"Links", "from|to\nA|B\nB|C"},
	{"Sites", "name|lat|lon\nA|1|5\nB|2|5", "Links", "from|to|km\nA|B|5", "Demands", "from|to|erlangs|class\nA|B|2|gold"},
	{"Nodes", "City|Type\nA|ROADM\nB|ROADM", "Links", "Node A|Node Z|Distance (km)\nA|B|5", "Service", "Source|Destination|TRX type|path bandwidth\nA|B|T|100"},
	{"Links", wavedimsLinks, "Connections", wavedimsConnections},
	{"Forecast", "from|to|Gb/s\nA|B|2\nB|C|3"},
}

// outcome reads a file as a network, or else as demands, and returns what it
// says, with all its warnings and parts.
func outcome(content string, asDemands bool) (problem string, warnings []string, parts []formats.Part) {
	if asDemands {
		traffic := must(readTraffic(content, nodesOf("A,B,C")))
		return describeTraffic(traffic, nodesOf("A,B,C")), traffic.Warnings, traffic.Parts
	}
	n := must(readNetwork(content))
	return describe(n) + describeTraffic(&n.Traffic, n.Nodes), slices.Concat(n.Warnings, n.Traffic.Warnings), slices.Concat(n.Parts, n.Traffic.Parts)
}

// An unknown column or sheet of numbers, anywhere in any kind of table, changes
// nothing and is named.
func TestUnknownNumbersAreNamed(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	names := []string{"Latency (ms)", "spare pairs", "x17", "Margin %", "Größe", "2027", "utilisation", "lossDb"}
	number := func() string { return fmt.Sprint(float64(random.IntN(400)) / 4) }
	var wants []string
	for kind, sheets := range tables {
		want, _, _ := outcome(workbook(sheets...), kind == len(tables)-1)
		wants = append(wants, want)
	}
	for range 100 {
		kind := random.IntN(len(tables))
		sheets, name := slices.Clone(tables[kind]), names[random.IntN(len(names))]
		save := func() string { return workbook(sheets...) }
		if at := 2 * random.IntN(len(sheets)/2+1); random.IntN(3) == 0 {
			sheets = slices.Insert(sheets, at, name, "item|amount|year\nfirst|"+number()+"|3\nsecond|"+number()+"|4")
		} else {
			at = at%len(sheets) + 1
			rows := strings.Split(sheets[at], "\n")
			column := random.IntN(strings.Count(rows[0], "|") + 2)
			for i, cell := 0, name; i < len(rows); i, cell = i+1, number() {
				rows[i] = strings.Join(slices.Insert(strings.Split(rows[i], "|"), column, cell), "|")
			}
			if sheets[at] = strings.Join(rows, "\n"); len(sheets) == 2 && random.IntN(2) == 0 {
				save = func() string { return strings.ReplaceAll(sheets[at], "|", ",") }
			}
		}
		want := wants[kind]
		got, warnings, parts := outcome(save(), kind == len(tables)-1)
		named := slices.ContainsFunc(parts, func(p formats.Part) bool { return p.Name == name && p.Matters && !p.Used })
		if got != want || !named || !strings.Contains(strings.Join(warnings, "\n"), `"`+name+`"`) {
			t.Fatalf("%q\nreads as %s with %q\nwant %s", sheets, got, warnings, want)
		}
	}
}

// wavedim's own tables, with the headings of its workbook.
const (
	wavedimsLinks = "Link|From|To|Duplex|km|Wavelengths|Slots|Installed|New|Limit|Connections|Cost (EUR)|Offered|One way|Step|Price (EUR)\n" +
		"A>B|A|B||5|9|4|2|7|40|1|450|1.5|yes|1|50\nsouth|A|B||7|0|1|0|0||0|0|0|yes|2|\nB-C|B|C|yes|6|3|1|0|3||1|3|0.5|no|1|"
	wavedimsConnections = "From|To|Class|Route|Alternates|Load|Sources|Erlangs|Units|Target|Predicted|Verdict|Holding time|Pinned|Route links|Alternate routes\n" +
		"A|B|gold|A > B|1|||0|2|0.01|0.002|met|3|yes|A>B|south\nC|B||C > B||0.25|2||1|0.001|0.0005|met|1|no||"
)

func TestWavedimsTables(t *testing.T) {
	const (
		network = "A,B,C: A>B 5 w9 slots=4 min=2 max=40 step=1 price=50, A>B 7 w0 id=south slots=1 step=2, B~C 6 w3 slots=1 step=1"
		traffic = "A>B 0 gold/0.01/2 holding=3 [A>B] [south], C>B 0 /0.001/1 load=0.25 sources=2 holding=1 unpinned=true [C;B] in erlangs"
		release = "id,from,to,duplex,km,capacity,slots,installed,new,max_capacity,connections,cost\n"
	)
	book := workbook("Summary", "Plan\nCost|453", "Links", wavedimsLinks+"\nTotal|||||12", "Connections", wavedimsConnections, "Costs", "Link|Cost\nA>B|450",
		"Settings", "Setting|Value\nassignment|random\ncurrency|EUR\nper_wavelength|0\nper_link|20")
	checkNetworks(t, []example{
		{"workbook", book, network + "; " + traffic, nil},
		{"sized for failures", workbook("Links", wavedimsLinks, "States", "State|Status\nA-B down|met"), network, warns("only a saved JSON result")},
		{"without one_way", "\ufeff" + release + "A>B,A,B,,5,9,4,0,9,,1,450", "A,B: A>B 5 w9 slots=4", nil},
		{"names like formulas and comments", release + "'=1+1>#2,'=1+1,#2,,5,9,1,0,9,,1,9\n#2>'-x,#2,''-x,,5,9,1,0,9,,1,9", "=1+1,#2,'-x: =1+1>#2 5 w9 slots=1, #2>'-x 5 w9 slots=1", nil},
	})
	checkTraffic(t, `A,B,C,a > "b"`, []example{
		{"workbook", book, traffic, nil},
		{"quoted stops", "from,to,route,alternates,erlangs,units,pinned\n" + `A,B,"A > ""a > """"b"""""" > B",,1,1,yes`, `A>B 1 /0/1 [A;a > "b";B] in erlangs`, nil},
	})
	checkNetworkErrors(t, []refusal{{"plan," + release + "uniform,A>B,A,B,,5,9,4,0,9,,1,450", "several plans"}})
	if n := must(readNetwork(book)); n.Assignment != "random" || n.Prices.Currency != "EUR" || n.Prices.PerWavelength != 0 || n.Prices.PerLink != 20 {
		t.Errorf("the settings are %s and %+v", n.Assignment, n.Prices)
	}
}
