package loss

import (
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/estimate"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
)

// Most systems forget how they started within a few holding times. Some do not,
// because congestion feeds itself. With alternates, calls on long routes use more
// links and so push further calls onto long routes (Gibbens, Hunt and Kelly,
// 1990). A busy ON-OFF source retries faster than calls end, and tends to get its
// old wavelength back, so a poor arrangement of the wavelengths lasts.
//
// A run that starts such a system empty may never see its congested state. So
// every other replication starts full, and the two halves must agree.

const (
	// The length of the warm-up, in longest mean holding times. What a start
	// leaves behind fades by about e in each. A full start needs longer, as do
	// constant holding times, whose calls arrive and leave in waves at first.
	warmUpHolds     = 12
	longWarmUpHolds = 25

	// After a full start, one call left over can be mistaken for rare blocking.
	// The warm-up goes on until that is e to this power rarer than any target.
	leftoverMargin = 8

	maxWarmUpEvents = 20_000_000

	// falseAlarm bounds the chance that halves which are alike are taken to
	// disagree. A study makes thousands of runs, and an alarm costs capacity.
	falseAlarm = 1e-5
)

// mayStayCongested reports whether congestion can feed itself.
func (s *system) mayStayCongested() bool {
	return s.alternates > 0 || !s.pooled && slices.ContainsFunc(s.demands, func(d demand) bool {
		return d.sources > 0 && d.rate*d.hold > 1
	})
}

// warmUpEvents returns the number of events that a trajectory must discard.
func (s *system) warmUpEvents() float64 {
	holds := float64(warmUpHolds)
	if s.mayStayCongested() {
		holds = longWarmUpHolds
		for _, d := range s.demands {
			holds = max(holds, leftoverMargin-math.Log(d.target))
		}
	} else if s.constant {
		holds = longWarmUpHolds
	}
	return math.Ceil(holds * s.longest * s.eventRate)
}

// newFullProcess starts a trajectory from a congested network. The demands take
// turns to add a call on their longest route with room, on any wavelength, until
// none fits or each has more calls than it could keep up.
func (s *system) newFullProcess(rng *random.Source) process {
	n := s.newNetwork()
	var waiting []int
	var records []int32
	for d := range s.demands {
		waiting = append(waiting, d)
		k := rng.IntN(d + 1)
		waiting[d], waiting[k] = waiting[k], waiting[d]
	}
	call := make(record, s.recordSize)
	for len(waiting) > 0 {
		waiting = slices.DeleteFunc(waiting, func(d int) (done bool) {
			if int(n.active[d]) >= s.demands[d].mostCalls() || !n.admitOnLongest(d, call, luck(rng.Uint64())) {
				return true
			}
			records = append(records, call...)
			return false
		})
	}
	return s.resume(n, records, rng)
}

// mostCalls is well above the calls that a demand has in any state that lasts.
func (d *demand) mostCalls() int {
	calls := int(math.Ceil(2 * d.offered))
	if d.sources > 0 {
		return min(calls, d.sources)
	}
	return calls
}

func (n *network) admitOnLongest(demand int, call record, luck luck) bool {
	d := &n.demands[demand]
	routes := d.routes
	longestFirst := make([]int, len(routes))
	for k := range routes {
		longestFirst[k] = len(routes) - 1 - k
	}
	slices.SortStableFunc(longestFirst, func(a, b int) int { return routes[b].hops() - routes[a].hops() })
	return slices.ContainsFunc(longestFirst, func(k int) bool { return n.admit(n.pathOf(d, k), call, anyFirst, &luck) })
}

// startsFull reports whether a replication starts from a congested network.
func (run *Run) startsFull(replication int) bool {
	return run.twoStarts && estimate.InSecondHalf(replication)
}

// A disagreement is a difference between the two halves of the replications.
type disagreement struct {
	what        string
	empty, full float64 // its blocking in each half
}

// compareStarts takes each replication's blocking of one of so many things, as a
// ratio. It returns nil if the halves agree.
//
// The whole network is one thing. Its demands are tested too, since congestion may
// be local, and share the other half of the chance of a false alarm.
func (run *Run) compareStarts(blocked, exposed *estimate.Totals, things int) *disagreement {
	if !run.twoStarts {
		return nil
	}
	if empty, full, differ := estimate.CompareHalves(blocked, exposed, falseAlarm/2/float64(things)); differ {
		return &disagreement{empty: empty, full: full}
	}
	return nil
}

func (run *Run) explain(d *disagreement) string {
	advice := "add capacity, or simulate more requests"
	if run.alternates > 0 {
		advice = "add capacity, or allow fewer alternate routes"
	}
	return fmt.Sprintf("the blocking of %s was %.2g in the runs that started full and %.2g in those that started empty, "+
		"so the network can stay congested for a long time; %s", d.what, d.full, d.empty, advice)
}
