// Package chaintest solves small networks exactly, so that tests have true values
// to compare with. It also draws such networks at random.
//
// With exponential holding times a network is a Markov chain whose state is the
// list of calls in progress, each with the wavelengths that it holds. [Solve]
// lists every state that can be reached from the empty network, and solves the
// balance equations. It is written to be plainly right rather than fast, and it
// shares no code with the simulator or the models.
package chaintest

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

const (
	// MaxStates keeps a solution to some tens of milliseconds.
	MaxStates = 6000

	tolerance = 1e-10 // the relative change of every probability at which the sweeps stop
	maxSweeps = 20_000

	// Plain Gauss-Seidel sweeps can cycle, so each keeps a little of the old value.
	damping = 0.1
)

// ErrTooLarge means that a chain has more than [MaxStates] states, or that its
// rates are so unlike that it did not converge.
var ErrTooLarge = errors.New("the Markov chain is too large to solve")

// A Solution is the long-run behaviour of a network.
type Solution struct {
	// Blocking is the share of each connection's requests that is refused. It is
	// exactly 0 if none can be. Without traffic it is what a first call would meet.
	Blocking []float64

	Carried []float64 // the mean units in use on each link
}

// Solve solves a network at a capacity, taking holding times to be exponential.
// It leaves out failures and periods: pass it the problem of one state.
func Solve(p *topology.Problem, capacity []topology.Capacity) (Solution, error) {
	c := chain{network: newNetwork(p, capacity), index: map[string]int{}}
	c.find(nil)
	for i := 0; i < len(c.states); i++ { //nolint:intrange // the list grows as it is explored
		if c.explore(i); len(c.states) > MaxStates {
			return Solution{}, ErrTooLarge
		}
	}
	if !c.balance() {
		return Solution{}, ErrTooLarge
	}
	return c.solution(), nil
}

type chain struct {
	*network
	states []*state
	index  map[string]int // by the calls in progress
	key    []byte
}

type state struct {
	calls    []int     // ascending numbers of the calls in progress
	requests []float64 // the rate of each connection's requests
	refused  []bool    // whether they find no room
	into     []transition
	rateOut  float64
	weight   float64 // in proportion to its probability
}

type transition struct {
	from *state
	rate float64
}

// find returns the state with these calls, and adds it if it is new.
func (c *chain) find(calls []int) *state {
	slices.Sort(calls)
	c.key = c.key[:0]
	for _, call := range calls {
		c.key = binary.AppendUvarint(c.key, uint64(call))
	}
	i, known := c.index[string(c.key)]
	if !known {
		i = len(c.states)
		c.index[string(c.key)], c.states = i, append(c.states, &state{calls: calls, weight: 1})
	}
	return c.states[i]
}

// explore adds every transition out of state i.
func (c *chain) explore(i int) {
	from := c.states[i]
	move := func(calls []int, rate float64) {
		to := c.find(calls)
		to.into = append(to.into, transition{from, rate})
		from.rateOut += rate
	}
	inProgress := make([]int, c.problem.NumDemands())
	for k, call := range from.calls {
		connection := c.calls[call].connection
		inProgress[connection]++
		move(slices.Concat(from.calls[:k], from.calls[k+1:]), 1/c.problem.Connection(connection).HoldingTime)
	}
	c.occupy(from.calls)
	for d, connection := range c.problem.Connections() {
		rate, choices := requestRate(connection, inProgress[d]), c.choices(d)
		from.requests, from.refused = append(from.requests, rate), append(from.refused, len(choices) == 0)
		for k := 0; rate > 0 && k < len(choices); k++ {
			move(slices.Concat(from.calls, choices[k:k+1]), rate/float64(len(choices)))
		}
	}
}

func requestRate(c topology.Connection, inProgress int) float64 {
	if !c.OnOff() {
		return c.Erlangs / c.HoldingTime
	}
	meanOff := c.HoldingTime * (1 - c.Load) / c.Load
	return float64(c.Sources-inProgress) / meanOff
}

// balance weights the states so that as much flows into each as out of it, and
// reports whether that converged.
func (c *chain) balance() bool {
	if len(c.states) == 1 {
		return true
	}
	for range maxSweeps {
		settled := true
		for _, s := range c.states {
			flow := 0.0
			for _, t := range s.into {
				flow += t.from.weight * t.rate
			}
			balanced := flow / s.rateOut
			settled = settled && math.Abs(balanced-s.weight) <= tolerance*s.weight
			s.weight = damping*s.weight + (1-damping)*balanced
		}
		if settled {
			return true
		}
	}
	return false
}

func (c *chain) solution() Solution {
	total := 0.0
	for _, s := range c.states {
		total += s.weight
	}
	blocking, requests := make([]float64, c.problem.NumDemands()), make([]float64, c.problem.NumDemands())
	carried := make([]float64, c.problem.NumLinks())
	for _, s := range c.states {
		for d, rate := range s.requests {
			if !c.problem.Connection(d).OnOff() {
				rate = 1 // Poisson requests see every state alike, however rare they are
			}
			if requests[d] += s.weight * rate; s.refused[d] {
				blocking[d] += s.weight * rate
			}
		}
		for _, call := range s.calls {
			for _, held := range c.calls[call].holds {
				carried[held.link] += s.weight / total * float64(c.units(call))
			}
		}
	}
	for d := range blocking {
		blocking[d] /= requests[d]
	}
	return Solution{Blocking: blocking, Carried: carried}
}
