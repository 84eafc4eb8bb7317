package retrial

import "math"

// crowded is the load per wavelength from which a port may collect a backlog of
// most of its sources.
const crowded = 0.7

// findScales works out the rough magnitudes that set the length of the warm-up
// and the allowance for congestion that a run has not seen. No estimate depends
// on them.
func (s *system) findScales() {
	s.slowest = s.retryDelay
	for _, u := range s.users {
		if !u.stuck {
			s.slowest = max(s.slowest, u.longest())
		}
	}
	fastest := 0.0
	for _, l := range s.layouts {
		for i, u := range s.users {
			fastest += float64(l.sources[i]) / (u.Idle + u.mean[short])
		}
		for port := range l.servers {
			s.scanPort(l, port)
		}
	}
	s.firstStride = 1 / fastest
}

// queueTime returns how long a port remembers its queue, given its load and the
// time between the ends of its bursts while it is full. That is twice the relaxation
// time of a single queue (Morse, 1955), and of the sources that wait to retry.
func (s *system) queueTime(load, service float64) float64 {
	if load >= 1 {
		return math.Inf(1)
	}
	return 2 * (service/math.Pow(1-math.Sqrt(load), 2) + s.retryDelay/(1-load))
}

// longMatters reports whether long bursts make 1% or more of the second moment
// of a burst's length, to which the waiting that bursts cause is proportional.
func (u *user) longMatters() bool { return u.longShare*u.Ratio*u.Ratio >= 0.01 }

// longest returns the mean length of the longest kind of burst that matters.
func (u *user) longest() float64 {
	if u.longMatters() {
		return u.mean[long]
	}
	return u.mean[short]
}

// scanPort allows for the congestion that one port of a plane can have.
func (s *system) scanPort(l layout, port int) {
	var senders, offered, backlog, longest float64
	for i, u := range s.users {
		if n, share := float64(l.sources[i]), u.Destinations[port]; n > 0 && share > 0 {
			senders += n
			offered += n * share * u.Burst / (u.Burst + u.Idle)
			backlog += n * u.Burst
			longest = max(longest, u.longest())
		}
	}
	servers := float64(l.servers[port])
	if senders <= servers {
		return // nobody can ever wait here
	}
	if offered >= crowded*servers {
		s.slowest = max(s.slowest, min(backlog/servers, s.queueTime(offered/servers, longest/servers)))
	}
	// A full port stays so for up to about longest/servers, and every burst that
	// comes meanwhile waits for that and for a retry.
	spell := longest / servers
	for i := range s.users {
		u := &s.users[i]
		if n, share := float64(l.sources[i]), u.Destinations[port]; share > 0 {
			caught := min(n, 1+spell*n*share/(u.Burst+u.Idle))
			u.unseen = max(u.unseen, float64(l.copies)*caught*(spell+s.retryDelay))
		}
	}
}
