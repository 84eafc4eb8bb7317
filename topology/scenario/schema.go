package scenario

import (
	"maps"
	"slices"
	"strings"
)

// A schema lists the keys of one kind of table.
type schema struct {
	name string // empty for the top level
	list bool   // the file may have many, each headed [[name]]
	keys []string
}

var (
	topSchema = schema{"", false, settingKeys("",
		"network", "node", "link", "traffic", "connection", "class", "period", "failures", "risk", "cost", "ingress", "user",
	)}
	networkSchema  = schema{"network", false, append([]string{"source"}, settingKeys("network", "min_capacity", "step")...)}
	trafficSchema  = schema{"traffic", false, settingKeys("traffic")}
	failuresSchema = schema{"failures", false, settingKeys("failures")}
	costSchema     = schema{"cost", false, settingKeys("cost")}

	nodeSchema = schema{"node", true, []string{"name", "longitude", "latitude", "x", "y"}}
	linkSchema = schema{"link", true, []string{
		"id", "from", "to", "km", "one_way", "capacity", "slots", "min_capacity", "max_capacity", "step", "cost",
	}}
	connectionSchema = schema{"connection", true, []string{
		"from", "to", "class", "load", "on", "off", "sources", "erlangs", "arrival_rate", "holding_time",
		"units", "gbps", "target", "route", "alternates",
	}}
	classSchema   = schema{"class", true, []string{"name", "share", "target", "gbps"}}
	periodSchema  = schema{"period", true, []string{"name", "demands", "growth"}}
	riskSchema    = schema{"risk", true, []string{"name", "links", "nodes"}}
	ingressSchema = schema{"ingress", false, []string{
		"ports", "wavelengths", "converters", "retry_delay", "min_capacity", "max_capacity", "step", "installed",
	}}
	userSchema = schema{"user", true, []string{
		"name", "count", "sources", "idle", "load", "burst", "ratio", "short_probability", "destinations", "target",
	}}

	schemas = []schema{
		topSchema, networkSchema, trafficSchema, failuresSchema, costSchema, ingressSchema,
		linkSchema, connectionSchema, nodeSchema, userSchema, classSchema, periodSchema, riskSchema,
	}
)

// synonyms maps words that people try to the keys that they may be after.
var synonyms = map[string][]string{
	"wavelengths": {"capacity"},
	"capacity":    {"wavelengths"},
	"length":      {"km"},
	"distance":    {"km"},
	"price":       {"cost"},
	"source":      {"from"},
	"src":         {"from"},
	"destination": {"to"},
	"dst":         {"to"},
	"path":        {"route"},
	"name":        {"id", "class", "source"},
	"rate":        {"gbps"},
	"installed":   {"min_capacity"},
	"lon":         {"longitude"},
	"lat":         {"latitude"},
}

func (s schema) heading() string {
	if s.list {
		return "[[" + s.name + "]]"
	}
	return "[" + s.name + "]"
}

func (s schema) position() string {
	if s.name == "" {
		return "at the top of the file, before any table"
	}
	return "under " + s.heading()
}

// advice says what to do about a key that s does not have.
func (s schema) advice(key string) string {
	for _, meant := range synonyms[key] {
		if slices.Contains(s.keys, meant) {
			return "did you mean " + quote(meant) + "?"
		}
	}
	for _, other := range schemas {
		if slices.Contains(other.keys, key) {
			return "it belongs " + other.position()
		}
	}
	return suggest(key, s.keys, "the keys here are "+strings.Join(s.keys, ", "))
}

// checkKeys puts the keys of t in lower case, and fails on any that is unknown.
func (s schema) checkKeys(t table) {
	known := true
	for key := range t.values {
		known = known && slices.Contains(s.keys, key)
	}
	if known {
		return
	}
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		switch folded := keyword(key); {
		case !slices.Contains(s.keys, folded):
			t.failf(folded, "unknown key %s; %s", quote(key), s.advice(folded))
			return
		case folded == key:
		case t.has(folded):
			t.failf(folded, "%s is given twice, once as %s; spell it one way", folded, quote(key))
		default:
			t.values[folded] = t.values[key]
		}
	}
}
