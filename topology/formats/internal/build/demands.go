package build

import (
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Flow is a [Demand] between nodes given by index.
type Flow struct {
	From, To int
	Value    float64
	Class    string
	Target   float64
	Units    int
	Details  *Details
	Line     int
}

// OwnFlows returns the demands between the file's own nodes, which came from
// [Draft.FinishNodes].
func (d *Draft) OwnFlows(nodes []topology.Node) []Flow {
	return d.flows(func(m Demand) (int, int) { return d.Resolve(m.Line, "demand", m.From, m.To) },
		func(i int) string { return nodes[i].Name })
}

// Flows returns the demands between the nodes of another file's network.
func (d *Draft) Flows(names *Names) []Flow {
	d.nameEnds(names)
	var loose Tally
	find := func(m Demand, name string) int {
		i, ok := names.Find(name)
		if !ok && !d.Failed() {
			d.Failf(m.Line, "the demand %s %s", Ends(m.From, m.To), unknown(name, names.List))
		} else if ok && !names.Has(name) {
			loose.Node(m.Line, name)
		}
		return i
	}
	for _, m := range d.Demands {
		if m.Details != nil {
			names.spellOut(m.Details.Routes)
		}
	}
	flows := d.flows(func(m Demand) (int, int) { return find(m, m.From), find(m, m.To) },
		func(i int) string { return names.List[i] })
	d.Report(loose, "names were matched to nodes that differ from them in case, accents or punctuation")
	return flows
}

// nameEnds replaces IDs by names in the demands of a file that declares nodes.
// If they are merely numbered, as many as the network's and unknown to it, they
// match by position, which is how Net2Plan applies a traffic matrix.
func (d *Draft) nameEnds(names *Names) {
	if len(d.Nodes) == 0 {
		return
	}
	own := d.uniqueNames()
	shared := slices.ContainsFunc(own, func(name string) bool { _, ok := names.FindName(name); return ok })
	_, numbered := NumberOrder(len(own), func(i int) string { return own[i] })
	if numbered && !shared && len(own) == len(names.List) {
		order, _ := names.Order()
		d.Warnf("no node has the name of one in the network, so they were matched by position: %s is %s, and so on",
			text.Quote(own[0]), text.Quote(names.List[order[0]]))
		for i, node := range order {
			own[i] = names.List[node]
		}
	}
	for i, m := range d.Demands {
		from, to := d.Resolve(m.Line, "demand", m.From, m.To)
		d.Demands[i].From, d.Demands[i].To = own[from], own[to]
	}
}

func (d *Draft) flows(ends func(Demand) (from, to int), name func(node int) string) []Flow {
	var (
		flows           = slices.Grow([]Flow(nil), len(d.Demands))
		first           = make(map[Flow]int, len(d.Demands)) // by all but value and line; details are never alike
		loops, repeated Tally
	)
	for _, m := range d.Demands {
		from, to := ends(m)
		if d.Failed() {
			return nil
		}
		f := Flow{From: from, To: to, Class: m.Class, Target: m.Target, Units: m.Units, Details: m.Details}
		i, seen := first[f]
		switch {
		case from == to && m.Value == 0 && m.Details == nil:
		case from == to:
			loops.Node(m.Line, name(from))
		case seen:
			flows[i].Value += m.Value
			repeated.Pair(m.Line, name(from), name(to))
		default:
			first[f] = len(flows)
			f.Value, f.Line = m.Value, m.Line
			flows = append(flows, f)
		}
	}
	d.Report(loops, "demands from a node to itself were left out")
	d.Report(repeated, "repeated demands were added to the first of their kind")
	return flows
}
