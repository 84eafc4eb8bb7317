package web

import (
	"cmp"
	"math"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// A span is all the links between two nodes, drawn as one line.
type span struct {
	ends     [2]int
	links    []int
	limiting bool // a link's limit holds the plan back
}

func nodeIndexes(p *result.Problem) map[string]int {
	nodes := make(map[string]int, len(p.Nodes))
	for i, n := range p.Nodes {
		nodes[n.Name] = i
	}
	return nodes
}

// spansOf returns the spans in the order of their first links.
func spansOf(r *result.Run) (spans []*span) {
	limiting := make([]bool, len(r.Links))
	for _, s := range r.Shortfalls {
		for _, link := range s.Links {
			limiting[link] = true
		}
	}
	nodes, between := nodeIndexes(&r.Problem), map[[2]int]*span{}
	for i := range r.Links {
		from, to := nodes[r.Links[i].From], nodes[r.Links[i].To]
		ends := [2]int{min(from, to), max(from, to)}
		if between[ends] == nil {
			between[ends] = &span{ends: ends}
			spans = append(spans, between[ends])
		}
		s := between[ends]
		s.links, s.limiting = append(s.links, i), s.limiting || limiting[i]
	}
	return spans
}

// A measure is a value for each span, by which the map can be drawn.
type measure struct {
	name   string
	suffix string // of a value, such as "%"
	values []int
	ranges [][2]int // the least and the most value of each shade
}

func newMeasure(name, suffix string, spans []*span, value func(s *span) int) measure {
	m := measure{name: name, suffix: suffix}
	for _, s := range spans {
		m.values = append(m.values, value(s))
	}
	m.ranges = ranges(m.values)
	return m
}

// measuresOf returns what there is to show of the spans, their size first.
func measuresOf(r *result.Run, spans []*span) (measures []measure) {
	name, size := "Wavelengths", func(l *result.Link) int { return l.Capacity }
	if slices.ContainsFunc(r.Links, func(l result.Link) bool { return l.Slots != r.Links[0].Slots }) {
		name, size = "Slots", func(l *result.Link) int { return l.Capacity * l.Slots }
	}
	// largerWay adds up parallel links, for each direction apart.
	largerWay := func(amount func(l *result.Link) int) func(*span) int {
		return func(s *span) int {
			var forth, back int
			for _, link := range s.links {
				l := &r.Links[link]
				isForth := l.From == r.Nodes[s.ends[0]].Name
				if isForth || l.Duplex {
					forth += amount(l)
				}
				if !isForth || l.Duplex {
					back += amount(l)
				}
			}
			return max(forth, back)
		}
	}
	if slices.ContainsFunc(r.Links, func(l result.Link) bool { return l.Capacity > 0 }) {
		measures = append(measures, newMeasure(name, "", spans, largerWay(size)))
	}
	if r.NewCapacity() < r.TotalCapacity {
		measures = append(measures, newMeasure("New wavelengths", "", spans, largerWay((*result.Link).New)))
	}
	if slices.ContainsFunc(r.Links, func(l result.Link) bool { return l.Utilization.Number > 0 }) {
		measures = append(measures, newMeasure("Utilization", "%", spans, func(s *span) (percent int) {
			for _, link := range s.links {
				percent = max(percent, int(math.Round(100*min(r.Links[link].Utilization.Number, 1))))
			}
			return percent
		}))
	}
	return measures
}

// shades is how many colours and widths the eye tells apart on thin lines. The
// style sheet has them as c1 to c5, and c0 for a value of 0.
const shades = 5

// ranges splits the positive values into at most one group for each shade. Equal
// intervals would draw most links alike when, as is usual, their sizes lie close,
// and groups of equal number would hide the few that lie apart. So the intervals
// are equal on a scale that is half a value's size and half its rank.
func ranges(values []int) (groups [][2]int) {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(v int) bool { return v <= 0 })
	distinct := slices.Compact(slices.Clone(sorted))
	before := -1
	for group, v := range distinct {
		if len(distinct) > shades {
			first, _ := slices.BinarySearch(sorted, v)
			end, _ := slices.BinarySearch(sorted, v+1)
			rank := float64(first+end) / 2 / float64(len(sorted))
			size := float64(v-sorted[0]) / float64(sorted[len(sorted)-1]-sorted[0])
			group = int(shades * (rank + size) / 2) // the rank is below 1
		}
		if group != before {
			groups, before = append(groups, [2]int{v, v}), group
		}
		groups[len(groups)-1][1] = v
	}
	return groups
}

// shade returns the shade of a value. Few ranges are spread over the shades.
func (m measure) shade(value int) int {
	if value <= 0 {
		return 0
	}
	i, _ := slices.BinarySearchFunc(m.ranges, value, func(r [2]int, v int) int { return cmp.Compare(r[1], v) })
	return [shades][]int{{3}, {2, 4}, {1, 3, 5}, {1, 2, 4, 5}, {1, 2, 3, 4, 5}}[len(m.ranges)-1][i]
}

func (m measure) format(value int) string { return page.Count(value) + m.suffix }
