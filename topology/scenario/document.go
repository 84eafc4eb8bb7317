package scenario

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// A document is a scenario file, with each value checked on its own. It is
// never changed, so many loads can share it.
type document struct {
	at       place
	settings Overrides        // paths in it lead from the working folder
	places   map[string]place // of the settings, by key
	source   string
	sizes    sizes // defaults for every link or port

	nodes       []nodeTable
	links       []linkTable
	connections []connectionTable
	classes     []class
	periods     []period
	risks       []riskTable
	ingress     *ingressTable
	warnings    []string
}

// sizes are the keys that [network], [[link]] and [ingress] share.
type sizes struct{ capacity, slots, minCapacity, maxCapacity, step *int }

type nodeTable struct {
	at       place
	name     string
	position *topology.Position
}

type linkTable struct {
	at           place
	id, from, to string
	oneWay       bool
	km, cost     *float64
	sizes        sizes
}

type connectionTable struct {
	connection // without its ends and routes
	from, to   string
	routes     [][]string // the route and then the alternates
}

func decodeDocument(top table) *document {
	network, traffic := top.table(networkSchema), top.table(trafficSchema)
	tables := map[string]table{
		"": top, "network": network, "traffic": traffic, "failures": top.table(failuresSchema), "cost": top.table(costSchema),
	}
	d := &document{
		at:          top.at,
		source:      network.text("source"),
		sizes:       decodeSizes(network, "capacity"),
		nodes:       decodeAll(top, nodeSchema, decodeNode),
		links:       decodeAll(top, linkSchema, decodeLink),
		connections: decodeAll(top, connectionSchema, decodeConnection),
		classes:     decodeClasses(top),
		periods:     decodePeriods(top),
		risks:       decodeAll(top, riskSchema, decodeRisk),
	}
	if !isBuiltin(d.source) {
		d.source = network.path("source")
	}
	network.needs("format", "source")
	for _, s := range d.settings.Settings() {
		s.value.decode(tables[s.Table], s.Key)
	}
	if top.has("ingress") || top.has("user") {
		d.decodeIngress(top, traffic)
	} else if d.source == "" && len(d.links) == 0 {
		top.failf("network", "the scenario has no network; add a source under [network], some [[link]] tables, or [ingress]")
	}
	if d.settings.percent = *top.percent; *top.err == nil {
		d.places, *top.err = d.settings.places(func(s Setting) place { return d.at.key(s.Table).key(s.Key) })
	}
	return d
}

// path reads a path that leads from the scenario's folder.
func (t table) path(key string) string {
	path := filepath.FromSlash(t.text(key))
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	// Not filepath.Join: ".." must leave the folder that a symbolic link leads to.
	folder, _ := filepath.Split(t.at.origin.name)
	return folder + path
}

func decodeSizes(t table, capacityKey string) sizes {
	return sizes{
		capacity:    t.whole(capacityKey, capacityRange),
		slots:       t.whole("slots", countRange),
		minCapacity: t.whole("min_capacity", capacityRange),
		maxCapacity: t.whole("max_capacity", countRange),
		step:        t.whole("step", countRange),
	}
}

func decodeNode(t table) nodeTable {
	t.require("name")
	t.exclude("longitude", "x", "y")
	n := nodeTable{at: t.at, name: t.name("name")}
	for _, keys := range [][2]string{{"longitude", "latitude"}, {"x", "y"}} {
		t.needs(keys[0], keys[1])
		t.needs(keys[1], keys[0])
		if x, y := t.number(keys[0], finite), t.number(keys[1], finite); x != nil && y != nil {
			n.position = &topology.Position{X: *x, Y: *y, Geographic: keys[0] == "longitude"}
		}
	}
	return n
}

func decodeLink(t table) linkTable {
	t.require("from", "to")
	return linkTable{
		at: t.at, id: t.label("id"), from: t.name("from"), to: t.name("to"),
		oneWay: stating(false, t.boolean("one_way")),
		km:     t.number("km", nonNegative), cost: t.number("cost", nonNegative),
		sizes: decodeSizes(t, "capacity"),
	}
}

func decodeConnection(t table) connectionTable {
	t.require("from", "to")
	t.needs("alternates", "route")
	c := connectionTable{connection: decodeTraffic(t), from: t.name("from"), to: t.name("to")}
	c.at, c.Class, c.Target = t.at, t.label("class"), stating(0, t.target())
	c.Sources = stating(0, t.whole("sources", countRange))
	c.Units = stating(0, t.whole("units", countRange))
	if gbps := t.number("gbps", positive); gbps != nil {
		c.rate = rate{*gbps, t.at.key("gbps")}
	}
	route := read(t, "route", `a list of node names or link ids, such as ["A", "B", "C"]`, asNames)
	alternates := read(t, "alternates", `a list of routes, such as [["A", "D", "C"]]`, func(value any) ([][]string, bool) {
		return listOf(value, asNames)
	})
	if route != nil {
		c.routes = slices.Insert(stating(nil, alternates), 0, *route)
	}
	return c
}

// decodeTraffic reads a connection's traffic, in any of its four forms.
func decodeTraffic(t table) (c connection) {
	t.exclude("load", "off", "erlangs", "arrival_rate")
	t.exclude("on", "holding_time", "erlangs", "arrival_rate")
	t.exclude("erlangs", "arrival_rate", "sources")
	t.exclude("arrival_rate", "sources")
	t.needs("off", "on")
	if !t.has("load") {
		t.needs("on", "off")
	}
	c.HoldingTime = stating(0, t.number("on", positive), t.number("holding_time", positive))
	c.Load = stating(0, t.number("load", onShare))
	c.Erlangs = stating(0, t.number("erlangs", nonNegative))
	if off := t.number("off", positive); off != nil {
		if c.Load = c.HoldingTime / (c.HoldingTime + *off); !onShare.allows(c.Load) {
			t.failf("off", "on and off give a load of %g; bring them closer together", c.Load)
		}
	}
	if rate := t.number("arrival_rate", nonNegative); rate != nil {
		c.Erlangs = *rate * cmp.Or(c.HoldingTime, 1)
	}
	c.hasTraffic = c.OnOff() || t.has("erlangs") || t.has("arrival_rate")
	return c
}
