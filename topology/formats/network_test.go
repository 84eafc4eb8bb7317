package formats_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology/formats"
)

const (
	gnpyNodes = "Sites\n\nCity|Latitude|Longitude|Type\nA|1|1|ROADM\nhut|||ILA\nsplice|||FUSED\nB|||ROADM\nshed\nC"
	gnpyLinks = "||east||west\nNode A|Node Z|Distance (km)|Fiber type|Distance (km)\n" +
		"A|hut|10|SSMF|11\nsplice|hut|20||22\nsplice|B|40\nB|shed|5\nshed|C|6"
)

// One degree of a great circle is 6371.0088 km × π/180 = 111.195 km.
func formatExamples() []example {
	const sndlib = "West,East,North: West=East 111.195, East=North 222.39; West>North 12.5, North>East 30 in Gb/s"
	return []example{
		{"sndlib", fixture("sndlib.txt"), sndlib, warns("4 of 4 one-way links have no length", "pre-installed", `"maximum path length" and "admissible paths"`)},
		{"sndlib-xml", fixture("sndlib.xml"), sndlib, warns("great-circle", "pre-installed")},
		{
			"gml", fixture("zoo.gml"), "Genève [old],None (4),None (7): Genève [old]=None (4) 111.195, None (4)=None (7) 80.5",
			warns("share a name", `to itself were left out ("None (7)" on line 10)`, "2 of 4"),
		},
		{"graphml", fixture("zoo.graphml"), "Genève,Bern,n2: Genève=Bern 111.195 w40, Bern>n2 80.5 w8", warns("2 of 3")},
		{
			"node-link", fixture("node-link.json"),
			"Genève,Bern,Basel: Genève=Bern 111.195, Bern=Basel 80.5; Genève>Basel 7.5, Basel>Bern 3 in Mb/s?", warns("2 of 4", `"load" of the links was not used`),
		},
		{"gnpy", fixture("gnpy.json"), "Brest,Rennes: Brest>Rennes 240.5, Rennes>Brest 250", nil},
		{
			"gnpy-xlsx", workbook("Nodes", gnpyNodes, "Links", gnpyLinks), "A,B,C: A>B 72, B>A 71, B=C 11",
			warns(`read as amplifiers, as GNPy does; set Type to ROADM to make them nodes ("shed")`),
		},
		{
			"net2plan", fixture("net2plan.n2p"), "León,Soria: León>Soria 310.5, Soria>León 320; Soria>León 2.5 in Gb/s",
			warns(`the layer "IP" was not used: only "WDM" was read`),
		},
		{
			"flexnetsim", fixture("flexnetsim.json"),
			"Arica,Talca,Osorno: Arica>Talca 120.5 w320, Talca>Osorno 60 w35, Arica>Osorno 200 w7, Osorno>Arica 200",
			warns("added into one capacity"),
		},
		{"table", fixture("links.txt"), "2,7,10: 10=2 120.5, 2=7 60, 7=10 1200", nil},
		{"edge-list", fixture("edges.txt"), "Genève,Bern,Basel: Genève=Bern 120.5 w8, Bern=Basel 80, Basel=Genève", warns("neither a length")},
		{"geojson", fixture("map.geojson"), "Genève,Bern,Basel: Genève=Bern 130.5, Bern=Basel 333.585", warns("along their lines")},
		{"ofds", fixture("ofds.json"), "Lomé,Notsé,Kara: Lomé=Notsé 125.5, Notsé>Kara 260", nil},
	}
}

func TestEveryFormat(t *testing.T) {
	examples := formatExamples()
	checkNetworks(t, examples)
	for i, name := range formats.Names() {
		f := must(formats.Decode("in", []byte(examples[i].content)))
		recognised, forced := must(f.Network("")), must(f.Network(name))
		if recognised.Format != name || !reflect.DeepEqual(recognised, forced) {
			t.Errorf("%s is recognised as %s, or reads differently when named", name, recognised.Format)
		}
	}
}

