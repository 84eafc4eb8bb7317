package ingress

import "gonum.org/v1/gonum/floats"

// A level is the part of a port's chain in which a given number of the background
// is waiting. The chain goes up a level only from a full state, when a burst
// arrives, and down only from an open one, when a retry succeeds.
type level struct {
	*layout
	port         *port
	share, speed [2]float64 // of each phase of the background's bursts

	rates []float64 // between states; after factor, the multipliers lie below the diagonal
	down  []float64 // rate from each state to the level below
	leave []float64 // rate from each state to later ones and down, once the earlier are eliminated
}

func (l *level) reset(y *layout, p *port) {
	l.layout, l.port = y, p
	l.share, l.speed = p.lengths.share, [2]float64{1 / p.lengths.mean[0], 1 / p.lengths.mean[1]}
	if y.phases == 1 {
		l.share[0], l.speed[0] = 1, 1/p.lengths.average()
	}
	l.rates, l.down, l.leave = resize(l.rates, y.size), resize(l.down, len(y.states)), resize(l.leave, len(y.states))
}

// arrival returns the rate at which the background's bursts arrive in state i.
func (l *level) arrival(waiting, i int) float64 {
	s := l.states[i]
	here := min(waiting+s.others(), l.port.background)
	if s.tag == tagAway {
		return l.port.arrivals[here]
	}
	return l.port.arrivalsBeside[here]
}

// fill writes the rates within a level.
func (l *level) fill(waiting int) {
	clear(l.rates)
	for i, s := range l.states {
		row, m := l.rates[l.offset[i]:], &l.moves[i]
		arrival := 0.0
		if l.down[i] = 0; i < l.open {
			l.down[i], arrival = float64(waiting)*l.port.retryRate, l.arrival(waiting, i)
		}
		for phase := range l.phases {
			if i < l.open {
				row[m.begin[phase]] = arrival * l.share[phase]
			}
			if s.sending[phase] > 0 {
				row[m.end[phase]] = float64(s.sending[phase]) * l.speed[phase]
			}
		}
		if l.tagged {
			l.fillTagged(waiting, i, row)
		}
	}
}

func (l *level) fillTagged(waiting, i int, row []float64) {
	s, m, p := l.states[i], &l.moves[i], l.port
	try := p.retryRate
	if s.tag == tagAway {
		try = p.taggedArrivals[min(waiting+s.others(), p.background)]
	}
	switch {
	case s.tag < tagWaiting:
		row[m.tagEnd] = 1 / p.taggedLengths.mean[s.tag]
	case i < l.open:
		for phase, share := range p.taggedLengths.share {
			row[m.tagBegin[phase]] = try * share
		}
	case s.tag == tagAway:
		row[m.tagWait] = try
	}
}

// addReturns adds the trips through all higher levels, each as one move from a
// full state. above holds the sojourns of the next level.
func (l *level) addReturns(waiting int, above []float64) {
	full := len(l.states) - l.open
	for f := range full {
		row := l.rates[l.offset[l.open+f]:]
		rate := l.arrival(waiting, l.open+f) * float64(waiting+1) * l.port.retryRate
		for i := range l.open {
			for phase := range l.phases {
				row[l.moves[i].begin[phase]] += rate * above[i*full+f] * l.share[phase]
			}
		}
	}
}

// factor eliminates the states in order. A pivot is a sum of rates out of its
// state, so nothing is subtracted and tiny probabilities keep their precision.
func (l *level) factor() {
	for k := range l.states {
		out := l.rates[l.offset[k]:][k+1 : l.reach[k]+1]
		leave := l.down[k]
		for _, rate := range out {
			leave += rate
		}
		l.leave[k] = leave
		for i := k + 1; i < len(l.states); i = l.nextRow(k, i) {
			row := l.rates[l.offset[i]+k:]
			if row[0] == 0 {
				continue
			}
			row[0] /= leave
			addScaled(row[1:], row[0], out)
			l.down[i] += row[0] * l.down[k]
		}
	}
}

// nextRow returns the state after i that can have a move to state k.
func (l *layout) nextRow(k, i int) int {
	if i == l.reach[k] {
		return max(i+1, l.open)
	}
	return i + 1
}

// sojourns writes, for each state and then each full state of entry, the mean
// time spent in the former before the chain first goes down from this level.
func (l *level) sojourns(times []float64) {
	full := len(l.states) - l.open
	of := func(i int) []float64 { return times[i*full:][:full] }
	clear(times)
	for k := l.open; k < len(l.states); k++ {
		of(k)[k-l.open] = 1
		floats.Scale(1/l.leave[k], of(k))
		for j := k + 1; j < len(l.states); j++ {
			addScaled(of(j), l.rates[l.offset[k]+j], of(k))
		}
	}
	for k := len(l.states) - 2; k >= 0; k-- {
		for i := k + 1; i < len(l.states); i = l.nextRow(k, i) {
			addScaled(of(k), l.rates[l.offset[i]+k], of(i))
		}
	}
}

// balance writes the distribution within level 0, which has no way down.
func (l *level) balance(p []float64) {
	last := len(p) - 1
	p[last] = 1
	for k := last - 1; k >= 0; k-- {
		p[k] = 0
		for i := k + 1; i <= last; i = l.nextRow(k, i) {
			p[k] += l.rates[l.offset[i]+k] * p[i]
		}
		if p[k] > huge {
			floats.Scale(1/huge, p[k:])
		}
	}
	floats.Scale(1/floats.Sum(p), p)
}

// addScaled adds factor × from to the start of to. The library's routine is
// the faster one for long rows only.
func addScaled(to []float64, factor float64, from []float64) {
	to = to[:len(from)]
	if len(from) > 8 {
		floats.AddScaled(to, factor, from)
		return
	}
	for i, v := range from {
		to[i] += factor * v
	}
}
