package build

// A Node is a node as a file declares it.
type Node struct {
	ID     string // what links and demands call it
	Label  string // what people call it; may be empty
	X, Y   float64
	Placed Placing
	Line   int

	Converter bool
	Junction  bool // it neither sends nor receives
	Group     bool // it is a box drawn round other nodes
}

// Placing tells what a node's coordinates mean.
type Placing int

// The meanings of coordinates.
const (
	Nowhere    Placing = iota
	OnDrawing          // pixels
	OnEarth            // longitude and latitude
	Unlabelled         // the format allows either
)

// A Link is a fibre pair, or one fibre, between the nodes with two IDs. A value
// that is not stated is zero.
type Link struct {
	From, To string
	ID       string // what the problem is to call it
	Key      string // what the file calls it
	Line     int

	OneWay, Duplex bool
	Risks          []string // the names of its shared-risk groups

	Km      float64
	Partial bool    // Km leaves out a span whose length is not stated
	DrawnKm float64 // along its line on a map

	HasCapacity, HasInstalled               bool
	Capacity, Slots, Installed, Limit, Step int
	Price                                   *float64
}

// A Demand is traffic between the nodes with two IDs or names.
type Demand struct {
	From, To string
	Value    float64
	Class    string
	Target   float64
	Units    int
	Details  *Details
	Line     int
}

// Details are the rarer values of a demand, as package formats describes them.
type Details struct {
	Load        float64
	Sources     int
	HoldingTime float64
	Gbps        float64
	Routes      [][]string
	Unpinned    bool
}

// A Risk is a group of a draft's links and nodes, by index, that fail together.
type Risk struct {
	Name         string
	Links, Nodes []int
}
