package otdm

import (
	"context"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/wavedim/wavedim/evaluator/internal/overlap"
	"github.com/wavedim/wavedim/evaluator/teletraffic"
)

// checkEvery is the number of segments between looks at the context.
const checkEvery = 64

// sweep is steps 2 to 5 of section 2.6. The state holds the load on each
// segment, then the arrivals of each link in turn.
func (e *reducedLoad) sweep(ctx context.Context, state, next []float64) {
	segments := len(e.network.Segments)
	arrivals := state[segments:]
	for i := range e.links {
		if ctx.Err() != nil {
			return
		}
		l := &e.links[i]
		l.solve(arrivals[:l.Units()], &e.scratch)
		arrivals = arrivals[l.Units():]
	}
	limit := 0
	for i, s := range e.byLimit {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return
		}
		if e.limits[s] != limit {
			limit = e.limits[s]
			e.fillKernels(limit)
		}
		e.traffic.Outcomes[s] = e.offer(s, state[s])
	}
	e.traffic.Route()
	for s := range segments {
		next[s] = e.traffic.Reduced(s)
	}
	arrivals = next[segments:]
	for i := range e.links {
		l := &e.links[i]
		l.accept(arrivals[:l.Units()], &e.scratch)
		arrivals = arrivals[l.Units():]
	}
}

// fillKernels gives kernels to the views with one limit, which are all that the
// segments with that limit see.
func (e *reducedLoad) fillKernels(limit int) {
	used := 0
	for i := range e.links {
		if v := e.links[i].view(limit); v != nil && v.joined {
			if used == len(e.kernels) {
				e.kernels = append(e.kernels, new(kernel))
			}
			v.kernel, used = e.kernels[used], used+1
			v.kernel.fill(v, e.scratch.counts)
		}
	}
}

// offer adds a segment's load to what is wanted of its links, and returns its
// outcome.
func (e *reducedLoad) offer(s int, load float64) overlap.Outcome {
	limit, links := e.limits[s], e.routes[s]
	switch {
	case limit == 0:
		return overlap.Outcome{Blocked: 1}
	case len(links) == 0: // a link that no call passes through is Erlang's
		units := e.capacity[e.network.Segments[s].Links[0]].Units()
		return overlap.Blocking(teletraffic.ErlangB(load, units))
	case len(links) == 1:
		links[0].wanted[limit] += load
		return overlap.Blocking(links[0].idle[0])
	}
	e.idle = overlap.Resize(e.idle, (limit+1)*(2*bits.Len(uint(len(links)))+2))
	window := e.idle[:limit+1]
	clear(window)
	window[limit] = 1
	return overlap.Blocking(leaveEachOut(links, load, window, e.idle[limit+1:]))
}

// leaveEachOut gives each link the distribution of the wavelengths idle on all
// the others, and returns the chance that none is idle on all. Idle describes
// the links outside the list. Halving the list takes O(h log h) intersections
// for h links.
func leaveEachOut(links []*view, load float64, idle, scratch []float64) (blocked float64) {
	if len(links) == 1 {
		floats.AddScaled(links[0].wanted[:len(idle)], load, idle)
		return links[0].kernel.blocking(idle)
	}
	n, half := len(idle), len(links)/2
	for _, part := range [2][2][]*view{{links[:half], links[half:]}, {links[half:], links[:half]}} {
		from, to, spare := idle, scratch[:n], scratch[n:2*n]
		for _, l := range part[1] {
			l.kernel.intersect(from, to)
			from, to, spare = to, spare, to
		}
		blocked = leaveEachOut(part[0], load, from, scratch[2*n:])
	}
	return blocked
}
