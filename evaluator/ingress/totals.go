package ingress

import "gonum.org/v1/gonum/floats"

// totals are sums over the states, in proportion to their probability.
type totals struct {
	present, departures []float64 // by the number of sources at the port
	waiting, arrivals   float64   // of the tagged source if there is one
	backgroundWaiting   float64
}

// reset empties the totals, for this many numbers of sources at the port.
func (t *totals) reset(counts int) {
	*t = totals{present: resize(t.present, counts), departures: resize(t.departures, counts)}
	clear(t.present)
	clear(t.departures)
}

// add counts the states of one level and returns their probability.
func (t *totals) add(l *level, waiting int, probability []float64) (mass float64) {
	p := l.port
	for i, s := range l.states {
		weight := probability[i]
		if weight == 0 { // as in states with more sources than there are
			continue
		}
		n := waiting + s.others()
		departure := float64(s.sending[0])*l.speed[0] + float64(s.sending[1])*l.speed[1]
		switch {
		case !p.tagged:
			t.waiting += weight * float64(waiting)
			t.arrivals += weight * p.arrivals[n]
		case s.tag == tagAway:
			t.arrivals += weight * p.taggedArrivals[n]
		case s.tag == tagWaiting:
			n, t.waiting = n+1, t.waiting+weight
		default:
			n, departure = n+1, departure+1/p.taggedLengths.mean[s.tag]
		}
		t.present[n] += weight
		t.departures[n] += weight * departure
		mass += weight
	}
	t.backgroundWaiting += mass * float64(waiting)
	return mass
}

func (t *totals) scale(factor float64) {
	floats.Scale(factor, t.present)
	floats.Scale(factor, t.departures)
	t.waiting, t.arrivals, t.backgroundWaiting = factor*t.waiting, factor*t.arrivals, factor*t.backgroundWaiting
}

// conditionalThroughput writes v(n), the rate of departures with n sources at
// the port (equations 27 and 43). Where n is so unlikely that its states
// underflow or were left out, v blends smoothly into its neighbour's value.
func (t *totals) conditionalThroughput(v []float64, burst float64) {
	likeliest := 1 + floats.MaxIdx(t.present[1:])
	faint := 1e-30 * t.present[likeliest]
	blend := func(n int, neighbour float64) { v[n] = (t.departures[n] + faint*neighbour) / (t.present[n] + faint) }
	blend(likeliest, 0)
	for n := likeliest + 1; n < len(v); n++ {
		blend(n, v[n-1])
	}
	for n := likeliest - 1; n > 0; n-- {
		blend(n, min(v[n+1], float64(n)/burst))
	}
}
