package multirate

import "math"

// A Path is a way to cross a [Tandem].
type Path int

// The paths, which index the traffic offered to a Tandem.
const (
	First   Path = iota // the first link only
	Second              // the second link only
	Through             // both links
	Paths               // the number of paths
)

// A Tandem is two links in a row. One link alone is a tandem with traffic on
// First only. The zero value is ready for use, and keeps its scratch space.
//
// The system has a product form. Given that through calls hold t units, the
// links are independent pools of C1-t and C2-t units for their own calls, and
// t has the weight q(t) G1(C1-t) G2(C2-t).
type Tandem struct {
	// Work grows by about one for each nanosecond of computation.
	Work int

	units   [2]int
	traffic [Paths]occupancy
	most    int       // the largest t whose weight counts
	weights []float64 // of most, most-1 and so on, as far as they count
	blocked [2][]float64
	peaked  []Odds
}

// Solve finds the steady state for the traffic on each path and links of these
// many units, in O(units × classes). Classes are best listed smallest first.
func (t *Tandem) Solve(traffic *[Paths][]Class, units [2]int) {
	t.units = units
	through := min(units[First], units[Second])
	t.Work += t.traffic[First].solve(traffic[First], units[First])
	t.Work += t.traffic[Second].solve(traffic[Second], units[Second])
	t.Work += t.traffic[Through].solve(traffic[Through], through)
	for t.traffic[Through].full[through] == 0 {
		through--
	}
	t.weigh(through)
	t.Work += 5 * through
}

// weigh finds the weights of 0 to most units held by through calls.
func (t *Tandem) weigh(most int) {
	a, b, both := &t.traffic[First], &t.traffic[Second], &t.traffic[Through]
	c1, c2 := t.units[First], t.units[Second]

	// G(n) G1(C1-n) G2(C2-n) is at least the weight of n and at most the sum of
	// all the weights, so its largest exponent is the scale to work in.
	top := int32(0)
	for n := range most + 1 {
		top = max(top, both.exponent[n]+a.exponent[c1-n]+b.exponent[c2-n])
	}
	t.weights = t.weights[:0]
	kept := 0
	for n := most; n >= 0; n-- {
		weight := both.full[n] * both.sum[n] * a.sum[c1-n] * b.sum[c2-n] *
			inversePower(top-both.exponent[n]-a.exponent[c1-n]-b.exponent[c2-n])
		if weight >= negligible {
			t.weights = append(t.weights, weight)
			t.most, kept = n+len(t.weights)-1, len(t.weights)
		} else if kept > 0 {
			t.weights = append(t.weights, 0)
		}
	}
	t.weights = t.weights[:kept]
}

// Room returns what a Poisson call of d units finds in the state last solved, in
// O(units). Traffic of that size need not have been offered. Probabilities
// below about 1e-90 may be returned as 0.
func (t *Tandem) Room(d int) Room {
	for link := range t.blocked {
		t.blocked[link] = resize(t.blocked[link], len(t.weights))
		t.traffic[link].blocking(t.blocked[link], t.units[link]-t.most, d)
	}
	var room Room
	for i, weight := range t.weights {
		a, b := t.blocked[First][i], t.blocked[Second][i]
		freeA, freeB := 1-a, 1-b
		if freeA < cancelling || freeB < cancelling {
			freeA = t.traffic[First].free(a, t.units[First]-t.most+i, d)
			freeB = t.traffic[Second].free(b, t.units[Second]-t.most+i, d)
		}
		a, freeA = weight*a, weight*freeA
		room.Both += freeA * freeB
		room.FirstOnly += freeA * b
		room.SecondOnly += a * freeB
		room.Neither += a * b
	}
	t.Work += 8*len(t.weights) + 4*min(d, t.units[First])
	total := room.Both + room.FirstOnly + room.SecondOnly + room.Neither
	return Room{room.Both / total, room.FirstOnly / total, room.SecondOnly / total, room.Neither / total}
}

// Carried returns the shares of a peaked class's erlangs that are lost and
// carried on a path, in the state last solved. It takes O(units).
//
// The lost share equals the chance of finding no room for J calls at once,
// where J is geometric with mean Z. So a call gets in if there is room for one
// and then, with probability β, for the rest on a pool that is one call smaller.
func (t *Tandem) Carried(path Path, c Class) Odds {
	d, beta := c.Units, c.beta()
	links := []Path{First, Second}
	if path != Through {
		links = links[path:][:1]
	}
	// Start from as many units held as can matter, and give them back.
	held := t.most + int(min(float64(d)*math.Abs(math.Log(negligible)/math.Log(beta)), 1<<30))
	for _, link := range links {
		held = min(held, t.units[link])
	}
	t.peaked = resize(t.peaked, held+1)
	for k, link := range links {
		pool, low := &t.traffic[link], t.units[link]-held
		t.blocked[link] = resize(t.blocked[link], held+1)
		pool.blocking(t.blocked[link], low, d)
		for i, blocked := range t.blocked[link] {
			odds := Odds{blocked, pool.free(blocked, low+i, d)}
			if k > 0 {
				odds = odds.Then(t.peaked[i])
			}
			t.peaked[i] = odds
		}
	}
	for i := d; i <= held; i++ {
		rest := t.peaked[i-d]
		t.peaked[i] = t.peaked[i].Then(Odds{beta * rest.Blocked, 1 - beta + beta*rest.Free})
	}
	var lost, carried float64
	for i, odds := range t.peaked[held-t.most:][:len(t.weights)] {
		lost += t.weights[i] * odds.Blocked
		carried += t.weights[i] * odds.Free
	}
	t.Work += (4 + 4*len(links)) * held
	return NewOdds(lost, carried)
}
