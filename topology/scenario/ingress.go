package scenario

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/topology"
)

// maxShares limits users times ports, the number of destination shares.
const maxShares = 10_000_000

// An ingressTable is the [ingress] table with its [[user]] tables.
type ingressTable struct {
	ports int
	topology.Switch
}

func (d *document) decodeIngress(top, traffic table) {
	top.needs("user", "ingress")
	top.exclude("ingress", "network", "node", "link", "connection")
	for _, key := range []string{"failures", "risk"} {
		if top.has(key) {
			top.failf(key, "an ingress switch has no routes to recover on; leave out the failures")
		}
	}
	for _, key := range []string{"period", "class"} {
		if top.has(key) {
			top.failf(key, "[[%s]] does not apply to an ingress switch; state the traffic under [[user]]", key)
		}
	}
	if d.settings.PerConverter != nil {
		top.table(costSchema).failf("per_converter", "per_converter prices nodes, and an ingress switch has none; remove it")
	}
	for _, key := range trafficSchema.keys {
		if key != "growth" && traffic.has(key) {
			traffic.failf(key, "%s does not apply to an ingress switch; state the traffic under [[user]]", key)
		}
	}
	t := top.table(ingressSchema)
	t.require("ports")
	d.sizes, d.settings.Installed = decodeSizes(t, "wavelengths"), t.path("installed")
	d.ingress = &ingressTable{
		ports: stating(1, t.whole("ports", wholeRange(1, topology.MaxLinks))),
		Switch: topology.Switch{
			Converters: stating(false, t.boolean("converters")),
			RetryDelay: stating(0, t.number("retry_delay", positive)),
			Users:      decodeAll(top, userSchema, func(t table) topology.User { return decodeUser(t, d.sizes.capacity) }),
		},
	}
	if users := len(d.ingress.Users); users > maxShares/d.ingress.ports {
		t.failf("ports", "%d ports with %d users pass the limit of %d for their product; group alike users with count",
			d.ingress.ports, users, maxShares)
	}
}

func decodeUser(t table, wavelengths *int) topology.User {
	t.exclude("idle", "load")
	t.needs("short_probability", "ratio")
	u := topology.User{
		Name:             t.label("name"),
		Count:            stating(1, t.whole("count", countRange)),
		Sources:          stating(0, t.whole("sources", countRange), wavelengths),
		Idle:             stating(0, t.number("idle", positive)),
		Burst:            stating(1, t.number("burst", positive)),
		Ratio:            stating(1, t.number("ratio", positive)),
		ShortProbability: stating(0, t.number("short_probability", nonNegative)),
		Destinations:     stating(nil, read(t, "destinations", "a list of shares, one for each port", asNumbers)),
		Target:           stating(0, t.target()),
	}
	if load := t.number("load", onShare); load != nil {
		u.Idle = idleFor(u, *load)
	}
	if u.Ratio > 1 {
		t.needs("ratio", "short_probability")
	}
	if u.Sources == 0 {
		t.failf("", "this user has no sources; give sources, or wavelengths above 0 under [ingress]")
	}
	return u
}

// idleFor returns the idle time that gives a user's sources a load.
func idleFor(u topology.User, load float64) float64 { return u.Burst * (1 - load) / load }

// readSwitch makes a link of each output port, and applies the flags.
func (b *builder) readSwitch() error {
	for _, s := range b.flags.Settings() {
		if s.value.stated() && !s.forSwitch {
			return b.flagged[s.name()].errorf("this does not apply to an ingress switch; remove it")
		}
	}
	if t := b.doc.ingress; t != nil {
		port := link{at: b.doc.at.key("ingress")}
		port.resize(b.doc.sizes)
		b.links, b.ingress = slices.Repeat([]link{port}, t.ports), new(t.Switch)
		if b.ingress.Users = slices.Clone(t.Users); t.RetryDelay == 0 {
			b.ingress.RetryDelay = 1
			b.notef("no retry_delay is stated, so 1 was assumed")
		}
	}
	if names := b.flags.Converters; len(names) > 0 {
		var ok bool
		if b.ingress.Converters, ok = allOrNone(names); !ok {
			return b.where("converters").errorf("an ingress switch has no nodes; give all or none")
		}
	}
	return run(b.setUsers, b.sizeLinks, b.install)
}

func (b *builder) setUsers() error {
	growth := stating(1, b.flags.Growth, b.file.Growth)
	even := slices.Repeat([]float64{1 / float64(len(b.links))}, len(b.links))
	for i := range b.ingress.Users {
		u := &b.ingress.Users[i]
		u.Target = stating(cmp.Or(u.Target, stating(0, b.file.Target)), b.flags.Target)
		if u.Destinations == nil {
			u.Destinations = even
		}
		if b.flags.Load != nil {
			u.Idle = idleFor(*u, *b.flags.Load)
		}
		if u.Idle == 0 {
			return b.doc.at.key("user").item(i).errorf("this user has no traffic; give idle or load")
		}
		if load := u.Burst / (u.Burst + u.Idle); growth != 1 {
			if !onShare.allows(load * growth) {
				return overgrown(b.where("growth"), growth, "user "+cmp.Or(u.Name, strconv.Itoa(i+1)), load)
			}
			u.Idle = idleFor(*u, load*growth)
		}
	}
	return nil
}
