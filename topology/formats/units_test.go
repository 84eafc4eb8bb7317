package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/wavedim/wavedim/topology/formats"
)

// places are the ways of giving a link one value under a name.
var places = map[string]string{
	"table":     "from,to,%s\nA,B,%s",
	"GraphML":   `<graphml><key id="k" attr.name="%s"/><graph><node id="A"/><node id="B"/><edge source="A" target="B"><data key="k">%s</data></edge></graph></graphml>`,
	"node-link": `{"nodes":[{"id":"A"},{"id":"B"}],"links":[{"source":"A","target":"B","%s":"%s"}]}`,
	"GML":       `graph [ node [ id "A" ] node [ id "B" ] edge [ source "A" target "B" %s "%s" ] ]`,
	"edge list": "A B {'%s': '%s'}",
	"GeoJSON":   `{"features":[{"geometry":null,"properties":{"from":"A","to":"B","%s":"%s"}}]}`,
}

func TestOneVocabulary(t *testing.T) {
	for _, c := range []struct{ name, value, want string }{
		{"length_m", "120000", "120"},
		{"fibreLength", "120", "120"},
		{"distance_miles", "100", "160.9344"},
		{"Computed Length (km)", "120", "120"},
		{"Length [mi]", "100", "160.9344"},
		{"length", "2500 m", "2.5"},
		{"num_wavelengths", "8", "w8"},
		{"Capacity (channels)", "8", "w8"},
		{"slots", "4", "slots=4"},
		{"installed", "12", "min=12"},
		{"max_capacity", "40", "max=40"},
		{"step", "4", "step=4"},
		{"price", "2.5", "price=2.5"},
	} {
		for place, form := range places {
			if place != "GML" || !strings.Contains(c.name, " ") {
				checkNetworks(t, []example{{place + " " + c.name, fmt.Sprintf(form, c.name, c.value), "A,B: A=B " + c.want, nil}})
			}
		}
	}
	for place, form := range places {
		checkNetworks(t, []example{{place, fmt.Sprintf(form, "capacity_gbps", "400"), "A,B: A=B", warns("a bit rate is not a number of wavelengths")}})
		checkNetworkErrors(t, []refusal{{fmt.Sprintf(form, "length", "3 furlongs"), `is in "furlongs", which is not a known unit`}})
	}
}

