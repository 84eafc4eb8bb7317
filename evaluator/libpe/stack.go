package libpe

import (
	"context"
	"math"

	"github.com/wavedim/wavedim/evaluator/internal/fixedpoint"
)

const (
	plainSweeps = 12      // a layer that needs more is accelerated
	maxGuesses  = 1 << 24 // numbers kept as warm starts: 128 MB
)

// A stack solves the layers from the first wavelength up.
type stack struct {
	*layout
	layer  layer
	users  users
	driver fixedpoint.Solver
	work   float64

	// guesses holds each layer's last solution: the share that reaches each cut
	// and, for the first layer, each connection's BC¹ after these. Layers past
	// the memory limit share the last row.
	guesses [][]float64
	solved  int       // rows in use
	before  []float64 // the row of the layer last begun, as it was found
}

func newStack(net *network) *stack {
	n, plan := len(net.connections), newLayout(net)
	s := &stack{
		layout: plan,
		layer: layer{
			flows:   make([]flow, len(plan.feed)+n+net.cuts),
			feed:    make([]int32, len(plan.feed)),
			links:   make([]span, len(plan.links)),
			sources: plan.sources,
			vector:  hasVector,
		},
		users:   users{off: make([]float64, n), accepted: make([]float64, n), rarity: make([]float64, n)},
		driver:  fixedpoint.Solver{Ceiling: 1, MaxIterations: 500},
		before:  make([]float64, net.cuts),
		guesses: [][]float64{make([]float64, net.cuts+n)},
	}
	s.forget()
	return s
}

// forget drops the warm starts and keeps their storage.
func (s *stack) forget() {
	s.solved = 1
	for i := range s.guesses[0] {
		s.guesses[0][i] = 0.5
	}
}

// solveLayers solves every layer to a tolerance, given the connections' delays, and
// writes the delays that result to image. It returns the status of a layer that
// did not converge, if there is one. Once ctx is done its results mean nothing.
func (s *stack) solveLayers(ctx context.Context, delay, image []float64, tolerance float64) fixedpoint.Status {
	l, u, present := &s.layer, &s.users, len(s.ids)
	copy(l.links, s.links)
	copy(l.feed, s.feed)
	l.cuts, l.hops = s.cuts, s.hops
	u.exit, u.cycle, u.entry = s.exits, s.cycles, l.flows[len(l.feed):]
	clear(u.accepted)
	copy(s.before, s.guesses[0])

	status := s.settle(ctx, s.guesses[0], tolerance, func(guess []float64) float64 { return s.relaxFirst(guess, delay) })
	u.overflow(l, present)
	for i := range present {
		u.rarity[i] = 1
	}
	for w := 1; ctx.Err() == nil; w++ {
		if present = s.retire(present, w); present == 0 {
			break
		}
		if layer := s.settle(ctx, s.guess(w), tolerance, l.relax); !layer.Converged {
			status = layer
		}
		l.join()
		if s.work += float64(2 * present); u.overflow(l, present) > 1/negligible {
			break
		}
	}
	copy(image, delay)
	for i, c := range s.ids {
		image[c] = s.net.connections[c].off + (1 - 1/u.rarity[i])
	}
	s.work += float64(40*len(delay) + 2*s.hops)
	return status
}

// relaxFirst is [layer.relax] for the first layer, whose own blocking sets what
// it is offered (equation 8).
func (s *stack) relaxFirst(guess, delay []float64) (change float64) {
	l, blocking := &s.layer, guess[s.net.cuts:]
	off, entry, exit := s.users.off[:len(s.ids)], s.users.entry[:len(s.ids)], s.exits[:len(s.ids)]
	for i, c := range s.ids {
		off[i] = s.net.connections[c].off + blocking[c]*delay[c]
		entry[i].offered = 1 / off[i]
	}
	change = l.relax(guess)
	l.join()
	for i, c := range s.ids {
		odds := finite(l.flows[exit[i]].odds)
		b := odds / (1 + odds)
		if d := math.Abs(b-blocking[c]) * delay[c] * entry[i].offered; d > change {
			change = d
		}
		blocking[c] = b
	}
	s.work += float64(8 * len(s.ids))
	return change
}

// settle repeats relax, which improves guess in place, until nothing changes.
func (s *stack) settle(ctx context.Context, guess []float64, tolerance float64, relax func([]float64) float64) fixedpoint.Status {
	sweep := float64(2*s.layer.hops + 4*len(s.layer.cuts) + 3*len(s.layer.links))
	for range plainSweeps {
		if s.work += sweep; relax(guess) <= tolerance {
			return fixedpoint.Status{Converged: true}
		}
	}
	s.driver.Tolerance = tolerance
	// An error leaves the status unconverged, and the caller looks at ctx.
	status, _ := s.driver.Solve(ctx, guess, func(x, next []float64) {
		copy(next, x)
		relax(next)
	})
	s.work += float64(status.Iterations) * (sweep + float64(30*len(guess)))
	return status
}

// retire takes out of the layer the users that have no wavelength above the
// first w, and returns how many are left.
func (s *stack) retire(present, w int) int {
	l := &s.layer
	for ; present > 0 && int(s.reach[s.ids[present-1]]) <= w; present-- {
		conn := &s.net.connections[s.ids[present-1]]
		for _, link := range conn.route {
			l.links[link].end--
			l.feed[l.links[link].end] = 0
		}
		l.cuts, l.hops = l.cuts[:len(l.cuts)-int(conn.cuts)], l.hops-len(conn.route)
	}
	return present
}

// guess returns the start for the layer above the first w. Neighbouring layers
// move together, so it is the layer's last solution, changed as the layer below
// has just changed. A layer that was never solved starts from the one below.
func (s *stack) guess(w int) []float64 {
	rows := len(s.guesses)
	if w == rows && (w == 1 || rows*(s.net.cuts+1000) < maxGuesses) {
		s.guesses = append(s.guesses, make([]float64, s.net.cuts))
	}
	if w >= len(s.guesses) {
		return s.guesses[rows-1]
	}
	row, below := s.guesses[w], s.guesses[w-1]
	if w == s.solved {
		copy(row, below)
		s.solved++
	}
	for _, c := range s.layer.cuts {
		old := row[c.id]
		if through := old * below[c.id] / s.before[c.id]; through < 1 {
			row[c.id] = through
		}
		s.before[c.id] = old
	}
	s.work += float64(3 * len(s.layer.cuts))
	return row
}

// blocking writes each connection's blocking as of the last pass (equation 11).
func (s *stack) blocking(values []float64) {
	for c := range values {
		values[c] = 1
	}
	first := s.guesses[0][s.net.cuts:]
	for i, c := range s.ids {
		if values[c] = first[c] / s.users.rarity[i]; values[c] <= negligible {
			values[c] = 0
		}
	}
}
