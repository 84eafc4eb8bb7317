package record

import (
	"cmp"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// AddDemand adds the demand of the record, and its reverse if it runs both
// ways. A row that wavedim wrote is a connection as it stands, so it always has
// details: it is never summed with another, or dropped for being 0.
func (r *Record) AddDemand(from, to string, isWavedims bool) {
	m := build.Demand{From: from, To: to, Class: text.Name(r.Cells[vocabulary.Class].Text), Line: r.Line}
	m.Target = r.share(vocabulary.Target, "a blocking probability", "1e-3 or 0.1%")
	m.Units, _ = r.count(vocabulary.Units, 1)
	details := build.Details{Gbps: r.callRate(), Routes: r.routes(from, to, isWavedims)}
	details.Unpinned = details.Routes != nil && (isWavedims || r.has(vocabulary.Pinned)) && !r.yes(vocabulary.Pinned)
	details.Sources, _ = r.count(vocabulary.Sources, 1)
	m.Value = r.traffic(&details)
	if isWavedims || details.Load > 0 || details.HoldingTime > 0 || details.Gbps > 0 || details.Routes != nil {
		m.Details = new(details)
	}
	r.Draft.AddDemand(m)
	if r.yes(vocabulary.TwoWay) {
		if m.From, m.To = to, from; m.Details != nil {
			details.Routes = r.reversed(details.Routes, from)
			m.Details = new(details)
		}
		r.Draft.AddDemand(m)
	}
}

// traffic returns the amount of a Poisson demand, or else fills in its load.
func (r *Record) traffic(details *build.Details) (amount float64) {
	holding := vocabulary.HoldingTime
	if r.has(vocabulary.On) {
		holding = vocabulary.On
		r.exclude(vocabulary.On, vocabulary.HoldingTime)
	}
	details.HoldingTime = r.positive(holding)
	switch {
	case r.has(vocabulary.Load):
		r.exclude(vocabulary.Load, vocabulary.Off, vocabulary.Amount, vocabulary.ArrivalRate)
		details.Load = r.share(vocabulary.Load, "a share of the time", "0.3 or 30%")
	case r.has(vocabulary.On) != r.has(vocabulary.Off):
		r.failf("only one of the ON and OFF times is given; give both, or a load")
	case r.has(vocabulary.On):
		r.exclude(vocabulary.On, vocabulary.Amount, vocabulary.ArrivalRate)
		r.checkTimeUnits(vocabulary.On, vocabulary.Off)
		details.Load = details.HoldingTime / (details.HoldingTime + r.positive(vocabulary.Off))
		if !(details.Load > 0 && details.Load < 1) {
			r.failf("the ON and OFF times give a load of %g; bring them closer together", details.Load)
		}
	case details.Sources > 1:
		r.failf("there are %d sources but no ON-OFF load; give load, or on and off, or leave the sources out", details.Sources)
	case r.has(vocabulary.ArrivalRate):
		r.exclude(vocabulary.ArrivalRate, vocabulary.Amount)
		r.checkTimeUnits(vocabulary.ArrivalRate, vocabulary.HoldingTime)
		return r.Draft.InUnit(r.Line, r.measure(vocabulary.ArrivalRate)*cmp.Or(details.HoldingTime, 1), vocabulary.Erlangs.Name)
	case r.Cells[vocabulary.Quantity].Column != nil:
		calls, _ := r.count(vocabulary.Quantity, 0)
		if !r.has(vocabulary.Quantity) || details.Gbps == 0 {
			r.failf("%s or %s is missing; give both", vocabulary.Quantity, vocabulary.CallRate)
		}
		return r.Draft.InUnit(r.Line, float64(calls)*details.Gbps, vocabulary.Gigabits.Name)
	default:
		return r.amount()
	}
	return 0
}

func (r *Record) amount() float64 {
	if r.Cells[vocabulary.Amount].Column == nil {
		r.failf("%s is missing; give a number", vocabulary.Amount)
		return 0
	}
	v, unit := r.written(vocabulary.Amount)
	if unit != "" && vocabulary.IsShare(unit) { // of all traffic, which has no unit
		return r.convert(vocabulary.Target, v, unit)
	}
	return r.Draft.InUnit(r.Line, v, unit)
}

func (r *Record) callRate() float64 {
	if !r.has(vocabulary.CallRate) {
		return 0
	}
	if _, unit := r.written(vocabulary.CallRate); unit != "" && !vocabulary.IsBitRate(unit) {
		r.failf("%s is in %s; use a bit rate such as Gb/s", vocabulary.CallRate, text.Quote(unit))
	}
	return r.positive(vocabulary.CallRate)
}

// exclude records a fault if the record has f and one of the others.
func (r *Record) exclude(f vocabulary.Field, others ...vocabulary.Field) {
	for _, other := range others {
		if r.has(f) && r.has(other) {
			r.failf("both %s and %s are given; leave one of them empty", f, other)
		}
	}
}

// checkTimeUnits records a fault if two values that are combined cannot be
// brought to one unit of time.
func (r *Record) checkTimeUnits(a, b vocabulary.Field) {
	_, unitA := r.measureIn(a)
	_, unitB := r.measureIn(b)
	if (unitA == "") != (unitB == "") {
		r.failf("of %s and %s, only one has a unit of time; give both with units, or both without", a, b)
	}
}

func (r *Record) positive(f vocabulary.Field) float64 {
	const most = 1e15 // as in package topology
	v := r.measure(f)
	if r.has(f) && !(v > 0 && v <= most) {
		r.failf("%s is %s; give a number above 0 and up to %g", f, text.Quote(r.Cells[f].Text), most)
	}
	return v
}

func (r *Record) share(f vocabulary.Field, what, example string) float64 {
	v := r.measure(f)
	if r.has(f) && (v <= 0 || v >= 1) {
		r.failf("%s is %s; give %s above 0 and below 1, such as %s", f, text.Quote(r.Cells[f].Text), what, example)
	}
	return v
}
