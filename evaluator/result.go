package evaluator

import "slices"

// Metric is the kind of value in a [Result]. Lower is better for all of them.
type Metric string

// The metrics.
const (
	Blocking    Metric = "blocking"     // probability that a request is refused
	WaitingTime Metric = "waiting_time" // mean time from a burst's first try to its start
)

// A Result is the performance of a problem at one capacity.
type Result struct {
	Metric Metric

	// Values has one entry per demand, never NaN. A waiting time is +Inf if a
	// port that the user sends to has no wavelength.
	Values []float64

	// Overall is the value for all traffic together: blocking weighted by
	// offered load, waiting time by throughput.
	Overall float64

	// Converged is false if an iteration stopped short of its tolerance, or a
	// simulation was too short to trust. Warnings then says more.
	Converged bool
	Method    string   // the variant of the model or estimator used, if it has several
	Warnings  []string // sentences that say what is in doubt and what to do

	// Work is the computation spent, in units of about one nanosecond of one
	// core. It is counted, never timed, so that a search can budget by it and
	// stay reproducible. It may be 0.
	Work float64

	Sample *Sample         // nil unless the values were simulated
	Switch *SwitchMeasures // nil unless the problem is a switch
}

// A Sample holds what only a simulation gives.
type Sample struct {
	Requests  int64      // simulated so far, without the warm-up
	Intervals []Interval // one per demand
	Overall   Interval

	// Ladders is nil unless every demand takes the lowest free wavelength of
	// one route. Ladders[d][k] then estimates the blocking that demand d would
	// have if it could not use the top k wavelengths of its route, for as many
	// k as were observed.
	Ladders [][]Estimate

	// Carried is the mean number of units in use on each link. It may be nil
	// where no connection has alternates, since it then follows from the blocking.
	Carried []float64

	// StartsDisagree means that replications which started from a full network
	// measured more blocking than those which started from an empty one. The
	// network then has a congested state that lasts, and Converged is false.
	StartsDisagree bool
}

// An Estimate is a measured value with its interval.
type Estimate struct {
	Value float64
	Interval
}

// An Interval is a 95% confidence interval.
type Interval struct{ Low, High float64 }

// Verdict is what an interval says about a target.
type Verdict string

// The verdicts.
const (
	Met        Verdict = "met"        // the whole interval is at or below the target
	Missed     Verdict = "missed"     // the whole interval is above the target
	Unresolved Verdict = "unresolved" // the target lies inside the interval
)

// Verdict compares the interval with a target.
func (i Interval) Verdict(target float64) Verdict {
	switch {
	case i.High <= target:
		return Met
	case i.Low > target:
		return Missed
	}
	return Unresolved
}

// SwitchMeasures holds the further measures of an ingress switch. Throughput
// is in bursts per unit of time.
type SwitchMeasures struct {
	UserThroughput  []float64 // of each user, all customers of the group together
	PortWaitingTime []float64 // 0 for a port that no traffic goes to
	PortUtilization []float64 // mean share of the port's wavelengths in use
	Throughput      float64
	Utilization     float64 // mean share of all wavelengths in use
}

// Clone returns a copy of r that stays valid after its evaluator is used again.
func (r Result) Clone() Result {
	r.Values = slices.Clone(r.Values)
	r.Warnings = slices.Clone(r.Warnings)
	if r.Sample != nil {
		s := *r.Sample
		s.Intervals = slices.Clone(s.Intervals)
		s.Carried = slices.Clone(s.Carried)
		s.Ladders = slices.Clone(s.Ladders)
		for d, ladder := range s.Ladders {
			s.Ladders[d] = slices.Clone(ladder)
		}
		r.Sample = &s
	}
	if r.Switch != nil {
		s := *r.Switch
		s.UserThroughput = slices.Clone(s.UserThroughput)
		s.PortWaitingTime = slices.Clone(s.PortWaitingTime)
		s.PortUtilization = slices.Clone(s.PortUtilization)
		r.Switch = &s
	}
	return r
}
