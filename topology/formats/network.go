package formats

import (
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
)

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

	// What the file calls its nodes and links, for other files that refer to them.
	nodeIDs  map[string]int
	linkEnds map[string][2]int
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
	src.SetLengthUnit(f.options.LengthUnit)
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
	n := src.network(r.name)
	if len(n.Links) == 0 {
		src.Failf(0, "every link joins a node to itself; list links between different nodes")
	}
	if !src.Failed() {
		src.addTraffic(n, r)
	}
	if src.Failed() {
		return nil, f.fault(src.Err())
	}
	return n, nil
}

func (src *source) network(format string) *Network {
	n := &Network{Format: format, Nodes: src.FinishNodes(), Assignment: src.Assignment, Holding: src.Holding, Prices: src.Prices}
	fibres := src.FinishLinks(n.Nodes)
	n.Links, n.HasCapacity, n.nodeIDs, n.linkEnds = fibres.Links, fibres.HasCapacity, src.IDs(), src.LinkEnds(fibres)
	for i, node := range src.Nodes {
		if node.Junction {
			n.Junctions = append(n.Junctions, i)
		}
	}
	for _, risk := range src.FinishRisks(fibres) {
		n.Risks = append(n.Risks, Risk(risk))
	}
	n.Warnings, src.Warnings = src.named(src.warnings, src.Warnings), nil
	return n
}

// addTraffic gives n the file's own demands, and then closes the account,
// since a sheet that holds no demands is one that was not used.
func (src *source) addTraffic(n *Network, r reader) {
	var flows []build.Flow
	d := &src.Draft
	if r.readDemands == nil {
		flows = d.OwnFlows(n.Nodes)
	} else {
		names := n.names(n.Nodes)
		d = new(build.Draft)
		r.readDemands(src, d, names)
		flows = d.Flows(names)
	}
	if err := src.trafficErr(d); err != nil {
		n.TrafficErr = src.fault(err)
	} else if len(flows) > 0 {
		n.Traffic = src.traffic(d, flows)
	} else { // nobody looks at traffic without demands
		src.OfNetwork.Add(d.OfTraffic)
		n.Warnings = append(n.Warnings, src.named(d.Warnings)...)
	}
	if src.tables != nil {
		src.tables.Enter(&src.OfNetwork)
	}
	n.Parts, n.Warnings = partsOf(src.OfNetwork), append(n.Warnings, src.named(src.OfNetwork.Warnings())...)
}

// names indexes nodes, which start with those of n unless n is nil.
func (n *Network) names(nodes []topology.Node) *build.Names {
	names := build.NewNames(nodes)
	if n != nil && len(nodes) >= len(n.Nodes) {
		names.IDs, names.Links = n.nodeIDs, n.linkEnds
	}
	return names
}
