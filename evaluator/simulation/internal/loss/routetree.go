package loss

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// batchLooks is how many states of the links are searched together. Their words
// lie side by side, so that one vector instruction serves four of them.
const batchLooks = 16

// snapshots holds one word of wavelengths in each state of a batch.
type snapshots [batchLooks]uint64

// A routeTree is the plan for looking at every first route at once. Segments that
// start alike share the work: they form a tree, in which a node stands for the
// links from the root down to it.
type routeTree struct {
	// nodes is in depth-first order, so only the nodes from the root to the present
	// one need their open wavelengths kept.
	nodes  []node
	ending [][]int32 // by node: the demands with a segment that ends there
	depth  int
}

// A node fails in a state if no wavelength below its limit is open on all its links.
type node struct {
	cell   uint32 // the first word of its last link, among the snapshots
	parent uint32 // the first word of its parent's open wavelengths
	limit  uint32
	inner  uint32 // 1 if no segment ends here, and the node never fails
}

// newRouteTree takes the limit of each demand.
func newRouteTree(s *system, limit func(d int) int) *routeTree {
	type piece struct {
		demand, size int
		links        topology.Route
	}
	var pieces []piece
	for i, d := range s.demands {
		for _, segment := range d.routes[0] {
			pieces = append(pieces, piece{i, d.size, segment})
		}
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Or(a.size-b.size, slices.Compare(a.links, b.links)) })

	t, last := &routeTree{}, piece{}
	for _, p := range pieces {
		shared := 0
		for p.size == last.size && shared < len(last.links) && p.links[shared] == last.links[shared] {
			shared++
		}
		for depth := shared; depth < len(p.links); depth++ {
			cell := s.snapshotCell(p.size, p.links[depth])
			t.nodes = append(t.nodes, node{cell: uint32(cell), parent: uint32(depth * s.decisiveWords), inner: 1})
			t.ending = append(t.ending, nil)
		}
		end := len(t.nodes) - 1
		t.nodes[end].inner, t.nodes[end].limit = 0, uint32(limit(p.demand))
		t.ending[end] = append(t.ending[end], int32(p.demand))
		t.depth, last = max(t.depth, len(p.links)), p
	}
	return t
}

// snapshotCell is [system.cell] for snapshots, which keep only the decisive words.
func (s *system) snapshotCell(size, link int) int {
	return (size*len(s.capacity) + link) * s.decisiveWords
}

// portableSweep goes through the nodes up to the first that fails in some state
// of the batch. It returns how many passed, and a bit for each state in which the
// next one failed. Each node leaves its open wavelengths in room, after its parent's.
func portableSweep(nodes []node, cells, room []snapshots, words int) (passed int, failed uint32) {
	for i, n := range nodes {
		var seen snapshots
		for k := range words {
			link, parent, own := &cells[int(n.cell)+k], &room[int(n.parent)+k], &room[int(n.parent)+words+k]
			below := uint64(1)<<max(int(n.limit)-64*k, 0) - 1
			for look := range own {
				own[look] = parent[look] & link[look]
				seen[look] |= own[look] & below
			}
		}
		for look := 0; n.inner == 0 && look < batchLooks; look++ {
			if seen[look] == 0 {
				failed |= 1 << look
			}
		}
		if failed != 0 {
			return i, failed
		}
	}
	return len(nodes), 0
}
