package scenario

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/topology"
)

// A risk is a shared-risk group, with the place that states it.
type risk struct {
	topology.Risk
	at place
}

// A riskTable is a [[risk]] table.
type riskTable struct {
	at           place
	name         string
	links, nodes []string
}

func decodeRisk(t table) riskTable {
	return riskTable{
		at: t.at, name: t.label("name"),
		links: stating(nil, read(t, "links", `a list of links, such as ["A-B", "A-C"]`, asOneOrMore)),
		nodes: stating(nil, read(t, "nodes", `a list of nodes, such as ["A"]`, asOneOrMore)),
	}
}

// addRisks looks up the links and nodes of the [[risk]] tables.
func (b *builder) addRisks() error {
	if len(b.doc.risks) == 0 {
		return nil
	}
	index := b.indexLinks()
	for i, t := range b.doc.risks {
		r := topology.Risk{Name: cmp.Or(t.name, "risk "+strconv.Itoa(i+1))}
		if slices.ContainsFunc(b.risks, func(other risk) bool { return other.Name == r.Name }) {
			return t.at.key("name").errorf("another risk is called %s; rename one of them", quote(r.Name))
		}
		for k, name := range t.links {
			links := index.named[name]
			if len(links) == 0 {
				return t.at.key("links").item(k).errorf("risk %s has the unknown link %s; %s", quote(r.Name), quote(name),
					index.advice(name, `name a fibre pair by its ends, as in "A-B", or by its id`))
			}
			r.Links = append(r.Links, links...)
		}
		for k, name := range t.nodes {
			node, err := b.node(name, t.at.key("nodes").item(k))
			if err != nil {
				return err
			}
			r.Nodes = append(r.Nodes, node)
		}
		r.Links, r.Nodes = ascending(r.Links), ascending(r.Nodes)
		b.risks = append(b.risks, risk{r, t.at})
	}
	return nil
}

// ascending sorts indexes in place and drops repeats.
func ascending(indexes []int) []int {
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// mentionIdleRisks says so if the input has groups that the plan need not survive.
func (b *builder) mentionIdleRisks(s topology.Survival) {
	if s.Risks || len(b.risks) == 0 || b.input.ready != nil {
		return
	}
	const idle = "the plan is not sized for the %s; if it should be, add risks to --survive, or to survive under [failures]"
	groups := counted(len(b.risks), "shared-risk group")
	if len(b.doc.risks) > 0 && len(b.flags.Survive) == 0 { // the user wrote them, and has not turned them off
		b.warnf(b.doc.risks[0].at, idle, groups)
	} else {
		b.notef(idle, groups+" of the input")
	}
}
