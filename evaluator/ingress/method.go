package ingress

import (
	"fmt"
	"math"
	"slices"
)

// A Method is one of the paper's ways to solve a switch. All but [TwoClass]
// merge unlike users into one class of sources (appendix B.2).
type Method string

// The methods.
const (
	// ClosedForm is for switches without converters (section 5).
	ClosedForm Method = "closed-form"

	// TwoPhase is for switches with converters, and tells short bursts from long
	// ones (section 6). Its time grows as the fourth power of the wavelengths.
	TwoPhase Method = "two-phase"

	// TwoClass follows one source of each user among all the others, with or
	// without converters (section 7). It is the slowest.
	TwoClass Method = "two-class"

	// ManyWavelengths is for switches with converters, and takes only the mean
	// length of bursts into account (section 8). It is the fastest.
	ManyWavelengths Method = "many-wavelengths"
)

func (m Method) check(converters bool) error {
	with := []Method{TwoPhase, TwoClass, ManyWavelengths}
	without := []Method{ClosedForm, TwoClass}
	switch {
	case !slices.Contains(with, m) && !slices.Contains(without, m):
		return fmt.Errorf("unknown ingress method %q; use %s, %s, %s or %s", m, ClosedForm, TwoPhase, TwoClass, ManyWavelengths)
	case converters && !slices.Contains(with, m):
		return fmt.Errorf("the %s method is for switches without converters; use %s, %s or %s", m, TwoPhase, TwoClass, ManyWavelengths)
	case !converters && !slices.Contains(without, m):
		return fmt.Errorf("the %s method is for switches with converters; use %s or %s", m, ClosedForm, TwoClass)
	}
	return nil
}

// affordable is the work, in nanoseconds, that one iteration of a method may
// take for it to be chosen.
const affordable = 1.4e8

// chooseMethod returns the most detailed method that is affordable at about the
// capacity that the traffic needs. It does not look at the stated capacity: a
// search must not see the values jump from one method's to another's.
func (t *traffic) chooseMethod() Method {
	var sources, busiest float64
	offered := make([]float64, len(t.kindOf))
	for _, u := range t.users {
		c := t.classes[u.class]
		sources += float64(u.sources)
		for port, share := range c.destinations {
			offered[port] += float64(u.sources) * share * c.burst / (c.burst + c.idle)
			busiest = max(busiest, offered[port])
		}
	}
	classes, kinds := float64(len(t.classes)), float64(slices.Max(t.kindOf)+1)
	if !t.converters {
		// Each user's sources can end on another wavelength, and so add a subswitch.
		subswitches := min(float64(len(t.users)), math.Ceil(2*busiest))
		if classes > 1 && subswitches*classes*kinds*portWork(sources/math.Ceil(busiest), 1, true) <= affordable {
			return TwoClass
		}
		return ClosedForm
	}
	wavelengths := min(math.Ceil(busiest+3*math.Sqrt(busiest)+2), sources)
	switch {
	case classes > 1 && classes*kinds*portWork(sources, wavelengths, true) <= affordable:
		return TwoClass
	case kinds*portWork(sources, wavelengths, false) <= affordable:
		return TwoPhase
	}
	return ManyWavelengths
}

// portWork returns about the nanoseconds that a kind of port adds to an
// iteration with two-phase bursts: the levels of its chain, and three joins.
func portWork(sources, wavelengths float64, tagged bool) float64 {
	return min(sources, 100)*levelWork(wavelengths, 2, tagged) + 10*sources*sources
}
