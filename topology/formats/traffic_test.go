package formats_test

import (
	"reflect"
	"testing"

	"github.com/wavedim/wavedim/topology/formats"
)

func TestDemandLists(t *testing.T) {
	checkTraffic(t, "A,B,São Paulo", []example{
		{"every column", "from,to,erlangs,class,target,units\nA,B,2.5,gold,1e-4,2\nA,B,0,,1%,", "A>B 2.5 gold/0.0001/2, A>B 0 /0.01/0 in erlangs", nil},
		{"target as the end", "source,target,demand\nA,B,2", "A>B 2", nil},
		{"target twice", "source,target,value,target\nA,B,2,0.01", "A>B 2 /0.01/0", nil},
		{"unit in the header", "Origin;Destination;Traffic (Gbit/s)\nA;B;2,5", "A>B 2.5 in Gb/s", nil},
		{"unit in a column", "from,to,value,unit\nA,B,2,Mbps", "A>B 2 in Mb/s", nil},
		{"unit in a row", "from,to,value\n,,Tb/s\nA,B,2", "A>B 2 in Tb/s", nil},
		{"unknown value column", "from,to,peak Mb/s\nA,B,2", "A>B 2 in Mb/s", warns(`from the column "peak Mb/s"`)},
		{"two value columns", "from,to,gbps,mbps\nA,B,2,2000", "A>B 2 in Gb/s", warns(`"mbps" was not used: "gbps" gives the demand`)},
		{"no header", "A B 2\nB A 3\nA \"São Paulo\" 0", "A>B 2, B>A 3, A>São Paulo 0", nil},
		{"repeats", "from,to,value\nA,B,2\nB,A,1\nA,B,3", "A>B 5, B>A 1", warns(`repeated demands were added to the first of their kind (from "A" to "B" on line 4)`)},
		{"to itself", "from,to,value\nA,A,2\nB,B,0\nA,B,3", "A>B 3", warns(`("A" on line 2)`)},
		{"loose names", "from,to,value\nA,SAO_PAULO,2", "A>São Paulo 2", warns("differ from them in case")},
		{"workbook", workbook("Links", "from|to|km\nA|B|9", "Forecast", "from|to|erlangs\nB|A|1.125"), "B>A 1.125 in erlangs", nil},
	})
	checkTraffic(t, "North,East,West,South", []example{
		{"SNDlib", fixture("sndlib.xml"), "West>North 12.5, North>East 30 in Gb/s", nil},
	})
	checkTraffic(t, "A,B", []example{
		{"two nodes", "A,B,5\nB,A,0", "A>B 5, B>A 0", nil},
		{
			"Net2Plan matrix", `<network><node id="4" name="Node 0"/><node id="7" name="Node 1"/>
			<layer><demand ingressNodeId="7" egressNodeId="4" offeredTraffic="3"/></layer></network>`, "B>A 3", warns("matched by position"),
		},
	})
}

func TestMatrices(t *testing.T) {
	const want = "A>B 1, A>C 2.5, B>A 3, C>B 4"
	checkTraffic(t, "A,B,C", []example{
		{"labels", ",A,B,C\nA,0,1,2.5\nB,3,0,0\nC,0,4,0", want, nil},
		{"spaces after commas", ", A, B, C\nA, 0, 1, 2.5\nB, 3, 0, 0\nC, 0, 4, 0", want, nil},
		{"corner and dashes", "from;A;B;C\nA;x;1;2,5\nB;3;-;\nC;;4;-", want, nil},
		{"no corner", "  A B C\nA 0 1 2.5\nB 3 0 0\nC 0 4 0", want, nil},
		{"labels on top", "A,B,C\n0,1,2.5\n3,0,0\n0,4,0", want, nil},
		{"labels at the side", "A,0,1,2.5\nB,3,0,0\nC,0,4,0", want, nil},
		{"labels on the right", "A,B,C,\n3,0,0,B\n0,1,2.5,A\n0,4,0,C", "B>A 3, A>B 1, A>C 2.5, C>B 4", nil},
		{"labels on the right alone", "0,1,2.5,A\n3,,,B\n0,4,0,C", want, nil},
		{"corner on the right", "A,B,from\n0,1,A\n3,0,B", "A>B 1, B>A 3", nil},
		{"no labels", "0,1,2.5\n3,0,0\n0,4,0", want, warns(`order of the network's nodes, from "A" to "C"`)},
		{"another order", ",C,A\nB,0,3\nA,2.5,0", "B>A 3, A>C 2.5", nil},
		{"title and totals", "Traffic in Gb/s\n\n,A,B,C,Total\nA,,1,2.5,3.5\nB,3,,,3\nC,,4,,4\nTotal,3,5,2.5,10.5", want + " in Gb/s", nil},
		{"notes", ",A,B,C,Note\nA,0,1,2.5,checked\nB,3,0,0,\nC,0,4,0,", want, warns("were ignored")},
		{"diagonal", ",A,B,C\nA,9,1,2.5\nB,3,0,0\nC,0,4,0", want, warns("to itself")},
		{"workbook", workbook("S", "Forecast\n\n|erlangs|A|B|C\n|A||1|2.5\n|B|3\n|C||4"), want + " in erlangs", nil},
	})
	const numbered = "1>2 5, 2>10 6, 10>1 7"
	checkTraffic(t, "10,1,2", []example{
		{"no labels", "0 5 0\n0 0 6\n7 0 0", numbered, nil},
		{"empty diagonal", ",5,0\n0,,6\n7,0,", numbered, nil},
		{"numbers as labels", ",1.0,2.0,10.0\n1,0,5,0\n2,0,0,6\n10,7,0,0", numbered, nil},
		{"0 in the corner", "0,1,2,10\n1,0,5,0\n2,0,0,6\n10,7,0,0", numbered, nil},
		{"numbers on top", "1,2,10\n0,5,0\n0,0,6\n7,0,0", numbered, nil},
		{"numbers at the side", "1,0,5,0\n2,0,0,6\n10,7,0,0", numbered, nil},
		{"numbers on the right", "1,2,10,\n0,5,0,1\n0,0,6,2\n7,0,0,10", numbered, nil},
		{"numbers without a corner", "1 2 10\n1 0 5 0\n2 0 0 6\n10 7 0 0", numbered, nil},
		{"a list of three", "1,2,5\n2,10,6\n10,1,7", numbered, nil},
	})
	checkTraffic(t, "N10,N9", []example{{"a prefix", "0,5\n0,0", "N9>N10 5", nil}})
}

