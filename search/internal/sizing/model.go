package sizing

import (
	"context"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/parallel"
	"github.com/wavedim/wavedim/search/internal/space"
)

const (
	// A model has this many evaluators, which bounds the cores that it can use.
	// Each costs memory and a cold start, so a large space gets fewer.
	manyEvaluators, fewEvaluators = 8, 2
	manyRows                      = 2000

	// The search's own work for one evaluation: fixed, and for each row and link.
	workPerTrial, workPerItem = 2000, 20
)

// A Trial is a plan with what the model says of it.
type Trial struct {
	Sizes  space.Sizes
	Cost   float64
	Values []float64 // by row
}

// A Model evaluates plans concurrently, and counts the work.
//
// An evaluator's last digits depend on what it evaluated before. So the number
// of evaluators is fixed, and each always takes the same share of a batch,
// whatever the number of workers.
type Model struct {
	space      *space.Space
	workers    int
	evaluators []counted
}

// counted is an evaluator with what it has spent.
type counted struct {
	*space.Evaluator
	work   float64
	trials int
}

// NewModel prepares to evaluate the plans of a space.
func NewModel(s *space.Space, model evaluator.Model, workers int) *Model {
	n := manyEvaluators
	if len(s.Rows) > manyRows {
		n = fewEvaluators
	}
	m := &Model{space: s, workers: workers, evaluators: make([]counted, n)}
	for i := range m.evaluators {
		m.evaluators[i].Evaluator = s.NewEvaluator(model)
	}
	return m
}

// Try evaluates one plan.
func (m *Model) Try(ctx context.Context, x space.Sizes) (Trial, error) {
	return m.tryOn(ctx, &m.evaluators[0], x)
}

// tryAll evaluates several plans.
func (m *Model) tryAll(ctx context.Context, plans []space.Sizes) ([]Trial, error) {
	trials := make([]Trial, len(plans))
	err := parallel.Each(m.workers, min(len(m.evaluators), len(plans)), func(k int) (err error) {
		for i := k; i < len(plans) && err == nil; i += len(m.evaluators) {
			trials[i], err = m.tryOn(ctx, &m.evaluators[k], plans[i])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return trials, nil
}

func (m *Model) tryOn(ctx context.Context, e *counted, x space.Sizes) (Trial, error) {
	values, work, err := e.Evaluate(ctx, x)
	if err != nil {
		return Trial{}, err
	}
	e.trials++
	e.work += work + workPerTrial + workPerItem*float64(len(m.space.Rows)+len(m.space.Links))
	return Trial{Sizes: slices.Clone(x), Cost: m.space.Cost(x), Values: values}, nil
}

// split divides the evaluators and workers among n models that can run side by side.
func (m *Model) split(n int) (parts []*Model) {
	for evaluators := range slices.Chunk(m.evaluators, len(m.evaluators)/n) {
		parts = append(parts, &Model{space: m.space, workers: (m.workers + n - 1) / n, evaluators: evaluators})
	}
	return parts
}

// spent returns the work done so far, and its mean for one evaluation.
func (m *Model) spent() (total, each float64) {
	trials := 0
	for _, e := range m.evaluators {
		total, trials = total+e.work, trials+e.trials
	}
	return total, total / float64(max(trials, 1))
}