func TestFormatOverride(t *testing.T) {
	f := must(formats.Decode("in", []byte(workbook("Nodes", "City\nA\nB\nC", "Links", "Node A|Node Z\nA|B\nB|C"))))
	if got := describe(must(f.Network("table"))); got != "A,B,C: A=B, B=C" {
		t.Errorf("as a table, got %s", got)
	}
	_, err := f.Network("gml")
	checkError(t, err, "this is a workbook")
	_, err = f.Network("dot")
	checkError(t, err, `"dot" is unknown; use one of sndlib, `)
}

func TestDialects(t *testing.T) {
	checkNetworks(t, []example{
		{
			"Net2Plan version 1", `<network><physicalTopology><node name="A"/><node name="B"/>
			<link originNodeId="1" destinationNodeId="0" linkLengthInKm="9"/></physicalTopology>
			<demandSet><demandEntry ingressNodeId="1" egressNodeId="0" offeredTrafficInErlangs="2"/></demandSet></network>`,
			"A,B: B>A 9; B>A 2 in erlangs", nil,
		},
		{"ends by position", `{"nodes":[{"id":"A"},{"id":"B"}],"links":[{"source":1,"target":0}]}`, "A,B: B=A", nil},
		{
			"tuples as ids", `{"directed":true,"nodes":[{"id":[0, 1]},{"id":[0,2]}],"links":[{"source":[0,1],"target":[ 0, 2 ]}]}`,
			"[0,1],[0,2]: [0,1]>[0,2]", nil,
		},
		{"Python's NaN", `{"nodes":[{"id":1.0,"name":"NaN"},{"id":2}],"links":[{"source":"1","target":2,"km":NaN}]}`, "NaN,2: NaN=2", nil},
		{"directed after the edges", `graph[node[id 1]node[id 2]edge[source 2 target 1]directed 1]`, "1,2: 2>1", nil},
		{
			"yEd with a group", `<graphml xmlns:y="y"><graph edgedefault="directed"><node id="g"><data key="d"><y:NodeLabel>Ring</y:NodeLabel></data>
			<graph><node id="a"/></graph></node><edge source="g" target="a"/></graph></graphml>`, "a,Ring: Ring>a", warns("kept as nodes"),
		},
		{
			"GNPy without ROADMs", `{"elements":[{"uid":"A","type":"Transceiver"},{"uid":"B","type":"Transceiver"},
			{"uid":"f","type":"Fiber","params":{"length":80}},{"uid":"spare","type":"Fiber"}],
			"connections":[{"from_node":"A","to_node":"f"},{"from_node":"f","to_node":"B"}]}`,
			"A,B: A>B 80", warns(`left out ("spare" on line 2)`),
		},
		{
			"sheets of nodes and links", workbook("Notes", "Draft", "Sites", "id|name|lat|lon\n1|A|0|0\n2|B|1|0\n3|C\nTotal||1|0", "Fibres", "from|to\n1|2"),
			"A,B,C: A=B 111.195", warns("great-circle"),
		},
		{"formula without a value", workbook("S", "from|to|km\nA|B|=1+1"), "A,B: A=B", warns("no saved value")},
	})
}