func TestTrafficErrors(t *testing.T) {
	for _, c := range []struct{ nodes, content, want string }{
		{"A,Berlin", "from,to,value\nA,Berlim,1", `line 2: the demand from "A" to "Berlim" names the unknown node "Berlim"; did you mean "Berlin"?`},
		{"A,ab,AB", "from,to,value\nA,Ab,1", `unknown node "Ab"`},
		{"A,B", "from,to,value\nA,B,-1", "line 2: the demand from \"A\" to \"B\" is -1"},
		{"A,B", "from,to,value\nA,B,NaN", `line 2: the demand is "NaN"`},
		{"A,B", "from,to,value\nA,B,", "line 2: the demand is missing"},
		{"A,B", "from,to,value,target\nA,B,1,2", "above 0 and below 1"},
		{"A,B", "from,to,value,units\nA,B,1,0", "units is 0"},
		{"A,B", "from,to,value,unit\nA,B,1,Gbps\nB,A,1,erlangs", "line 3: this demand is in erlangs and others are in Gb/s"},
		{"A,B", "from,to,km\nA,B,1", "line 1: no column gives the size"},
		{"A,B", "from,to,value\nA,A,1", "every demand is from a node to itself"},
		{"A,B", "from,to,value", "no demands"},
		{"A,B", fixture("zoo.gml"), "no demands"},
		{"A,B,C", fixture("sndlib.txt"), `unknown node "West"`},
		{"A,B,C,D,E", "0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0", "4 rows and 4 columns of values, and the network has 5 nodes"},
		{"A,B,C,D", "0,1,1,1\n1,0,1\n1,1,0,1\n1,1,1,0", "line 2: there are 3 values for 4 columns"},
		{"A,B,C", ",A,B,B\nA,0,1,1", `two columns have the label "B"`},
		{"A,B,C", ",A,B,C\nA,0,1,1\n,1,0,1\nC,1,1,0", "line 3: the node that a demand comes from is missing"},
		{"1,2,3", ",1,2\n1,0,5\n2,5,0", "may be labels or values"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := readTraffic(c.content, nodesOf(c.nodes))
			checkError(t, err, c.want)
		})
	}
}

func TestRoutes(t *testing.T) {
	f := must(formats.Decode("in", []byte(fixture("routes.json"))))
	for names, node := range map[string][3]int{
		"Arica,Talca,Osorno": {0, 1, 2},
		"2,0,1":              {1, 2, 0},
		"3,1,2":              {1, 2, 0},
	} {
		got, warnings, err := f.Routes(nodesOf(names))
		want := []formats.Routes{
			{From: node[0], To: node[2], Paths: [][]int{{node[0], node[2]}, {node[0], node[1], node[2]}}, Line: 4},
			{From: node[2], To: node[1], Paths: [][]int{{node[2], node[0], node[1]}}, Line: 5},
		}
		if err != nil || !reflect.DeepEqual(got, want) || (len(warnings) > 0) != (names == "3,1,2") {
			t.Errorf("nodes %s: got %v, %q, %v; want %v", names, got, warnings, err, want)
		}
	}
}

func TestRoutesErrors(t *testing.T) {
	const good = `{"src":0,"dst":1,"paths":[[0,1]]}`
	for _, c := range []struct{ content, want string }{
		{"from,to", "not JSON"},
		{fixture("flexnetsim.json"), `no "routes" list`},
		{`{"routes":[{"src":0,"dst":5,"paths":[[0,5]]}]}`, `node "5" is not among the network's 2 nodes`},
		{`{"routes":[{"src":0,"dst":1,"paths":[[1,0]]}]}`, `path 1 does not lead from "0" to "1"`},
		{`{"routes":[{"src":0,"dst":1}]}`, `no "paths" list`},
		{`{"routes":[{"dst":1,"paths":[]}]}`, "src is missing"},
		{`{"routes":[` + good + ",\n" + good + `]}`, "line 2: the routes from \"0\" to \"1\" are already given on line 1"},
	} {
		_, _, err := must(formats.Decode("in", []byte(c.content))).Routes(nodesOf("A,B"))
		checkError(t, err, c.want)
	}
}
