package build

import (
	"cmp"
	"strconv"

	"github.com/wavedim/wavedim/topology"
)

// settleIDs clears the ids that only repeat what a link is called without one,
// so that such a link is renamed as usual if it is made duplex. If an id is
// used twice it names a cable or a ring, not a link, and none is kept.
func (d *Draft) settleIDs(nodes []topology.Node, f Fibres) {
	if !d.hasLinkIDs {
		return
	}
	var repeated Tally
	taken, unnamed := make(map[string]bool, len(f.Links)), make(map[string]int)
	for i := range f.Links {
		l := &f.Links[i]
		from, to, sign := nodes[l.From].Name, nodes[l.To].Name, ">"
		if l.Duplex {
			sign = "-"
		}
		plain := from + sign + to
		usual := plain
		if unnamed[plain] > 0 {
			usual += "#" + strconv.Itoa(unnamed[plain]+1)
		}
		namesPair := l.ID == from+"-"+to || l.ID == to+"-"+from+reverseSuffix || l.ID == to+">"+from+reverseSuffix
		name := l.ID
		if name == "" || name == usual || namesPair && !l.Duplex && !d.Links[f.Origin[i]].OneWay {
			l.ID, name = "", usual
			unnamed[plain]++
		}
		if taken[name] {
			repeated.Node(d.Links[f.Origin[i]].Line, name)
		}
		taken[name] = true
	}
	if repeated.count > 0 {
		for i := range f.Links {
			f.Links[i].ID = ""
		}
		d.Report(repeated, "the ids of the links were not used, as some are repeated")
	}
}

// LinkEnds returns the nodes of the links that the file has a name for.
func (d *Draft) LinkEnds(f Fibres) map[string][2]int {
	ends := make(map[string][2]int)
	for i, l := range f.Links {
		name := cmp.Or(l.ID, d.Links[f.Origin[i]].Key)
		if _, seen := ends[name]; name != "" && !seen {
			ends[name] = [2]int{l.From, l.To}
		}
	}
	return ends
}
