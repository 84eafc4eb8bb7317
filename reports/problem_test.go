package reports_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// A filler sets every field below a value, each to something of its own, so that
// two fields which are swapped show as well as one which is dropped.
type filler struct{ filled int }

// filledItems is the length of each list. An int may be an index, so it is less.
const filledItems = 5

func (f *filler) fill(v reflect.Value) {
	f.filled++
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int, reflect.Int64:
		v.SetInt(int64(2 + f.filled%(filledItems-2))) // neither 0 nor 1, which are defaults
	case reflect.Uint64:
		v.SetUint(uint64(f.filled))
	case reflect.Float64:
		v.SetFloat(float64(f.filled) + 0.5)
	case reflect.String:
		v.SetString(fmt.Sprint("text ", f.filled))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		f.fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), filledItems, filledItems))
		for i := range filledItems {
			f.fill(v.Index(i))
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			f.fill(field)
		}
	default:
		panic(fmt.Sprintf("teach the filler to fill a %s", v.Type()))
	}
}

func filled[T any]() (v T) {
	new(filler).fill(reflect.ValueOf(&v).Elem())
	return v
}

func readProblem(t *testing.T, r *reports.Report) (topology.Spec, reports.Settings) {
	t.Helper()
	spec, s, err := reports.ReadProblem([]byte(in(t, r, reports.JSON)))
	if err != nil {
		t.Fatal(err)
	}
	return spec, s
}

// A field that is added to a Spec and not saved fails here. An inspection saves a
// problem as a run does, and does not need it to be valid.
func TestEveryFieldOfAProblemIsSaved(t *testing.T) {
	network, ingress := filled[topology.Spec](), filled[topology.Spec]()

	// Only what excludes another field is cleared.
	network.Switch, ingress.Connections = nil, nil
	for i := range filledItems {
		if ingress.Links[i].From, ingress.Links[i].To = 0, 0; i%2 == 0 {
			network.Connections[i].Erlangs = 0
		} else {
			network.Connections[i].Load = 0
			network.Nodes[i].Position.Geographic = false
		}
	}
	for _, want := range []topology.Spec{network, ingress} {
		if got, _ := readProblem(t, reports.Inspection("", "", want, nil)); !reflect.DeepEqual(got, want) {
			t.Errorf("got  %s\nwant %s", must(json.Marshal(got)), must(json.Marshal(want)))
		}
	}
}

func TestEverySettingIsSaved(t *testing.T) {
	want := filled[reports.Settings]()
	want.Command, want.Warnings, want.Recommended, want.Owned = "simulate", nil, "", nil
	if _, got := readProblem(t, reports.New(metPlan(), want)); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestReadProblemGivesThePlan(t *testing.T) {
	for _, p := range []*search.Plan{metPlan(), survivalPlan(), planOf(hotSpot(), search.Interrupted, 3, 1)} {
		want := p.Problem.Spec()
		for i, c := range p.Capacity {
			want.Links[i].Capacity = c
		}
		if got, _ := readProblem(t, reports.New(p, settings())); !reflect.DeepEqual(got, want) {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
}

func TestComparisonStandsForItsRecommendation(t *testing.T) {
	spec, s := readProblem(t, optimizedComparison())
	if s.Recommended != "optimized" || s.Owned != nil || spec.Assignment != topology.LastFit || spec.Links[0].Capacity.Wavelengths != 3 {
		t.Errorf("got %+v with %+v, want the optimized plan", spec, s)
	}
	if _, s = readProblem(t, comparison()); s.Plan != "dedicated" || len(s.Owned) != 6 || !slices.Equal(s.Owned[3][0], []int{2, 2}) {
		t.Errorf("got %+v, want the dedicated plan with its wavelengths", s)
	}
	none := must(reports.Comparison(ringRun(search.Missed, 1), nil, nil))
	if _, _, err := reports.ReadProblem([]byte(in(t, none, reports.JSON))); err == nil {
		t.Error("a comparison that recommends nothing was accepted as a plan")
	}
}

func TestSavedStates(t *testing.T) {
	saved := in(t, reports.New(survivalPlan(), studySettings()), reports.JSON)
	for _, want := range []string{
		`{"name": "Aston-Brill down, day", "failed_links": [0], "period": "day", ` +
			`"changes": [{"connection": 0, "links": [3, 2, 1]}, {"connection": 1, "alternates": []}], "cut_off": [], "status": "met"`,
		`{"name": "Derby-Ely down, day", "failed_links": [4], "period": "day", "changes": [], "cut_off": [2]`,
		`{"name": "evening", "failed_links": [], "period": "evening", ` +
			`"changes": [{"connection": 1, "erlangs": 9}, {"connection": 2, "erlangs": 0}]`,
		`{"name": "river duct down, day", "failed_links": [1, 2], "failed_nodes": ["Crewe"]`,
		`"worst": {"connection": 1, "value": 0.015, "low": 0.01125, "high": 0.01875, "target": 0.02}`,
		`"worst": {"connection": 2, "state": "Derby-Aston down, day", "value": 0.01,`,
		`"offered": 6, "utilization": 0.2, "binding": 1, "binding_state": "Aston-Brill down, evening"`,
		`{"name": "silver", "connections": 2, "offered": 8, "target": 0.01, "worst": {"connection": 1,`,
	} {
		if !strings.Contains(saved, want) {
			t.Errorf("want %s in:\n%s", want, saved)
		}
	}
}

func TestWarningsOfStatesAreMerged(t *testing.T) {
	p := survivalPlan()
	for i := range p.States {
		state := &search.Plan{Problem: p.Problem.State(i).Problem}
		p.States[i].Predicted = doubted(state, "the model is unreliable")
		if i >= 3 {
			p.States[i].Simulated.Warnings = []string{fmt.Sprintf("%d requests are few", 1000*i)}
		}
	}
	want := []string{"Crewe-Derby down, day (and likewise in 10 more): 3000 requests are few"}
	if got := reports.New(p, settings()).Warnings(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	p.States[1].Simulated = nil
	if got := reports.New(p, settings()).Warnings(); !slices.Contains(got, "Aston-Brill down, day: the model is unreliable") {
		t.Errorf("got %q, want the model's doubt where nothing was simulated", got)
	}
}
