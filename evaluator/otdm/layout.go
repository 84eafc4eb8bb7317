package otdm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator/internal/overlap"
	"github.com/wavedim/wavedim/topology"
)

const (
	maxWork  = 2e10       // of one pass
	maxCells = 40_000_000 // numbers kept for the links
)

// A layout is the links and views of a network at one capacity.
type layout struct {
	problem *topology.Problem
	network *overlap.Network
	profile *overlap.Profile
	offered []float64 // per link of the problem, before any blocking
	links   []link    // those on a segment of several links
	linkAt  []int     // per link of the problem: its place in links, or None

	capacity []topology.Capacity
	limits   []int     // per segment: the wavelengths that it can use
	byLimit  []int     // the segments, by rising limit
	routes   [][]*view // per segment; empty if its one link is not in links
	work     float64   // of one pass

	tables slotTables
	cells  []float64 // storage for the views
}

func newLayout(p *topology.Problem, n *overlap.Network, loads []overlap.Load) *layout {
	y := &layout{
		problem: p, network: n, profile: overlap.NewProfile(n),
		offered: make([]float64, p.NumLinks()),
		linkAt:  slices.Repeat([]int{overlap.None}, p.NumLinks()),
		tables:  slotTables{},
		limits:  make([]int, len(n.Segments)),
		routes:  make([][]*view, len(n.Segments)),
	}
	for s, segment := range n.Segments {
		y.byLimit = append(y.byLimit, s)
		for _, l := range segment.Links {
			y.offered[l] += loads[s].Offered
			if len(segment.Links) > 1 && y.linkAt[l] == overlap.None {
				y.linkAt[l] = len(y.links)
				y.links = append(y.links, link{index: l})
			}
		}
	}
	return y
}

// resize lays the network out for a capacity and returns the work spent.
func (y *layout) resize(ctx context.Context, capacity []topology.Capacity) (float64, error) {
	y.capacity = append(y.capacity[:0], capacity...)
	y.listViews()
	if y.work += y.linkWork(); y.work > maxWork || y.memory() > maxCells {
		return 0, y.tooLarge()
	}
	work, err := y.profile.Spread(ctx, capacity, y.limits)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	for i := range y.links {
		l := &y.links[i]
		l.resize(capacity[l.index], y.tables.get(capacity[l.index]), y.offered[l.index])
	}
	slices.SortFunc(y.byLimit, func(a, b int) int { return cmp.Or(cmp.Compare(y.limits[a], y.limits[b]), cmp.Compare(a, b)) })
	y.fillViews()
	return work, nil
}

// listViews gives each link a view for each limit among its segments.
func (y *layout) listViews() {
	for i := range y.links {
		y.links[i].views = y.links[i].views[:0]
	}
	y.work = 100
	for s, segment := range y.network.Segments {
		limit := segment.Limit(y.capacity)
		y.limits[s] = limit
		if limit == 0 || y.linkAt[segment.Links[0]] == overlap.None {
			y.work += 200
			continue
		}
		for _, index := range segment.Links {
			l := &y.links[y.linkAt[index]]
			if l.view(limit) == nil {
				l.views = append(l.views, view{limit: limit})
			}
			if len(segment.Links) > 1 {
				l.view(limit).joined = true
			}
		}
		hops, size := float64(len(segment.Links)), float64(limit)
		intersections := max(hops*math.Log2(hops)-2, 0)
		y.work += 150 + size*(3*hops+intersections*(8+0.1*size))
	}
}

func (l *link) view(limit int) *view {
	for i := range l.views {
		if l.views[i].limit == limit {
			return &l.views[i]
		}
	}
	return nil
}

// linkWork estimates what the links and their views add to a pass.
func (y *layout) linkWork() (work float64) {
	// The tables are read down to this many standard deviations below the load.
	const deviations = 9
	for _, l := range y.links {
		c, load := y.capacity[l.index], y.offered[l.index]
		rows := min(c.Units(), max(c.Units()-int(load), 0)+int(deviations*math.Sqrt(load)))
		w := float64(c.Wavelengths)
		work += float64(len(l.views))*(tableCells(c, rows)+20*float64(rows)+w*(40+0.4*w)) + 50*float64(c.Units())
	}
	return work
}

// memory estimates the most numbers that a solution keeps.
func (y *layout) memory() (cells float64) {
	const perUnit = 20 // the arrivals, with the solver's history
	kernels, counted := map[int]float64{}, map[topology.Capacity]bool{}
	most := 0.0 // for one limit
	for _, l := range y.links {
		c := y.capacity[l.index]
		if cells += perUnit * float64(c.Units()); !counted[c] {
			cells, counted[c] = cells+tableCells(c, c.Units()), true
		}
		for _, v := range l.views {
			if cells += 2 * float64(v.limit+1); v.joined {
				kernels[v.limit] += kernelCells(v.limit)
				most = max(most, kernels[v.limit])
			}
		}
	}
	return cells + most
}

func (y *layout) tooLarge() error {
	largest := slices.MaxFunc(y.links, func(a, b link) int {
		return y.capacity[a.index].Units() - y.capacity[b.index].Units()
	}).index
	c := y.capacity[largest]
	return fmt.Errorf("%s cannot solve a network this large, with %d wavelengths of %d slots on link %s; "+
		"use fewer or coarser units, or the grooming model", name, c.Wavelengths, c.Slots, y.problem.Link(largest).ID)
}

// fillViews gives the views their crowding and storage, and the segments their
// views.
func (y *layout) fillViews() {
	size := 0
	for _, l := range y.links {
		for _, v := range l.views {
			size += 2 * (v.limit + 1)
		}
	}
	y.cells = overlap.Resize(y.cells, size)
	cells := y.cells
	for i := range y.links {
		l := &y.links[i]
		for k := range l.views {
			v := &l.views[k]
			share := y.profile.Window(l.index, v.limit).Share
			v.crowding = max(share*float64(l.Wavelengths)/float64(v.limit), 1)
			n := v.limit + 1
			v.wanted, v.idle, cells = cells[:n], cells[n:2*n], cells[2*n:]
		}
	}
	for s, segment := range y.network.Segments {
		y.routes[s] = y.routes[s][:0]
		for _, index := range segment.Links {
			if at := y.linkAt[index]; at != overlap.None && y.limits[s] > 0 {
				y.routes[s] = append(y.routes[s], y.links[at].view(y.limits[s]))
			}
		}
	}
}
