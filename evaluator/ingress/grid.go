package ingress

import "math"

// Joining two parts takes up to O(N) time for each total of sources. But the
// result changes only over about √total sources, so beyond the first totals it is
// found on a grid and interpolated. That moves a wait by about one part in a million.
const (
	everyTotal    = 4096 // up to here, nothing is interpolated
	pointsPerRoot = 6    // points of the grid within √total
)

// A grid lists the totals for which a join is worked out, ascending from 0.
type grid []int

// reset makes the grid end at the last total.
func (g *grid) reset(last int) {
	*g = (*g)[:0]
	for total := 0; total < last; {
		*g = append(*g, total)
		if total < everyTotal {
			total++
		} else {
			total += int(math.Sqrt(float64(total))) / pointsPerRoot
		}
	}
	*g = append(*g, last)
}

// interpolate fills in the values between the points, each from the cubic through
// the four nearest.
func (g grid) interpolate(values []float64) {
	for i := everyTotal; i+1 < len(g); i++ {
		near := g[min(i-1, len(g)-4):][:4]
		var x, c [4]float64 // Newton's divided differences
		for k, total := range near {
			x[k], c[k] = float64(total), values[total]
		}
		for order := 1; order < len(c); order++ {
			for k := len(c) - 1; k >= order; k-- {
				c[k] = (c[k] - c[k-1]) / (x[k] - x[k-order])
			}
		}
		for total := g[i] + 1; total < g[i+1]; total++ {
			t := float64(total)
			values[total] = c[0] + (t-x[0])*(c[1]+(t-x[1])*(c[2]+(t-x[2])*c[3]))
		}
	}
}
