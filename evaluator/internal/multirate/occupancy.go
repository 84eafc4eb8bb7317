// Package multirate solves one pool of units, or two in a row, offered calls of
// several sizes. The solutions are exact and use positive terms only.
package multirate

import "slices"

// A Class is traffic whose calls all hold the same number of units.
type Class struct {
	Erlangs float64 // M, the mean calls in progress if none were blocked
	Units   int     // d, at least 1

	// Peakedness is Z, the variance of those calls over their mean. Up to 1
	// means Poisson traffic. Above 1 it is Pascal traffic: calls arrive at the
	// rate M/Z + βn while n are in progress, with β = 1 - 1/Z.
	Peakedness float64
}

func (c Class) beta() float64 { return 1 - 1/max(c.Peakedness, 1) }

const (
	// negligible is the probability below which a state is left out. Its cube
	// is still a normal number; subnormal ones are slow.
	negligible = 1e-100

	// cancelling is where 1-p has lost too many digits to be used.
	cancelling = 1e-3

	// radix is the base of the exponents that keep large sums in range.
	radix = 0x1p128
)

var inversePowers = [...]float64{1, 0x1p-128, 0x1p-256, 0x1p-384, 0x1p-512, 0x1p-640}

// inversePower returns radix^-k, or 0 where that leaves any product of three sums negligible.
func inversePower(k int32) float64 {
	if int(k) < len(inversePowers) {
		return inversePowers[k]
	}
	return 0
}

// either returns the probability of at least one of two independent events,
// without the cancellation of 1 - (1-a)(1-b).
func either(a, b float64) float64 { return a + (1-a)*b }

// An occupancy solves some traffic on every pool of up to a given size. With
// q(n) the product-form weight of the states that hold n units, and G(n) the
// sum of q(0) to q(n):
type occupancy struct {
	full     []float64 // q(n)/G(n), the chance that a pool of n units is full
	sum      []float64 // G(n) / radix^exponent[n], from 1 to radix
	exponent []int32

	weight    []float64 // q(n), of which only the last few share a scale
	terms     []term
	peaks     []peak
	histories []float64 // storage for the peaks
}

// A term is a Poisson class as the recursion uses it.
type term struct {
	load float64 // M d (1-β)
	lag  int     // q(n-d) is weight[n+lag]
}

// A peak is a Pascal class. In place of q(n-d) it uses y(n) = q(n-d) + β y(n-d).
type peak struct {
	term
	beta    float64
	history []float64 // the last d values of y, in a ring
	next    int       // the oldest of them
}

// solve runs the recursion of Kaufman and Roberts, n q(n) = Σ M d q(n-d), with
// Delbrouck's terms for peaked classes. It takes O(units × classes), and
// returns about how many nanoseconds that was.
func (o *occupancy) solve(classes []Class, units int) (work int) {
	widest := o.setTerms(classes, units)
	o.full, o.sum = resize(o.full, units+1), resize(o.sum, units+1)
	o.exponent = resize(o.exponent, units+1)
	o.weight = resize(o.weight, widest+units+1)
	clear(o.weight[:widest]) // q(n) is weight[widest+n], and 0 below n = 0
	o.weight[widest], o.full[0], o.sum[0], o.exponent[0] = 1, 1, 1, 0

	n, sum, exponent := 1, 1.0, int32(0)
	for {
		start := n
		n, sum = o.advance(n, widest, sum)
		for i := start; i < n; i++ {
			o.exponent[i] = exponent
		}
		if sum < radix {
			break
		}
		shrink(o.weight[n : n+widest])
		shrink(o.histories)
		sum /= radix
		exponent++
		o.sum[n-1], o.exponent[n-1] = sum, exponent
	}
	work = n*(len(o.terms)+2*len(o.peaks)+5) + units
	for ; n <= units; n++ {
		o.full[n], o.sum[n], o.exponent[n] = 0, sum, exponent
	}
	return work
}

