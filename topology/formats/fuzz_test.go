package formats_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// checkValid checks what the package promises of every network.
func checkValid(t *testing.T, n *formats.Network) {
	t.Helper()
	if _, err := topology.New(topology.Spec{Nodes: n.Nodes, Links: n.Links}); err != nil {
		t.Fatal(err)
	}
	if len(n.Links) == 0 || len(n.HasCapacity) != len(n.Links) {
		t.Fatalf("there are %d links and %d marks of capacity", len(n.Links), len(n.HasCapacity))
	}
	checkValidTraffic(t, &n.Traffic, len(n.Nodes))
}

func checkValidTraffic(t *testing.T, traffic *formats.Traffic, nodes int) {
	t.Helper()
	for _, d := range traffic.Demands {
		if d.From == d.To || min(d.From, d.To) < 0 || max(d.From, d.To) >= nodes ||
			math.IsNaN(d.Value) || d.Value < 0 || math.IsInf(d.Value, 0) || d.Target < 0 || d.Target >= 1 {
			t.Fatalf("bad demand %+v", d)
		}
	}
}

func FuzzNetwork(f *testing.F) {
	for i, e := range formatExamples() {
		f.Add(e.content, uint8(i))
	}
	f.Add(fixture("links.csv"), uint8(9))
	f.Add("km,A,B\nA,0,5\nB,5,0", uint8(9))
	f.Add("Nodes\nid,x,y\nA,1,2\nLinks\nid,from,to,duplex,step,cost\nn,A,B,yes,2,3\nDemands\nfrom,to,on,off,route\nA,B,1,2,A-B", uint8(9))
	f.Add("\xff\xfeA\x00 \x00B\x00", uint8(9))
	f.Fuzz(func(t *testing.T, content string, format uint8) {
		file, err := formats.Decode("in", []byte(content))
		if err != nil {
			return
		}
		names := formats.Names()
		for _, name := range []string{"", names[int(format)%len(names)]} {
			if n, err := file.Network(name); err == nil {
				checkValid(t, n)
			}
		}
	})
}

func FuzzTraffic(f *testing.F) {
	for _, seed := range []string{
		fixture("demands.csv"), fixture("matrix.csv"), fixture("net2plan.n2p"),
		"0 1 2\n1 0 3\n2 3 0", ";1;2;3\n1;0;1,5;2\n2;1.000;0;1", "# Gb/s\nTitle\n1,2,3\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		for _, nodes := range [][]topology.Node{nodesOf("Zürich,Genève,Lyon"), nodesOf("1,2,3"), nodesOf("1,2"), nil} {
			if traffic, err := readTraffic(content, nodes); err == nil {
				checkValidTraffic(t, traffic, len(nodes))
			}
		}
	})
}

func FuzzRoutes(f *testing.F) {
	f.Add(fixture("routes.json"))
	f.Fuzz(func(t *testing.T, content string) {
		file, err := formats.Decode("in", []byte(content))
		if err != nil {
			return
		}
		routes, _, _ := file.Routes(nodesOf("A,B,C"))
		seen := make(map[[2]int]bool)
		for _, r := range routes {
			if r.From == r.To || len(r.Paths) == 0 || seen[[2]int{r.From, r.To}] {
				t.Fatalf("bad routes %+v", r)
			}
			seen[[2]int{r.From, r.To}] = true
			for _, path := range r.Paths {
				if path[0] != r.From || path[len(path)-1] != r.To {
					t.Fatalf("bad path in %+v", r)
				}
			}
		}
	})
}

// Small tables of awkward cells reach the corners of layout detection sooner
// than changes to bytes do.
func TestRandomTables(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds under the race detector")
	}
	cells := []string{"", "", "0", "1", "2", "3", "A", "B", "-", "1,5", "1.000", "from", "to", "km", "value", "Total", "#", `"`,
		"Links", "Nodes", "Demands", "id", "lat", "load", "rate", "qty", "unit", "route", "cost", "5%", "2 km", "inf",
	}
	random := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		var content string
		separator := []string{",", ";", " ", "\t"}[random.IntN(4)]
		for range 1 + random.IntN(6) {
			row := make([]string, 1+random.IntN(4))
			for i := range row {
				row[i] = cells[random.IntN(len(cells))]
			}
			content += strings.Join(row, separator) + "\n"
		}
		if n, err := readNetwork(content); err == nil {
			checkValid(t, n)
		}
		nodes := nodesOf([]string{"1,2,3", "1,2", "A,B", "A"}[random.IntN(4)])
		if traffic, err := readTraffic(content, nodes); err == nil {
			checkValidTraffic(t, traffic, len(nodes))
		}
	}
}
