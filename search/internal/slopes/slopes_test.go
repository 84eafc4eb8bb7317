package slopes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/evaluator/simulation"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

func blamed(t *testing.T, p *topology.Problem, x space.Sizes) (*space.Space, []*Blame) {
	t.Helper()
	s, err := space.New(p, space.Shape{})
	if err != nil {
		t.Fatal(err)
	}
	b := NewBlame(s.Segments(0))
	tally := b.NewTally(x, p.Assignment())
	if _, err := s.Observe(t.Context(), simulation.Simulator{}, x, 0, 0, 10_000, tally.See); err != nil {
		t.Fatal(err)
	}
	tally.Finish()
	return s, []*Blame{b}
}

// line has 10 erlangs on its first link, and a connection with no traffic across both.
func line(t *testing.T, assignment topology.Assignment) *topology.Problem {
	t.Helper()
	p, err := topology.New(topology.Spec{
		Assignment: assignment, Nodes: []topology.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}},
		Links: []topology.Link{{From: 0, To: 1}, {From: 1, To: 2}},
		Connections: []topology.Connection{
			{From: 0, To: 1, Erlangs: 10, Target: 0.01, Route: topology.Route{0}},
			{From: 0, To: 2, Target: 0.01, Route: topology.Route{0, 1}},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestOneLinkIsForecastAsErlangSays(t *testing.T) {
	x := space.Sizes{18, 18}
	for _, assignment := range []topology.Assignment{topology.Random, topology.LastFit} {
		s, blames := blamed(t, line(t, assignment), x)
		for _, w := range []int{17, 19} {
			got, want := Ratios(s, x, space.Sizes{w, 18}, blames)[0], teletraffic.ErlangB(10, w)/teletraffic.ErlangB(10, 18)
			if math.Abs(got/want-1) > 0.15 {
				t.Errorf("%s, %d wavelengths: forecast %.3g times the blocking, want %.3g", assignment, w, got, want)
			}
		}
	}
}

// Under random assignment each of 40 wavelengths is busy about a quarter of the
// time, so a route that loses one of its three is blocked about four times as often.
func TestASmallLinkIsBlamedForItsReach(t *testing.T) {
	x := space.Sizes{40, 3}
	s, blames := blamed(t, line(t, topology.Random), x)
	small, large := Ratios(s, x, space.Sizes{40, 2}, blames)[1], Ratios(s, x, space.Sizes{39, 3}, blames)[1]
	if small < 3 || small > 5 || large < 1 || large > 1.3 {
		t.Errorf("a wavelength less is forecast to do %.3g on the small link and %.3g on the large", small, large)
	}
}

func TestAForecastDoesNotDependOnTheWayThere(t *testing.T) {
	loaded, err := scenario.Load("nsfnet", scenario.Overrides{Assignment: "last-fit"})
	if err != nil {
		t.Fatal(err)
	}
	rng, x := rand.New(rand.NewPCG(1, 2)), make(space.Sizes, loaded.Problem.NumLinks())
	for link := range x {
		x[link] = 8 + rng.IntN(4)
	}
	s, blames := blamed(t, loaded.Problem, x)
	f := newForecast(s, x, blames, func(int) bool { return true }, 0)
	for range 2000 {
		link := rng.IntN(len(x))
		before := f.sizes[link]
		f.sizes[link] = x[link] + rng.IntN(3) - 1
		if f.try([]int{link}); rng.IntN(2) == 0 {
			f.commit()
		} else {
			f.sizes[link] = before
		}
	}
	if want := Ratios(s, x, f.sizes, blames); !slices.EqualFunc(f.ratios, want, func(a, b float64) bool { return math.Abs(a/b-1) < 1e-9 }) {
		t.Errorf("step by step the forecast is %v, and at once %v", f.ratios, want)
	}
}
