package ingress

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wavedim/wavedim/evaluator/internal/fixedpoint"
)

// solve finds the waits of a subswitch. The paper nests Marie's iteration (section
// 5.2) inside another on the classes' throughputs (A.2.2, B.2.2). Here they are
// one, with the same solution.
//
// A port's block of unknowns starts with its wait plus a constant, the shortest
// cycle of a source, since only beside that does a wait affect the rest. Entry
// n is its conditional throughput v(n) in units of the background's mean burst.
func (s *solver) solve(ctx context.Context, l *subswitch) (fixedpoint.Status, error) {
	s.guess(l)
	if len(l.groups) == 0 {
		return fixedpoint.Status{Converged: true}, nil
	}
	var failure error
	status, err := s.iteration.Solve(ctx, l.unknowns, func(x, next []float64) {
		s.network.work += 30 * float64(len(x))
		if failure = s.step(ctx, l, x, next); failure != nil {
			copy(next, x) // ends the iteration
		}
	})
	if failure != nil {
		return status, failure
	}
	if err == nil && status.Converged && s.traffic.converters {
		s.last = l
	}
	return status, err
}

// block returns the part of x that belongs to one group in one view.
func (l *subswitch) block(x []float64, view, group int) []float64 {
	size := l.total + 1
	return x[(view*len(l.groups)+group)*size:][:size]
}

func (t *traffic) shortestCycle() float64 {
	cycle := math.Inf(1)
	for _, c := range t.classes {
		cycle = min(cycle, c.idle+c.burst)
	}
	return cycle
}

// guess starts each port from the last solution if it had the same wavelengths
// there, and otherwise as a queue with no retry delay.
func (s *solver) guess(l *subswitch) {
	l.unknowns = make([]float64, len(l.views)*len(l.groups)*(l.total+1))
	last, cycle := s.last, s.traffic.shortestCycle()
	warm := last != nil && slices.Equal(last.sources, l.sources)
	for v := range l.views {
		l.waits = append(l.waits, make([]float64, len(l.groups)))
		l.levels = append(l.levels, make([]int, len(l.groups)))
		for g, group := range l.groups {
			block := l.block(l.unknowns, v, g)
			if warm {
				if old := last.groupOf[group.port]; old >= 0 && last.groups[old].servers == group.servers {
					copy(block, last.block(last.unknowns, v, old))
					l.levels[v][g] = last.levels[v][old]
					continue
				}
			}
			for n := range block {
				block[n] = float64(min(n, group.servers))
			}
			block[0] = cycle
		}
	}
}

// step solves every port of every view once.
func (s *solver) step(ctx context.Context, l *subswitch, x, next []float64) error {
	t, cycle := s.traffic, s.traffic.shortestCycle()
	for v := range l.views {
		for g := range l.groups {
			l.waits[v][g] = max(l.block(x, v, g)[0]-cycle, 0)
		}
	}
	throughputs := make([]float64, len(t.classes))
	for c := range throughputs {
		throughputs[c] = l.throughput(t, c)
	}
	for v := range l.views {
		s.aggregate(l, v, throughputs, x)
		if err := s.network.findArrivals(ctx); err != nil {
			return err
		}
		for g := range l.groups {
			p, block := &s.network.ports[g], l.block(next, v, g)
			wait, err := s.solvePort(ctx, p, &l.levels[v][g], block)
			if err != nil {
				return err
			}
			floats.Scale(p.lengths.average(), block[1:])
			l.waits[v][g] = wait
		}
	}
	err := s.settle(ctx, l, throughputs)
	for v, waits := range l.waits {
		for g, wait := range waits {
			l.block(next, v, g)[0] = wait + cycle
		}
	}
	return err
}

// aggregate sets up the network of one view, merging all sources but the tagged
// one into a single background class (equations 34 to 41, 50 and 51).
func (s *solver) aggregate(l *subswitch, view int, throughputs, x []float64) {
	t, net, tag := s.traffic, &s.network, l.views[view]
	net.reset(l.total, len(l.groups), tag != untagged)
	flows, total := make([]float64, len(t.classes)), 0.0
	for c, class := range t.classes {
		away, sources := class.idle, l.sources[c]
		for port, g := range l.groupOf {
			if g < 0 { // no different from being idle
				away += class.destinations[port] * class.burst
			}
		}
		if c == tag {
			net.taggedAway, sources = away, sources-1
		}
		flows[c] = float64(sources) * throughputs[c]
		net.away, total = net.away+flows[c]*away, total+flows[c]
	}
	net.away /= total
	portFlows := make([]float64, len(flows))
	for g, group := range l.groups {
		p := &net.ports[g]
		p.copies, p.servers, p.retryRate, p.share = group.copies, group.servers, t.retryRate, 0
		for c, flow := range flows {
			portFlows[c] = flow / total * t.classes[c].destinations[group.port]
			p.share += portFlows[c]
		}
		if p.lengths = mixLengths(t.classes, portFlows); s.method == ManyWavelengths {
			p.lengths = exponential(p.lengths.average())
		}
		if tag != untagged {
			p.taggedShare, p.taggedLengths = t.classes[tag].destinations[group.port], t.classes[tag].lengths
		}
		for n, v := range l.block(x, view, g) {
			p.service[n] = v / p.lengths.average()
		}
	}
	s.network.work += float64(len(t.classes) * (len(l.groupOf) + 20*len(l.groups)))
}

// solvePort solves a port in isolation. It writes the conditional throughputs
// to v and returns the mean wait, of the tagged source if there is one.
func (s *solver) solvePort(ctx context.Context, p *port, levels *int, v []float64) (float64, error) {
	if s.method == ClosedForm {
		s.chain.work += 20 * float64(len(v))
		return p.closedForm(v), nil
	}
	return s.chain.solve(ctx, p, levels, v)
}
