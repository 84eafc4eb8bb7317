package net2plan

import (
	"cmp"
	"fmt"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/formats/internal/xmlfile"
	"github.com/wavedim/wavedim/topology/internal/text"
)

const (
	// read are the attributes of nodes, links and demands that are read.
	read = "id name xCoord yCoord isUp originNodeId destinationNodeId lengthInKm linkLengthInKm " +
		"ingressNodeId egressNodeId offeredTraffic offeredTrafficInErlangs"

	// demanding are those that could change a plan, unless they have a value in unset.
	demanding = "qosType intendedRecoveryType maximumAcceptableE2EWorstCaseLatencyInMs offeredTrafficGrowthFactorPerPeriodZeroIsNoGrowth"
	unset     = "NOTSPECIFIED NONE -1.0 -1 0.0 0"
)

// enter accounts for an element and its attributes.
func (r *reader) enter(e *xmlfile.Element) {
	element, l := build.Item{Kind: "element", Name: e.Name}, r.open
	switch e.Name {
	case "node", "link", "demand", "demandEntry":
		account, where := r.accountOf(e)
		for name, value := range e.Attrs() {
			if item := (build.Item{Kind: "attribute", Name: name, Where: where}); vocabulary.Among(name, read) {
				account.Use(item, "")
			} else if value != "" {
				account.Leave(item, "", vocabulary.Among(name, demanding) && !vocabulary.Among(value, unset))
			}
		}
	case "attribute": // of the user's own
		account, where := r.accountOf(e.Parent)
		key := e.Attr("key")
		matters := (e.Parent.Name == "link" || e.Parent.Name == "demand") && record.Matters(vocabulary.BearingOf(key), e.Attr("value"))
		account.Leave(build.Item{Kind: "attribute", Name: key, Where: where}, "", matters)
	case "multicastDemand":
		l.ofTraffic.Miss(element, "a connection has two ends, so list a demand for each destination")
	case "route", "protectionSegment", "forwardingRule", "serviceChainResourceTypeOfSequence":
		l.ofTraffic.Miss(element, "routes are chosen anew")
	case "resource", "multicastTree":
		r.OfNetwork.Pass(element, "")
	}
}

func (r *reader) accountOf(e *xmlfile.Element) (account *build.Account, where string) {
	switch e.Name {
	case "link":
		return &r.open.ofNetwork, "the links"
	case "demand", "demandEntry":
		return &r.open.ofTraffic, "the demands"
	case "node":
		return &r.OfNetwork, "the nodes"
	case "network", "layer":
		return &r.OfNetwork, "the " + e.Name
	}
	return new(build.Account), "" // of an element that is not read itself
}

// enterLayers accounts for the layers, of which best was read.
func (r *reader) enterLayers(best *layer, forDemands bool) {
	account := &r.OfNetwork
	if forDemands {
		account = &r.OfTraffic
	}
	for i, l := range r.layers {
		item := build.Item{Kind: "layer", Name: cmp.Or(l.name, fmt.Sprint("number ", i+1))}
		only := "only " + text.Quote(best.name) + " was read"
		switch {
		case l == best:
			account.Use(item, "")
		case len(l.demands) > 0 && len(best.demands) == 0:
			account.Miss(item, only+", which has no demands; to use this layer's, give the file with --demands as well")
		default:
			account.Leave(item, only, !forDemands || len(l.demands) > 0)
		}
	}
}
