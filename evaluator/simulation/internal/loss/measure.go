package loss

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
)

// A measurement is what a run says about one demand.
type measurement struct {
	ladder []evaluator.Estimate // its blocking first

	// Each replication's blocking is blocked over exposed, in requests or in time.
	blocked, exposed estimate.Totals

	unseen float64 // what one more episode of blocking would add to the estimate
}

func (run *Run) measure(d int, time *estimate.Totals) (m measurement) {
	if run.Scan {
		m = run.measureTime(d, time)
	} else {
		m = run.measureRequests(d)
	}
	// The proof only narrows the interval of what was never seen.
	for k := 0; k <= run.surplus[d] && k < len(m.ladder) && m.ladder[k].Value == 0; k++ {
		m.ladder[k] = evaluator.Estimate{}
	}
	return m
}

func (run *Run) measureRequests(d int) (m measurement) {
	for i, r := range run.replications {
		m.exposed[i], m.blocked[i] = float64(r.counts.admitted[d]+r.counts.blocked[d]), float64(r.counts.blocked[d])
	}
	demand := &run.demands[d]
	unseen := max(1, run.episode(demand)*demand.fullRate())
	m.unseen = unseen / max(m.exposed.Sum(), 1)
	m.ladder = []evaluator.Estimate{probability(estimate.Ratio(&m.blocked, &m.exposed, unseen))}
	return m
}

func (run *Run) measureTime(d int, time *estimate.Totals) (m measurement) {
	demand, first, end := &run.demands[d], run.scan.firstRung[d], run.scan.firstRung[d+1]
	// However short an episode is, a look that finds it counts a whole interval.
	// Some call is then in progress, and its departure adds to the rate of events.
	unseen := max(run.episode(demand), float64(run.interval)/(run.eventRate+1/run.longest))
	m = measurement{ladder: make([]evaluator.Estimate, 0, end-first), exposed: *time}
	var full, control estimate.Totals
	for i, r := range run.replications {
		if control[i] = run.scan.controlOf(demand, &r.tally); run.Split {
			m.exposed[i] -= r.splitter.origins[d].time
			control[i] -= r.splitter.origins[d].control
		}
	}
	if run.Split {
		unseen = math.Ldexp(unseen, -run.assuredLevel(d, run.phases.since[d], 0))
	}
	m.unseen = unseen / m.exposed.Sum()
	for rung := first; rung < end; rung++ {
		for i, r := range run.replications {
			full[i] += r.tally.rungs[rung]
		}
		var e evaluator.Estimate
		if run.scan.controls != nil {
			e = estimate.Controlled(&full, &control, &m.exposed, unseen)
		} else {
			e = estimate.Ratio(&full, &m.exposed, unseen)
		}
		if m.ladder = append(m.ladder, demand.asSeen(probability(e))); rung == first {
			m.blocked = full
		}
	}
	return m
}

// episode is a generous guess at how long a demand stays blocked in all, once
// it has become blocked. Any departure from a full route ends the blocking,
// but it tends to return, and the total shrinks as the root of the route's size.
func (s *system) episode(d *demand) float64 {
	return s.longest * min(1, 2/math.Sqrt(float64(s.fewestUnits(d)/s.largest())))
}

// addCarried adds the mean units that a demand holds to each link. By Little's law
// a route's calls in progress are those that it admits in one holding time.
func (run *Run) addCarried(carried []float64, d int, blocking, time float64) {
	demand := &run.demands[d]
	calls := demand.rate * demand.hold * (1 - blocking)
	if demand.sources > 0 {
		calls *= float64(demand.sources) / (1 + calls)
	}
	for k, r := range slices.Backward(demand.routes) {
		here := calls
		if k > 0 {
			admitted := int64(0)
			for _, r := range run.replications {
				admitted += r.counts.overflow[demand.firstAlternate+k-1]
			}
			here = min(float64(admitted)/time*demand.hold, calls)
		}
		calls -= here
		for _, segment := range r {
			for _, link := range segment {
				carried[link] += here * float64(demand.units)
			}
		}
	}
}

// asSeen turns J, the share of time that a source could request and would be
// blocked, into the share of its requests that are. With φ its rate times its
// holding time, Little's law gives P(ON) = φ(P(OFF) − J), so that
// J/P(OFF) = J(1+φ)/(1+φJ). A Poisson source is never ON.
func (d *demand) asSeen(e evaluator.Estimate) evaluator.Estimate {
	if d.sources == 0 {
		return e
	}
	phi := d.rate * d.hold
	for _, j := range []*float64{&e.Value, &e.Low, &e.High} {
		*j *= (1 + phi) / (1 + phi**j)
	}
	return probability(e)
}

func probability(e evaluator.Estimate) evaluator.Estimate {
	e.Value, e.High = min(e.Value, 1), min(e.High, 1)
	e.Low = min(e.Low, e.Value)
	return e
}
