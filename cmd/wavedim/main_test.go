package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
)

// asCommand is the variable that makes the test binary act as wavedim.
const asCommand = "WAVEDIM_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// fixtures are the files in every test's folder.
var fixtures = map[string]string{
	"pair.csv":    "from,to,km\nA,B,100\n",
	"ring.csv":    "from,to,km\nA,B,100\nB,C,200\nC,D,100\nD,E,300\nE,A,100\n",
	"demands.csv": "from,to,Gb/s\nA,C,200\nC,A,50\n",
	"routes.json": `{"routes": [{"src": 0, "dst": 1, "paths": [[0, 4, 3, 2, 1]]}]}`,
	"mixed.toml": `network = {source = "ring.csv", capacity = 3}
connection = [{from = "A", to = "C", load = 0.4}, {from = "B", to = "C", erlangs = 1}]`,
	"switch.toml": `ingress = {ports = 2, wavelengths = 3, converters = true}
user = [{name = "u", sources = 6, idle = 2}]`,
	"model.toml":     "\nmodel = \"multiclas\"\nnetwork = {source = \"ring.csv\"}",
	"method.toml":    "model = \"grooming\"\nmethod = \"single-lnk\"\nnetwork = {source = \"ring.csv\"}\ntraffic = {erlangs = 1}",
	"optimized.toml": `network = {source = "ring.csv", routing = "optimized", capacity = 4}`,
}

// enter moves the test to a new folder that holds the fixtures.
func enter(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range fixtures {
		save(t, name, content)
	}
}

func save(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func contentOf(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// expect runs a command line, split at spaces, and checks its exit status.
func expect(t *testing.T, status int, line string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if got := execute(t.Context(), strings.Fields(line), newConsole(&out, &errs)); got != status {
		t.Fatalf("wavedim %s: exit status %d, want %d\n%s", line, got, status, &errs)
	}
	return out.String(), errs.String()
}

func succeed(t *testing.T, line string) (stdout string) {
	t.Helper()
	stdout, _ = expect(t, 0, line)
	return stdout
}

// A result holds the JSON fields that the tests read, of any command.
type result struct {
	Title, Model, Method, Status, Assignment, Holding, Recommended string

	TotalCapacity   int     `json:"total_capacity"`
	TotalCost       float64 `json:"total_cost"`
	NetworkBlocking float64 `json:"network_blocking"`
	WaitingTime     float64 `json:"waiting_time"`

	Simulated *struct {
		Value, Low, High float64
		Requests         int64
		Method           string
	}
	Settings struct {
		Routing, Plan, Vary, Verify, Version string
		Seed                                 uint64
		Effort                               float64
		Notes                                []string
	}
	Floor             struct{ Cost float64 }
	Prices            struct{ Currency string }
	Converters, Notes []string
	Nodes             []struct{ Name string }
	Links             []link
	Connections       []struct {
		Route                           []string
		Alternates                      [][]int
		Load, Erlangs, Target, Blocking float64
		Simulated                       *struct{ Value, Low, High float64 }
	}

	States []state
	Plans  map[string]result
	Values []float64
	Points []struct {
		Index  int
		Result result
	}
}

type state struct{ Name, Status string }

type link struct {
	Capacity, Slots int
	MinCapacity     int `json:"min_capacity"`
}

// String gives the link's size as wavelengths and slots.
func (l link) String() string { return fmt.Sprintf("{%d %d}", l.Capacity, l.Slots) }

func decode(t testing.TB, text string) (r result) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		t.Fatalf("%v in:\n%.500s", err, text)
	}
	return r
}

func resultOf(t *testing.T, line string) result {
	t.Helper()
	return decode(t, succeed(t, line+" --format json"))
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.2000s", part, text)
		}
	}
}

func wantEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func executable(t testing.TB) string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}
