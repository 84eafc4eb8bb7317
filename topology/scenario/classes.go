package scenario

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
)

// shareTolerance lets shares such as 0.333333 sum to 1.
const shareTolerance = 1e-5

// A class is a [[class]] table. It describes the connections that have its name,
// and if it has a share it also takes that part of each one that has no class.
type class struct {
	at                  place
	name                string
	share, target, gbps float64 // 0 if not stated
}

func decodeClasses(top table) []class {
	seen, sum := map[string]bool{}, 0.0
	return decodeAll(top, classSchema, func(t table) class {
		t.require("name")
		c := class{
			at: t.at, name: t.name("name"), gbps: stating(0, t.number("gbps", positive)),
			share: stating(0, t.fraction("share", someShare)), target: stating(0, t.fraction("target", probability)),
		}
		if seen[c.name] {
			t.failf("name", "another class is called %s; rename one of them", quote(c.name))
		}
		if seen[c.name], sum = true, sum+c.share; sum > 1+shareTolerance {
			t.failf("share", "the shares of the classes come to %.6g; make them sum to 1", sum)
		}
		return c
	})
}

// sharingClasses returns the classes that split a demand. If their shares leave
// something over, a last one without a name takes it, so no traffic is lost.
func (d *document) sharingClasses() (sharing []class) {
	rest := 1.0
	for _, c := range d.classes {
		if c.share > 0 {
			sharing, rest = append(sharing, c), rest-c.share
		}
	}
	if len(sharing) > 0 && rest > shareTolerance {
		sharing = append(sharing, class{share: rest})
	}
	return sharing
}

// splitByClass replaces each connection that has no class, and that is to be
// split, by one for each class with a share.
func (b *builder) splitByClass(connections []connection, splits func(connection) bool) ([]connection, error) {
	sharing := b.doc.sharingClasses()
	if len(sharing) == 0 || len(connections) == 0 {
		return connections, nil
	}
	var split []connection
	for _, c := range connections {
		if c.Class != "" || !splits(c) {
			split = append(split, c)
			continue
		}
		for _, k := range sharing {
			part := c
			part.Class, part.share, part.Target = k.name, k.share, stricter(c.Target, k.target)
			part.Load, part.Erlangs = c.Load*k.share, c.Erlangs*k.share
			split = append(split, part)
		}
		if len(split) > topology.MaxConnections {
			return nil, sharing[0].at.errorf("the classes make more connections than the limit of %d; take fewer classes or demands",
				topology.MaxConnections)
		}
	}
	return split, nil
}

// classify splits every connection that has no class, and describes them all.
func (b *builder) classify(connections []connection) ([]connection, error) {
	connections, err := b.splitByClass(connections, func(connection) bool { return true })
	b.describeByClass(connections)
	return connections, err
}

// describeByClass gives connections their class's target and rate, unless they have their own.
func (b *builder) describeByClass(connections []connection) {
	named := map[string]class{}
	for _, k := range b.doc.classes {
		named[k.name] = k
	}
	for i := range connections {
		c := &connections[i]
		k := named[c.Class]
		if c.Target = cmp.Or(c.Target, k.target); c.rate.gbps == 0 && k.gbps > 0 {
			c.rate = rate{k.gbps, k.at.key("gbps")}
		}
	}
}

// stricter returns the lower of two targets, either of which may be 0 for none.
func stricter(a, b float64) float64 { return min(cmp.Or(a, b), cmp.Or(b, a)) }

// mentionClasses warns of classes that describe nothing, and of traffic that
// their shares leave over.
func (b *builder) mentionClasses() {
	if len(b.doc.classes) == 0 || len(b.connections) == 0 {
		return
	}
	var used []string
	rest := 0.0
	for _, c := range b.connections {
		if used = append(used, c.Class); c.Class == "" {
			rest = max(rest, c.share)
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	for _, k := range b.doc.classes {
		if _, ok := slices.BinarySearch(used, k.name); ok {
			b.mentionOtherCase(k, used)
			continue
		}
		advice := "give it a share of the demands that have no class, or use its name in the demands"
		if k.share > 0 {
			advice = "every demand has a class of its own, so use its name in the demands"
		}
		b.warnf(k.at, "no traffic is of class %s; %s", quote(k.name), suggest(k.name, used, advice))
	}
	if rest > 0 {
		b.warnf(b.doc.classes[0].at, "the shares sum to %.4g, so %.4g%% of each demand stays without a class; "+
			"to give it a target or a rate, add a class with that share", 1-rest, 100*rest)
	}
}

// mentionOtherCase warns of traffic that misses a class by its capitals alone.
func (b *builder) mentionOtherCase(k class, used []string) {
	for _, name := range used {
		if strings.EqualFold(name, k.name) && !slices.ContainsFunc(b.doc.classes, func(other class) bool { return other.name == name }) {
			b.warnf(k.at, "some traffic is of class %s, and does not get the target or rate of %s; spell them alike", quote(name), quote(k.name))
		}
	}
}
