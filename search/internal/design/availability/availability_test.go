package availability

import (
	"math"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
)

// ring returns a ring A-B-C with a spur C-D. One cut in 1000 km and year, with 876
// hours of repair, makes the odds of being down 0.1 for each 1000 km. A > B can go
// round the ring, and C > D has only the spur.
func ring(t *testing.T, edit func(*topology.Spec)) *topology.Problem {
	t.Helper()
	spec := topology.Spec{
		Nodes: []topology.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "D"}},
		Links: []topology.Link{
			{From: 0, To: 1, Duplex: true, Km: 1000}, {From: 1, To: 2, Duplex: true, Km: 2000},
			{From: 2, To: 0, Duplex: true, Km: 1000}, {From: 2, To: 3, Km: 500}, {From: 3, To: 2, Km: 500},
		},
		Connections: []topology.Connection{
			{From: 0, To: 1, Erlangs: 1, Target: 0.01, Route: topology.Route{0}, Protection: topology.Route{2, 1}},
			{From: 2, To: 3, Erlangs: 1, Target: 0.01, Route: topology.Route{3}},
		},
		Survival: topology.Survival{Links: true, Recovery: topology.OnePlusOne, CutsPer1000KmYear: 1, RepairHours: 876},
	}
	edit(&spec)
	p, err := topology.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRingMatchesAHandCalculation(t *testing.T) {
	const intact = 1 / (1.1 * 1.2 * 1.1 * 1.05)
	for name, test := range map[string]struct {
		edit                 func(*topology.Spec)
		ring, spur, examined float64 // in multiples of intact
		warning              string
	}{
		"links":           {func(*topology.Spec) {}, 1.45, 1.4, 1.45, ""},
		"links and nodes": {func(s *topology.Spec) { s.Survival.Nodes = true }, 1.45, 1.4, 1.45, ""},
		"only nodes":      {func(s *topology.Spec) { s.Survival.Links, s.Survival.Nodes = false, true }, 1, 1, 1, "no fibre is cut"},
		"unprotected":     {func(s *topology.Spec) { s.Connections[0].Protection = nil }, 1.35, 1.4, 1.45, ""},
		"only by night": {func(s *topology.Spec) {
			s.Connections[1].Erlangs = 0
			s.Periods = []topology.Period{{Name: "day"}, {Name: "night", Traffic: []topology.Traffic{{}, {Erlangs: 1}}}}
		}, 1.45, 1.4, 1.45, ""},
		"a length unknown": {func(s *topology.Spec) { s.Links[1].Km = 0 }, 1.25 * 1.2, 1.2 * 1.2, 1.25 * 1.2, "B-C"},
	} {
		got, warnings, err := Of(ring(t, test.edit))
		if err != nil {
			t.Fatal(err)
		}
		off := math.Abs(got.Connections[0]-test.ring*intact) + math.Abs(got.Connections[1]-test.spur*intact) +
			math.Abs(got.LeftOut-(1-test.examined*intact))
		if off > 1e-12 || !strings.Contains(strings.Join(warnings, ""), test.warning) || (warnings == nil) != (test.warning == "") {
			t.Errorf("%s: got %+v with warnings %q", name, got, warnings)
		}
	}
}

func TestNoFigureWithoutLengths(t *testing.T) {
	got, warnings, err := Of(ring(t, func(s *topology.Spec) {
		for i := range s.Links {
			s.Links[i].Km = 0
		}
	}))
	if got != nil || len(warnings) != 1 || err != nil {
		t.Errorf("got %+v, warnings %q and error %v", got, warnings, err)
	}
}
