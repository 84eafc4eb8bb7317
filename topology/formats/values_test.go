package formats_test

import (
	"reflect"
	"testing"

	"github.com/wavedim/wavedim/topology/formats"
)

func TestLinkValues(t *testing.T) {
	checkNetworks(t, []example{
		{
			"every key of a scenario", "id,from,to,km,one_way,capacity,slots,min_capacity,max_capacity,step,cost\nnorth,A,B,5,no,8,4,2,40,4,0\n,B,C,6,yes,,,,,,",
			"A,B,C: A=B 5 w8 id=north slots=4 min=2 max=40 step=4 price=0, B>C 6", nil,
		},
		{
			"a planner's names", "Site A;Site B;Route km;Installed wavelengths;Max. channels;Price (EUR)\nA;B;5,5;12;unlimited;1.250,50\nB;C;6;0;96;€900",
			"A,B,C: A=B 5.5 min=12 price=1250.5, B=C 6 max=96 price=900", nil,
		},
		{"duplex", "from,to,duplex\nA,B,yes\nB,C,", "A,B,C: A~B, B=C", nil},
		{"bidirectional", "from,to,bidirectional\nA,B,TRUE\nB,C,FALSE", "A,B,C: A=B, B>C", nil},
		{
			"each direction its own", "id,from,to,installed,price\nab,A,B,4,7\nba,B,A,0,9\nbc,B,C,1,\ncb,C,B,,",
			"A,B,C: A>B id=ab min=4 price=7, B>A id=ba price=9, B>C id=bc min=1, C>B id=cb min=1", warns("both ways"),
		},
		{"ids tell parallel links apart", "id,from,to,km\nnorth,A,B,100\nsouth,B,A,160", "A,B: A=B 100 id=north, B=A 160 id=south", nil},
		{"ids that are the usual names", "link,from,to\nA-B,A,B\nB>C,B,C", "A,B,C: A=B, B=C", nil},
		{"repeated ids", "id,from,to\nring,A,B\nring,B,C", "A,B,C: A=B, B=C", warns(`ids of the links were not used, as some are repeated ("ring" on line 3`)},
		{"installed in a year", "from,to,km,installed\nA,B,5,2019", "A,B: A=B 5", warns(`"installed" was not used: it seems to hold years`)},
		{"installed or not", "from,to,km,installed\nA,B,5,yes", "A,B: A=B 5", warns(`"installed" was not used: there are no numbers`)},
		{"price by the km", "from,to,km,cost (EUR/km)\nA,B,5,3", "A,B: A=B 5", warns("only the plain price")},
		{"cost in place of a length", "from,to,cost\nA,B,3", "A,B: A=B price=3", warns("if it is a length, name it km")},
		{"two currencies", "from,to,km,price\nA,B,5,€3\nB,C,5,4 EUR\nC,A,5,$5", "A,B,C: A=B 5 price=3, B=C 5 price=4, C=A 5 price=5", warns("line 4 is in USD")},
		{"price and cost", "from,to,km,cost,price\nA,B,5,30,3", "A,B: A=B 5 price=3", warns(`"cost" was not used: "price" gives`)},
		{"frequency slots", "from,to,km,slots\nA,B,5,320", "A,B: A=B 5 slots=320", warns("name it wavelengths")},
		{"words that decide", "from,to,km,status,owner,Duct\nA,B,5,planned,Acme,bridge", "A,B: A=B 5", warns(`columns "status" and "Duct" were not used`)},
		{"words that do not", "from,to,km,status,Fibre type,Notes\nA,B,5,In service,G.652,2 ducts", "A,B: A=B 5", nil},
		{"pandas' index", ",from,to,km\n0,A,B,5\n1,B,C,6", "A,B,C: A=B 5, B=C 6", nil},
		{"a column without a heading", workbook("S", "from|to|km\nA|B|5||40"), "A,B: A=B 5", warns(`"number 5" of sheet "S" was not used`)},
	})
	checkNetworkErrors(t, []refusal{
		{"from,to,installed,max_capacity\nA,B,12,8", "line 2: the link from \"A\" to \"B\" has 12 wavelengths installed and a limit of 8"},
		{"link,km\nA-B,10\nB-C,5", `line 1: one column, "link", is to name both ends`},
		{"Wavelengths,A,B,C\nA,0,8,4\nB,8,0,0\nC,4,0,0", "this matrix counts wavelengths"},
		{"from,to,max_capacity\nA,B,0", "the limit on wavelengths is 0"},
		{"from,to,km,step\nA,B,5,4\nB,C,5,four", `line 3: the step is "four"`},
		{"from,to,km,price\nA,B,5,-1", "give a price from 0"},
		{"from,to,one_way,duplex\nA,B,yes,yes", "both one-way and duplex"},
		{"from,to,installed,slots\nA,B,900,2000", "pass the limit"},
		{"to,km,wavelengths\nB,5,8\nC,6,8", `the column "from" is missing`},
		{"Plan\n\nsource;km\nB;5", `line 3: the header names only one end, "source", so the column "to" is missing`},
	})
}

