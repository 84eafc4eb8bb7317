package reports_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

func reread(t *testing.T, r *reports.Report) *reports.Report {
	t.Helper()
	again, err := reports.Read([]byte(in(t, r, reports.JSON)))
	if err != nil {
		t.Fatal(err)
	}
	return again
}

func sameInEveryFormat(t *testing.T, want, got *reports.Report) {
	t.Helper()
	for _, format := range formats {
		if a, b := in(t, want, format), in(t, got, format); a != b {
			t.Errorf("%s differs:\n%.3000q\n%.3000q", format, a, b)
		}
	}
}

func TestSavedResultGivesTheSameBytes(t *testing.T) {
	all := samples()
	all["odd names"] = metRun("not\xffUTF-8", "\x1b[2J\u009b", `"\`, "\u2028\uFFFD")
	all["empty part"] = sweepPart(5, 5, nil)
	all["empty inspection"] = reports.Inspection("", "", topology.Spec{}, nil)
	all["nothing evaluated"] = reports.New(planOf(metro(), search.Interrupted, 0), reports.Settings{})
	all["no connections"] = reports.New(planOf(ring(3, 0), search.Predicted, 0), reports.Settings{})
	all["broken inspection"] = reports.Inspection("", "", topology.Spec{
		Nodes: make([]topology.Node, 2), Links: []topology.Link{{To: 7}},
		Connections: []topology.Connection{{From: -1, Route: topology.Route{9}}},
	}, nil)
	for name, r := range all {
		t.Run(name, func(t *testing.T) {
			sameInEveryFormat(t, r, reread(t, r))
			if saved := in(t, r, reports.JSON); name != "ingress" && strings.Contains(saved, "null") {
				t.Errorf("null stands for infinity only:\n%s", saved)
			}
			if html := in(t, r, reports.HTML); strings.Contains(html, "NaN") || strings.Contains(html, "+Inf") {
				t.Errorf("a chart has a coordinate that is not a number:\n%s", html)
			}
		})
	}
}

func TestReadProblemAcceptsEdits(t *testing.T) {
	edited := []byte(strings.Replace(in(t, metRun(), reports.JSON), `"capacity": 10,`, `"capacity": 12,`, 1))
	if spec, _, err := reports.ReadProblem(edited); err != nil || spec.Links[0].Capacity.Wavelengths != 12 {
		t.Errorf("got %v, want the edited capacity", err)
	}
	if spec, _, err := reports.ReadProblem([]byte(in(t, inspection(), reports.JSON))); err != nil || len(spec.Links) != 4 {
		t.Errorf("got %v, want the inspected network", err)
	}
	for _, name := range []string{"sweep", "models"} {
		if _, _, err := reports.ReadProblem([]byte(in(t, samples()[name], reports.JSON))); err == nil {
			t.Errorf("%s was accepted as one problem", name)
		}
	}
}

func TestReadErrors(t *testing.T) {
	all := samples()
	for _, c := range []struct{ sample, old, new, want string }{
		{"met", `"schema": 1`, `"schema": 2, "command": 7`, "schema 2 and this wavedim reads schema 1"},
		{"met", `"schema": 1`, `"scheme": 1`, "not a wavedim result"},
		{"met", `"dimension"`, `"dream"`, `command is "dream"`},
		{"met", `"model":`, `"model"`, "line 4, column 11: invalid character"},
		{"met", `"total_capacity": 22`, `"total_capacity": "22"`, "line 8, column 24: total_capacity has a JSON string; give a whole number"},
		{"met", `"status": "met"`, `"status": "fine"`, `status is "fine"`},
		{"met", `"capacity": 10,`, `"capacity": 12,`, "total_capacity is 22 but the links have 24"},
		{"met", `"capacity": 10,`, `"capacity": -1,`, "link 1 (Aston>Brill): capacity is -1"},
		{"met", `"cost": 12849.345`, `"cost": 1`, "links[0]: cost is 1"},
		{"met", `"total_cost": `, `"total_cost": 1`, "total_cost is"},
		{"met", `"links": [1],`, `"links": [44],`, "connection 2 (Crewe > Brill): route uses link index 44"},
		{"met", `"route": ["Crewe"`, `"route": ["Derby"`, "connections[1]: route and links"},
		{"met", `"to": "Derby"`, `"to": "Dover"`, `links[3] names the node "Dover"`},
		{"met", `"converters": [`, `"converters": ["Bath",`, `converters[0] names the node "Bath"`},
		{"met", `"blocking": 0.0012`, `"blocking": "low"`, "connections[1]: blocking"},
		{"met", `1, "target": 0.0001, "km"`, `1, "target": 0.00001, "km"`, `connections[0]: the verdict "met" does not follow`},
		{"met", `"capacity": [6, `, `"capacity": [`, "floor has 3 capacities"},
		{"missed", `"status": "missed"`, `"status": "met"`, `connections[1]: the verdict is "unresolved" but status is met`},
		{"infeasible", `"demand": 1,`, `"demand": 12,`, "shortfalls[0]: demand is index 12"},
		{"met", `"per_wavelength": 1000`, `"per_wavelength": 10`, "links[0]: cost is 12849.345 but at these prices its capacity costs 2949.345"},
		{"met", `"min_capacity": 4`, `"min_capacity": 6`, "links[0]: costs do not follow"},
		{"met", `"new": {"wavelengths": 16800`, `"new": {"wavelengths": 1680`, "costs is not the sum"},
		{"survival", `"per_converter": 5000`, `"per_converter": 50`, "costs.new.converters is 5000"},
		{"survival", `"survive": ["links", `, `"survive": ["ducts", `, `failures.survive has "ducts"`},
		{"survival", `"states": [`, `"other": [`, "make 14 states"},
		{"survival", `"cut_off": [2]`, `"cut_off": []`, `the state "Derby-Ely down, day": its failed links`},
		{"survival", `"cut_off": [2], "status": "met"`, `"cut_off": [2], "status": "missed"`, `its status is "missed"`},
		{"survival", `"binding": 1`, `"binding": 9`, "binding is index 9"},
		{"ingress", `"ingress": {`, `"egress": {`, "links[0] names the node"},
		{"compare", `"total_capacity": 15`, `"total_capacity": 1`, "plans.per-link: total_capacity"},
		{"sweep", `"index": 3`, `"index": 4`, "points[3]: index 4"},
		{"sweep", `"result"`, `"other"`, "points[0]: result is missing"},
		{"part", `"part": 2`, `"part": 9`, "part is 9"},
	} {
		saved := in(t, all[c.sample], reports.JSON)
		_, err := reports.Read([]byte(strings.Replace(saved, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestTruncatedResult(t *testing.T) {
	saved := strings.TrimSpace(in(t, metRun(), reports.JSON))
	for n := 20; n < len(saved); n += 7 {
		_, err := reports.Read([]byte(saved[:n]))
		if place := fmt.Sprint("line ", strings.Count(saved[:n], "\n")+1); err == nil || !strings.HasPrefix(err.Error(), place) {
			t.Fatalf("cut at %d: got %v, want an error at %s", n, err, place)
		}
	}
}

func TestUnknownFieldsAreIgnored(t *testing.T) {
	for _, r := range samples() {
		later := strings.ReplaceAll(in(t, r, reports.JSON), `{"`, `{"later": [{"a": null}], "`)
		if got := must(reports.Read([]byte(later))); in(t, got, reports.JSON) != in(t, r, reports.JSON) {
			t.Errorf("unknown fields changed the result:\n%s", later)
		}
	}
}

// missing returns the path of something in want that got lacks, or "".
func missing(want, got any) string {
	switch want := want.(type) {
	case map[string]any:
		fields, _ := got.(map[string]any)
		for key, value := range want {
			if other, ok := fields[key]; !ok || missing(value, other) != "" {
				return "." + key + missing(value, other)
			}
		}
	case []any:
		items, _ := got.([]any)
		if len(items) != len(want) {
			return "[]"
		}
		for i := range want {
			if path := missing(want[i], items[i]); path != "" {
				return fmt.Sprintf("[%d]%s", i, path)
			}
		}
	default:
		if want != got {
			return fmt.Sprintf(" = %v", want)
		}
	}
	return ""
}

// The files in testdata/schema1 stand for results that users have saved. Never
// change them; add to them when the schema gains a field.
func TestSchema1OpensWhole(t *testing.T) {
	paths := must(filepath.Glob("testdata/schema1/*.json"))
	if len(paths) == 0 {
		t.Fatal("no files")
	}
	for _, path := range paths {
		data := must(os.ReadFile(path))
		r, err := reports.Read(data)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		var want, got any
		if json.Unmarshal(data, &want) != nil || json.Unmarshal([]byte(in(t, r, reports.JSON)), &got) != nil {
			t.Fatalf("%s is not JSON", path)
		}
		if lost := missing(want, got); lost != "" {
			t.Errorf("%s lost %s", path, lost)
		}
		sameInEveryFormat(t, r, reread(t, r))
	}
}

func TestJoin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 3, 6} {
		var parts []*reports.Report
		for _, i := range random.Perm(n) {
			parts = append(parts, reread(t, sweepPart(i+1, n, nil)))
		}
		sameInEveryFormat(t, sweepPart(1, 1, nil), must(reports.Join(parts...)))
	}
}

func TestJoinErrors(t *testing.T) {
	type spec = topology.Spec
	first := sweepPart(1, 2, nil)
	empty := func(variable string) *reports.Report {
		return must(reports.Sweep(variable, loads, make([]*reports.Report, len(loads)), 2, 2))
	}
	for want, second := range map[string]*reports.Report{
		"part 1/2 is given twice":           first,
		"differ in the number of parts":     sweepPart(2, 3, nil),
		"differ in what they sweep over":    empty("growth"),
		"no part has the point at load 0.2": empty("load"),
		"result 2 of 2 is not part":         metRun(),
		"differ in the seed":                sweepPart(2, 2, func(_ *spec, s *reports.Settings) { s.Seed = 2 }),
		"differ in the flags":               sweepPart(2, 2, func(_ *spec, s *reports.Settings) { s.Effort = 2 }),
		"differ in the network":             sweepPart(2, 2, func(s *spec, _ *reports.Settings) { s.Links[1].Km = 2 }),
		"differ in the targets":             sweepPart(2, 2, func(s *spec, _ *reports.Settings) { s.Connections[1].Target = 0.01 }),
		"differ in the prices":              sweepPart(2, 2, func(s *spec, _ *reports.Settings) { s.Prices = &topology.Prices{} }),
	} {
		if _, err := reports.Join(first, second); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := reports.Join(sweepPart(3, 3, nil), sweepPart(1, 3, nil)); err == nil || !strings.Contains(err.Error(), "part 2/3 is missing") {
		t.Errorf("got %v, want the missing part", err)
	}
}

func TestJoinAllowsForGrowth(t *testing.T) {
	growths := []float64{1.1, 1.7}
	part := func(i int, load float64) *reports.Report {
		spec, runs := ring(3, 1), make([]*reports.Report, len(growths))
		spec.Connections[2].Load = load
		for k := range spec.Connections {
			spec.Connections[k].Load *= growths[i]
		}
		runs[i] = reports.New(planOf(spec, search.Interrupted, 1), settings())
		return must(reports.Sweep("growth", growths, runs, i+1, len(growths)))
	}
	if _, err := reports.Join(part(0, 0.3), part(1, 0.3)); err != nil {
		t.Error(err)
	}
	if _, err := reports.Join(part(0, 0.3), part(1, 0.2)); err == nil || !strings.Contains(err.Error(), "differ in the traffic") {
		t.Errorf("got %v, want a difference in traffic", err)
	}
}

// checkAnyInput requires that data is refused, or else can be written and read again.
func checkAnyInput(t *testing.T, data []byte) (accepted bool) {
	t.Helper()
	_, _, _ = reports.ReadProblem(data)
	r, err := reports.Read(data)
	if err != nil {
		return false
	}
	for _, format := range []reports.Format{reports.Text, reports.CSV, reports.HTML} {
		if err := r.Write(io.Discard, reports.Options{Format: format}); err != nil {
			t.Fatalf("%s: %v\n%s", format, err, data)
		}
	}
	reread(t, r)
	return true
}

func TestDamagedValues(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	values := regexp.MustCompile(`-?\d[\d.e+-]*|"[^"]*"|true|false|null|\[[^\[\]]*\]|\{[^{}]*\}`)
	damage := []string{"0", "-1", "99", "1e308", "-1e308", "5e-324", "null", `""`, "[]", "{}", "[null]"}
	accepted := 0
	var results []string
	for _, path := range must(filepath.Glob("testdata/schema1/*.json")) {
		results = append(results, string(must(os.ReadFile(path))))
	}
	for _, name := range []string{"survival", "optimized", "upgrade"} {
		results = append(results, in(t, samples()[name], reports.JSON))
	}
	for _, saved := range results {
		places := values.FindAllStringIndex(saved, -1)
		for range 60 {
			at := places[random.IntN(len(places))]
			if checkAnyInput(t, []byte(saved[:at[0]]+damage[random.IntN(len(damage))]+saved[at[1]:])) {
				accepted++
			}
		}
	}
	if accepted == 0 {
		t.Error("no damaged result got as far as being written")
	}
}

func FuzzRead(f *testing.F) {
	for _, r := range samples() {
		f.Add([]byte(in(f, r, reports.JSON)))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkAnyInput(t, data) })
}
