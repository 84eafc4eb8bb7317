package page

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/result"
)

// A Metric knows how to write blocking probabilities or waiting times, and what
// the parts of a problem that has them are called.
type Metric struct {
	Name   string // "blocking"
	Demand string // "connection"
	Link   string // "link"
	key    string
	kind   Kind
}

var (
	blocking        = Metric{"blocking", "connection", "link", "blocking", Probability}
	percentBlocking = Metric{"blocking", "connection", "link", "blocking", Percentage}
	waitingTime     = Metric{"waiting time", "user", "port", "waiting_time", Measure}
)

// Unless the user wrote percent, blocking is in percent only where people say the
// targets so: some above 1e-3, and none so small that its zeros must be counted.
const (
	loosestInPowers    = 1e-3
	strictestInPercent = 1e-5
)

// MetricOf returns the one metric in which to write some problems of one kind.
func MetricOf(problems ...*result.Problem) Metric {
	strictest, loosest := 1.0, 0.0
	note := func(target float64) {
		if target > 0 {
			strictest, loosest = min(strictest, target), max(loosest, target)
		}
	}
	for _, p := range problems {
		switch {
		case p.Ingress != nil:
			return waitingTime
		case p.Percent:
			return percentBlocking
		case p.Failures != nil:
			note(p.Failures.Target)
		}
		for i := range p.Connections {
			note(p.Connections[i].Target)
		}
	}
	if loosest > loosestInPowers && strictest >= strictestInPercent {
		return percentBlocking
	}
	return blocking
}

// MetricOfRuns is the [MetricOf] the runs' problems.
func MetricOfRuns(runs ...result.Labelled) Metric {
	problems := make([]*result.Problem, len(runs))
	for i, r := range runs {
		problems[i] = &r.Problem
	}
	return MetricOf(problems...)
}

// InPercent reports whether values are written in percent.
func (m Metric) InPercent() bool { return m.kind == Percentage }

// Directions of rounding. An interval is rounded outwards, so that what is shown
// never claims more than was measured.
const (
	down    = -1
	nearest = 0
	up      = 1
)

// Format writes a measured value with three digits.
func (m Metric) Format(v float64) string { return m.rounded(v, nearest) }

func (m Metric) rounded(v, direction float64) string {
	if math.IsInf(v, 0) {
		return "unbounded"
	}
	if v == 0 {
		return "0"
	}
	unit := ""
	if m.InPercent() {
		v, unit = inPercent(v), "%"
	}
	text := m.threeDigits(v)
	if shown, _ := strconv.ParseFloat(text, 64); (v-shown)*direction > 0 {
		lastDigit := math.Pow10(int(math.Floor(math.Log10(v))) - 2)
		if !strings.Contains(text, "e") {
			lastDigit = min(lastDigit, 1)
		}
		text = m.threeDigits(shown + direction*lastDigit)
	}
	return text + unit
}

func (m Metric) threeDigits(v float64) string {
	switch {
	case v == 1 && !m.InPercent():
		return "1"
	case m.kind == Probability || v < 1e-4 || v >= 1e7:
		return shortExponent(strconv.FormatFloat(v, 'e', 2, 64))
	}
	return strconv.FormatFloat(v, 'f', max(2-int(math.Floor(math.Log10(v))), 0), 64)
}

// inPercent moves the decimal point, where multiplying would make 7.000000000000001 of 0.07.
func inPercent(share float64) float64 {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(share, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	v, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(power+2), 64)
	return min(v, math.MaxFloat64)
}

// Target writes a target in full.
func (m Metric) Target(v float64) string {
	switch m.kind {
	case Probability:
		return shortExponent(strconv.FormatFloat(v, 'e', -1, 64))
	case Percentage:
		return Plain(inPercent(v)) + "%"
	}
	return Plain(v)
}

func (m Metric) cell(v result.Value, direction float64) Cell {
	if !v.Known {
		return Cell{}
	}
	return Cell{Text: m.rounded(v.Number, direction), Number: v.Number, Kind: m.kind}
}

func (m Metric) targetCell(target float64) Cell {
	if target == 0 {
		return Cell{}
	}
	return Cell{Text: m.Target(target), Number: target, Kind: m.kind}
}

// Estimate writes a simulated value with its interval.
func (m Metric) Estimate(e *result.Estimate) string {
	return fmt.Sprintf("%s (95%% interval %s to %s)",
		m.Format(e.Value.Number), m.rounded(e.Low.Number, down), m.rounded(e.High.Number, up))
}

// measure writes the simulated value, or failing that the model's.
func (m Metric) measure(predicted result.Value, simulated *result.Estimate) string {
	if simulated != nil {
		return m.Name + " " + m.Estimate(simulated)
	}
	return provided(predicted.Known, "predicted "+m.Name+" "+m.Format(predicted.Number))
}

// Describe says how a demand fares, or nothing if that is not known.
func (m Metric) Describe(d result.Demand) string {
	return provided(d.Best().Known, d.Name+provided(d.State != "", " ["+d.State+"]")+": "+
		m.measure(d.Predicted, d.Simulated)+provided(d.Target > 0, ", target "+m.Target(d.Target)))
}