func TestRules(t *testing.T) {
	placed := func(a, b string) string {
		return "NODES (\nA ( " + a + " )\nB ( " + b + " )\n)\nLINKS (\nL ( A B )\n)"
	}
	onEarth := func(a, b string) string {
		return `graph [ node [ id 1 ` + a + ` ] node [ id 2 ` + b + ` ] edge [ source 1 target 2 ] ]`
	}
	checkNetworks(t, []example{
		{"both ways", "from,to,km,capacity\nA,B,5,8\nB,A,6,4", "A,B: A>B 5 w8, B>A 6 w4", warns(`both ways were read as one fibre pair each (from "B" to "A" on line 3)`)},
		{"both ways with one length", "from,to,km\nA,B,\nB,A,6", "A,B: A=B 6", warns("both ways")},
		{"parallel", "from,to,km\nA,B,5\nA,B,7", "A,B: A=B 5, A=B 7", warns("parallel")},
		{"parallel and both ways", "from,to,km\nA,B,5\nA,B,7\nB,A,5\nB,A,7", "A,B: A=B 5, A=B 7", warns("both ways", "parallel")},
		{"one way", "from,to,one_way\nA,B,yes\nB,C,no", "A,B,C: A>B, B=C", nil},
		{"self-loop keeps its node", "from,to\nA,B\nC,C", "A,B,C: A=B", warns("to itself")},
		{"lookalike names", "from,to\nLyon,Nice\nNice,LYON", "Lyon,Nice,LYON: Lyon=Nice, Nice=LYON", warns(`("LYON" on line 3)`)},
		{"capacity of 0", "from,to,wavelengths\nA,B,0\nB,C,", "A,B,C: A=B w0, B=C", nil},
		{"some lengths", "from,to,km\nA,B,5\nB,C,n/a", "A,B,C: A=B 5, B=C", warns(`neither a length nor geographic coordinates at both ends (from "B" to "C"`)},
		{"pixels", placed("10 20", "30 40"), "A,B: A=B", nil},
		{"beyond the poles", placed("10.5 20", "30 140"), "A,B: A=B", nil},
		{"unit square", placed("0.1 0.5", "-0.7 1"), "A,B: A=B", nil},
		{"across the date line", placed("179.5 0", "-179.5 0"), "A,B: A=B 111.195", warns("great-circle")},
		{"pole to pole", onEarth("lon 0 lat 90", "lon 0 lat -90"), "1,2: 1=2 20015.114", warns("great-circle")},
		{"swapped coordinates", onEarth("lon 40 lat -122", "lon 41 lat -70"), "1,2: 1=2", warns("not on Earth")},
		{
			"a new name is taken", `graph [ node [ id 1 label "A" ] node [ id 2 label "A" ] node [ id 3 label "A (1)" ] edge [ source 2 target 3 ] ]`,
			"A (1) (1),A (2),A (1): A (2)=A (1)", warns("share a name"),
		},
	})
}

