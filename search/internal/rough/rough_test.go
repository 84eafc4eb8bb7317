package rough_test

import (
	"math"
	"testing"

	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/search/internal/rough"
	"github.com/wavedim/wavedim/topology"
)

func TestOnePoissonLinkIsErlangB(t *testing.T) {
	p, err := topology.New(topology.Spec{
		Nodes: []topology.Node{{Name: "A"}, {Name: "B"}}, Links: []topology.Link{{To: 1}},
		Connections: []topology.Connection{{To: 1, Erlangs: 7, Target: 0.01, Route: topology.Route{0}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	e, err := rough.Model{}.Prepare(p)
	for w := 0; err == nil && w < 30; w++ {
		r, err := e.Evaluate(t.Context(), []topology.Capacity{{Wavelengths: w, Slots: 1}})
		if want := teletraffic.ErlangB(7, w); err != nil || math.Abs(r.Values[0]/want-1) > 1e-12 {
			t.Errorf("%d wavelengths: got %v and error %v, want %g", w, r.Values, err, want)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
}
