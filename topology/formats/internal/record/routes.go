package record

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// The separators that wavedim writes: between stops, and between routes.
const (
	stopSeparator  = " > "
	routeSeparator = "|"
)

// routes returns the route and then the alternates, or nil if none is stated.
// In wavedim's own tables "A>B" is the id of a link, and never two nodes.
func (r *Record) routes(from, to string, isWavedims bool) [][]string {
	stops := func(route string) []string {
		if isWavedims {
			return names(split(route, stopSeparator))
		}
		return stopsBetween(route, from, to)
	}
	first := vocabulary.Route
	if r.has(vocabulary.RouteLinks) {
		first = vocabulary.RouteLinks
	}
	if !r.has(first) {
		if r.has(vocabulary.Alternates) {
			r.failf("there are alternate routes but no route; state the first route too")
		}
		return nil
	}
	routes := [][]string{stops(r.Cells[first].Text)}
	if !r.has(vocabulary.Alternates) {
		return routes
	}
	alternates := split(r.Cells[vocabulary.Alternates].Text, routeSeparator)
	if others := split(alternates[0], ";"); len(alternates) == 1 && len(others) > 1 && leads(stops(others[0]), from, to) {
		alternates = others
	}
	for _, alternate := range alternates {
		routes = append(routes, stops(alternate))
	}
	return routes
}

// stopsBetween splits a route into its nodes or links. Names may hold dashes, commas
// and spaces, so one of those is the separator only if the parts then lead
// from one end to the other.
func stopsBetween(route, from, to string) []string {
	route = strings.Trim(route, " ")
	stops := names(split(route, stopSeparator))
	if len(stops) > 1 {
		return stops
	}
	for _, separator := range []string{"->", ">", "→", ",", ";", "|", " - ", "–", "-", "/", " "} {
		if parts := names(split(strings.Trim(route, "[]"), separator)); leads(parts, from, to) {
			return parts
		}
	}
	return stops
}

// IsRoute reports whether a cell lists stops, as against describing a route in words.
func IsRoute(cell, from, to string) bool { return len(stopsBetween(cell, from, to)) > 1 }

func leads(stops []string, from, to string) bool {
	return len(stops) > 1 && text.Fold(stops[0]) == text.Fold(from) && text.Fold(stops[len(stops)-1]) == text.Fold(to)
}

// split cuts s at each separator that is outside double quotes.
func split(s, separator string) (parts []string) {
	start, quoted := 0, false
	for i := 0; i < len(s); i++ {
		if s[i] == '"' {
			quoted = !quoted
		} else if !quoted && strings.HasPrefix(s[i:], separator) {
			parts, start = append(parts, s[start:i]), i+len(separator)
			i = start - 1
		}
	}
	return append(parts, s[start:])
}

// names takes the quotes off parts, and puts them in their usual form.
func names(parts []string) []string {
	for i, part := range parts {
		if part = strings.TrimSpace(part); len(part) > 1 && part[0] == '"' && part[len(part)-1] == '"' {
			part = strings.ReplaceAll(part[1:len(part)-1], `""`, `"`)
		}
		parts[i] = text.Name(part)
	}
	return parts
}

// reversed returns the routes of the way back, which must list nodes: the way
// back over a link is another link.
func (r *Record) reversed(routes [][]string, from string) (back [][]string) {
	for _, route := range routes {
		if text.Fold(route[0]) != text.Fold(from) {
			r.failf("a demand that runs both ways has a route of links; list its nodes, or give each direction a row")
		}
		route = slices.Clone(route)
		slices.Reverse(route)
		back = append(back, route)
	}
	return back
}
