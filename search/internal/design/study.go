// Package design chooses what a plan has besides capacities: the routes, the
// routes taken during failures, and the nodes with converters.
//
// Sizing a network takes far too long to do for each choice. So a [Study] lists
// candidate routes for each connection (candidates.go), estimates what each link
// would need under any choice among them (estimate.go), prices that (tariff.go),
// and looks for the cheapest choice by simulated annealing (schedule.go). The
// result is only a problem that is worth sizing. Nothing here is evidence that a
// target is met.
//
// A link must be as large as its neediest state requires. A detour that fits in
// what another failure already needs therefore costs nothing, and the search
// finds that sharing without being told of it.
//
// The packages below this one list routes and 1+1 pairs (routes), make plans in
// which each source owns a wavelength (dedicated, colouring), and turn cut rates
// into availability (availability).
package design

import (
	"context"

	"github.com/wavedim/wavedim/topology"
)

// A Scope says what kind of plan is wanted, and what a study may choose for it.
// It always chooses the recovery that the problem's failures call for.
type Scope struct {
	Uniform   bool // every link gets the same capacity, so only the neediest counts
	VarySlots bool // the plan chooses the slots of the wavelengths, not their number

	Routes        bool // of the connections that are not pinned
	Converters    bool // at more nodes than have them
	MaxConverters int  // nodes in all; 0 means no limit

	// Capacity is nil unless the plan is given. Then the detours and second routes
	// that the problem has are kept, and the rest are chosen to fit the capacity.
	Capacity []topology.Capacity
}

// A Study holds the routes to choose from and the means to estimate their cost.
// Except for [Study.Calibrate], it is safe for concurrent use.
type Study struct {
	problem *topology.Problem
	scope   Scope
	tariffs []tariff // by link

	// ownShare is how far a link's need goes from that of its neediest segment
	// towards that of its own load.
	ownShare float64

	// A condition is the intact network or one failure that is met by rerouting.
	// Each has its own routes, which serve in every period.
	conditions []condition
	periods    int

	candidates [][]candidate // by connection; the first is its route at the start
}

type condition struct {
	down    topology.Failure // empty for the intact network
	traffic []traffic        // by period
	kept    map[int]int      // by connection: the candidate that it must take
}

// lastFitShare is the ownShare whose routes gave the cheapest last-fit plans on real
// and reference networks. Anything from 0.5 to 0.85 does nearly as well. Detours do
// better with 0. So do plans in which all links have the same wavelengths, where
// last-fit is only first-fit upside down.
const lastFitShare = 0.7

const intact = 0 // the first condition

// NewStudy lists the routes that p's connections could take.
func NewStudy(ctx context.Context, p *topology.Problem, scope Scope) (*Study, error) {
	s := &Study{problem: p, scope: scope, tariffs: newTariffs(p, scope), periods: max(len(p.Periods()), 1)}
	s.conditions = []condition{{traffic: newTraffic(p, 0)}}
	// Under 1+1 a failure only takes load away, so the intact network decides the sizes.
	if p.Survival().Recovery != topology.OnePlusOne {
		during := newTraffic(p, p.Survival().Target)
		for _, down := range p.Failures() {
			s.conditions = append(s.conditions, condition{down: down, traffic: during, kept: map[int]int{}})
		}
	}
	if p.Assignment() == topology.LastFit && !scope.Uniform && !scope.VarySlots && len(s.conditions) == 1 {
		s.ownShare = lastFitShare
	}
	return s, s.listCandidates(ctx)
}

// recoveryEffort is the most seconds that go into choosing a recovery. Detours
// settle within a few dozen sweeps.
const recoveryEffort = 2

// Recover returns p with its recovery complete: a detour for each connection that
// a failure hits and that any route can serve, or under 1+1 a second route for
// each connection that can have one. Effort multiplies the work.
func Recover(ctx context.Context, p *topology.Problem, scope Scope, effort float64) (*topology.Problem, error) {
	if len(p.Failures()) == 0 || p.NumDemands() == 0 {
		return p, nil
	}
	s, err := NewStudy(ctx, p, scope)
	if err != nil {
		return nil, err
	}
	proposal, err := s.Propose(ctx, 0, recoveryEffort*effort)
	return proposal.Problem, err
}
