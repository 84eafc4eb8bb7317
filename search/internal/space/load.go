package space

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/topology"
)

// A Load is the size that a link's traffic would fill if nothing were refused.
type Load struct {
	Mean      float64
	Deviation float64 // if the calls were Poisson

	// Smoothness is the true variance over that of Poisson calls. It is below 1
	// for ON-OFF sources, since one that is ON makes no request.
	Smoothness float64
}

// loads returns what the first routes of p, and their protection, offer each link.
func (s *Space) loads(p *topology.Problem) []Load {
	n := p.NumLinks()
	mean, poisson, variance := make([]float64, n), make([]float64, n), make([]float64, n)
	offer := func(link int, calls, units, onShare float64) {
		mean[link] += calls * units
		poisson[link] += calls * units * units
		variance[link] += calls * units * units * (1 - onShare)
	}
	for _, c := range p.Connections() {
		for _, route := range append(p.ProtectionSegments(c), c.Route) {
			for _, link := range route {
				offer(link, c.Offered(), float64(c.Units), c.Load)
			}
		}
	}
	if ingress := p.Switch(); ingress != nil {
		for i, u := range ingress.Users {
			for port, share := range u.Destinations {
				offer(port, share*p.Demand(i).Offered, 1, 0)
			}
		}
	}
	loads := make([]Load, n)
	for link := range loads {
		units := float64(s.UnitsPerSize(link))
		loads[link] = Load{Mean: mean[link] / units, Deviation: math.Sqrt(poisson[link]) / units, Smoothness: 1}
		if poisson[link] > 0 {
			loads[link].Smoothness = variance[link] / poisson[link]
		}
	}
	return loads
}

// CheckLoads refuses traffic that no link of any size could carry.
func (s *Space) CheckLoads() error {
	for link, l := range s.Links {
		if !l.Limited && l.Mean > float64(l.Most) {
			return fmt.Errorf("link %s is offered %.3g units, and a link can have %d; check the traffic's unit",
				s.problem.Link(link).ID, l.Mean*float64(s.UnitsPerSize(link)), topology.MaxCapacity)
		}
	}
	return nil
}

// Deviations returns about how many standard deviations above its load a link
// must be to block so seldom. The factor is fitted to Erlang B near 1e-3.
func Deviations(blocking float64) float64 {
	const erlangFactor = 0.8
	return erlangFactor * math.Sqrt(max(-2*math.Log(blocking), 1))
}

// Steepness returns about how much the logarithm of a link's blocking falls with
// one more in its size, where it blocks this often. By Erlang B that is the
// logarithm of size over load, for each call that the size adds room for.
func (l Load) Steepness(blocking float64) float64 {
	// A link without traffic blocks nothing, so any finite value will do.
	const steepest = 30
	if l.Mean == 0 {
		return steepest
	}
	calls := l.Mean / (l.Deviation * l.Deviation)
	spread := l.Deviation * math.Sqrt(l.Smoothness)
	return min(calls*math.Log1p(Deviations(blocking)/(calls*spread)), steepest)
}

// A Segment is a part of a row's route on which a call keeps one wavelength.
type Segment struct {
	Row   int
	Links []int
	Units int     // of a call
	Calls float64 // in progress on average, if none were blocked
}

// Segments returns the segments of a state's first routes and their protection,
// in the order of the rows.
func (s *Space) Segments(state int) (segments []Segment) {
	p := s.States[state].Problem
	for i, c := range p.Connections() {
		for _, links := range append(p.Segments(c.From, c.Route), p.ProtectionSegments(c)...) {
			segments = append(segments, Segment{Row: s.States[state].First + i, Links: links, Units: c.Units, Calls: c.Offered()})
		}
	}
	return segments
}

// Calls returns the mean number of calls in progress in a state, if none were blocked.
func (s *Space) Calls(state int) (calls float64) {
	p := s.States[state].Problem
	for i := range p.NumDemands() {
		calls += p.Demand(i).Offered
	}
	return calls
}
