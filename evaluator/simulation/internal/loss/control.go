package loss

import "math"

// Pooled links with fixed routes have a control variate: a quantity whose mean is
// known to be 0, and which rises and falls with the blocking. Taking it from the
// measured blocking leaves the mean as it is and removes most of the noise.
//
// Such a network is reversible: calls of a demand carry a link from n to n+u units
// as often as they carry it back. Summed over the link's demands, that says for
// any function g of the units n in use that
//
//	n·g(n) − Σ erlangs·u·g(n+u)
//
// has mean 0, where the sum is over the demands that are not blocked (Stein's
// identity). We pick g so that, while no other link blocks, this equals 1 if the
// link is too full for a call and 0 otherwise, less a constant. What noise is left
// comes from the rare moments at which two links matter at once. A poor g would
// only leave more noise: it cannot move the mean.

const (
	// g is worked out from a full link down to this many standard deviations below
	// its mean load. Further down, rounding errors grow faster than the gain.
	controlDeviations = 4

	// A link whose capacity is this many standard deviations and calls above its
	// load blocks too seldom to need a control.
	idleDeviations = 15

	maxControlEntries = 1 << 16 // in one link's tables, to bound their memory
)

// A control holds a link's tables, by free units and then by size of call. Both
// are 0 beyond their length, and empty if the link has no control.
type control struct {
	g     []float64
	value []float64 // of the control variate while no demand is blocked by another link
}

// newControls returns nil if the system has none. users lists each link's demands.
func newControls(s *system, users [][]int32) []control {
	if s.alternates > 0 {
		return nil
	}
	controls, some := make([]control, len(users)), false
links:
	for link := range users {
		loads := make([]float64, len(s.sizes))
		for _, user := range users[link] {
			d := &s.demands[user]
			if d.sources > 0 { // its rate depends on its own calls, which n does not tell
				continue links
			}
			loads[d.size] += d.offered * float64(d.units)
		}
		controls[link] = newControl(s.capacity[link].Units(), s.sizes, loads)
		some = some || controls[link].g != nil
	}
	if !some {
		return nil
	}
	return controls
}

// newControl takes the units offered to a link in calls of each size.
func newControl(capacity int, sizes []int, loads []float64) control {
	var mean, variance float64
	for k, load := range loads {
		mean, variance = mean+load, variance+load*float64(sizes[k])
	}
	largest, deviation := sizes[len(sizes)-1], math.Sqrt(variance)
	solved := capacity - max(int(mean-controlDeviations*deviation), 1) + 1 // rows of g
	rows := min(solved+largest, capacity+1)
	if surplus := float64(capacity) - mean; mean == 0 || surplus <= 0 ||
		surplus > idleDeviations*(deviation+float64(largest)) || rows*len(sizes) > maxControlEntries {
		return control{}
	}
	c := control{g: make([]float64, rows*len(sizes)), value: make([]float64, rows*len(sizes))}
	for k, refused := range shareTooFull(capacity, sizes, loads) {
		for free := range rows {
			arrivals, at := 0.0, free*len(sizes)+k
			for j, units := range sizes {
				if units <= free {
					arrivals += loads[j] * c.g[at-units*len(sizes)]
				}
			}
			if c.value[at] = -arrivals; free >= solved {
				continue
			}
			if c.value[at] = -refused; free < sizes[k] {
				c.value[at]++
			}
			c.g[at] = (c.value[at] + arrivals) / float64(capacity-free)
		}
	}
	return c
}

// shareTooFull returns, for each size of call, the share of time that a link on
// its own has no room for it (Kaufman, 1981; Roberts, 1981).
func shareTooFull(capacity int, sizes []int, loads []float64) []float64 {
	const huge = 1e100 // weights are scaled down when they pass this
	weight, total := make([]float64, capacity+1), 1.0
	weight[0] = 1
	for n := 1; n <= capacity; n++ {
		for k, units := range sizes {
			if units <= n {
				weight[n] += loads[k] * weight[n-units] / float64(n)
			}
		}
		if total += weight[n]; total > huge {
			for m := max(n-sizes[len(sizes)-1], 0); m <= n; m++ {
				weight[m] /= huge
			}
			total /= huge
		}
	}
	shares := make([]float64, len(sizes))
	for k, units := range sizes {
		for n := max(capacity-units+1, 0); n <= capacity; n++ {
			shares[k] += weight[n] / total
		}
	}
	return shares
}

// controlLinks adds a state to every link's controls, as if no demand were blocked
// by another link.
func (p *scanPlan) controlLinks(free []uint64, time float64, t *tally) {
	sizes := len(p.sizes)
	for link := range p.controls {
		if values, at := p.controls[link].value, int(free[link])*sizes; at < len(values) {
			for k, value := range values[at : at+sizes] {
				t.controls[link*sizes+k] += time * value
			}
		}
	}
}

// controlBlocked takes a blocked demand out of the sums of the links that have room for it.
func (p *scanPlan) controlBlocked(d *demand, free []uint64, time float64, t *tally) {
	if p.controls == nil {
		return
	}
	sizes := len(p.sizes)
	for _, link := range d.links {
		if g, at := p.controls[link].g, (int(free[link])-d.units)*sizes; at >= 0 && at < len(g) {
			for k, value := range g[at : at+sizes] {
				t.controls[link*sizes+k] += time * d.offered * float64(d.units) * value
			}
		}
	}
}

// controlOf returns the sum of the controls along a demand's route.
func (p *scanPlan) controlOf(d *demand, t *tally) (sum float64) {
	if p.controls == nil {
		return 0
	}
	for _, link := range d.links {
		sum += t.controls[link*len(p.sizes)+d.size]
	}
	return sum
}
