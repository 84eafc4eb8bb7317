package ingress

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// settle corrects the waits of a subswitch, which were found with these throughputs
// for each class's sources, for their own effect on those throughputs. It
// changes nothing at a solution. Without it, two saturated ports that serve
// unlike users pass the whole backlog to and fro.
//
// For this purpose a port's wait is taken to grow as ρ/(1−ρ) with its
// utilisation ρ. With r its flow over the present one, the wait is then
// multiplied by m = r(1 − ρ + ρm).
func (s *solver) settle(ctx context.Context, l *subswitch, throughputs []float64) error {
	t := s.traffic
	if len(t.classes) == 1 {
		return nil
	}
	// The ports' chains kept every source in the network, so scale to match.
	present := 0.0
	for c, h := range throughputs {
		present += float64(l.sources[c]) * h / l.throughput(t, c)
	}
	floats.Scale(float64(l.total)/present, throughputs)

	flows, slack := make([]float64, len(l.groups)), make([]float64, len(l.groups))
	for g, group := range l.groups {
		var busy, waiting float64
		for c, class := range t.classes {
			flow := float64(l.sources[c]) * throughputs[c] * class.destinations[group.port]
			flows[g], busy, waiting = flows[g]+flow, busy+flow*class.burst, waiting+flow*l.wait(c, group.port)
		}
		slack[g] = max(1-busy/float64(group.servers), 1/(2+waiting))
	}
	factors := slices.Repeat([]float64{1}, len(l.groups))
	status, err := s.settling.Solve(ctx, factors, func(m, next []float64) {
		clear(next)
		for c, class := range t.classes {
			cycle := class.idle + class.burst
			for g, group := range l.groups {
				cycle += float64(group.copies) * class.destinations[group.port] * m[g] * l.wait(c, group.port)
			}
			for g, group := range l.groups {
				next[g] += float64(l.sources[c]) / cycle * class.destinations[group.port]
			}
		}
		for g := range next {
			next[g] *= (slack[g] + (1-slack[g])*m[g]) / flows[g]
		}
	})
	for _, waits := range l.waits {
		floats.Mul(waits, factors)
	}
	s.network.work += float64(status.Iterations * len(factors) * (50 + 5*len(t.classes)))
	return err
}
