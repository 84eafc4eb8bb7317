package search

import (
	"context"

	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/search/internal/reroute"
	"github.com/wavedim/wavedim/search/internal/space"
	"github.com/wavedim/wavedim/topology"
)

const (
	proposals      = 8
	proposalEffort = 2 // for finding each proposal

	// A rough plan is a little dearer than the full one will be, so it is worth
	// finishing unless it is this many times dearer than the plan to beat.
	roughness = 1.02
)

// optimize returns the better of a finished draft and one on other routes. If it
// is cancelled, it returns the former with the error.
func optimize(ctx context.Context, given draft, o Options) (draft, error) {
	if given.Problem.Switch() != nil {
		return given, nil
	}
	problems, err := proposeRoutes(ctx, given, o)
	if err != nil || problems == nil {
		return given, err
	}
	var best draft
	for i, p := range problems {
		o.Progress(Progress{Stage: "sizing other routes", Done: float64(i) / proposals})
		rough, err := sizeRoughly(ctx, p, o, i+1)
		if err != nil {
			return given, err
		}
		if i == 0 || rough.beats(best) {
			best = rough
		}
	}
	if given.standing() == 0 && space.Cheaper(roughness*given.cost(), best.cost()) {
		return given, nil
	}
	if best, err = verify(ctx, best, o); err != nil || !best.beats(given) {
		return given, err
	}
	return best, nil
}

func proposeRoutes(ctx context.Context, given draft, o Options) ([]*topology.Problem, error) {
	o.Progress(Progress{Stage: "choosing routes"})
	s := given.space
	tariffs, units := make([]reroute.Tariff, len(s.Links)), make([]float64, len(s.Links))
	for link, l := range s.Links {
		each := float64(s.UnitsPerSize(link))
		units[link] = each * float64(given.sizes[link])
		tariffs[link] = reroute.Tariff{
			PerUnit: s.Price(link) / each,
			Fixed:   given.Problem.Prices().PerLink,
			Least:   each * float64(l.Least),
			Most:    each * float64(l.Most),
		}
	}
	study, err := reroute.NewStudy(given.Problem, tariffs, units, s.Uniform)
	if err != nil || !study.Movable() {
		return nil, err
	}
	problems := make([]*topology.Problem, proposals)
	return problems, parallel.Each(o.Workers, proposals, func(i int) (err error) {
		problems[i], err = study.Propose(ctx, uint64(i), proposalEffort*o.Effort)
		return err
	})
}

// standing ranks a draft's status, best first.
func (d draft) standing() int {
	switch d.Status {
	case Met, Predicted:
		return 0
	case Unresolved:
		return 1
	}
	return 2
}

// beats reports whether d is surer than another draft, or as sure and cheaper.
func (d draft) beats(other draft) bool {
	if d.standing() != other.standing() {
		return d.standing() < other.standing()
	}
	return d.standing() < 2 && space.Cheaper(d.cost(), other.cost())
}
