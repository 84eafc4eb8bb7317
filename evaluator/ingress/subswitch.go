package ingress

import (
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

const (
	maxSources  = 50_000    // that compete with each other
	maxUnknowns = 2_000_000 // of all subswitches
)

// A subswitch is a part of the switch that shares nothing with the rest: the whole
// switch if it has converters, and otherwise one wavelength of every port
// (section 4.1).
type subswitch struct {
	copies  int   // the subswitches with these sources
	users   []int // sources of each user, without those that are stuck
	sources []int // the same for each class
	total   int   // N

	groups  []portGroup
	groupOf []int // for each port; -1 if it has a wavelength for every source that uses it

	// A view is a network to solve. Either there is one, with every source in the
	// background, or there is one for each class, with one of its sources tagged.
	views  []int // the tagged class, or untagged
	viewOf []int // for each class

	// For each view and group: the mean wait, the levels of its chain that
	// matter, and a block of the unknowns.
	waits    [][]float64
	levels   [][]int
	unknowns []float64
}

const untagged = -1

// A portGroup is a set of ports with the same traffic and wavelengths.
type portGroup struct{ port, copies, servers int }

// split divides the switch into subswitches.
func (s *solver) split(capacity []topology.Capacity) ([]*subswitch, error) {
	width, err := s.width(capacity)
	if err != nil || width == 0 {
		return nil, err
	}
	// Source k of the switch, counting user after user, is on wavelength k mod
	// width. Neighbouring wavelengths differ only where a user's sources end.
	ends := make([]int, 1, len(s.traffic.users)+1)
	edges := []int{width}
	for i, u := range s.traffic.users {
		ends = append(ends, ends[i]+u.sources)
		edges = append(edges, (ends[i+1]+width-1)%width+1)
	}
	slices.Sort(edges)
	var subswitches []*subswitch
	first, size := 0, 0
	for _, edge := range slices.Compact(edges) {
		below := func(k int) int { return (k + width - 1 - first) / width }
		l := &subswitch{copies: edge - first, users: make([]int, len(s.traffic.users))}
		for u := range l.users {
			if !s.stuck(u, capacity) {
				l.users[u] = below(ends[u+1]) - below(ends[u])
			}
		}
		s.describe(l, capacity)
		size += len(l.views)*len(l.groups)*(l.total+1) + len(l.users) + len(l.groupOf)
		if l.total > maxSources && len(l.groups) > 0 || size > maxUnknowns {
			return nil, fmt.Errorf("the switch is too large for the ingress model (%d competing sources, %d kinds of user, %d kinds of port); study a part of it",
				l.total, len(s.traffic.classes), len(l.groups))
		}
		subswitches, first = append(subswitches, l), edge
	}
	return subswitches, nil
}

// width returns the number of subswitches, counting copies.
func (s *solver) width(capacity []topology.Capacity) (int, error) {
	if s.traffic.converters {
		return 1, nil
	}
	p := s.problem
	some := p.Demand(0).Links[0]
	width := capacity[some].Wavelengths
	for port, c := range capacity {
		if c.Wavelengths != width && p.Carries(port) {
			return 0, fmt.Errorf("%s has %d wavelengths and %s has %d; without converters give every port the same number (a uniform plan), or set converters = true",
				p.Link(some).ID, width, p.Link(port).ID, c.Wavelengths)
		}
	}
	return width, nil
}

// stuck reports whether a user sends to a port with no wavelength. All its
// sources then end up waiting there for ever.
func (s *solver) stuck(user int, capacity []topology.Capacity) bool {
	return slices.ContainsFunc(s.problem.Demand(user).Links, func(port int) bool { return capacity[port].Wavelengths == 0 })
}

// describe fills in the classes, views and port groups of a subswitch from its users.
func (s *solver) describe(l *subswitch, capacity []topology.Capacity) {
	t := s.traffic
	l.sources, l.viewOf = make([]int, len(t.classes)), make([]int, len(t.classes))
	for u, n := range l.users {
		l.sources[t.users[u].class] += n
		l.total += n
	}
	for c, n := range l.sources {
		if s.method == TwoClass && n > 0 {
			l.viewOf[c], l.views = len(l.views), append(l.views, c)
		}
	}
	if l.views == nil {
		l.views = []int{untagged}
	}
	type key struct{ kind, servers int }
	groups := map[key]int{}
	for port, kind := range t.kindOf {
		k := key{kind, 1}
		if t.converters {
			k.servers = capacity[port].Wavelengths
		}
		g, found := groups[k]
		if !found {
			if g = -1; l.senders(t, port) > k.servers {
				g, l.groups = len(l.groups), append(l.groups, portGroup{port: port, servers: k.servers})
			}
			groups[k] = g
		}
		if l.groupOf = append(l.groupOf, g); g >= 0 {
			l.groups[g].copies++
		}
	}
}

// senders returns the number of sources that use a port.
func (l *subswitch) senders(t *traffic, port int) (n int) {
	for c, sources := range l.sources {
		if t.classes[c].destinations[port] > 0 {
			n += sources
		}
	}
	return n
}

// wait returns the mean wait of a class's bursts at one port.
func (l *subswitch) wait(class, port int) float64 {
	if g := l.groupOf[port]; g >= 0 {
		return l.waits[l.viewOf[class]][g]
	}
	return 0
}

// meanWait returns the mean wait of a class's bursts at all ports.
func (l *subswitch) meanWait(t *traffic, class int) (wait float64) {
	for _, g := range l.groups {
		wait += float64(g.copies) * t.classes[class].destinations[g.port] * l.wait(class, g.port)
	}
	return wait
}

// throughput returns the bursts per unit of time of one source of a class, H
// (equations 33 and 49).
func (l *subswitch) throughput(t *traffic, class int) float64 {
	return 1 / (t.classes[class].idle + t.classes[class].burst + l.meanWait(t, class))
}
