package loss

import (
	"fmt"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
)

// estimateWork is the work of turning the replications' totals into one interval.
const estimateWork = 400

func (run *Run) newResult() evaluator.Result {
	n := len(run.demands)
	return evaluator.Result{
		Metric: evaluator.Blocking, Converged: true, Values: make([]float64, n),
		Sample: &evaluator.Sample{Intervals: make([]evaluator.Interval, n), Carried: make([]float64, len(run.capacity))},
	}
}

// resultWithoutTraffic is exact: the network stays empty, so a first request is
// blocked always or never.
func (run *Run) resultWithoutTraffic() evaluator.Result {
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
		result.Sample.Requests += r.requests
	}
	result.Work = run.work() + estimateWork*float64(max(len(run.demands), len(run.replications[0].tally.rungs)))
	if run.Scan && run.layered() {
		result.Sample.Ladders = make([][]evaluator.Estimate, len(run.demands))
	}
	if run.Split {
		run.noteReached()
	}
	var starts *disagreement
	unseen, unmeasured := 0.0, 0
	for d := range run.demands {
		m := run.measure(d, &time)
		result.Values[d], result.Sample.Intervals[d] = m.ladder[0].Value, m.ladder[0].Interval
		if result.Sample.Ladders != nil {
			result.Sample.Ladders[d] = m.ladder
		}
		share := run.demands[d].offered / run.offered * time.Sum()
		if sum := m.blocked.Sum(); sum > 0 {
			for i := range lost {
				lost[i] += share * m.ladder[0].Value * m.blocked[i] / sum
			}
		} else if m.ladder[0].High == 1 {
			unmeasured++
		}
		if run.surplus[d] < 0 {
			unseen = max(unseen, share*m.unseen)
		}
		if found := run.compareStarts(&m.blocked, &m.exposed, len(run.demands)); found != nil {
			starts, found.what = found, run.problem.DemandName(d)
		}
		run.addCarried(result.Sample.Carried, d, m.ladder[0].Value, time.Sum())
	}
	overall := estimate.Ratio(&lost, &time, unseen)
	if run.Scan && run.scan.controls != nil {
		overall = estimate.TwoSided(&lost, &time, unseen)
	}
	overall = probability(overall)
	result.Overall, result.Sample.Overall = overall.Value, overall.Interval
	if found := run.compareStarts(&lost, &time, 1); found != nil {
		starts, found.what = found, "the network"
	}
	for link, c := range run.capacity {
		result.Sample.Carried[link] = min(result.Sample.Carried[link], float64(c.Units()))
	}
	run.warn(&result, starts, unmeasured)
	return result
}

func (run *Run) warn(result *evaluator.Result, starts *disagreement, unmeasured int) {
	if starts != nil {
		result.Sample.StartsDisagree, result.Warnings = true, append(result.Warnings, run.explain(starts))
	}
	if run.warmUp > maxWarmUpEvents {
		result.Warnings = append(result.Warnings, "the warm-up was cut short, because the longest holding time spans "+
			"too many calls; the simulated blocking may be too low")
	}
	if unmeasured > 0 {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"the simulation was too short to say anything about %d of the connections; simulate more requests", unmeasured))
	}
	result.Converged = len(result.Warnings) == 0
}
