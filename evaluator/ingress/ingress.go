// Package ingress predicts waiting times at the ingress switch of a
// burst-switched network, where a burst that finds no wavelength waits and
// tries again.
//
// It follows Xu and Perros, "Performance Analysis of an Ingress Switch in a
// JumpStart Optical Burst Switching Network", and comments cite that paper's
// equations. The switch is a closed queueing network whose customers are the
// burst sources. Marie's method solves each port alone, under the arrivals that
// the rest of the network would send it, and repeats until the ports agree.
package ingress

import (
	"context"
	"errors"
	"fmt"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/fixedpoint"
	"github.com/wavedim/wavedim/topology"
)

// Model is the model of Xu and Perros. The zero value is ready to use.
type Model struct {
	// Method forces a method. If it is empty, the traffic decides, so that one
	// problem gets the same method at every capacity.
	Method Method
}

// Prepare implements [evaluator.Model].
func (m Model) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	if p.Switch() == nil {
		return nil, errors.New("ingress describes one switch, and this is a network; use the libpe, otdm, multiclass or grooming model")
	}
	s := &solver{problem: p, traffic: newTraffic(p), method: m.Method}
	if s.method == "" {
		s.method = s.traffic.chooseMethod()
	} else if err := s.method.check(s.traffic.converters); err != nil {
		return nil, err
	}
	s.iteration = fixedpoint.Solver{Tolerance: 1e-7, MaxIterations: 500}
	s.settling = fixedpoint.Solver{Tolerance: 1e-13, MaxIterations: 300}
	return s, nil
}

// A solver evaluates one problem.
type solver struct {
	problem *topology.Problem
	traffic *traffic
	method  Method

	last      *subswitch // with converters, the last solution, from which the next one starts
	iteration fixedpoint.Solver
	settling  fixedpoint.Solver
	network   network
	chain     chain
}

// Evaluate implements [evaluator.Evaluator].
func (s *solver) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	if err := s.problem.CheckCapacity(capacity); err != nil {
		return evaluator.Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return evaluator.Result{}, err
	}
	subswitches, err := s.split(capacity)
	if err != nil {
		return evaluator.Result{}, err
	}
	s.network.work, s.chain.work = 0, 0
	worst := fixedpoint.Status{Converged: true}
	for _, l := range subswitches {
		status, err := s.solve(ctx, l)
		if err != nil {
			return evaluator.Result{}, fmt.Errorf("ingress: %w", err)
		}
		if !status.Converged {
			worst = status
		}
	}
	result := s.measure(subswitches, capacity)
	result.Method, result.Converged = string(s.method), worst.Converged
	result.Work = s.network.work + s.chain.work + float64(100*len(capacity)*len(s.traffic.users))
	if !worst.Converged {
		result.Warnings = append(result.Warnings, worst.Warning("ingress"))
	}
	result.Warnings = append(result.Warnings, s.warnings(subswitches)...)
	return result, nil
}
