package scenario

import "github.com/wavedim/wavedim/topology"

// listPeriods returns the periods as a spec has them.
func (b *builder) listPeriods() []topology.Period {
	var periods []topology.Period
	for k, name := range b.periods {
		period := topology.Period{Name: name}
		for i := 0; k > 0 && i < len(b.connections); i++ {
			period.Traffic = append(period.Traffic, b.connections[i].later[k-1])
		}
		periods = append(periods, period)
	}
	return periods
}

// adoptPeriods takes the periods of a ready problem, unless a flag replaces its
// traffic. The connections that only later periods use go with them.
func (b *builder) adoptPeriods(periods []topology.Period) {
	if len(periods) == 0 {
		return
	}
	for _, key := range []string{"load", "erlangs", "demands"} {
		if at, ok := b.flagged[key]; ok {
			b.warnf(at, "this replaces the traffic of all %s of %s", counted(len(periods), "period"), b.doc.at)
			return
		}
	}
	for _, period := range periods {
		b.periods = append(b.periods, period.Name)
		for i, t := range period.Traffic {
			b.connections[i].later = append(b.connections[i].later, t)
		}
	}
}
