package space

import (
	"context"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/topology"
)

const protectionWarning = "the model takes the two routes of a 1+1 call as separate connections and adds their blocking; " +
	"only simulated values describe the pair"

// prepare prepares a model for p. No model knows of 1+1 protection, so each
// second route becomes a connection of its own, with the same traffic.
func prepare(model evaluator.Model, p *topology.Problem) (evaluator.Evaluator, error) {
	split := &splitCalls{problem: p}
	for i, c := range p.Connections() {
		if len(c.Protection) > 0 {
			split.owners = append(split.owners, i)
		}
	}
	if split.owners == nil {
		return model.Prepare(p)
	}
	spec := p.Spec()
	for _, i := range split.owners {
		second := spec.Connections[i]
		second.Route, second.Protection, spec.Connections[i].Protection = second.Protection, nil, nil
		spec.Connections = append(spec.Connections, second)
	}
	separate, err := topology.New(spec)
	if err != nil {
		return nil, err
	}
	split.Evaluator, err = model.Prepare(separate)
	return split, err
}

// splitCalls evaluates a problem in which second routes follow the connections.
type splitCalls struct {
	evaluator.Evaluator
	problem *topology.Problem
	owners  []int // the connection of each second route
}

func (s *splitCalls) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	r, err := s.Evaluator.Evaluate(ctx, capacity)
	n := s.problem.NumDemands()
	if err != nil || len(r.Values) != n+len(s.owners) {
		return r, err
	}
	r = r.Clone()
	for k, owner := range s.owners {
		r.Values[owner] += (1 - r.Values[owner]) * r.Values[n+k]
	}
	var blocked, offered float64
	for i, v := range r.Values[:n] {
		blocked, offered = blocked+v*s.problem.Demand(i).Offered, offered+s.problem.Demand(i).Offered
	}
	if offered > 0 {
		r.Overall = blocked / offered
	}
	r.Values, r.Warnings = r.Values[:n], append(r.Warnings, protectionWarning)
	return r, nil
}