func TestUnitsOfLinks(t *testing.T) {
	const want = "A,B: A=B 2.5"
	date := func(book *excelize.File) {
		must(0, book.SetCellStyle("S", "C2", "C2", must(book.NewStyle(&excelize.Style{NumFmt: 16}))))
	}
	checkNetworks(t, []example{
		{"row in brackets", "from,to,length\n,,(m)\nA,B,2500", want, nil},
		{"column", "from,to,length,unit\nA,B,2500,m\nB,C,3,km", "A,B,C: A=B 2.5, B=C 3", nil},
		{"named column", "length_units,from,to,length\nm,A,B,2500", want, nil},
		{"title", "All lengths in metres\nfrom,to,length\nA,B,2500", want, warns(`was read in "metres"`)},
		{"remark", "from,to,\"Length (approx., m)\"\nA,B,2500", want, nil},
		{"format", workbookWith(formatted("C2", "C2", `#,##0 "m"`), "S", "from|to|length\nA|B|2500"), want, nil},
		{"format in thousands", workbookWith(formatted("C2", "C2", `0.0, "km"`), "S", "from|to|length\nA|B|2500"), want, nil},
		{"format of money", workbookWith(formatted("D2", "D2", `[$€-407] #,##0.00`), "S", "from|to|km|price\nA|B|2.5|9"), want + " price=9", nil},
		{"merged headings over units", workbookWith(merged("A1", "A2", "B1", "B2"), "S", "from|to|length\n||m\nA|B|2500"), want, nil},
		{"attribute", `{"nodes":["A","B"],"links":[{"source":"A","target":"B","length":2500,"length_units":"m"}]}`, want, nil},
		{"bit rates in a row", "from,to,length,capacity\n,,km,Gb/s\nA,B,2.5,400", want, warns("a bit rate is not")},
		{"bit rates in a column", "from,to,km,capacity,unit\nA,B,2.5,400,Gbps", want, warns("a bit rate is not")},
		{"bit rates in cells", "from,to,km,capacity\nA,B,2.5,100G", want, warns("a bit rate is not")},
		{"bit rates by their size", "from,to,km,capacity\nA,B,2.5,5000000", want, warns("must be bit rates")},
		{"perhaps bit rates", "from,to,km,capacity\nA,B,2.5,2500", want + " w2500", warns("if it is a bit rate")},
		{"a unit of the business", "unit,from,to,km\nNorth,A,B,2.5", want, warns(`"unit" was not used`)},
	})
	checkNetworkErrors(t, []refusal{
		{"from,to,Length (leagues)\nA,B,3", `line 2: the length, under "Length (leagues)", is in "leagues", which is not a known unit`},
		{"from,to,Length (1000 km)\nA,B,3", `is in "1000 km"`},
		{"from,to,length\n,,ms\nA,B,3", `is in "ms"`},
		{"from,to,length,unit\nA,B,3,hops", `is in "hops"`},
		{"from,to,km\nA,B,2024-05-12", `the length is "2024-05-12"`},
		{workbookWith(date, "S", "from|to|km\nA|B|45424"), `sheet "S", row 2: the length is a date`},
		{workbookWith(formatted("C2", "C2", `dd\.mm\.yyyy`), "S", "from|to|km\nA|B|45424"), "the length is a date"},
		{workbookWith(formatted("A2", "A2", `d-mmm`), "S", "from|to|km\n45424|B|5"), "a node is a date"},
		{workbookWith(formatted("C2", "C2", `0 "mi"`), "S", "from|to|km\nA|B|5"), `formatted as "mi" under the heading "km"`},
	})
}

func TestUnitsOfDemands(t *testing.T) {
	const target = "A>B 10 /0.005/0 in erlangs"
	checkTraffic(t, "A,B", []example{
		{"percent in the header", "from,to,erlangs,Blocking (%)\nA,B,10,0.5", target, nil},
		{"percent in a name", "from,to,erlangs,target_pct\nA,B,10,0.5", target, nil},
		{"percent after a name", "source,target,erlangs,target %\nA,B,10,0.5", target, nil},
		{"percent before a name", "from,to,erlangs,% blocked\nA,B,10,0.5", target, nil},
		{"percent left out", "from,to,erlangs,blocking\nA,B,10,0.5", "A>B 10 /0.5/0 in erlangs", warns("up to 50% of calls")},
		{"percent in a row", "from,to,erlangs,GoS\n,,,%\nA,B,10,0.5", target, nil},
		{"percent twice", "from,to,erlangs,Blocking (%)\nA,B,10,0.5%", target, nil},
		{"percent as a format", workbookWith(formatted("D2", "D2", "0.0%"), "S", "from|to|erlangs|Blocking (%)\nA|B|10|0.005"), target, nil},
		{"percent as an ornament", workbookWith(formatted("D2", "D2", `0.0"%"`), "S", "from|to|erlangs|target\nA|B|10|0.5"), target, nil},
		{"bytes", "from,to,traffic (MB/s)\nA,B,50", "A>B 50 in MB/s", nil},
		{"capitals", "FROM,TO,TRAFFIC (GB/S)\nA,B,50", "A>B 50 in Gb/s", warns("if it counts bytes")},
		{"several rates", "from,to,demand\nA,B,2 Gb/s\nB,A,500 Mbps", "A>B 2, B>A 0.5 in Gb/s", nil},
		{"a year in brackets", "from,to,Traffic (2027) [Tb/s]\nA,B,2", "A>B 2 in Tb/s", nil},
		{"title", "Forecast in Mb/s\nfrom,to,traffic\nA,B,2", "A>B 2 in Mb/s", warns("as a title above it says")},
		{"format", workbookWith(formatted("C2", "C2", `0" Mb/s"`), "S", "from|to|traffic\nA|B|2"), "A>B 2 in Mb/s", nil},
		{"format of a matrix", workbookWith(formatted("B2", "C3", `0" Gb/s"`), "S", "|A|B\nA|0|2\nB|3|0"), "A>B 2, B>A 3 in Gb/s", nil},
		{"row of a matrix", ",A,B\n,Mb/s,Mb/s\nA,0,2\nB,3,0", "A>B 2, B>A 3 in Mb/s", nil},
		{"row under a call's rate", "from,to,traffic,gbps\n,,Tb/s,Gb/s\nA,B,2,100", "A>B 2 gbps=100 in Tb/s", nil},
		{"bytes in a corner", "GB/s,A,B\nA,0,2\nB,0,0", "A>B 2 in GB/s", nil},
		{"clock time", workbookWith(formatted("D2", "D2", "h:mm"), "S", "from|to|erlangs|holding time\nA|B|2|0.125"), "A>B 2 holding=10800 in erlangs", nil},
	})
	checkTrafficErrors(t, "A,B", []refusal{
		{"from,to,traffic (packets/s)\nA,B,1", `line 2: the demands are in "packets/s", which is not a known unit`},
		{"from,to,traffic (GB)\nA,B,1", `in "GB"`},
		{"from,to,traffic,unit\nA,B,1,STM-1", `in "STM-1"`},
		{"Traffic (frames/s),A,B\nA,0,1\nB,1,0", `in "frames/s"`},
		{"from,to,erlangs,Blocking (dB)\nA,B,1,0.5", `is in "dB"`},
	})
}

