package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology/internal/globe"
)

// measureLinks takes missing lengths from coordinates.
func (b *builder) measureLinks() error {
	var measured tally
	for i := range b.links {
		l := &b.links[i]
		if l.hasKm = l.hasKm || l.Km > 0; l.hasKm || b.input.ready != nil {
			continue
		}
		if l.Km, l.hasKm = b.distance(*l); l.hasKm {
			measured.add(func() string { return b.pairName(l.From, l.To) })
		}
	}
	if measured.count > 0 {
		b.notef("the great-circle distance, which is shorter than real fibre, was taken as the length of %s", measured.of("link"))
	}
	return nil
}

// kmIn has the kilometres in each unit that length_unit can name.
var kmIn = map[string]float64{"km": 1, "m": 1e-3, "mi": 1.609344}

func (b *builder) distance(l link) (km float64, ok bool) {
	return globe.Distance(b.nodes[l.From].Position, b.nodes[l.To].Position)
}

// Fibre follows roads and coasts, so it may be a few times the distance between its
// ends, but hardly ten times, and never shorter. Coordinates are often those of a
// city's centre, which the slack allows for.
const (
	longestDetour = 10
	shortestRatio = 0.85
	slackKm       = 25
)

// compareLengths warns of lengths that are far from the distance between their nodes.
func (b *builder) compareLengths() {
	if b.input.ready != nil || isBuiltin(b.doc.source) && len(b.doc.links) == 0 {
		return
	}
	var odd tally
	var at place
	var ratios []float64 // of the lengths that are stated
	for _, l := range b.links {
		direct, ok := b.distance(l)
		if !ok || l.Km == 0 || l.Km == direct || isBuiltin(l.at.origin.name) {
			continue
		}
		if ratios = append(ratios, l.Km/direct); l.Km > longestDetour*(direct+slackKm) || l.Km < shortestRatio*direct-slackKm {
			at = cmp.Or(at, l.at)
			odd.add(func() string {
				return fmt.Sprintf("%s (%.6g km, between nodes %.4g km apart)", b.pairName(l.From, l.To), l.Km, direct)
			})
		}
	}
	if odd.count == 0 {
		return
	}
	slices.Sort(ratios)
	cause := "check the lengths and the coordinates"
	switch median := ratios[len(ratios)/2]; {
	case at.toml != "":
	case median > 0.5/kmIn["m"]:
		cause = "they look like metres; if so, give --length-unit m"
	case median < shortestRatio && median*kmIn["mi"] > shortestRatio:
		cause = "they may be miles; if so, give --length-unit mi, and otherwise " + cause
	}
	b.warnf(at, "lengths are far from the distance between the coordinates: %s; %s", odd.of("link"), cause)
}

// checkLengths makes sure that routing and prices have the lengths they need.
func (b *builder) checkLengths() error {
	if cmp.Or(b.flags.Routing, b.file.Routing) == "km" {
		if err := b.needLengths(b.where("routing"), "routing by km", false); err != nil {
			return err
		}
	}
	if at, ok := b.setting("per_wavelength_km"); ok && b.prices().PerWavelengthKm > 0 {
		return b.needLengths(at, "a price per km", true)
	}
	return nil
}

// needLengths tolerates gaps only in a network file, which the user may not own.
func (b *builder) needLengths(at place, need string, unlessPriced bool) error {
	var missing tally
	for _, l := range b.links {
		if l.hasKm || unlessPriced && l.Price != nil {
			continue
		}
		if l.at.path != "" {
			return l.at.errorf("link %s has no length, and %s needs one; give it km", b.pairName(l.From, l.To), need)
		}
		missing.add(func() string { return b.pairName(l.From, l.To) })
	}
	const fix = "give km in [[link]] tables of a scenario, or longitude and latitude for the nodes"
	switch {
	case missing.count == 0:
	case !slices.ContainsFunc(b.links, func(l link) bool { return l.hasKm }):
		return at.errorf("%s needs the lengths of the links, and the network has none; %s", need, fix)
	default:
		b.warnf(at, "%s counts links without a length as 0 km: %s; %s", need, missing.of("link"), fix)
	}
	return nil
}
