package ingress

import (
	"math"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/topology"
)

// measure adds up the solved subswitches. Mean waits are weighted by throughput.
func (s *solver) measure(subswitches []*subswitch, capacity []topology.Capacity) evaluator.Result {
	t := s.traffic
	r := evaluator.Result{
		Metric: evaluator.WaitingTime,
		Values: make([]float64, len(t.users)),
		Switch: &evaluator.SwitchMeasures{UserThroughput: make([]float64, len(t.users))},
	}
	for _, l := range subswitches {
		for u, sources := range l.users {
			flow := float64(l.copies*sources) * l.throughput(t, t.users[u].class)
			r.Switch.UserThroughput[u] += flow
			r.Values[u] += flow * l.meanWait(t, t.users[u].class)
		}
	}
	for u, flow := range r.Switch.UserThroughput {
		if s.stuck(u, capacity) {
			r.Values[u] = math.Inf(1)
		}
		r.Overall, r.Switch.Throughput = r.Overall+r.Values[u], r.Switch.Throughput+flow
		r.Values[u] /= flow
	}
	r.Overall /= r.Switch.Throughput
	s.measurePorts(r.Switch, subswitches, capacity)
	return r
}

func (s *solver) measurePorts(m *evaluator.SwitchMeasures, subswitches []*subswitch, capacity []topology.Capacity) {
	t := s.traffic
	flows, waiting, busy := make([]float64, len(capacity)), make([]float64, len(capacity)), make([]float64, len(capacity))
	for _, l := range subswitches {
		for c, class := range t.classes {
			flow := float64(l.copies*l.sources[c]) * l.throughput(t, c)
			for port, share := range class.destinations {
				flows[port] += flow * share
				waiting[port] += flow * share * l.wait(c, port)
				busy[port] += flow * share * class.burst
			}
		}
	}
	var allBusy, installed float64
	for port, c := range capacity {
		wavelengths := float64(c.Wavelengths)
		if flows[port] > 0 {
			waiting[port] /= flows[port]
		} else if wavelengths == 0 && s.problem.Carries(port) {
			waiting[port] = math.Inf(1)
		}
		// The networks of a two-class decomposition need not agree exactly on a saturated port.
		busy[port] = min(busy[port], wavelengths)
		allBusy, installed = allBusy+busy[port], installed+wavelengths
		busy[port] /= max(wavelengths, 1)
	}
	m.PortWaitingTime, m.PortUtilization, m.Utilization = waiting, busy, allBusy/max(installed, 1)
}
