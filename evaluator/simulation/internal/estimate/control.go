package estimate

import "github.com/wavedim/wavedim/evaluator"

// Controlled is [Ratio] with a control variate: totals whose expectation is 0, and
// of which the numerator holds at most all. It takes the multiple of the control
// that leaves the least noise from the numerator, in place.
//
// Each replication's multiple is fitted to the other replications alone. That keeps
// the numerator unbiased, and its spread does not flatter the fit.
func Controlled(numerator, control, denominator *Totals, unseen float64) evaluator.Estimate {
	plain := *numerator
	for i := range Replications {
		numerator[i] -= multipleWithout(i, &plain, control, denominator) * control[i]
	}
	if numerator.Sum() <= 0 || *numerator == plain {
		*numerator = plain
		return Ratio(numerator, denominator, unseen)
	}
	return TwoSided(numerator, denominator, unseen)
}

// TwoSided is [Ratio] for a numerator that an unseen event could lower as well as
// raise, as it can after [Controlled]. Both ends of the interval allow for one.
func TwoSided(numerator, denominator *Totals, unseen float64) evaluator.Estimate {
	e := Ratio(numerator, denominator, unseen)
	var mirrored Totals // about the mean, so that its upper end gives our lower one
	for i := range Replications {
		mirrored[i] = 2*e.Value*denominator[i] - numerator[i]
	}
	e.Low = max(2*e.Value-Ratio(&mirrored, denominator, unseen).High, 0)
	return e
}

// multipleWithout returns the slope of the numerator on the control, between 0 and
// 1, in all replications but one.
func multipleWithout(skipped int, numerator, control, denominator *Totals) float64 {
	total := denominator.Sum() - denominator[skipped]
	if total <= 0 {
		return 0
	}
	meanY, meanX := (numerator.Sum()-numerator[skipped])/total, (control.Sum()-control[skipped])/total
	var xy, xx float64
	for i := range Replications {
		if i != skipped {
			x := control[i] - meanX*denominator[i]
			xy, xx = xy+x*(numerator[i]-meanY*denominator[i]), xx+x*x
		}
	}
	if xy <= 0 {
		return 0
	}
	return min(xy/xx, 1)
}
