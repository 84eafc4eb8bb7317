package chaintest_test

import (
	"math"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/search/internal/audit/chaintest"
	"github.com/wavedim/wavedim/topology"
)

// parallel returns links from A to B with these wavelengths.
func parallel(t *testing.T, a topology.Assignment, wavelengths []int, c topology.Connection) *topology.Problem {
	t.Helper()
	c.To, c.Route, c.Target = 1, topology.Route{0}, 0.1
	spec := topology.Spec{Assignment: a, Nodes: []topology.Node{{Name: "A"}, {Name: "B"}}, Connections: []topology.Connection{c}}
	for _, w := range wavelengths {
		spec.Links = append(spec.Links, topology.Link{To: 1, Capacity: topology.Capacity{Wavelengths: w}})
	}
	return chaintest.Problem(t, spec)
}

func near(got, want []float64) bool {
	return slices.EqualFunc(got, want, func(g, w float64) bool { return math.Abs(g-w) <= 1e-8*w })
}

// Erlang B at 1 erlang is 1/2, 1/5 and 1/16 on one, two and three wavelengths.
func TestClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		wavelengths []int
		traffic     topology.Connection
		blocking    float64
		carried     []float64
	}{
		"Erlang B":       {[]int{3}, topology.Connection{Erlangs: 1, HoldingTime: 7}, 1.0 / 16, []float64{15.0 / 16}},
		"Engset":         {[]int{1}, topology.Connection{Load: 0.5, Sources: 3}, 2.0 / 3, []float64{3.0 / 4}},
		"few sources":    {[]int{2}, topology.Connection{Load: 0.3, Sources: 2}, 0, []float64{0.6}},
		"overflow":       {[]int{1, 2}, topology.Connection{Erlangs: 1, Alternates: []topology.Route{{1}}}, 1.0 / 16, []float64{1.0 / 2, 7.0 / 16}},
		"1+1":            {[]int{3, 2}, topology.Connection{Erlangs: 1, Protection: topology.Route{1}}, 1.0 / 5, []float64{0.8, 0.8}},
		"1+1 on a link":  {[]int{2}, topology.Connection{Erlangs: 1, Protection: topology.Route{0}}, 1.0 / 5, []float64{0.8}},
		"no wavelengths": {[]int{0}, topology.Connection{}, 1, []float64{0}},
	} {
		for _, assignment := range chaintest.Assignments {
			p := parallel(t, assignment, c.wavelengths, c.traffic)
			got, err := chaintest.Solve(p, p.Capacity())
			if err != nil || !near(got.Blocking, []float64{c.blocking}) || !near(got.Carried, c.carried) {
				t.Errorf("%s, %s: got %v, %v; want %g and %v", name, assignment, got, err, c.blocking, c.carried)
			}
		}
	}
}

// One source has a link of two wavelengths to itself. A route through that link
// and a smaller one can use only the first, which the source takes always under
// first-fit, half the time at random, and never under last-fit.
func TestAssignments(t *testing.T) {
	for assignment, want := range map[topology.Assignment]float64{
		topology.FirstFit: 0.4, topology.Random: 0.2, topology.LastFit: 0, topology.Pooled: 0,
	} {
		spec := parallel(t, assignment, []int{2}, topology.Connection{Load: 0.4}).Spec()
		spec.Nodes = append(spec.Nodes, topology.Node{Name: "C"})
		spec.Links = append(spec.Links, topology.Link{From: 1, To: 2, Capacity: topology.Capacity{Wavelengths: 1}})
		spec.Connections = append(spec.Connections, topology.Connection{To: 2, Route: topology.Route{0, 1}, Target: 0.1})
		p := chaintest.Problem(t, spec)
		if got, err := chaintest.Solve(p, p.Capacity()); err != nil || !near(got.Blocking, []float64{0, want}) {
			t.Errorf("%s: got %v, %v; want 0 and %g", assignment, got.Blocking, err, want)
		}
	}
}

// Three wavelengths meet 0.1 at 1 erlang, and the second link is the cheaper.
func TestCheapest(t *testing.T) {
	spec := parallel(t, topology.FirstFit, []int{0, 0}, topology.Connection{Erlangs: 1, Alternates: []topology.Route{{1}}}).Spec()
	spec.Links[0].Price, spec.Links[1].MaxCapacity = new(5.0), 2
	got, err := chaintest.Cheapest(chaintest.Problem(t, spec), 4, 1)
	if err != nil || len(got) != 2 || got[0].Wavelengths != 1 || got[1].Wavelengths != 2 {
		t.Errorf("got %v, %v; want 1 and 2 wavelengths", got, err)
	}
}
