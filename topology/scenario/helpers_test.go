package scenario_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// line is the network A - B - C, in six lines.
const line = `[[link]]
from = "A"
to = "B"
[[link]]
from = "B"
to = "C"
`

// aToC opens a connection, in three lines.
const aToC = `[[connection]]
from = "A"
to = "C"
`

// aSwitch is an ingress switch with one user, in five lines.
const aSwitch = `[ingress]
ports = 2
wavelengths = 4
[[user]]
idle = 3
`

type files map[string]string

// enter writes the files to a new folder and makes it the working one.
func enter(tb testing.TB, f files) {
	tb.Helper()
	tb.Chdir(tb.TempDir())
	for name, text := range f {
		write(tb, name, text)
	}
}

func write(tb testing.TB, name, text string) {
	tb.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
		tb.Fatal(err)
	}
}

func mustLoad(tb testing.TB, input string, o scenario.Overrides) *scenario.Scenario {
	tb.Helper()
	s, err := scenario.Load(input, o)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func loadText(t *testing.T, text string, o scenario.Overrides) *scenario.Scenario {
	t.Helper()
	enter(t, files{"s.toml": text})
	return mustLoad(t, "s.toml", o)
}

// linksOf describes each link as "A>B 8x1", with its wavelengths and slots.
func linksOf(p *topology.Problem) string {
	var all []string
	for _, l := range p.Links() {
		all = append(all, fmt.Sprintf("%s %dx%d", l.ID, l.Capacity.Wavelengths, l.Capacity.Slots))
	}
	return strings.Join(all, ", ")
}

// trafficOf describes each connection as "A > C load 0.3" or "A > C 2.5 E".
func trafficOf(p *topology.Problem) string {
	var all []string
	for i, c := range p.Connections() {
		if c.OnOff() {
			all = append(all, fmt.Sprintf("%s load %.6g", p.DemandName(i), c.Load))
		} else {
			all = append(all, fmt.Sprintf("%s %.6g E", p.DemandName(i), c.Erlangs))
		}
	}
	return strings.Join(all, ", ")
}

// routesOf describes the routes of a connection as "A>B B>C | A>C".
func routesOf(p *topology.Problem, connection int) string {
	var all []string
	for _, r := range p.Connection(connection).Routes() {
		var ids []string
		for _, l := range r {
			ids = append(ids, p.Link(l).ID)
		}
		all = append(all, strings.Join(ids, " "))
	}
	return strings.Join(all, " | ")
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s: got %g, want %g", what, got, want)
	}
}

// mentions checks that some message has the text, or that there is none if the text is empty.
func mentions(t *testing.T, messages []string, text string) {
	t.Helper()
	if all := strings.Join(messages, "\n"); !strings.Contains(all, text) || text == "" && all != "" {
		t.Errorf("got %q, want %q", messages, text)
	}
}

func failsWith(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("got no error, want %q", parts)
	}
	t.Log(err)
	for i, part := range parts {
		if at := strings.Index(err.Error(), part); at < 0 || i == 0 && at > 0 {
			t.Errorf("got %q, want %q", err, parts)
		}
	}
}
