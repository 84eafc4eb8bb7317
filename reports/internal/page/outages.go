package page

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/result"
)

// An outage is a failure that leaves some connections without a route.
type outage struct {
	failure     string
	connections []int
	nodes       []string // that are down
}

// outagesOf merges the periods, so that each failure comes once. Those that cut off
// more than their own nodes' traffic come first, since another link would help there.
func outagesOf(r *result.Run) []outage {
	var outages []outage
	index := map[string]int{}
	for _, s := range r.States {
		if len(s.CutOff) == 0 {
			continue
		}
		i, seen := index[s.Failure()]
		if !seen {
			i, index[s.Failure()] = len(outages), len(outages)
			outages = append(outages, outage{failure: s.Failure()})
		}
		o := &outages[i]
		o.connections = slices.Compact(slices.Sorted(slices.Values(append(o.connections, s.CutOff...))))
		o.nodes = s.FailedNodes
	}
	slices.SortStableFunc(outages, func(a, b outage) int { return len(b.passing(r)) - len(a.passing(r)) })
	return outages
}

// passing returns the connections that are cut off although both their ends are up.
func (o outage) passing(r *result.Run) []int {
	return slices.DeleteFunc(slices.Clone(o.connections), func(i int) bool {
		return slices.Contains(o.nodes, r.Connections[i].From) || slices.Contains(o.nodes, r.Connections[i].To)
	})
}

// cutOffCounts counts the connections that some failure cuts off, and those among
// them whose own ends are up at the time.
func (v *view) cutOffCounts() (all, passing int) {
	cut, passes := map[int]bool{}, map[int]bool{}
	for _, o := range v.outages {
		for _, i := range o.connections {
			cut[i] = true
		}
		for _, i := range o.passing(v.Run) {
			passes[i] = true
		}
	}
	return len(cut), len(passes)
}

// cutOffWarning goes with the status, which does not count these connections.
func (v *view) cutOffWarning() string {
	all, passing := v.cutOffCounts()
	text := "Some failure cuts off " + Count(all) + " of " + Plural(len(v.Connections), "connection")
	switch {
	case all == 0:
		return ""
	case passing == 0:
		text += ", but only when the node at one of their own ends is down"
	case passing < all:
		text += ", " + Count(passing) + " of them while both their ends are up"
	}
	return text + "."
}

// cutOff names the failures responsible.
func (v *view) cutOff() string {
	names := make([]string, len(v.outages))
	for i, o := range v.outages {
		names[i] = Count(len(o.connections)) + " by " + o.failure
	}
	return provided(len(names) > 0, listed(names)+"; more capacity cannot help them")
}

// cutOffBy returns for each connection the failures that cut it off.
func (v *view) cutOffBy() [][]string {
	by := make([][]string, len(v.Connections))
	for _, o := range v.outages {
		for _, i := range o.connections {
			by[i] = append(by[i], o.failure)
		}
	}
	return by
}

// outageTable lists the connections under each failure. Those that lose one of
// their own ends need no list.
func (v *view) outageTable() Table {
	shown := v.outages
	if v.medium == Brief && len(shown) > briefDemands {
		shown = shown[:handful]
	}
	t := newTable("cut-off", "Connections cut off", v.medium, len(shown),
		words("", "Failure", func(i int) string { return shown[i].failure }),
		counts("", "Connections", func(i int) int { return len(shown[i].connections) }),
		words("", "Which", func(i int) string {
			var names []string
			for _, c := range shown[i].passing(v.Run) {
				names = append(names, v.demands[c].Name)
			}
			own := provided(len(names) < len(shown[i].connections), "all to or from "+strings.Join(shown[i].nodes, ", "))
			if v.medium == Brief {
				return joined("; ", own, listed(names))
			}
			return joined("; ", own, strings.Join(names, ", "))
		}),
	)
	t.Note = worstOf(len(shown), len(v.outages))
	return t
}
