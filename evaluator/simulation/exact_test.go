package simulation_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// exactBlocking solves the Markov chain of a small network, whose state is the
// list of calls in progress.
func exactBlocking(p *topology.Problem) []float64 {
	type move struct {
		from int
		rate float64
	}
	states, index := []chainState{nil}, map[string]int{fmt.Sprint(chainState(nil)): 0}
	into, out := [][]move{nil}, []float64{0}
	add := func(from int, to chainState, rate float64) {
		slices.SortFunc(to, slices.Compare)
		key := fmt.Sprint(to)
		if _, ok := index[key]; !ok {
			index[key], states, into, out = len(states), append(states, to), append(into, nil), append(out, 0)
		}
		into[index[key]] = append(into[index[key]], move{from, rate})
		out[from] += rate
	}
	for i := 0; i < len(states); i++ { //nolint:intrange // states grows as it is explored
		s := states[i]
		for k, call := range s {
			add(i, slices.Delete(slices.Clone(s), k, k+1), 1/p.Connection(call[0]).HoldingTime)
		}
		for c := range p.Connections() {
			choices := s.choices(p, c)
			if rate := s.requestRate(p, c); rate > 0 {
				for _, call := range choices {
					add(i, append(slices.Clone(s), call), rate/float64(len(choices)))
				}
			}
		}
	}
	weight := slices.Repeat([]float64{1}, len(states))
	for change := 1.0; change > 1e-10 && len(states) > 1; {
		change = 0
		for i, moves := range into {
			flow := 0.0
			for _, m := range moves {
				flow += weight[m.from] * m.rate
			}
			change = max(change, math.Abs(flow/out[i]/weight[i]-1))
			weight[i] = 0.1*weight[i] + 0.9*flow/out[i]
		}
	}
	blocking := make([]float64, p.NumDemands())
	for c := range blocking {
		offered := 0.0
		for i, s := range states {
			offered += weight[i] * s.requestRate(p, c)
			if len(s.choices(p, c)) == 0 {
				blocking[c] += weight[i] * s.requestRate(p, c)
			}
		}
		blocking[c] /= offered
	}
	return blocking
}

// A chainState lists calls. A call is its connection followed by a link and a
// wavelength for each hop.
type chainState [][]int

func (s chainState) requestRate(p *topology.Problem, connection int) float64 {
	c := p.Connection(connection)
	if !c.OnOff() {
		return c.Erlangs / c.HoldingTime
	}
	off := c.Sources
	for _, call := range s {
		if call[0] == connection {
			off--
		}
	}
	return float64(off) / (c.HoldingTime/c.Load - c.HoldingTime)
}

// choices lists the equally likely calls that a request may become.
func (s chainState) choices(p *topology.Problem, connection int) [][]int {
	c := p.Connection(connection)
	for _, route := range c.Routes() {
		calls := [][]int{{connection}}
		for _, segment := range append(p.Segments(c.From, route), p.ProtectionSegments(c)...) {
			var longer [][]int
			for _, w := range s.wavelengths(p, segment, c.Units) {
				for _, call := range calls {
					call = slices.Clone(call)
					for _, link := range segment {
						call = append(call, link, w)
					}
					longer = append(longer, call)
				}
			}
			calls = longer
		}
		if len(calls) > 0 {
			return calls
		}
	}
	return nil
}

func (s chainState) wavelengths(p *topology.Problem, segment topology.Route, units int) (open []int) {
	for w := range p.Link(segment[0]).Capacity.Wavelengths {
		if !slices.ContainsFunc(segment, func(link int) bool { return s.free(p, link, w) < units }) {
			open = append(open, w)
		}
	}
	switch p.Assignment() {
	case topology.Random:
		return open
	case topology.LastFit:
		return open[max(len(open)-1, 0):]
	}
	return open[:min(len(open), 1)]
}

// free returns the free slots of a wavelength. A pool is all on wavelength 0.
func (s chainState) free(p *topology.Problem, link, w int) int {
	capacity := p.Link(link).Capacity
	if p.Assignment() == topology.Pooled {
		capacity = topology.Capacity{Wavelengths: 1, Slots: capacity.Units()}
	}
	if w >= capacity.Wavelengths {
		return 0
	}
	for _, call := range s {
		for k := 1; k < len(call); k += 2 {
			if call[k] == link && call[k+1] == w {
				capacity.Slots -= p.Connection(call[0]).Units
			}
		}
	}
	return capacity.Slots
}