func TestLinkTables(t *testing.T) {
	const want = "A,B,C: A=B 1200.5, B=C 60"
	checkNetworks(t, []example{
		{"synonyms", "Link ID,Source Node,Destination Node,Length (km)\n1,A,B,1200.5\n2,B,C,60", want, nil},
		{"source and target", "target,source,distance_km\nB,A,1200.5\nC,B,60", want, nil},
		{"A and Z ends", "A-End;Z-End;Distance\nA;B;1.200,5\nB;C;60", want, nil},
		{"letters in the header", "A,B,km\nA,B,1200.5\nB,C,60", want, nil},
		{"German", "Von;Nach;Länge in km\nA;B;1 200,5\nB;C;60", want, nil},
		{"metres", "from,to,length_m\nA,B,1200500\nB,C,60000", want, nil},
		{"row of units", "from,to,length\n,,m\nA,B,1200500\nB,C,60000", want, nil},
		{"miles", "from,to,miles\nA,B,100", "A,B: A=B 160.9344", nil},
		{"km in the cells", "from,to,length\nA,B,\"1,200.5 km\"\nB,C,60km", want, nil},
		{"numbered rows", "#,from,to,km\n1,A,B,1200.5\n2,B,C,60", want, nil},
		{"header in a comment", "# Links from A to C\n# km from to\n1200.5 A B\n60 B C", want, nil},
		{"totals and a repeated header", "from,to,km\nA,B,1200.5\nfrom,to,km\nB,C,60\nTotal,,1260.5", want, nil},
		{"Markdown", "| from | to | km |\n|---|---|--:|\n| A | B | 1200.5 |\n| B | C | 60 |", want, nil},
		{"no header", "A,B,1200.5\nB,C,60", want, nil},
		{"no header, decimal comma", "A;B;1200,5\nB;C;60,0", want, nil},
		{"blanks, decimal comma", "A B 1200,5\nB C 60,0", want, nil},
		{"blanks and a remark", "from to length (km)\nA \t B 1200.5 # long\nB C 60", want, nil},
		{"sentence as a title", "Links from west to east in km\nA B 1200.5\nB C 60", want, warns("line 1, which starts with \"Links\", was skipped")},
		{"unknown header", "Van,Naar,km\nA,B,1200.5\nB,C,60", want, warns("skipped as a title")},
		{"weight", "source,target,weight\nA,B,1200.5\nB,C,60", want, warns(`"weight" was read as the length`)},
		{"unknown third column", "from,to,reach\nA,B,3", "A,B: A=B", warns(`"reach" was not used: to give lengths, name a column km`)},
		{"demands by mistake", "from,to,erlangs\nA,B,3", "A,B: A=B", warns("--demands")},
		{"aligned names", "New York   San Jose   9\nSan Jose   Reno       4", "New York,San Jose,Reno: New York=San Jose 9, San Jose=Reno 4", nil},
		{"quoted names", "\"Washington, DC\" , \"The \"\"Hub\"\"\",9", `Washington, DC,The "Hub": Washington, DC=The "Hub" 9`, nil},
		{"pairs under a comment", "# source, destination\nA B\nB C", "A,B,C: A=B, B=C", nil},
		{"pairs", "A B\nB C", "A,B,C: A=B, B=C", nil},
		{"names like a header", "Node1,Node2\nNode2,Node3", "Node1,Node2,Node3: Node1=Node2, Node2=Node3", nil},
		{"header like names", "Node1,Node2\nA,B", "A,B: A=B", nil},
		{"1.0 and gaps", "from,to\n10.0,1\n1.0,4", "1,4,10: 10=1, 1=4", nil},
		{"counts on one line", "3 2\n1 2 5\n2 3 6", "1,2,3: 1=2 5, 2=3 6", nil},
		{"counts above pairs", "3 2\n1 2\n2 3", "1,2,3: 1=2, 2=3", warns("numbers of nodes and links")},
		{"wrong counts", "4\n2\n1 2 5\n2 3 6", "1,2,3: 1=2 5, 2=3 6", warns("announces 4 nodes and 2 links, but lists 3 and 2")},
		{"three decimals", "from,to,km\nA,B,1.050", "A,B: A=B 1.05", nil},
		{"thousands, by the other rows", "from;to;km\nA;B;1.050\nB;C;0,5", "A,B,C: A=B 1050, B=C 0.5", nil},
		{"three decimals after a comma", "from;to;km\nA;B;1,050", "A,B: A=B 1.05", warns("if it is 1050, remove the comma")},
		{"workbook", workbook("Plan", "Links\n\n|From|To|km\n|A|B|1200.5\n\n|B|C|'60"), want, nil},
		{"workbook with a typed comma", workbook("Plan", "from|to|km\nA|B|1.125\nB|C|'0,5"), "A,B,C: A=B 1.125, B=C 0.5", nil},
		{"workbook with demands", workbook("One", "from|to|erlangs\nA|C|1", "Two", "from|to|km\nA|B|1200.5\nB|C|60"), want + "; A>C 1 in erlangs", nil},
		{"two sheets of links", workbook("Now", "from|to\nA|B", "Later", "from|to\nA|C"), "A,B: A=B", warns(`only the first, "Now"`)},
	})
}