// advance continues the recursion from n until the pool is covered, the sum
// reaches radix, or every further weight is negligible. It returns the next n.
func (o *occupancy) advance(n, widest int, sum float64) (int, float64) {
	weight, terms, peaks, full := o.weight, o.terms, o.peaks, o.full
	sums := o.sum[:len(full)]
	for zeros := 0; n < len(full) && zeros < widest && sum < radix; n++ {
		q := 0.0
		for i := range peaks {
			p := &peaks[i]
			y := weight[n+p.lag] + p.beta*p.history[p.next]
			p.history[p.next] = y
			if p.next++; p.next == len(p.history) {
				p.next = 0
			}
			q += p.load * y
		}
		for _, t := range terms {
			q += t.load * weight[n+t.lag]
		}
		q *= 1 / float64(n) // keeps the division out of the chain from q to q
		if zeros++; q >= negligible*sum {
			zeros = 0
		} else {
			q = 0
		}
		sum += q
		weight[n+widest], full[n], sums[n] = q, q/sum, sum
	}
	return n, sum
}

// setTerms keeps the classes that can hold units and returns the largest size.
func (o *occupancy) setTerms(classes []Class, units int) (widest int) {
	counts := func(c Class) bool { return c.Erlangs > negligible && c.Units <= units }
	histories := 0
	for _, c := range classes {
		if counts(c) {
			widest = max(widest, c.Units)
		}
		if counts(c) && c.Peakedness > 1 {
			histories += c.Units
		}
	}
	o.terms, o.peaks, o.histories = o.terms[:0], o.peaks[:0], resize(o.histories, histories)
	clear(o.histories)
	// Backwards, so that small calls, which callers list first and whose terms
	// wait for the latest q, come last in each sum.
	for _, c := range slices.Backward(classes) {
		t := term{c.Erlangs * float64(c.Units) / max(c.Peakedness, 1), widest - c.Units}
		switch {
		case !counts(c):
		case c.Peakedness > 1:
			histories -= c.Units
			o.peaks = append(o.peaks, peak{term: t, beta: c.beta(), history: o.histories[histories:][:c.Units]})
		default:
			o.terms = append(o.terms, t)
		}
	}
	return widest
}

func shrink(weights []float64) {
	for i, q := range weights {
		if q < negligible {
			q = 0
		}
		weights[i] = q / radix
	}
}

// blocking sets out[i] to the blocking of a call of d units on a pool of
// low+i units, in O(len(out) + d).
//
// For a pool of n that is 1 - G(n-d)/G(n), which is either of full[n-d+1] to
// full[n]. Each such window is the end of one block of d entries followed by
// the start of the next, so two passes over each block give all of them.
func (o *occupancy) blocking(out []float64, low, d int) {
	for ; low < d && len(out) > 0; low, out = low+1, out[1:] {
		out[0] = 1
	}
	if d == 1 {
		copy(out, o.full[low:])
		return
	}
	for len(out) > 0 {
		block := out[:min(d, len(out))]
		chance := 0.0
		for i, full := range o.full[low : low+len(block)] {
			chance = either(full, chance)
			block[i] = chance
		}
		before := o.full[low-d+1 : low]
		chance = 0
		for i := len(before) - 1; i >= 0; i-- {
			if chance = either(before[i], chance); i < len(block) {
				block[i] = either(block[i], chance)
			}
		}
		low, out = low+len(block), out[len(block):]
	}
}

// free returns 1 - blocked, given the blocking of a call of d units on a pool
// of n, without cancellation.
func (o *occupancy) free(blocked float64, n, d int) float64 {
	if blocked < 1-cancelling {
		return 1 - blocked
	}
	return o.ratio(n-d, n)
}

// ratio returns G(m)/G(n), for m below n.
func (o *occupancy) ratio(m, n int) float64 {
	if m < 0 {
		return 0
	}
	return o.sum[m] / o.sum[n] * inversePower(o.exponent[n]-o.exponent[m])
}

// resize returns a slice of length n with any contents.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
