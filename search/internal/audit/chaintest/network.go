package chaintest

import (
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// A network knows the rules by which calls are given wavelengths.
type network struct {
	problem  *topology.Problem
	capacity []topology.Capacity // a pooled link is one wavelength with all its units
	options  [][]option          // by connection, in the order in which they are tried
	free     [][]int             // slots, by link and wavelength, in the state last occupied

	// A call is numbered when it is first met. It is built up part by part, and
	// longer gives the call that holds one more part, on some wavelength.
	calls  []call
	longer map[[2]int]int // by call and wavelength
}

// An option is a route that a call may take, with its protection.
type option struct {
	parts [][]int // the runs of links along which the call keeps one wavelength
	empty int     // the call that holds none of them yet
}

type call struct {
	connection int
	holds      []channel
}

type channel struct{ link, wavelength int }

func newNetwork(p *topology.Problem, capacity []topology.Capacity) *network {
	n := &network{problem: p, longer: map[[2]int]int{}}
	for _, c := range capacity {
		if p.Assignment() == topology.Pooled {
			c = topology.Capacity{Wavelengths: 1, Slots: c.Wavelengths * c.Slots}
		}
		n.capacity, n.free = append(n.capacity, c), append(n.free, make([]int, c.Wavelengths))
	}
	for d, c := range p.Connections() {
		var options []option
		for _, route := range c.Routes() {
			parts := append(cut(p, c.From, route, nil), cut(p, c.From, c.Protection, route)...)
			options = append(options, option{parts: parts, empty: len(n.calls)})
			n.calls = append(n.calls, call{connection: d})
		}
		n.options = append(n.options, options)
	}
	return n
}

// cut splits a route at its converters, and leaves out the links already held.
func cut(p *topology.Problem, node int, route, held topology.Route) (parts [][]int) {
	continues := false
	for _, link := range route {
		wanted := !slices.Contains(held, link)
		if wanted && continues {
			parts[len(parts)-1] = append(parts[len(parts)-1], link)
		} else if wanted {
			parts = append(parts, []int{link})
		}
		node, _ = p.Link(link).Other(node)
		continues = wanted && !p.Node(node).Converter
	}
	return parts
}

func (n *network) units(call int) int { return n.problem.Connection(n.calls[call].connection).Units }

// occupy works out the free slots while these calls are in progress.
func (n *network) occupy(calls []int) {
	for link, free := range n.free {
		for w := range free {
			free[w] = n.capacity[link].Slots
		}
	}
	for _, call := range calls {
		for _, held := range n.calls[call].holds {
			n.free[held.link][held.wavelength] -= n.units(call)
		}
	}
}

// choices lists the equally likely calls that a request may become. There are
// none if it is blocked.
func (n *network) choices(connection int) []int {
	for _, o := range n.options[connection] {
		calls := []int{o.empty}
		for _, part := range o.parts {
			var longer []int
			for _, w := range n.wavelengths(part, n.units(o.empty)) {
				for _, call := range calls {
					longer = append(longer, n.extend(call, part, w))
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

// wavelengths lists those that the assignment may pick for a run of links.
func (n *network) wavelengths(part []int, units int) (open []int) {
	for w := range n.free[part[0]] {
		full := func(link int) bool { return w >= len(n.free[link]) || n.free[link][w] < units }
		if !slices.ContainsFunc(part, full) {
			open = append(open, w)
		}
	}
	switch assignment := n.problem.Assignment(); assignment {
	case topology.FirstFit:
		return open[:min(len(open), 1)]
	case topology.LastFit:
		return open[max(len(open)-1, 0):]
	case topology.Random, topology.Pooled:
		return open
	default:
		panic("chaintest has no rule for the assignment " + assignment)
	}
}

// extend returns the call that also holds a wavelength on the next part.
func (n *network) extend(shorter int, part []int, wavelength int) int {
	key := [2]int{shorter, wavelength}
	number, known := n.longer[key]
	if !known {
		c := n.calls[shorter]
		c.holds = slices.Clone(c.holds)
		for _, link := range part {
			c.holds = append(c.holds, channel{link, wavelength})
		}
		number = len(n.calls)
		n.longer[key], n.calls = number, append(n.calls, c)
	}
	return number
}
