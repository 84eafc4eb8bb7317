package formats

import "github.com/wavedim/wavedim/topology"

// A Network is what a network file holds.
type Network struct {
	Format string          // one of [Names]
	Nodes  []topology.Node // with unique names

	// Links are one-way, unless the file marks them as duplex. A fibre pair
	// gives A>B and then B>A; a format with one-way links keeps its own order.
	// Parallel links are kept. A value that the file does not state is zero, as
	// is Km where there are no geographic coordinates either. Only a table gives
	// IDs: a pair with the id "north" gives "north" and then "north:reverse".
	Links []topology.Link

	// HasCapacity tells, for each link, whether the file states its
	// Capacity.Wavelengths, which may be 0.
	HasCapacity []bool

	Junctions []int  // the nodes that neither send nor receive
	Risks     []Risk // the file's shared-risk groups

	// A workbook's sheet of settings may state these. They are zero otherwise.
	Assignment topology.Assignment
	Holding    topology.Holding
	Prices     *topology.Prices

	Traffic Traffic // has no demands if the file has none

	// TrafficErr is why the file's demands cannot be read, if the network can.
	// It matters only to a caller that has no other traffic.
	TrafficErr error

	Parts    []Part   // what was used and what was not; the traffic has its own
	Warnings []string // about the file and its network; the traffic has its own
}

// A Risk is a group of links and nodes that fail together.
type Risk struct {
	Name         string // unique
	Links, Nodes []int  // indexes
}

// Network reads the file as a network. The format is one of [Names], or empty
// to recognise it from the content.
func (f *File) Network(format string) (*Network, error) {
	src := &source{File: f}
	r := src.reader(format)
	if !src.Failed() {
		r.read(src)
	}
	if len(src.Links) == 0 && len(src.Demands) > 0 {
		src.Failf(0, "there are demands but no links; give this file with --demands, and a network as the input")
	} else if len(src.Links) == 0 {
		src.Failf(0, "there are no links in the file, read as %s; list some, or check the format", r.name)
	}
	if src.Failed() {
		return nil, f.fault(src.Err())
	}
	n := &Network{Format: r.name, Nodes: src.FinishNodes()}
	n.Links, n.HasCapacity = src.FinishLinks(n.Nodes)
	n.Warnings, src.Warnings = f.named(f.warnings, src.Warnings), nil
	n.Traffic = src.traffic(src.OwnFlows(n.Nodes))
	if len(n.Links) == 0 {
		src.Failf(0, "every link joins a node to itself; list links between different nodes")
	}
	if src.Failed() {
		return nil, f.fault(src.Err())
	}
	return n, nil
}
