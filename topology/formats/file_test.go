package formats_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

func ExampleFile_Network() {
	file, err := formats.Decode("links.csv", []byte("From;To;Length (km)\nBern;Basel;95,5\n"))
	if err != nil {
		panic(err)
	}
	network, err := file.Network("")
	if err != nil {
		panic(err)
	}
	for _, l := range network.Links {
		fmt.Println(network.Nodes[l.From].Name, network.Nodes[l.To].Name, l.Km)
	}
	// Output:
	// Bern Basel 95.5
	// Basel Bern 95.5
}

func TestKind(t *testing.T) {
	for content, want := range map[string]formats.Kind{
		`{"schema": 1, "command": "dimension", "nodes": []}`:    formats.ResultFile,
		`{"plans": {}, "schema": 1}`:                            formats.ResultFile,
		`{"graph": {"schema": 1, "command": "x"}, "nodes": []}`: formats.DataFile,
		"# a study\n\nmodel = \"libpe\"":                        formats.ScenarioFile,
		"[[link]] # first\nfrom = \"A\"":                        formats.ScenarioFile,
		"network.source='nsfnet'":                               formats.ScenarioFile,
		"sep=;\nfrom;to":                                        formats.DataFile,
		"[1]":                                                   formats.DataFile,
		fixture("sndlib.txt"):                                   formats.DataFile,
		workbook("S", "model = 1"):                              formats.DataFile,
	} {
		if got := must(formats.Decode("in", []byte(content))).Kind(); got != want {
			t.Errorf("%.60q is of kind %d, want %d", content, got, want)
		}
	}
}

func TestOpen(t *testing.T) {
	dir := t.TempDir()
	if _, err := formats.Open(filepath.Join(dir, "none")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := formats.Open(dir); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder gives %v", err)
	}
	huge := filepath.Join(dir, "huge.csv")
	must(0, os.WriteFile(huge, []byte("from,to\n"), 0o600))
	must(0, os.Truncate(huge, 256<<20+1))
	if _, err := formats.Open(huge); err == nil || !strings.Contains(err.Error(), "limit of 256 MiB") {
		t.Errorf("a huge file gives %v", err)
	}
}

// archive returns a zip file with one empty part that claims a size.
func archive(part string, size uint64) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	must(w.CreateRaw(&zip.FileHeader{Name: part, Method: zip.Deflate, UncompressedSize64: size}))
	must(0, w.Close())
	return b.String()
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{`{"nodes":` + strings.Repeat("[", 1e5), "limit of 100 levels"},
		{"graph [" + strings.Repeat(" a [", 1e5), "limit of 100 levels"},
		{"<graphml>" + strings.Repeat("<a>", 1e5), "limit of 100 levels"},
		{archive("xl/workbook.xml", 1<<40), "unpacks to more than the limit of 256 MiB"},
		{archive("content.xml", 0), "not an .xlsx workbook"},
		{"from,to\nA," + strings.Repeat("B", 1001), "limit of 1000 bytes"},
		{"from,to\nA,B" + strings.Repeat(",", 2e4), "limit of 16384"},
		{"from,to,wavelengths\nA,B,1e7", "limit of 1000000"},
	} {
		_, err := readNetwork(c.content)
		checkError(t, err, c.want)
	}
}

func TestLimitsOnItems(t *testing.T) {
	if testing.Short() {
		t.Skip("reads millions of rows")
	}
	_, err := readNetwork("from,to\n" + repeat(topology.MaxNodes, "%[1]d,%[2]d\n"))
	checkError(t, err, "more nodes than the limit of 100000")
	_, err = readNetwork("from,to\n" + strings.Repeat("A,B\n", topology.MaxLinks+1))
	checkError(t, err, "more links than the limit of 1000000")
	_, err = readTraffic("from,to,value\n"+strings.Repeat("A,B,1\n", topology.MaxConnections+1), nodesOf("A,B"))
	checkError(t, err, "more demands than the limit of 2000000")
}
