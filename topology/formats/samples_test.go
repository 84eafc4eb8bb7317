package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// samples holds other people's files, beside the module.
const samples = "../../../shared/samples"

func openSample(t *testing.T, name string) *formats.File {
	t.Helper()
	if _, err := os.Stat(samples); err != nil {
		t.Skip("the samples are absent")
	}
	return must(formats.Open(filepath.Join(samples, name)))
}

func TestSampleNetworks(t *testing.T) {
	counts, _, _ := openSample(t, "counts.tsv").Text()
	for _, line := range strings.Split(strings.TrimSpace(counts), "\n")[1:] {
		cells := strings.Split(line, "\t")
		name, nodes, pairs, demands := cells[0], cells[2], cells[5], strings.Replace(cells[6], "-", "0", 1)
		if pairs == "-" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			n, err := openSample(t, name).Network("")
			if err != nil {
				t.Fatal(err)
			}
			distinct := make(map[[2]int]bool)
			for _, l := range n.Links {
				distinct[[2]int{min(l.From, l.To), max(l.From, l.To)}] = true
			}
			listed := len(n.Traffic.Demands)
			if _, repeats, ok := strings.Cut(line, "repeated-demand-pairs="); ok {
				listed += must(strconv.Atoi(repeats))
			}
			if got, want := fmt.Sprint(len(n.Nodes), len(distinct), listed), nodes+" "+pairs+" "+demands; got != want {
				t.Errorf("nodes, pairs and demands are %s, want %s", got, want)
			}
			checkValid(t, n)
			// Published files hold much that is not read, and must not drown in warnings of it.
			warnings := strings.Join(append(n.Warnings, n.Traffic.Warnings...), "\n")
			if strings.Count(warnings, "not used") > 1 {
				t.Errorf("the warnings are:\n%s", warnings)
			}
		})
	}
}

func TestSampleFormsAgree(t *testing.T) {
	for _, pair := range [][2]string{
		{"sndlib-native/polska.txt", "sndlib-xml/polska.xml"},
		{"sndlib-native/germany50.txt", "sndlib-xml/germany50.xml"},
		{"sndlib-native/abilene.txt", "sndlib-xml/abilene.xml"},
		{"zoo-gml/Abilene.gml", "zoo-graphml/Abilene.graphml"},
	} {
		a, b := must(openSample(t, pair[0]).Network("")), must(openSample(t, pair[1]).Network(""))
		if !reflect.DeepEqual(a.Nodes, b.Nodes) || !reflect.DeepEqual(a.Links, b.Links) ||
			describeTraffic(&a.Traffic, a.Nodes) != describeTraffic(&b.Traffic, b.Nodes) {
			t.Errorf("%s and %s differ", pair[0], pair[1])
		}
	}
}

func TestSampleTrafficAndRoutes(t *testing.T) {
	nodes := func(name string) []topology.Node { return must(openSample(t, name).Network("")).Nodes }
	abilene := must(openSample(t, "sndlib-xml/demand-matrices/demandMatrix-abilene-zhang-5min-20040301-0000.xml").
		Traffic(nodes("sndlib-native/abilene.txt")))
	if len(abilene.Demands) != 132 || abilene.Unit != (formats.Unit{Name: "Mb/s", Gbps: 1e-3}) {
		t.Errorf("Abilene has %d demands in %v", len(abilene.Demands), abilene.Unit)
	}
	matrix := must(openSample(t, "plain/deeprmsa_nsfnet_traffic_matrix.csv").Traffic(nodes("plain/nsfnet_chen.txt")))
	if len(matrix.Demands) != 181 {
		t.Errorf("the matrix has %d demands, want 181", len(matrix.Demands))
	}
	routes, _, err := openSample(t, "flexnetsim/api-mit/NSFNet_routes.json").Routes(nodes("flexnetsim/api-mit/NSFNet.json"))
	if err != nil || len(routes) != 182 || len(routes[0].Paths) != 6 {
		t.Errorf("got routes for %d pairs and %v; want 182 with 6 paths", len(routes), err)
	}
}
