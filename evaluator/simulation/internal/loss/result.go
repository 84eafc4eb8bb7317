package loss

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
)

func (run *Run) newResult() evaluator.Result {
	n := len(run.demands)
	return evaluator.Result{
		Metric: evaluator.Blocking, Converged: true, Values: make([]float64, n),
		Sample: &evaluator.Sample{Intervals: make([]evaluator.Interval, n)},
	}
}

// silence is the exact result of a network that no request ever reaches.
func (run *Run) silence() evaluator.Result {
	result := run.newResult()
	for d, surplus := range run.surplus {
		if surplus < 0 {
			result.Values[d], result.Sample.Intervals[d] = 1, evaluator.Interval{Low: 1, High: 1}
		}
	}
	return result
}

func (run *Run) result() evaluator.Result {
	result := run.newResult()
	var time, lost estimate.Totals // lost is in the unit of time, as if it were one demand's
	for i, r := range run.replications {
		time[i] = r.time
		result.Work += r.work
		result.Sample.Requests += r.requests
	}
	if run.Scan && run.layered() {
		result.Sample.Ladders = make([][]evaluator.Estimate, len(run.demands))
	}
	if run.Split {
		run.notePeaks()
	}
	unseen, unheard := 0.0, 0
	for d := range run.demands {
		ladder, blocked := run.ladder(d, &time)
		result.Values[d], result.Sample.Intervals[d] = ladder[0].Value, ladder[0].Interval
		if result.Sample.Ladders != nil {
			result.Sample.Ladders[d] = ladder
		}
		share := run.demands[d].offered / run.offered * time.Sum()
		if sum := blocked.Sum(); sum > 0 {
			for i := range lost {
				lost[i] += share * ladder[0].Value * blocked[i] / sum
			}
		} else if ladder[0].High == 1 {
			unheard++
		}
		if run.surplus[d] < 0 {
			unseen = max(unseen, share*run.unseen(d, time.Sum()))
		}
	}
	overall := probability(estimate.Ratio(&lost, &time, unseen))
	result.Overall, result.Sample.Overall = overall.Value, overall.Interval
	run.warn(&result, unheard)
	return result
}

func (run *Run) warn(result *evaluator.Result, unheard int) {
	if run.warmUpEvents() > maxWarmUpEvents {
		result.Warnings = append(result.Warnings, "the warm-up was cut short, because the longest holding time spans "+
			"too many calls; the simulated blocking may be too low")
	}
	if unheard > 0 {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"the simulation was too short to say anything about %d of the connections; simulate more requests", unheard))
	}
	result.Converged = len(result.Warnings) == 0
}

// unseen returns what one more episode of blocking would add to a demand's
// estimate, after this much simulated time.
func (run *Run) unseen(d int, time float64) float64 {
	demand := &run.demands[d]
	episode := run.episode(demand)
	switch {
	case !run.Scan:
		requests := 0.0
		for _, r := range run.replications {
			requests += float64(r.counts[d].requests)
		}
		return max(1, episode*demand.rate*float64(max(demand.sources, 1))) / max(requests, 1)
	case run.Split:
		level := run.importance.assured(d)
		episode = math.Ldexp(max(episode, run.gap(run.strideAt(level))), -level)
	default:
		episode = max(episode, run.gap(run.stride))
	}
	return episode / time
}

// gap returns the time between looks while some call is in progress.
func (run *Run) gap(stride int) float64 {
	return float64(stride) / (run.engine.eventRate + 1/run.longest)
}

// ladder returns a demand's estimates, its blocking first, and what each
// replication saw of that blocking.
func (run *Run) ladder(d int, time *estimate.Totals) (ladder []evaluator.Estimate, blocked estimate.Totals) {
	unseen := run.unseen(d, time.Sum())
	if !run.Scan {
		var requests estimate.Totals
		for i, r := range run.replications {
			requests[i], blocked[i] = float64(r.counts[d].requests), float64(r.counts[d].blocked)
		}
		ladder = append(ladder, probability(estimate.Ratio(&blocked, &requests, unseen*requests.Sum())))
	} else {
		var full estimate.Totals
		probe := &run.survey.probes[d]
		for k := range probe.rungs {
			for i, r := range run.replications {
				full[i] += r.rungs[probe.first+k]
			}
			if k == 0 {
				blocked = full
			}
			ladder = append(ladder, run.demands[d].asSeen(probability(estimate.Ratio(&full, time, unseen*time.Sum()))))
		}
	}
	// The proof only narrows the interval of what was never seen.
	for k := 0; k <= run.surplus[d] && k < len(ladder) && ladder[k].Value == 0; k++ {
		ladder[k] = evaluator.Estimate{}
	}
	return ladder, blocked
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
