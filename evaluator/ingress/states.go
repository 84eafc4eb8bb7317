package ingress

// What the tagged source is doing at a port. Sending comes first, as the number
// of the phase.
const (
	tagWaiting = 2 + iota
	tagAway
)

// A state of a port says who is sending (equation 30). The number of the background
// that is waiting is not part of it: that is the level.
type state struct {
	sending [2]int // of the background, in each phase
	tag     int
}

func (s state) others() int { return s.sending[0] + s.sending[1] }

func (s state) busy() int {
	if s.tag < tagWaiting {
		return s.others() + 1
	}
	return s.others()
}

// A shape is what the states of a level depend on.
type shape struct {
	servers, phases int
	tagged          bool
	fewestBusy      int // the states below are too unlikely to list
}

// A layout lists the states of one level by the number of busy wavelengths. A
// move then goes to a nearby state, and the states of a full port come last.
type layout struct {
	shape
	states []state
	moves  []moves
	open   int // the number of states with a free wavelength

	// The level's rates are stored as a band, but for the dense rows of the full
	// states. The rate from i to j is at offset[i]+j, and reach[i] is the last j.
	offset, reach []int
	size          int
}

// moves holds the numbers of the states that follow a state, for each phase.
type moves struct {
	begin, end [2]int // a burst of the background begins or ends
	tagBegin   [2]int
	tagEnd     int // the tagged burst ends
	tagWait    int // it finds the port full
}

func newLayout(sh shape) *layout {
	l := &layout{shape: sh}
	tags := []int{tagAway}
	if sh.tagged {
		tags = []int{0, 1, tagWaiting, tagAway}
	}
	number := map[state]int{}
	for busy := sh.fewestBusy; busy <= sh.servers; busy++ {
		l.open = len(l.states)
		for _, tag := range tags {
			others := busy - state{tag: tag}.busy()
			for long := 0; long <= others && long <= others*(sh.phases-1); long++ {
				s := state{sending: [2]int{others - long, long}, tag: tag}
				number[s], l.states = len(l.states), append(l.states, s)
			}
		}
	}
	for _, s := range l.states {
		l.moves = append(l.moves, movesFrom(s, number))
	}
	l.arrange()
	return l
}

// movesFrom gives state 0 for a move that cannot happen.
func movesFrom(s state, number map[state]int) moves {
	m := moves{tagEnd: number[state{s.sending, tagAway}], tagWait: number[state{s.sending, tagWaiting}]}
	for phase := range s.sending {
		more, fewer := s, s
		more.sending[phase]++
		fewer.sending[phase]--
		m.begin[phase], m.end[phase], m.tagBegin[phase] = number[more], number[fewer], number[state{s.sending, phase}]
	}
	return m
}

// arrange works out where the rates are stored.
func (l *layout) arrange() {
	last := len(l.states) - 1
	l.reach, l.offset = make([]int, last+1), make([]int, last+1)
	for i, m := range l.moves { // every move backwards undoes one of these
		l.reach[i] = max(m.begin[0], m.begin[1], m.tagBegin[0], m.tagBegin[1])
	}
	band, reach := 0, 0
	for i := range l.open {
		reach = max(reach, l.reach[i])
		l.reach[i], band = reach, max(band, reach-i)
	}
	for i := range l.states {
		if i < l.open {
			l.offset[i], l.size = l.size+band-i, l.size+2*band+1
		} else {
			l.offset[i], l.size, l.reach[i] = l.size, l.size+last+1, last
		}
	}
}

// levelWork returns about the nanoseconds that one level of a chain takes.
func levelWork(servers float64, phases int, tagged bool) float64 {
	states, full := levelSize(servers, phases, tagged)
	return states * (60 + full*(20+2*full))
}

// levelSize returns about the number of states of a level, and of full ones.
func levelSize(servers float64, phases int, tagged bool) (states, full float64) {
	states, full = servers+1, 1
	if phases == 2 {
		states, full = states*(servers+2)/2, states
	}
	if tagged {
		states, full = 4*states-2*full, 4*full-2*float64(phases-1)
	}
	return states, full
}
