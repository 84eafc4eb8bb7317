package ingress

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// convolve joins any two parts, in O(N) time for each total of the grid. It
// weighs the ways to divide that many sources between them, starting from the likeliest.
func (n *network) convolve(ctx context.Context, a, b, both *part) {
	peak := 0
	for i, total := range n.grid {
		if i%64 == 63 && ctx.Err() != nil {
			return
		}
		for peak < total && b.rate[total-peak]*a.time[peak+1] > 1 { // or the odds could overflow
			peak++
		}
		odds := n.odds[0][:total+1]
		low, high := divide(odds, a, b, peak)
		var sum, flow, stay float64
		for k := low; k <= high; k++ {
			sum, flow = sum+odds[k], flow+odds[k]*a.rate[k]
			if n.tagged {
				stay += odds[k] * (a.stay[k] + b.stay[total-k])
			}
		}
		both.rate[total], both.stay[total] = flow/sum, stay/sum
		peak = low + floats.MaxIdx(odds[low:high+1])
		n.work += float64(30 + 6*(high-low))
	}
}

// divide writes the odds, against those of start, that k sources are in a and
// the rest in b, for k from low to high. Bursty ports can give two peaks, so it
// goes on through a deep valley.
func divide(odds []float64, a, b *part, start int) (low, high int) {
	total := len(odds) - 1
	odds[start] = 1
	for high = start; high < total && odds[high] > 1/huge; high++ {
		odds[high+1] = odds[high] * (b.rate[total-high] * a.time[high+1])
	}
	for low = start; low > 0 && odds[low] > 1/huge; low-- {
		odds[low-1] = odds[low] * (a.rate[low] * b.time[total-low+1])
	}
	return low, high
}

const (
	precision     = 1e-12 // the relative error that convolvePeaked allows itself
	totalsPerTilt = 1024  // the most that one θ serves, so that no constant overflows
)

// convolvePeaked joins peaked parts, in O(N^1.5) time unless both are saturated.
// It multiplies each G(k) by θᵏ, with θ such that the peaks add up to the total
// in hand. One θ then serves many totals, each a dot product of short lists.
func (n *network) convolvePeaked(ctx context.Context, a, b, both *part) {
	oddsA, oddsB := n.odds[0], n.odds[1]
	var peakA, peakB int
	var theta float64
	for totals := n.grid[1:]; len(totals) > 0 && ctx.Err() == nil; {
		for peakA+peakB < totals[0] {
			if theta = min(a.rate[peakA+1], b.rate[peakB+1]); theta == a.rate[peakA+1] {
				peakA++
			} else {
				peakB++
			}
		}
		lowA, highA := a.tilt(oddsA, peakA, theta)
		lowB, highB := b.tilt(oddsB, peakB, theta)
		slices.Reverse(oddsB[lowB : highB+1])
		constant := func(total int) float64 {
			first, last := max(lowA, total-highB), min(highA, total-lowB)
			if first > last {
				return 0
			}
			n.work += 25 + 0.4*float64(last-first)
			return floats.Dot(oddsA[first:last+1], oddsB[lowB+highB-total+first:][:last+1-first])
		}
		last, before := -1, 0.0 // a total and its constant
		for end := totals[0] + totalsPerTilt; len(totals) > 0 && totals[0] <= end; totals = totals[1:] {
			total := totals[0]
			g := constant(total)
			if g < precision {
				break
			}
			if last != total-1 {
				before = constant(total - 1)
			}
			both.rate[total], last, before = theta*before/g, total, g
		}
	}
}

// tilt writes G(k)θᵏ, against its value at the peak, for k from low to high.
// Outside those it is negligible.
func (p *part) tilt(odds []float64, peak int, theta float64) (low, high int) {
	odds[peak] = 1
	for high = peak; high+1 < len(p.rate) && odds[high] > precision*precision; high++ {
		odds[high+1] = odds[high] * (theta * p.time[high+1])
	}
	for low = peak; low > 0 && odds[low] > precision*precision; low-- {
		odds[low-1] = odds[low] * (p.rate[low] / theta)
	}
	return low, high
}
