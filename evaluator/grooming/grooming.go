// Package grooming predicts the blocking of Poisson calls of several sizes on
// links that each pool their sub-rate units, after Washington (2005).
//
// The links are split into subsystems of one or two. Each is solved exactly,
// and they are coupled by reduced load. Calls that overflow to alternate routes
// are treated as peaked traffic.
package grooming

import (
	"context"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/internal/circuit"
	"github.com/wavedim/wavedim/evaluator/internal/fixedpoint"
	"github.com/wavedim/wavedim/evaluator/internal/multirate"
	"github.com/wavedim/wavedim/topology"
)

const name = "grooming"

// These bound the relative change of the offered loads at convergence. Blocking
// is more sensitive, by a factor of the order of √units.
const (
	warmTolerance = 5e-9 // so that results hardly depend on where the iteration starts
	coldTolerance = 1e-6 // with alternate routes, where it always starts alike
)

// Model is the grooming model. The zero value decomposes the network into
// pairs of links. A result's Method is "two-link" or "single-link", followed by
// " with peaked overflow" if there are alternate routes.
type Model struct {
	// SingleLink treats every link as independent of the others. It is faster,
	// and less accurate where neighbouring links share much of their traffic.
	SingleLink bool
}

// Prepare implements [evaluator.Model]. It refuses ON-OFF traffic and switches.
func (m Model) Prepare(p *topology.Problem) (evaluator.Evaluator, error) {
	if err := (circuit.Traffic{MultiRate: true}).Check(name, p); err != nil {
		return nil, err
	}
	groups, method := pairLinks(p), "two-link"
	if m.SingleLink {
		groups, method = nil, "single-link"
	}
	net := newNetwork(p, groups)
	unknowns, tolerance := len(net.classes), warmTolerance
	if net.overflows {
		method += " with peaked overflow"
		unknowns, tolerance = 2*unknowns, coldTolerance
	}
	assumed := circuit.Assumptions{Assignment: topology.Pooled, Converters: true, Alternates: true}
	return &solver{
		network:  net,
		problem:  p,
		method:   method,
		warnings: slices.Clip(assumed.Warnings(name, p)),
		traffic:  make([]float64, unknowns),
		rooms:    make([]multirate.Room, len(net.classes)),
		odds:     make([]multirate.Odds, len(net.classes)),
		lost:     make([]float64, len(net.streams)),
		values:   make([]float64, p.NumDemands()),

		solvedTraffic: make([]float64, unknowns),
		solvedUnits:   make([][2]int, len(net.subsystems)),
		iteration:     fixedpoint.Solver{Tolerance: tolerance},
	}, nil
}

// A solver is the model's evaluator.
type solver struct {
	*network
	problem  *topology.Problem
	method   string
	warnings []string

	// traffic is the unknown of the fixed point: the erlangs offered to each
	// class, followed, if any calls overflow, by the peakedness of each.
	traffic []float64
	warm    bool // traffic is the solution for an earlier capacity

	// What each subsystem was last solved for, laid out as traffic and by
	// subsystem. One whose inputs have hardly changed is not solved again.
	solvedTraffic []float64
	solvedUnits   [][2]int

	rooms  []multirate.Room // what a Poisson call of each class's size finds in its subsystem
	odds   []multirate.Odds // of each class on its own path
	lost   []float64        // the blocking of each stream
	values []float64        // the same for each connection

	iteration fixedpoint.Solver
	tandem    multirate.Tandem
	offered   [multirate.Paths][]multirate.Class
	work      int
}

// Evaluate implements [evaluator.Evaluator].
func (s *solver) Evaluate(ctx context.Context, capacity []topology.Capacity) (evaluator.Result, error) {
	if err := s.problem.CheckCapacity(capacity); err != nil {
		return evaluator.Result{}, err
	}
	terms, err := s.countTerms(capacity)
	if err != nil {
		return evaluator.Result{}, err
	}
	s.iteration.MaxIterations = fixedpoint.Affordable(maxIterations, workPerTerm*terms)
	s.work, s.tandem.Work = 10*(len(capacity)+len(s.values)), 0
	status, err := s.solve(ctx, capacity)
	if err != nil {
		return evaluator.Result{}, err
	}
	for i, stream := range s.streamOf {
		s.values[i] = s.lost[stream]
	}
	result := evaluator.Result{
		Metric:    evaluator.Blocking,
		Values:    s.values,
		Overall:   circuit.NetworkBlocking(s.problem, s.values),
		Converged: status.Converged,
		Method:    s.method,
		Warnings:  s.warnings,
		Work:      float64(s.work + s.tandem.Work),
	}
	if !status.Converged {
		result.Warnings = append(result.Warnings, status.Warning(name))
	}
	return result, nil
}

// solve iterates between the subsystems and the routes (section 3.2.3).
func (s *solver) solve(ctx context.Context, capacity []topology.Capacity) (fixedpoint.Status, error) {
	// With alternate routes the equations can have a congested solution besides
	// the uncongested one, so a warm start would make results depend on history.
	if !s.warm || s.overflows {
		for i := range s.rooms {
			s.rooms[i], s.odds[i] = multirate.Room{Both: 1}, multirate.Odds{Free: 1}
		}
		for i := range s.solvedUnits {
			s.solvedUnits[i] = [2]int{-1, -1}
		}
		s.offer(s.traffic)
	}
	status, err := s.iteration.Solve(ctx, s.traffic, func(traffic, next []float64) {
		for i := range s.subsystems {
			if ctx.Err() == nil {
				s.update(i, capacity, traffic)
			}
		}
		s.offer(next)
		s.work += 30 * len(next)
	})
	if err == nil {
		err = ctx.Err() // the last sweep may have been cut short
	}
	s.warm = err == nil && status.Converged
	return status, err
}

const (
	maxTerms      = 3e8 // units × classes on one link
	workPerTerm   = 3   // so that link takes about a second
	maxIterations = 1000
)

// countTerms returns the units times classes of all links, or refuses a link with too many.
func (s *solver) countTerms(capacity []topology.Capacity) (total float64, err error) {
	for _, sub := range s.subsystems {
		for _, link := range sub.links {
			units := capacity[link].Units()
			terms := float64(units/s.grain) * float64(sub.end-sub.start)
			if total += terms; terms > maxTerms {
				return 0, fmt.Errorf("%s cannot solve link %s, which has %d units and too many sizes of call; "+
					"use coarser units or fewer sizes", name, s.problem.Link(link).ID, units)
			}
		}
	}
	return total, nil
}
