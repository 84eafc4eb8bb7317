package topology

// A Node is a site where links meet.
type Node struct {
	Name      string    // unique
	Converter bool      // whether a call may change wavelength here
	Position  *Position // nil if unknown
}

// A Position places a node on a map.
type Position struct {
	X, Y       float64
	Geographic bool // X is the longitude and Y the latitude, in degrees
}

// A Link is a fibre from one node to another, or an output port of a switch.
type Link struct {
	ID       string // unique; empty means "A>B", "A-B" if Duplex, or "port 1"
	From, To int
	Duplex   bool    // calls in either direction hold the same wavelengths
	Km       float64 // 0 if unknown

	// Capacity is what the link has as stated. A search replaces the part that
	// it varies and keeps the other.
	Capacity Capacity

	// A plan gives the link MinCapacity wavelengths, which are already
	// installed, and any number of modules of Step more, up to MaxCapacity.
	MinCapacity int
	MaxCapacity int // 0 means no limit
	Step        int // 0 means 1

	// Price is the price of one wavelength here, in place of the PerWavelength
	// and PerWavelengthKm of [Prices].
	Price *float64
}

// Other returns the node reached by entering the link at node from, and
// whether the link can be entered there.
func (l Link) Other(from int) (to int, ok bool) {
	switch {
	case from == l.From:
		return l.To, true
	case from == l.To && l.Duplex:
		return l.From, true
	}
	return 0, false
}

// Capacity is the size of one link.
type Capacity struct {
	Wavelengths int // numbered from 1; may be 0
	Slots       int // time slots or sub-rate units in each; in a Spec, 0 means 1
}

// Units returns the number of slots on all wavelengths together.
func (c Capacity) Units() int { return c.Wavelengths * c.Slots }

// Assignment is the way a call is given a wavelength.
type Assignment string

// Unless links are Pooled, a call needs its units on one wavelength, the same
// on every link between two converters. It may use different slots of that
// wavelength on different links.
const (
	FirstFit Assignment = "first-fit" // the lowest-numbered wavelength with room
	LastFit  Assignment = "last-fit"  // the highest-numbered wavelength with room
	Random   Assignment = "random"    // any wavelength with room, all equally likely
	Pooled   Assignment = "pooled"    // each link is one pool of units
)

// A Route lists links, by index, in the order of travel.
type Route []int

// Path returns the nodes along a route that starts at node from.
func (p *Problem) Path(from int, r Route) []int {
	path := append(make([]int, 0, len(r)+1), from)
	for _, l := range r {
		from, _ = p.spec.Links[l].Other(from)
		path = append(path, from)
	}
	return path
}

// Segments cuts a route that starts at node from at its converters. A call
// keeps one wavelength along each part. The parts share r's storage.
func (p *Problem) Segments(from int, r Route) []Route {
	var segments []Route
	start := 0
	for i, l := range r {
		from, _ = p.spec.Links[l].Other(from)
		if i == len(r)-1 || p.spec.Nodes[from].Converter {
			segments = append(segments, r[start:i+1:i+1])
			start = i + 1
		}
	}
	return segments
}
