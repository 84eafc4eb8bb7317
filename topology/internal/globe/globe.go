// Package globe measures distances on the Earth.
package globe

import (
	"math"

	"github.com/wavedim/wavedim/topology"
)

// Distance returns the great-circle distance, if both positions are known and
// geographic. It rounds to the metre, so that every processor agrees, and gives
// at least one metre, because a length of 0 means unknown.
func Distance(a, b *topology.Position) (km float64, ok bool) {
	if a == nil || b == nil || !a.Geographic || !b.Geographic {
		return 0, false
	}
	return max(math.Round(Arc(a.X, a.Y, b.X, b.Y)*1000), 1) / 1000, true
}

// Arc returns the great-circle distance between two places, given in degrees,
// by the haversine formula on a sphere of the Earth's mean radius.
func Arc(longitude1, latitude1, longitude2, latitude2 float64) (km float64) {
	const radiusKm, radians = 6371.0088, math.Pi / 180
	north, east := math.Sin((latitude2-latitude1)*radians/2), math.Sin((longitude2-longitude1)*radians/2)
	h := north*north + math.Cos(latitude1*radians)*math.Cos(latitude2*radians)*east*east
	return 2 * radiusKm * math.Asin(math.Sqrt(min(max(h, 0), 1)))
}
