package geo

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
)

// vertices returns all the positions in some coordinates, however they are nested.
func vertices(d *build.Draft, line int, coordinates jsonfile.Value) (points []build.Point) {
	if first := coordinates.At(0); first.Exists() && !first.IsArray() {
		return []build.Point{{X: d.Number(line, "a coordinate", first.String()), Y: d.Number(line, "a coordinate", coordinates.At(1).String())}}
	}
	for inner := range coordinates.Elements() {
		points = append(points, vertices(d, line, inner)...)
	}
	return points
}

// parts returns the lines of a LineString or a MultiLineString.
func parts(d *build.Draft, line int, coordinates jsonfile.Value) (lines [][]build.Point) {
	if !coordinates.At(0).At(0).IsArray() {
		return [][]build.Point{vertices(d, line, coordinates)}
	}
	for part := range coordinates.Elements() {
		lines = append(lines, vertices(d, line, part))
	}
	return lines
}

// join makes one line of parts, turning those that were drawn the other way,
// and reports whether each meets the next.
func join(parts [][]build.Point) (course []build.Point, whole bool) {
	whole = true
	parts = slices.DeleteFunc(parts, func(part []build.Point) bool { return len(part) == 0 })
	gap := func(p build.Point, part []build.Point) float64 {
		return min(apart(p, part[0]), apart(p, part[len(part)-1]))
	}
	for i, part := range parts {
		first, last := part[0], part[len(part)-1]
		if i == 0 && len(parts) > 1 && gap(first, parts[1]) < gap(last, parts[1]) ||
			i > 0 && apart(course[len(course)-1], last) < apart(course[len(course)-1], first) {
			slices.Reverse(part)
		}
		whole = whole && (i == 0 || apart(course[len(course)-1], part[0]) <= reaches[len(reaches)-1])
		course = append(course, part...)
	}
	return course, whole
}

func apart(a, b build.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// reaches are the distances, in degrees, within which the end of a line is
// looked for: about 1 m, which is rounding, then 50 m and 500 m, by which a
// line that was drawn by hand may miss its site.
var reaches = [...]float64{1e-5, 5e-4, 5e-3}

// sites finds the node near a position. It has a grid for each reach, so that
// a search of a dense map stops at the finest grid that has a node.
type sites struct {
	exact map[build.Point]string
	grids []map[[2]float64][]build.Point // none unless positions are in degrees
}

func newSites(inDegrees bool) *sites {
	s := &sites{exact: make(map[build.Point]string)}
	for i := 0; inDegrees && i < len(reaches); i++ {
		s.grids = append(s.grids, make(map[[2]float64][]build.Point))
	}
	return s
}

func square(p build.Point, reach float64) [2]float64 {
	return [2]float64{math.Floor(p.X / reach), math.Floor(p.Y / reach)}
}

func (s *sites) add(p build.Point, id string) {
	if s.exact[p] != "" {
		return
	}
	s.exact[p] = id
	for i, grid := range s.grids {
		grid[square(p, reaches[i])] = append(grid[square(p, reaches[i])], p)
	}
}

// near returns the nearest node within reach, if any, and whether it is at p
// but for rounding.
func (s *sites) near(p build.Point) (id string, exact bool) {
	if id = s.exact[p]; id != "" {
		return id, true
	}
	for i, grid := range s.grids {
		nearest, centre := reaches[i], square(p, reaches[i])
		for k := range 9 {
			for _, site := range grid[[2]float64{centre[0] + float64(k%3-1), centre[1] + float64(k/3-1)}] {
				if distance := apart(p, site); distance < nearest {
					id, nearest = s.exact[site], distance
				}
			}
		}
		if id != "" {
			return id, i == 0
		}
	}
	return "", false
}