func TestConnectionValues(t *testing.T) {
	checkTraffic(t, "A,B,C,Saint-Malo", []example{
		{"ON-OFF", "from,to,load,sources\nA,B,0.3,4\nB,A,25%,", "A>B 0 load=0.3 sources=4, B>A 0 load=0.25", nil},
		{"ON and OFF times", "from,to,on,off\nA,B,2,6", "A>B 0 load=0.25 holding=2", nil},
		{"times with units", "from,to,ON (min),OFF (h)\nA,B,20,1", "A>B 0 load=0.25 holding=1200", nil},
		{"load as a percentage", "from,to,Load (%)\nA,B,30", "A>B 0 load=0.3", nil},
		{"load alone is erlangs", "from,to,load\nA,B,2.5", "A>B 2.5", nil},
		{"a small load alone", "from,to,load\nA,B,0.3", "A>B 0.3", warns("name it on_off_load")},
		{"both kinds", "from,to,load,erlangs\nA,B,0.3,\nB,A,,2", "A>B 0 load=0.3, B>A 2 in erlangs", nil},
		{"load beside erlangs", "from,to,load,erlangs\nA,B,0.3,2", "A>B 2 in erlangs", warns(`"load" was not used`)},
		{"arrivals", "from,to,arrival_rate,holding_time\nA,B,3,0.5\nB,A,2,", "A>B 1.5 holding=0.5, B>A 2 in erlangs", nil},
		{"arrivals with units", "from,to,Arrival rate (1/h),Holding time (min)\nA,B,900,4", "A>B 60 holding=240 in erlangs", nil},
		{"erlangs with their working", "from,to,arrival_rate,holding_time,erlangs\nA,B,6,0.5,3", "A>B 3 holding=0.5 in erlangs", warns(`"erlangs" gives the demand`)},
		{"calls an hour", "from,to,calls per hour,Holding time (min)\nA,B,900,4", "A>B 60 holding=240 in erlangs", nil},
		{"counted services", "from,to,interface,count\nA,B,100GE,3\nB,A,1.6T,1", "A>B 300 gbps=100, B>A 1600 gbps=1600 in Gb/s", warns("rate of one call")},
		{"an availability for a target", "from,to,erlangs,target\nA,B,3,99%", "A>B 3 /0.99/0 in erlangs", warns("write 99.9% as 0.1%")},
		{"periods in a column", "from,to,erlangs,period\nA,B,3,day", "A>B 3 in erlangs", warns(`"period" was not used`)},
		{"rate of a call", "from,to,Traffic (Gb/s),gbps\nA,B,2000,100", "A>B 2000 gbps=100 in Gb/s", nil},
		{"rate beside erlangs", "from,to,erlangs,Rate (Mb/s)\nA,B,3,2500", "A>B 3 gbps=2.5 in erlangs", nil},
		{"rate and quantity", "from,to,Rate (Gb/s),Quantity\nA,B,100,12", "A>B 1200 gbps=100 in Gb/s", nil},
		{"an order book", "A end,Z end,Service rate,Qty\nA,B,10G,3\nA,B,100G,1", "A>B 30 gbps=10, A>B 100 gbps=100 in Gb/s", nil},
		{"quantity of what", "from,to,Traffic (Gb/s),Quantity\nA,B,100,12", "A>B 100 in Gb/s", warns(`"Quantity" was not used`)},
		{"numbered demands", "Demand,From,To,Gbps\n1,A,B,40\n2,B,A,10", "A>B 40, B>A 10 in Gb/s", warns(`"Demand" was not used`)},
		{"both ways", "from,to,erlangs,bidirectional,route\nA,C,2,yes,A-B-C", "A>C 2 [A;B;C], C>A 2 [C;B;A] in erlangs", nil},
		{
			"routes", "from,to,erlangs,route,alternates\nA,C,1,A > Saint-Malo > C,A>C | A>B>C\nC,A,1,\"c, b, a\",\nA,B,1,,",
			"A>C 1 [A;Saint-Malo;C] [A;C] [A;B;C], C>A 1 [C;B;A], A>B 1 in erlangs", nil,
		},
		{"a route of links", "from,to,erlangs,route\nA,C,1,north > east", "A>C 1 [north;east] in erlangs", nil},
		{"a route in words", "from,to,erlangs,route\nA,C,1,along the coast", "A>C 1 in erlangs", warns(`"route" was not used`)},
		{"the only numbers", "ref,from,to,customer,peak\n7,A,B,Acme,2", "A>B 2", warns(`from the column "peak"`)},
	})
	checkTrafficErrors(t, "A,B,C", []refusal{
		{"from,to,erlangs,load,sources\nA,B,1,0.3,2", "line 2: both the ON-OFF load and the demand are given"},
		{"from,to,erlangs,sources\nA,B,1,2", "2 sources but no ON-OFF load"},
		{"from,to,load,sources\nA,B,30,2", "a share of the time above 0 and below 1"},
		{"from,to,on,off\nA,B,1,2\nB,A,1,", "line 3: only one of the ON and OFF times"},
		{"from,to,arrival_rate (1/h),holding_time\nA,B,1,2", "only one has a unit of time"},
		{"from,to,erlangs,route,alternates\nA,B,1,A>B,\nA,C,1,,A>B>C", "line 3: there are alternate routes but no route"},
		{"from,to,2026,2027\nA,B,1,2", `if one of "2026" and "2027" does`},
		{"to,erlangs,class,target\nA,2.5,gold,0.001\nB,1,gold,0.001", `the column "from" is missing`},
		{"from,erlangs\nA,2.5\nB,1", `the column "to" is missing`},
	})
}

