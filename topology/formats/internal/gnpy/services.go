package gnpy

import (
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// HasServices reports whether root holds a list of path requests.
func HasServices(root jsonfile.Value) bool { return member(servicesOf(root), "path-request").IsArray() }

// ReadServices reads each path request as a demand of its bandwidth, between
// the nodes that hold its transceivers.
func ReadServices(d *build.Draft, root jsonfile.Value, names *build.Names) {
	const bitsInGigabit = 1e9
	services := servicesOf(root)
	item := func(name string) build.Item { return build.Item{Kind: "attribute", Name: name, Where: "the services"} }
	node := func(v jsonfile.Value) string {
		if uid := text.Name(v.String()); names.Has(uid) {
			return uid
		}
		return kindPrefix.ReplaceAllString(v.String(), "")
	}
	d.Unit = vocabulary.Gigabits
	for request := range member(services, "path-request").Elements() {
		line, bandwidth := request.Line(), request.Get("path-constraints").Get("te-bandwidth")
		m := build.Demand{From: node(request.Get("source", "src-tp-id")), To: node(request.Get("destination", "dst-tp-id")), Line: line}
		m.Value = d.Number(line, "path_bandwidth", bandwidth.Get("path_bandwidth").String()) / bitsInGigabit
		d.AddDemand(m)
		if strings.EqualFold(request.Get("bidirectional").String(), "true") {
			m.From, m.To = m.To, m.From
			d.AddDemand(m)
		}
		if d.Failed() {
			return
		}
		d.OfTraffic.Use(item("path_bandwidth"), "the demand")
		passRest(&d.OfTraffic, bandwidth, "attribute", "the services", func(name string) bool { return name == "path_bandwidth" })
		if request.Get("explicit-route-objects").Get("route-object-include-exclude").At(0).Exists() {
			d.OfTraffic.Miss(item("explicit-route-objects"), constraints)
		}
		if bandwidth.Get("effective-freq-slot").At(0).Get("N").IsNumber() {
			d.OfTraffic.Miss(item("effective-freq-slot"), constraints)
		}
	}
	if member(services, "synchronization").At(0).Exists() {
		d.OfTraffic.Miss(item("synchronization"), constraints)
	}
}

const constraints = "routes and wavelengths are chosen without such constraints"