func TestParseUnit(t *testing.T) {
	for name, gbps := range map[string]float64{
		"erlangs": 0, "Erl": 0, "b/s": 1e-9, "kbps": 1e-6, "Mb/s": 1e-3, "mb/s": 1e-3, "MBITPERSEC": 1e-3, "Gbit/s": 1, "GBPS": 1,
		"Tb/s": 1e3, "MB/s": 8e-3, "MBps": 8e-3, "gigabytes per second": 8,
	} {
		if unit, err := formats.ParseUnit(name); err != nil || unit.Gbps != gbps || unit.Assumed {
			t.Errorf("%s is %+v, %v; want %g Gb/s", name, unit, err, gbps)
		}
	}
	for _, name := range []string{"", "GB", "km", "pps"} {
		if unit, err := formats.ParseUnit(name); err == nil {
			t.Errorf("%q is %+v", name, unit)
		}
	}
}

func TestDemandUnitReplacesTheFiles(t *testing.T) {
	terabits := formats.Options{DemandUnit: must(formats.ParseUnit("Tb/s"))}
	for _, heading := range []string{"value", "Mb/s", "traffic (packets/s)"} {
		f := must(formats.Decode("in", []byte("from,to,"+heading+"\nA,B,2"))).With(terabits)
		if got := describeTraffic(must(f.Traffic(nodesOf("A,B"))), nodesOf("A,B")); got != "A>B 2 in Tb/s" {
			t.Errorf("under %s, got %s", heading, got)
		}
	}
	f := must(formats.Decode("in", []byte(strings.Replace(fixture("sndlib.txt"), "GBITPERSEC", "STM1", 1))))
	if n := must(f.Network("")); len(n.Links) != 4 || n.Traffic.Demands != nil {
		t.Errorf("with an unknown unit, got %s and %v", describe(n), n.Traffic.Demands)
	} else {
		checkError(t, n.TrafficErr, `line 5: the demands are in "STM1"`)
	}
	if n := must(f.With(terabits).Network("")); n.TrafficErr != nil || n.Traffic.Unit != terabits.DemandUnit {
		t.Errorf("with a unit given, got %v and %v", n.Traffic.Unit, n.TrafficErr)
	}
}
