package retrial

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/private"
)

const (
	// A run is too short unless each user has sent this many bursts, and can be
	// expected to have sent this many long ones.
	minBursts     = 10 * estimate.Replications
	minLongBursts = 2 * estimate.Replications

	eventWork, binWork = 30, 1.5 // nanoseconds for an event, and more for each bin
)

// A tally holds the totals of one replication, for the whole switch.
type tally struct {
	users, ports []account
	requests     int64 // bursts really simulated
	events       int64 // including the warm-up
}

type account struct {
	bursts     float64
	wait, busy float64 // time spent waiting and, for a port, sending
}

func newTally(users, ports int) tally {
	return tally{users: private.Make[account](users), ports: private.Make[account](ports)}
}

func (t *tally) reset() {
	clear(t.users)
	clear(t.ports)
	t.requests = 0
}

func (t *tally) waited(s source, time float64) {
	t.users[s.stage/stages].wait += time
	t.ports[s.port].wait += time
}

var never = evaluator.Estimate{Value: math.Inf(1), Interval: evaluator.Interval{Low: math.Inf(1), High: math.Inf(1)}}

func (r *run) result() evaluator.Result {
	result := evaluator.Result{
		Metric: evaluator.WaitingTime,
		Sample: &evaluator.Sample{Requests: r.requests()},
		Switch: &evaluator.SwitchMeasures{},
	}
	r.measureUsers(&result)
	r.measurePorts(result.Switch)
	for i := range r.replications {
		result.Work += float64(r.replications[i].tally.events) * (eventWork + binWork*float64(len(r.system.binRates)))
	}
	result.Work++ // even an answer that needed no event took some work
	if doubt := r.doubt(result.Switch.UserThroughput); doubt != "" {
		result.Warnings = []string{doubt}
	}
	result.Converged = result.Warnings == nil
	return result
}

func (r *run) measureUsers(result *evaluator.Result) {
	var allWaits, allBursts estimate.Totals
	unseen, stuck := 0.0, false
	for u, user := range r.system.users {
		var waits, bursts estimate.Totals
		for i := range r.replications {
			a := r.replications[i].tally.users[u]
			waits[i], bursts[i] = a.wait, a.bursts
			allWaits[i] += a.wait
			allBursts[i] += a.bursts
		}
		wait := r.meanWait(&waits, &bursts, user.unseen, user.stuck)
		result.Values = append(result.Values, wait.Value)
		result.Sample.Intervals = append(result.Sample.Intervals, wait.Interval)
		result.Switch.UserThroughput = append(result.Switch.UserThroughput, r.perTime(bursts.Sum()))
		unseen, stuck = unseen+user.unseen, stuck || user.stuck
	}
	overall := r.meanWait(&allWaits, &allBursts, unseen, stuck)
	result.Overall, result.Sample.Overall = overall.Value, overall.Interval
	result.Switch.Throughput = r.perTime(allBursts.Sum())
}

func (r *run) meanWait(waits, bursts *estimate.Totals, unseen float64, stuck bool) evaluator.Estimate {
	if stuck {
		return never
	}
	wait := estimate.Ratio(waits, bursts, unseen)
	if !r.warm { // the bias of the start is unknown
		wait.Interval = evaluator.Interval{High: math.Inf(1)}
	}
	return wait
}

func (r *run) measurePorts(m *evaluator.SwitchMeasures) {
	s := r.system
	m.PortWaitingTime = make([]float64, len(s.wavelengths))
	m.PortUtilization = make([]float64, len(s.wavelengths))
	var busy, installed float64
	for p, wavelengths := range s.wavelengths {
		var sum account
		for i := range r.replications {
			a := r.replications[i].tally.ports[p]
			sum = account{bursts: sum.bursts + a.bursts, wait: sum.wait + a.wait, busy: sum.busy + a.busy}
		}
		if sum.bursts > 0 {
			m.PortWaitingTime[p] = sum.wait / sum.bursts
		}
		if wavelengths > 0 {
			m.PortUtilization[p] = min(r.perTime(sum.busy)/float64(wavelengths), 1)
		}
		for _, u := range s.users {
			if wavelengths == 0 && u.Destinations[p] > 0 {
				m.PortWaitingTime[p] = math.Inf(1)
			}
		}
		busy, installed = busy+r.perTime(sum.busy), installed+float64(wavelengths)
	}
	m.Utilization = min(busy/max(installed, 1), 1)
}

// perTime divides a total of all replications by the time that they measured.
func (r *run) perTime(total float64) float64 {
	if total == 0 {
		return 0
	}
	return total / (estimate.Replications * (r.now - r.start))
}

// doubt says why the run is too short to trust, or returns "".
func (r *run) doubt(throughput []float64) string {
	s := r.system
	if len(s.layouts) == 0 {
		return ""
	}
	if !r.warm {
		return fmt.Sprintf("the simulation has not finished its warm-up, since the switch takes about %.3g time units to settle; simulate at least %.0e requests",
			s.slowest, 2*r.pace*warmUpScales*s.slowest)
	}
	measured := r.now - r.start
	need, reason := s.slowest, "cover the switch's slowest time scale" // need is a time to measure
	for i, u := range s.users {
		bursts, what := float64(minBursts), "bursts"
		if u.longMatters() && minLongBursts > u.longShare*bursts {
			bursts, what = minLongBursts/u.longShare, "long bursts"
		}
		// Until it has been seen, a user's throughput is at most what it offers.
		rate := throughput[i]
		if rate == 0 {
			rate = float64(u.Count*u.Sources) / (u.Idle + u.Burst)
		}
		time := bursts / (rate * s.simulatedShare(i) * estimate.Replications)
		if throughput[i] == 0 {
			time = max(time, 2*measured)
		}
		if !u.stuck && time > need {
			need, reason = time, fmt.Sprintf("see enough %s of user %s", what, u.Name)
		}
	}
	if measured >= need {
		return ""
	}
	return fmt.Sprintf("the simulation was too short to %s; simulate at least %.0e requests", reason, max(2*r.pace*need, minBursts))
}

// simulatedShare returns the share of a user's sources that are simulated; the
// others are on copies of those planes.
func (s *system) simulatedShare(u int) float64 {
	simulated := 0
	for _, l := range s.layouts {
		simulated += l.sources[u]
	}
	return float64(simulated) / float64(s.users[u].Count*s.users[u].Sources)
}
