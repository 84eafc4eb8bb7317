package scenario

import (
	"fmt"
	"math"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
)

// A rule is a range of numbers. A topology.Spec reads many zeros as "use the
// default", so stated values are checked here, before they get that far.
type rule struct {
	allows func(float64) bool
	advice string
}

var (
	finite      = rule{func(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }, "a number"}
	positive    = rule{func(v float64) bool { return v > 0 && v <= math.MaxFloat64 }, "a number above 0"}
	nonNegative = rule{func(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }, "a number of 0 or more"}
	anyTarget   = rule{positive.allows, "a number above 0, such as 1e-3 or 0.1%"} // at a switch it is a time
	someShare   = rule{func(v float64) bool { return v > 0 && v <= 1 }, `a share above 0 and at most 1, such as 0.3 or "30%"`}
	probability = rule{func(v float64) bool { return v > 0 && v < 1 }, "a blocking probability above 0 and below 1, such as 1e-2 or 1%"}
	onShare     = rule{
		func(v float64) bool { return v > 0 && v < 1 },
		"the share of time that a source is ON, above 0 and below 1",
	}

	capacityRange = wholeRange(0, topology.MaxCapacity)
	countRange    = wholeRange(1, topology.MaxCapacity)
	pathsRange    = wholeRange(1, routing.MaxPaths)
)

func wholeRange(low, high int) rule {
	return rule{
		func(v float64) bool { return v >= float64(low) && v <= float64(high) && v == math.Trunc(v) },
		fmt.Sprintf("a whole number from %d to %d", low, high),
	}
}

// fault returns what follows "KEY is " in an error, or "" if v is allowed.
func (r rule) fault(v float64) string {
	if r.allows(v) {
		return ""
	}
	return fmt.Sprintf("%.15g; give %s", v, r.advice)
}
