package sndlib

import (
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// Both forms of the file account for the same things in the same words.

func ofLinks(name string) build.Item {
	return build.Item{Kind: "attribute", Name: name, Where: "the links"}
}

func ofDemands(name string) build.Item {
	return build.Item{Kind: "attribute", Name: name, Where: "the demands"}
}

// enterCosts accounts for what nearly every file has, and so draws no warning.
func enterCosts(d *build.Draft) {
	d.OfNetwork.Pass(ofLinks("modules and costs"), "they price bit rates; state the prices of wavelengths in a scenario or with flags")
}

func enterInstalled(d *build.Draft, capacity string) {
	if v, _ := text.Number(capacity); v > 0 {
		d.OfNetwork.Miss(ofLinks("pre-installed capacity"), record.BitRates)
	}
}

const routesAreFree = "routes are chosen without such limits"

func enterHopLimit(d *build.Draft, hops string) {
	if hops != "" && !strings.EqualFold(hops, "unlimited") {
		d.OfTraffic.Miss(ofDemands("maximum path length"), routesAreFree)
	}
}

func enterPaths(d *build.Draft) { d.OfTraffic.Miss(ofDemands("admissible paths"), routesAreFree) }

// enterSection accounts for a section that holds something.
func enterSection(d *build.Draft, name string) {
	switch item := (build.Item{Kind: "section", Name: name}); strings.ToUpper(name) {
	case "META", "NODES", "LINKS":
		d.OfNetwork.Use(item, "")
	case "DEMANDS":
		d.OfTraffic.Use(item, "")
	case "ADMISSIBLE_PATHS":
		enterPaths(d)
	default:
		d.OfNetwork.Miss(item, "")
	}
}
