package topology

import (
	"slices"
	"strconv"
)

// Survival says which failures a plan must hold through, one at a time, and what
// the network does about them. The zero value asks for none.
type Survival struct {
	Links bool // the cut of each fibre pair
	Nodes bool // the loss of each node
	Risks bool // the loss of each of the problem's shared-risk groups

	Recovery Recovery // empty means Reroute
	Target   float64  // for every connection while something is down; 0 keeps its own

	// How often fibres are cut and how long a repair takes. Together they give
	// each connection's availability.
	CutsPer1000KmYear, RepairHours float64

	// Detours are the routes taken while something is down. Like capacities
	// they are part of a plan: package search chooses those that are missing.
	Detours []Detour
}

// Recovery is the way a connection survives the loss of its route.
type Recovery string

// The kinds of recovery.
const (
	Reroute    Recovery = "reroute" // it uses another route while the failure lasts
	OnePlusOne Recovery = "1+1"     // every call also holds a second route; see [Connection]
)

// A Risk is a group of links and nodes that fail together, such as the fibres in
// one duct.
type Risk struct {
	Name         string
	Links, Nodes []int
}

// A Detour gives a connection other routes during one failure.
type Detour struct {
	Failure    int // index in [Problem.Failures]
	Connection int
	Route      Route
	Alternates []Route
}

// A Failure is a set of parts that are down together.
type Failure struct {
	Name  string // such as "A-B down"
	Links []int  // ascending; includes every link of the nodes
	Nodes []int
}

// Hits reports whether a route uses a link that is down.
func (f Failure) Hits(r Route) bool {
	return slices.ContainsFunc(r, func(link int) bool {
		_, down := slices.BinarySearch(f.Links, link)
		return down
	})
}

// Survival returns what the problem must survive.
func (p *Problem) Survival() Survival { return p.spec.Survival }

// Failures returns the failures to survive: fibre pairs, then nodes, then risks.
func (p *Problem) Failures() []Failure { return p.failures }

// ProtectionSegments returns what a call of c holds besides its route, cut into
// the parts along which it keeps one wavelength. Where no disjoint second route
// exists, the two share some links. Those are held once, and each stretch
// between them has a wavelength of its own.
func (p *Problem) ProtectionSegments(c Connection) []Route {
	var stretches []Route
	for _, segment := range p.Segments(c.From, c.Protection) {
		start := 0
		for end := 0; end <= len(segment); end++ {
			if end < len(segment) && !slices.Contains(c.Route, segment[end]) {
				continue
			}
			if end > start {
				stretches = append(stretches, segment[start:end:end])
			}
			start = end + 1
		}
	}
	return stretches
}

func (s *Spec) listFailures() (failures []Failure) {
	if s.Survival.Links {
		failures = s.fibreCuts()
	}
	if !s.Survival.Nodes && !s.Survival.Risks {
		return failures
	}
	linksAt := make([][]int, len(s.Nodes))
	for i, l := range s.Links {
		linksAt[l.From], linksAt[l.To] = append(linksAt[l.From], i), append(linksAt[l.To], i)
	}
	add := func(r Risk) {
		links := slices.Clone(r.Links)
		for _, node := range r.Nodes {
			links = append(links, linksAt[node]...)
		}
		slices.Sort(links)
		failures = append(failures, Failure{Name: r.Name + " down", Links: slices.Compact(links), Nodes: r.Nodes})
	}
	for i := 0; s.Survival.Nodes && i < len(s.Nodes); i++ {
		add(Risk{Name: s.Nodes[i].Name, Nodes: []int{i}})
	}
	for i := 0; s.Survival.Risks && i < len(s.Risks); i++ {
		add(s.Risks[i])
	}
	return failures
}

// fibreCuts returns a failure for each fibre pair: a duplex link, or a one-way
// link with the way back. Parallel links pair up in the order listed.
func (s *Spec) fibreCuts() (cuts []Failure) {
	unpaired := map[[2]int][]int{} // by the ends of a link: the cuts that await its way back
	named := map[string]int{}
	for i, l := range s.Links {
		back := [2]int{l.To, l.From}
		if waiting := unpaired[back]; len(waiting) > 0 && !l.Duplex {
			cuts[waiting[0]].Links, unpaired[back] = append(cuts[waiting[0]].Links, i), waiting[1:]
			continue
		}
		if ends := [2]int{l.From, l.To}; !l.Duplex {
			unpaired[ends] = append(unpaired[ends], len(cuts))
		}
		name := s.nodeName(l.From) + "-" + s.nodeName(l.To)
		if named[name]++; named[name] > 1 {
			name += "#" + strconv.Itoa(named[name])
		}
		cuts = append(cuts, Failure{Name: name + " down", Links: []int{i}})
	}
	return cuts
}

func (s Survival) clone() Survival {
	s.Detours = slices.Clone(s.Detours)
	for i := range s.Detours {
		d := &s.Detours[i]
		d.Route, d.Alternates = slices.Clone(d.Route), cloneRoutes(d.Alternates)
	}
	return s
}