func TestLinksNameTheirRiskGroups(t *testing.T) {
	want := []formats.Risk{{Name: "7", Links: []int{0, 1, 2, 3}}, {Name: "9", Links: []int{2, 3}}}
	for _, content := range []string{
		"from,to,SRLG\nA,B,7\nB,C,7 9\nC,A,-",
		"from,to,Shared risk groups\nA,B,\nB,A,7\nB,C,7; 9\nC,B,9",
		`{"nodes":["A","B","C"],"links":[{"source":"A","target":"B","srlg":7},{"source":"B","target":"C","srlg":["7",9]}]}`,
		"graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 srlg 7 ] edge [ source 1 target 2 srlg 7 srlg 9 ] ]",
		"A B {'srlg': [7]}\nB C {'srlg': (7, 9)}",
	} {
		if got := must(readNetwork(content)).Risks; !reflect.DeepEqual(got, want) {
			t.Errorf("%s\ngives the risks %v, want %v", content, got, want)
		}
	}
}

func TestLengthUnitReplacesThatOfTheHeading(t *testing.T) {
	for _, e := range []example{
		{"none stated", "from,to,length\nA,B,2500000", "A,B: A=B 2500", nil},
		{"the same", "from,to,length (m)\nA,B,2000", "A,B: A=B 2", nil},
		{"a mistaken heading, and a cell's own", "from,to,km\nA,B,2000\nB,C,3 km", "A,B,C: A=B 2, B=C 3", nil},
		{"only cells' own", "from,to,length\nA,B,3 km", "A,B: A=B 3", warns("unit of length m was not used")},
		{"a matrix", ",A,B,C\nA,0,30000,9999\nB,30000,0,4000\nC,9999,4000,0", "A,B,C: A=B 30, B=C 4", warns("no link", "lengths in m")},
		{"a matrix with a heading", "km,A,B,C\nA,0,30000,0\nB,30000,0,4000\nC,0,4000,0", "A,B,C: A=B 30, B=C 4", nil},
		{"a graph", "A B {'length': 2500000}", "A,B: A=B 2500", nil},
	} {
		t.Run(e.name, func(t *testing.T) {
			n := must(must(formats.Decode("file", []byte(e.content))).With(formats.Options{LengthUnit: "m"}).Network(""))
			e.check(t, describe(n), n.Warnings)
		})
	}
	checkNetworkErrors(t, []refusal{{"from,to,length\nA,B,2500000", "--length-unit m"}})
}

func TestOtherLayouts(t *testing.T) {
	checkNetworks(t, []example{
		{
			"the same header under a second title", "from,to,km\nA,B,5\n\nBy day\nfrom,to,erlangs\nA,B,3\n\nBy night\nfrom,to,erlangs\nB,A,4",
			"A,B: A=B 5; A>B 3 in erlangs", warns("only the first"),
		},
		{"the same header under a total", "from,to,km\nA,B,3\nTotal\nfrom,to,km\nB,C,4", "A,B,C: A=B 3, B=C 4", nil},
		{"a node named like a unit", "Lyon Mi\nRome 1\nMi 1", "Lyon,Mi,Rome,1: Lyon=Mi, Rome=1, Mi=1", nil},
		{"remarks on the technology", "from,to,Length (SMF),Channels (C-band)\nA,B,3,80", "A,B: A=B 3 w80", nil},
		{
			"a matrix known by its unit", workbook("Fibre", "from|to|km\nA|B|5", "Forecast", "Gb/s|A|B\nA||100\nB|50|"),
			"A,B: A=B 5; A>B 100, B>A 50 in Gb/s", nil,
		},
		{
			"a matrix of capacities", workbook("Fibre", "from|to|km\nA|B|5", "Capacity", "Gb/s|A|B\nA||100\nB|50|"),
			"A,B: A=B 5", warns(`"Capacity" was not used`),
		},
		{
			"NetworkX's adjacency form",
			`{"directed":false,"nodes":[{"id":"a"},{"id":"b"}],"adjacency":[[{"id":"b","km":3}],[{"id":"a","km":3}]]}`, "a,b: a=b 3", nil,
		},
	})
}
