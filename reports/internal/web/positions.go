package web

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/layout"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// givenPositions projects the nodes that have coordinates, north up. If some are
// geographic and some are not, the commoner kind is kept.
func givenPositions(nodes []result.Node) map[int]complex128 {
	plane, globe := map[int]complex128{}, map[int]complex128{}
	var longitudes []float64
	latitude := 0.0
	for i, n := range nodes {
		switch at := n.Position(); {
		case at == nil || math.Abs(at.X) > 1e15 || math.Abs(at.Y) > 1e15:
		case at.Geographic:
			globe[i] = complex(degrees(at.X), at.Y)
			longitudes, latitude = append(longitudes, degrees(at.X)), latitude+at.Y
		default:
			plane[i] = complex(at.X, at.Y)
		}
	}
	if len(globe) <= len(plane) {
		return plane
	}
	west := westernEdge(longitudes)
	shrink := max(math.Cos(latitude/float64(len(globe))*math.Pi/180), 0.2)
	for i, z := range globe {
		globe[i] = complex(degrees(real(z)-west)*shrink, imag(z))
	}
	return globe
}

// degrees returns the same angle from 0 up to 360.
func degrees(angle float64) float64 { return angle - 360*math.Floor(angle/360) }

// westernEdge returns the longitude after the widest gap, so that a network
// across the date line is drawn in one piece.
func westernEdge(longitudes []float64) float64 {
	slices.Sort(longitudes)
	west, widest := longitudes[0], longitudes[0]+360-longitudes[len(longitudes)-1]
	for i, longitude := range longitudes[1:] {
		if gap := longitude - longitudes[i]; gap > widest {
			west, widest = longitude, gap
		}
	}
	return west
}

// placeNodes returns where each node goes on a map, which nodes are at their
// own coordinates, and the map's height.
func placeNodes(nodes []result.Node, spans []*span, ch chart) (at []complex128, located []bool, height float64) {
	marginX, marginY, tallest := 90.0, 30.0, min(200+30*float64(len(nodes)), 900)
	if ch.narrow {
		marginX, marginY, tallest = 22, 20, min(tallest, 480)
	}
	edges := make([][2]int, len(spans))
	for i, s := range spans {
		edges[i] = s.ends
	}
	given := givenPositions(nodes)
	at, located = layout.Place(len(nodes), edges, given), make([]bool, len(nodes))
	left, right, bottom, top := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for i, z := range at {
		own, ok := given[i]
		located[i] = ok && own == z
		left, right, bottom, top = min(left, real(z)), max(right, real(z)), min(bottom, imag(z)), max(top, imag(z))
	}
	const tiny = 1e-12 // keeps the scale finite when the nodes are in a line
	scale := min((ch.width()-2*marginX)/max(right-left, tiny), tallest/max(top-bottom, tiny))
	for i, z := range at {
		at[i] = complex(ch.width()/2+(real(z)-(left+right)/2)*scale, marginY+(top-imag(z))*scale)
	}
	return at, located, 2*marginY + (top-bottom)*scale
}