func TestNetworkErrors(t *testing.T) {
	edit := func(name, old, replacement string) string { return strings.Replace(fixture(name), old, replacement, 1) }
	checkNetworkErrors(t, []refusal{
		{" \n", "the file is empty"},
		{"hello world", "not recognised"},
		{"name: test\nnodes: 3", "not recognised"},
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .xlsx"},
		{"\x1f\x8b\x08", "unpack it"},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + strings.Repeat("\x01", 99), "not text"},
		{"PK\x03\x04 cut short", "the workbook is damaged"},
		{"<!DOCTYPE html><html><p>a<br>b</html>", "web page"},
		{"[network]\nsource = 'x'", "scenario"},
		{"from,to\nZ\xc3\xbcrich,A\nZ\xfcrich,B", "line 3: the file mixes UTF-8"},
		{"from,to,km", "no links"},
		{"from,to\nA,A", "every link joins a node to itself"},
		{"from,to,km\nA,B,12,5", "line 2: there are 4 cells for 3 columns"},
		{"from to km capacity\nA B 8\nB C 5 4", "line 2: there are 3 cells for 4 columns"},
		{"from,to,km\nA,B,far", `line 2: the length is "far"`},
		{"from,to,km\nA,B,-5", `line 2: the link from "A" to "B" is -5 km long`},
		{"from,to,km\nA,B,1e999", `the length is "1e999"`},
		{"from,to,km\nA,,5", "line 2: the node that a link goes to is missing"},
		{"from,to,km\n#REF!,B,5", `line 2: a node is "#REF!"`},
		{"from,to,km\nA,B,5\n\"B,C,6", "line 3: a quote opens here"},
		{"from;to;km\nA;B;1.050\nB;C;600", `line 2: "1.050" may be 1.05 or 1050`},
		{"from,to,km\nA,B,\"1,050\"", `line 2: "1,050" may be 1.05 or 1050`},
		{"from,to,capacity\nA,B,2.5", "give a whole number"},
		{"from,to,one_way\nA,B,perhaps", "write yes or no"},
		{"to,km\nB,5\nC,6", "line 1: the header names only one end"},
		{"A,B,far\nB,C,6", `line 1: "far" is neither a length`},
		{fixture("matrix.csv"), "--demands"},
		{fixture("routes.json"), "--routes"},
		{edit("sndlib.txt", "West East", "West Eastt"), `line 15: the link from "West" to "Eastt" names the unknown node "Eastt"; did you mean "East"?`},
		{edit("sndlib.txt", "North ( 11.5", "East ( 11.5"), `line 11: node "East" is already declared on line 10`},
		{edit("sndlib.txt", "type: network", "type: solution"), "SNDlib solution file"},
		{edit("sndlib.txt", "1 12.50 UNLIMITED", "1"), "line 20: "},
		{strings.Split(fixture("sndlib.txt"), "  L2")[0], `line 14: section "LINKS" is never closed`},
		{edit("sndlib.xml", "<target>North", "<target>South"), `line 15: the link from "East" to "South"`},
		{edit("sndlib.xml", "</links>", ""), "line 17: this is not valid XML"},
		{edit("zoo.gml", "target 7 length", "target 8 length"), `line 9: the link from "4" to "8"`},
		{strings.TrimSuffix(fixture("zoo.gml"), "]\n"), "line 3: the list that starts here is never closed"},
		{fixture("zoo.gml") + fixture("zoo.gml"), "a second graph"},
		{edit("zoo.graphml", `<node id="n2"/>`, "<hyperedge/>"), "line 12: a hyperedge"},
		{edit("node-link.json", `"target": 2`, `"target": 5`), `line 12: the link from "1" to "5"`},
		{edit("node-link.json", `{"1": 3}`, `{"9": 3}`), `line 4: the demand from "2" to "9"`},
		{edit("node-link.json", "false,", "false,,"), "line 2: this is not valid JSON"},
		{"\n\n" + edit("node-link.json", `"id": 2`, `"id": 1`), `line 10: node "1" is already declared on line 9`},
		{"from,to,km\n\xce\xec\xf1\xea,B,far", "read as Windows-1252"},
		{edit("gnpy.json", "RamanFiber", "Fibre"), `line 8: the type "Fibre" is unknown`},
		{`{"a": 1}`, "not a known format"},
		{edit("gnpy.json", `"to_node": "span 2"`, `"to_node": "span 3"`), `line 16: the connection with "amplifier" names the unknown element "span 3"`},
		{edit("gnpy.json", `"span 2", "to_node": "roadm Rennes"`, `"span 2", "to_node": "span 1"`), `"span 1" is reached twice`},
		{edit("gnpy.json", `"span back", "to_node"`, `"span 1", "to_node"`), "only a ROADM may branch"},
		{edit("gnpy.json", `"m"`, `"ft"`), `line 8: length_units is "ft"`},
		{edit("net2plan.n2p", `originNodeId="5"`, `originNodeId="6"`), `line 11: the link from "6" to "2"`},
		{workbook("Nodes", gnpyNodes, "Links", gnpyLinks+"\nC|D|1"), `sheet "Links", row 8: the link from "C" to "D" names the unknown node "D"`},
		{workbook("Nodes", "City\nA\nB\nC", "Links", "Node A|Node Z\nA|B\nB|C\nC|A"), "no site is a ROADM"},
	})
}
