package formats

import (
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/flexnetsim"
)

// Routes are the paths that a file gives for one ordered pair of nodes.
type Routes struct {
	From, To int     // indexes of nodes
	Paths    [][]int // at least one, best first; each lists the nodes from From to To
	Line     int     // line of the file
}

// Routes reads the file as a Flex Net Sim routes file between nodes. No pair
// comes twice. It does not check that links join the nodes of a path.
func (f *File) Routes(nodes []topology.Node) (routes []Routes, warnings []string, err error) {
	src, network := &source{File: f}, f.options.Network
	if !startsJSON.MatchString(src.head()) {
		src.Failf(0, "this is not JSON; give a Flex Net Sim routes file")
	}
	for _, r := range flexnetsim.ReadRoutes(&src.Draft, src.json(), network.names(nodes), network != nil && network.Format == flexNetSimFormat) {
		routes = append(routes, Routes(r))
	}
	if src.Failed() {
		return nil, nil, f.fault(src.Err())
	}
	return routes, f.named(f.warnings, src.Warnings), nil
}
