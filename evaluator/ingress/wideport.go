package ingress

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// workPerState is about the nanoseconds that a [widePort] spends on a state.
const workPerState = 12

// A widePort solves the chain of a port with hundreds of wavelengths, exponential
// bursts and no tagged source. It gives the same totals as the general method in a
// tenth of the time, and keeps only one level.
//
// The chain goes up a level only from its one full state, and as often as it comes
// down. So each level gives the full state of the level below, and the balance of
// that level's other states is a tridiagonal system.
type widePort struct {
	fewestBusy int
	chance     []float64 // of the states of one level, by busy wavelengths above the fewest
	inflow     []float64 // from the level above and the eliminated states
	stay       []float64 // mean time in a state, counting the trips to those below it
}

// solve adds the levels from top down to the totals, and returns the top level's
// part of backgroundWaiting with the work spent.
func (w *widePort) solve(ctx context.Context, p *port, top int, t *totals) (atTop, work float64, err error) {
	full := p.servers - w.fewestBusy
	if float64(top)*float64(full)*workPerState > maxChainWork {
		return 0, 0, fmt.Errorf("a port with %d wavelengths and %d or more waiting sources is too large to solve; "+
			"study a part of the switch", p.servers, top)
	}
	w.chance, w.inflow, w.stay = resize(w.chance, full+1), resize(w.inflow, full), resize(w.stay, full)
	clear(w.chance)
	w.chance[full] = 1
	for waiting, most := top, 0.0; waiting >= 0 && ctx.Err() == nil; waiting-- {
		if waiting < top {
			w.chance[full] = float64(waiting+1) * p.retryRate * floats.Sum(w.chance[:full]) / p.arrivals[waiting+p.servers]
		}
		w.balance(p, waiting)
		work += workPerState * float64(full)
		mass := w.count(p, waiting, t)
		if waiting == top {
			atTop = mass * float64(top)
		}
		if most = max(most, mass); mass < most/huge {
			break
		}
		if mass > huge {
			floats.Scale(1/mass, w.chance)
			t.scale(1 / mass)
			atTop, most = atTop/mass, most/mass
		}
	}
	return atTop, work, ctx.Err()
}

// balance replaces the chances of the level above by those of this one, given
// that of its full state. Nothing is subtracted.
func (w *widePort) balance(p *port, waiting int) {
	arrivals, speed := p.arrivals[waiting+w.fewestBusy:], 1/p.lengths.average()
	retries, retriesAbove := float64(waiting)*p.retryRate, float64(waiting+1)*p.retryRate
	down, inflow := retries, 0.0 // down is the rate of leaving the level, at once or from a state below
	for i := range w.stay {
		stay := 1 / (arrivals[i] + down)
		w.stay[i], w.inflow[i] = stay, inflow
		down = retries + float64(w.fewestBusy+i+1)*speed*down*stay
		inflow = retriesAbove*w.chance[i] + arrivals[i]*stay*inflow
	}
	full := len(w.stay)
	for i := full - 1; i >= 0; i-- {
		w.chance[i] = (w.inflow[i] + float64(w.fewestBusy+i+1)*speed*w.chance[i+1]) * w.stay[i]
		if w.chance[i] < w.chance[full]/huge { // stop short of the slow subnormal numbers
			clear(w.chance[:i])
			break
		}
	}
}

// count adds a level to the totals and returns its probability.
func (w *widePort) count(p *port, waiting int, t *totals) (mass float64) {
	first, speed := waiting+w.fewestBusy, 1/p.lengths.average()
	for i, chance := range w.chance {
		t.present[first+i] += chance
		t.departures[first+i] += chance * float64(w.fewestBusy+i) * speed
	}
	mass = floats.Sum(w.chance)
	t.arrivals += floats.Dot(w.chance, p.arrivals[first:][:len(w.chance)])
	t.waiting += mass * float64(waiting)
	t.backgroundWaiting = t.waiting
	return mass
}
