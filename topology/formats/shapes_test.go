package formats_test

import (
	"reflect"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestNetworkMatrices(t *testing.T) {
	const (
		named, numbered = "A,B,C,D: A=B 120, A=D 90, B=C 80", "0,1,2,3: 0=1 120, 0=3 90, 1=2 80"
		asKm, noLabels  = "read as a matrix of lengths in km", "numbered from 0"
	)
	checkNetworks(t, []example{
		{"count above", "4\n0 120 0 90\n120 0 80 0\n0 80 0 0\n90 0 0 0", numbered, warns(asKm, noLabels)},
		{"NumPy's", "0.0e+00 1.2e+02 inf 9.0e+01\n1.2e+02 0 80 inf\ninf 80 0 inf\n90 inf inf 0", numbered, warns(asKm, noLabels)},
		{"fillers", "0 120 99999 90\n120 0 80 99999\n99999 80 0 99999\n90 99999 99999 0", numbered, warns("read as no link", asKm, noLabels)},
		{"pandas'", ",0,1,2,3\n0,0,120,0,90\n1,120,0,80,0\n2,0,80,0,0\n3,90,0,0,0", numbered, warns(asKm)},
		{"numbers on top", "0,1,2,3\n0,120,0,90\n120,0,80,0\n0,80,0,0\n90,0,0,0", numbered, warns(asKm)},
		{"empty diagonal", ",120,,90\n120,,80,\n,80,,\n90,,,", numbered, warns(asKm, noLabels)},
		{"labels", "km,A,B,C,D\nA,-,120,,90\nB,120,-,80,\nC,,80,-,\nD,90,,,-", named, nil},
		{"labels on the right, and notes", "CUL,BEX,ARN,km,Notes\n0,120,0,Arn,new\n80,0,120,Bex,\n0,80,0,Cul,", "Arn,Bex,Cul: Arn=Bex 120, Bex=Cul 80", nil},
		{"row of units", ",A,B\n,m,m\nA,0,500\nB,500,0", "A,B: A=B 0.5", nil},
		{"labels on top", "A;B;C;D\n0;120;0;90\n120;0;80;0\n0;80;0;0\n90;0;0;0", named, warns(asKm)},
		{"labels at the side", "A 0 120 0 90\nB 120 0 80 0\nC 0 80 0 0\nD 90 0 0 0", named, warns(asKm)},
		{"blanks and a title", "Distances in km\n  A B C D\nA 0 120 0 90\nB 120 0 80 0\nC 0 80 0 0\nD 90 0 0 0", named, nil},
		{"upper half", workbook("S", "Distances (m)\n\n|A|B|C|D\nA||120000||90000\nB|||80000\nC\nD"), named, nil},
		{"lower half", "km,A,B,C,D\nA,0\nB,120,0\nC,0,80,0\nD,90,0,0,0", "A,B,C,D: B=A 120, C=B 80, D=A 90", nil},
		{"ones", ",A,B,C\nA,0,1,1\nB,1,0,0\nC,0,1,0", "A,B,C: A=B, A>C, C>B", nil},
		{"each direction its own", "km,A,B\nA,0,5\nB,6,0", "A,B: A>B 5, B>A 6", nil},
		{"three by three", "3,,\n0,55,70\n55,0,90\n70,90,0", "0,1,2: 0=1 55, 0=2 70, 1=2 90", warns(asKm, noLabels)},
		{"a list of three", "0 1 55\n1 2 70\n2 0 90", "0,1,2: 0=1 55, 1=2 70, 2=0 90", nil},
		{"a list of four", "0 1 2\n0 2 5\n1 2 0\n2 3 6", "0,1,2,3: 0=1 2, 0=2 5, 1=2, 2=3 6", warns("neither a length")},
		{
			"all pairs", "km,A,B,C,D\nA,0,1,2,3\nB,1,0,4,5\nC,2,4,0,6\nD,3,5,6,0",
			"A,B,C,D: A=B 1, A=C 2, A=D 3, B=C 4, B=D 5, C=D 6", warns("every pair of nodes"),
		},
		{
			"with sheets of sites and traffic",
			workbook("Sites", "name|lat|lon\nA|1|5\nB|2|5", "Adjacency", "|A|B\nA|0|1\nB|1|0", "Traffic", "Gb/s|A|B\nA||7\nB|3"),
			"A,B: A=B 111.195; A>B 7, B>A 3 in Gb/s", warns("great-circle"),
		},
	})
	checkNetworkErrors(t, []refusal{
		{"0 1 55\n2 0 70\n1 2 0", "may be a matrix or a list"},
		{"3\n0 55 70\nfar 0 90\n70 90 0", `line 3: the length is "far"`},
		{"Gb/s,A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0", "this is a traffic matrix"},
		{",A,B,C\nA,0,1,2\nB,4,0,3\nC,2,3,0", "not symmetric"},
		{"km,A,B,X\nA,0,1,2\nB,1,0,3\nC,2,3,0", `a value from "A" to "X", but not a row and a column for both`},
		{"km,A,B,C\nA,0,1,2\nB,1,0,far\nC,2,3,0", `line 3: the length is "far"`},
	})
}

func TestSeveralTables(t *testing.T) {
	const want = "A,B,C: A=B 5, B=C 6; A>C 2 in erlangs"
	checkNetworks(t, []example{
		{"titles", "[demands]\nfrom,to,erlangs\nA,C,2\n\n[links]\nfrom,to,km\nA,B,5\nB,C,6", want, nil},
		{"titles in comments", "# Links\nA B 5\nB C 6\n# Demands\nfrom to erlangs\nA C 2", want, nil},
		{"no headers", "LINKS\nA B 5\nB C 6\nDEMANDS\nA C 2", "A,B,C: A=B 5, B=C 6; A>C 2", nil},
		{"no titles", "from,to,km\nA,B,5\nB,C,6\n\nfrom,to,erlangs\nA,C,2", want, nil},
		{"titles in words", "Our fibres,,\nfrom,to,km\nA,B,5\nB,C,6\n,,\nNext year,,\nfrom,to,erlangs\nA,C,2", want, nil},
		{"one sheet", workbook("S", "Links\nfrom|to|km\nA|B|5\nB|C|6\n\nDemands\nfrom|to|erlangs\nA|C|2"), want, nil},
		{"a matrix below", "Links:\nfrom;to;km\nA;B;5\nB;C;6\nTraffic matrix:\nerlangs;A;C\nA;;2\nC;;", want, nil},
		{
			"nodes first", "id,name,lat,lon\nn1,A,1,5\nn2,B,2,5\n\nfrom,to\nn1,n2\n\nfrom,to,Gb/s\nn1,B,3",
			"A,B: A=B 111.195; A>B 3 in Gb/s", warns("great-circle"),
		},
		{
			"pyNTM", "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity\nA\tB\tp1\t1\t100\nB\tA\tp2\t1\t100\nB\tC\tp3\t1\t100\n\n" +
				"NODES_TABLE\nname\tlon\tlat\nA\t5\t1\n\nDEMANDS_TABLE\nsource\tdest\ttraffic\tname\nA\tC\t5\td1\n\nRSVP_LSP_TABLE\nsource\tdest\tname\nA\tB\tlsp",
			"A,B,C: A=B, B>C; A>C 5", warns("table of nodes lacks", "routing metric", "a bit rate", `the table "RSVP_LSP_TABLE" was not used`),
		},
		{
			"REPETITA", "NODES 2\nlabel x y\nA 0.0 0.0\nB 0.0 0.0\n\nEDGES 2\nlabel src dest weight bw delay\ne0 0 1 5 1000 1\ne1 1 0 5 1000 1",
			"A,B: A=B", warns("count the rows", "routing metric", "a bit rate", `"delay"`),
		},
		{"two tables of links", "from,to,km\nA,B,5\n\nto,from,miles\nC,B,6", "A,B: A=B 5", warns("only the first")},
		{"a note above", "Author,Ann\nYear,2027\n\nfrom,to,km\nA,B,5", "A,B: A=B 5", nil},
		{"counts under comments", "# nodes\n2\n# links\n1\n1 2 5", "1,2: 1=2 5", nil},
	})
	checkTraffic(t, "A,B,C", []example{
		{"for its demands", "Links\nfrom,to,km\nA,B,5\nDemands\nfrom,to,erlangs\nA,C,2", "A>C 2 in erlangs", nil},
		{"two years", workbook("2026", "from|to|erlangs\nA|B|1", "2027", "from|to|erlangs\nA|B|2"), "A>B 1 in erlangs", warns(`sheet "2027" was not used: only the first`)},
	})
}

func TestWorkbooks(t *testing.T) {
	hideSheet := func(book *excelize.File) { must(0, book.SetSheetVisible("Old", false)) }
	hideRow := func(book *excelize.File) { must(0, book.SetRowVisible("S", 3, false)) }
	checkNetworks(t, []example{
		{
			"sheets with longer names",
			workbook("Nodes_DEMO", "Node_ID|Latitude|Longitude|Location Name\n1|1|5|A\n2|2|5|B", "Edges_DEMO", "Edge_ID|Source|Destination|Computed Length (km)\n1|1|2|270"),
			"A,B: A=B 270", nil,
		},
		{"sites that are not the links'", workbook("Links", "from|to\nA|B", "Offices", "name|lat|lon\nX|1|2"), "A,B: A=B", warns(`sheet "Offices" was not used`)},
		{"a sheet of notes", workbook("Read me", "Drawn up in spring", "Links", "from|to\nA|B"), "A,B: A=B", nil},
		{"a sheet about service", workbook("Connections", "from|to\nA|B", "Service levels", "class|hours|fee\ngold|4|9"), "A,B: A=B", warns(`"Service levels" was not used`)},
		{"a node called Sum", workbook("Nodes", "name\nSum\nA\nTotal", "Links", "from|to\nSum|A"), "Sum,A: Sum=A", nil},
		{"hidden sheet", workbookWith(hideSheet, "Old", "from|to|km\nA|C|1", "S", "from|to\nA|B"), "A,B: A=B", warns("a hidden sheet is not read")},
		{"hidden row", workbookWith(hideRow, "S", "from|to\nA|B\nB|C"), "A,B,C: A=B, B=C", warns("hidden rows were read")},
		{"merged ends and title", workbookWith(merged("A1", "C1", "A3", "A4"), "S", "Fibres\nfrom|to|km\nA|B|5\n|C|6"), "A,B,C: A=B 5, A=C 6", nil},
		{
			"tables side by side", workbook("S", "from|to|km||from|to|erlangs\nA|B|5||A|B|2"), "A,B: A=B 5",
			warns(`"erlangs" of sheet "S" was not used`),
		},
	})
	checkTraffic(t, "A,B,C", []example{{
		"merged class and target", workbookWith(merged("D2", "D3", "E2", "E3"), "S", "from|to|erlangs|class|target\nA|B|2|gold|1e-5\nB|C|3\nA|C|4"),
		"A>B 2 gold/1e-05/0, B>C 3 gold/1e-05/0, A>C 4 in erlangs", nil,
	}})
	n := must(readNetwork(workbook("Links", "from|to\nA|B", "Demands", "from|to|erlangs\nA|X|1")))
	checkError(t, n.TrafficErr, `sheet "Demands", row 2: the demand from "A" to "X" names the unknown node`)
}

func TestNamesThatLookLikeComments(t *testing.T) {
	checkNetworks(t, []example{
		{"named elsewhere", "from,to,km\nA,#3,80\n#3,B,20", "A,#3,B: A=#3 80, #3=B 20", nil},
		{"in quotes", "from,to,km\n\"#3\",B,20", "#3,B: #3=B 20", nil},
		{"in doubt", "from,to,km\nA,B,80\n#3,B,20\n# checked in May", "A,B: A=B 80", warns(`the rows ("#3" on line 3) were not used`)},
		{"in a workbook", workbook("S", "from|to|km\nA|B|80\n#4 Dov|A|20\n%X|A|1"), "A,B,#4 Dov,%X: A=B 80, #4 Dov=A 20, %X=A 1", nil},
		{"struck out in a workbook", workbook("S", "from|to|km\nA|B|80\n#B|C|20"), "A,B: A=B 80", warns(`("#B" on row 3)`)},
		{"on a sheet of nodes", workbook("Nodes", "name\nA\n#4", "Links", "from|to\n#4|A"), "A,#4: #4=A", nil},
	})
	checkTraffic(t, "A,#3", []example{
		{"list", "from,to,erlangs\n#3,A,2", "#3>A 2 in erlangs", nil},
		{"matrix", ",A,#3\nA,0,1\n#3,2,0", "A>#3 1, #3>A 2", nil},
	})
}

func TestEdgeLists(t *testing.T) {
	checkNetworks(t, []example{
		{"weights", "2 1 {'weight': 120}\n1 0 {'weight': 80}", "0,1,2: 2=1 120, 1=0 80", warns(`"weight" was read as the length`)},
		{"weight and length", "A B {'weight': 1, 'length': 80}", "A,B: A=B 80", warns(`"weight" of the links was not used`)},
		{"commas", "New York,Reno,{'km': 9, 'channels': 8}", "New York,Reno: New York=Reno 9 w8", nil},
		{"saved by a spreadsheet", "A;B;\"{'km': 9, 'via': ['x', 'y']}\"", "A,B: A=B 9", warns(`"via"`)},
		{"a grid", "(0, 0) (0, 1) {}", "(0, 0),(0, 1): (0, 0)=(0, 1)", nil},
		{"a remark in a table", "from,to,note\nA,B,{}", "A,B: A=B", nil},
	})
	checkNetworkErrors(t, []refusal{
		{"A B {}\nNew York Reno {}", `line 2: "New York Reno" is not two nodes`},
		{"A B {'km': 5", "line 1: the attributes are not understood"},
	})
}

func TestMaps(t *testing.T) {
	feature := func(shape, coordinates, properties string) string {
		return `{"geometry":{"type":"` + shape + `","coordinates":` + coordinates + `},"properties":{` + properties + `}},`
	}
	collection := func(features string) string { return `{"features":[` + features[:len(features)-1] + `]}` }
	points := feature("Point", "[5,1]", `"name":"A"`) + feature("Point", "[5,2]", `"id":7,"name":"B"`)
	line := func(coordinates, properties string) string { return feature("LineString", coordinates, properties) }
	checkNetworks(t, []example{
		{"ends by name and id", collection(points + line("[[0,0],[1,1]]", `"From Site":"A","To Site":7,"km":130`)), "A,B: A=B 130", nil},
		{"just short", collection(points + line("[[5,1.001],[5,2]]", `"km":130`)), "A,B: A=B 130", warns("just short of a point")},
		{"loose end", collection(points + line("[[5,1],[5,3]]", `"km":9`) + line("[[5,3],[5,2]]", `"km":8`)), "A,B,end 3: A=end 3 9, end 3=B 8", warns("a junction")},
		{"through a point", collection(points + feature("Point", "[5,3]", `"name":"C"`) + line("[[5,1],[5,2],[5,3]]", `"km":9`)), "A,B,C: A=C 9", warns(`pass through a point`)},
		{"lines alone", collection(line("[[5,1],[5,2]]", "") + line("[[5,2],[5,3]]", "")), "end 1,end 2,end 3: end 1=end 2 111.195, end 2=end 3 111.195", warns("great-circle")},
		{"in parts", collection(points + feature("MultiLineString", "[[[5,1.5],[5,1]],[[5,2],[5,1.5]]]", "")), "A,B: A=B 111.195", warns("along their lines")},
		{"two routes", collection(points + line("[[5,1],[5,2]]", `"km":130`) + line("[[5,2],[5,1]]", `"km":170`)), "A,B: A=B 130, B=A 170", warns("parallel")},
		{
			"projected", `{"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::3857"}},` + collection(points + line("[[5,1],[5,1.5],[5,2]]", ""))[1:],
			"A,B: A=B", warns("WGS 84"),
		},
		{
			"spans of two networks", collection(line("[[5,1],[5,2]]", `"start":{"id":"1","name":"A"},"end":{"id":"2","name":"B"},"fibreLength":55,"network":{"id":"x"}`) +
				line("[[6,1],[6,2]]", `"start":{"id":"1"},"end":{"id":"2"},"network":{"id":"y"}`)), "A,B: A=B 55", warns("only the first network"),
		},
		{
			"spans as CSV", "id,spans/0/id,spans/0/start,spans/0/end,spans/0/fibreLength,spans/0/route,spans/0/capacity,spans/0/status\n" +
				"x,s1,1,2,35,,4.9,operational\nx,s2,2,3,,\"LINESTRING (5 1, 5 3, 5 2)\",,planned\ny,s1,1,2,9,,,",
			"1,2,3: 1=2 35, 2=3 333.585", warns("along their lines", "only the first network", "a bit rate", `"spans/0/status"`),
		},
		{
			"spans and nodes as sheets",
			workbook("nodes", "id|nodes/0/id|nodes/0/name|nodes/0/location\nx|1|A|POINT (5.5 1)\nx|2|B|POINT (5.5 2)", "spans", "id|spans/0/start|spans/0/end\nx|1|2"),
			"A,B: A=B 111.195", warns("great-circle"),
		},
	})
	checkNetworkErrors(t, []refusal{
		{collection(points), "points but no lines"},
		{collection(points + line("[]", "")), "neither two positions nor"},
		{`{"networks":[{"id":"x","nodes":[{"id":"1"}]}]}`, "the network has no spans"},
		{"id,nodes/0/id,nodes/0/name,nodes/0/location\nx,1,A,POINT (5 1)", "this is a table of nodes"},
	})
	if n := must(readNetwork(collection(points + line("[[5,1],[5,3]]", "")))); !reflect.DeepEqual(n.Junctions, []int{2}) {
		t.Errorf("the junctions are %v", n.Junctions)
	}
}
