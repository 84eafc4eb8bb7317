package refine

import (
	"context"
	"math"
	"slices"

	"github.com/wavedim/wavedim/search/internal/sizing"
	"github.com/wavedim/wavedim/search/internal/space"
)

// corrected is the method that serves any system. It searches with a model, after
// correcting each row by the ratio of its simulated value to the model's.
type corrected struct{ model *sizing.Model }

const (
	modelDoubt = 0.3 // a model knows the changes better than the values

	// A correction holds only nearby, so it moves a target by at most this factor.
	mostCorrection = 100

	// A proposal may take this share of the work of the pilots behind it, up to a limit.
	proposalShare, mostProposalWork = 0.3, 1.5e9
)

func newCorrected(s *space.Space, o Options) *corrected {
	return &corrected{sizing.NewModel(s, o.Model, o.Workers)}
}

// pace is for few rounds, since each costs a search with the model.
func (*corrected) pace() pace { return pace{growth: 3, travel: 0.02, price: 0.008, fullSteps: 2000} }

func (*corrected) attention(e *evidence) []float64 { return e.nearTargets() }

func (*corrected) saving(e *evidence) float64 { return e.marginCost() }

func (m *corrected) propose(ctx context.Context, e *evidence, s stance) (proposal, error) {
	base, err := m.model.Try(ctx, e.sizes)
	if err != nil {
		return proposal{}, err
	}
	targets := e.Targets()
	var failing []int
	for row, target := range targets {
		value := e.planned(row, s)
		if value > target {
			failing = append(failing, row)
		}
		if usable(base.Values[row]) {
			targets[row] = base.Values[row] * min(max(target/value, 1.0/mostCorrection), mostCorrection)
		}
	}
	sizer := m.model.For(targets, min(proposalShare*e.lastWork, e.Effort*mostProposalWork))
	t, err := sizer.Adjust(ctx, e.sizes, !s.onlyAdds())
	if err != nil {
		return proposal{}, err
	}
	if !sizer.Meets(t) {
		t = base
	}
	// The model may be blind to what makes a row fail.
	unhelped := slices.DeleteFunc(failing, func(row int) bool { return t.Values[row] < base.Values[row] })
	p := proposal{sizes: e.Raised(t.Sizes, unhelped, 0), doubt: modelDoubt, ratios: slices.Repeat([]float64{1}, len(targets))}
	if len(unhelped) > 0 {
		p.doubt = 1
	}
	for row, before := range base.Values {
		if usable(before) {
			p.ratios[row] = min(max(t.Values[row]/before, 1.0/mostCorrection), mostCorrection)
		}
	}
	return p, nil
}

// usable reports whether a model's value can be the base of a ratio.
func usable(value float64) bool { return value > 0 && !math.IsInf(value, 0) }
