package ingress

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A portProfile describes a group of ports in the terms on which the accuracy of
// the model depends.
type portProfile struct {
	servers, senders int
	variability      float64 // c² of the bursts
	retry            float64 // mean retry delay, in mean bursts
	busy             float64 // mean wavelengths in use

	// The most and the least wavelengths that one of its sources keeps busy.
	heaviest, lightest float64
}

// warnings returns a warning for each way in which the model is known to be off at
// the ports where much of the waiting is. TestWarningsCoverLargeErrors measures
// the limits below against simulation.
func (s *solver) warnings(subswitches []*subswitch) []string {
	var profiles []portProfile
	var waiting []float64
	for _, l := range subswitches {
		for _, g := range l.groups {
			profile, sources := s.examine(l, g)
			profiles, waiting = append(profiles, profile), append(waiting, sources*float64(l.copies*g.copies))
		}
	}
	var warnings []string
	for i, profile := range profiles {
		if waiting[i] == 0 || waiting[i] < 0.5*floats.Max(waiting) {
			continue
		}
		for _, reason := range profile.reasons(s.method) {
			warning := fmt.Sprintf("the ingress model is unreliable here: %s; check the waits by simulation", reason)
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	return warnings
}

// examine describes a group, and returns the sources that wait at one of its ports.
func (s *solver) examine(l *subswitch, g portGroup) (profile portProfile, waiting float64) {
	t := s.traffic
	profile = portProfile{servers: g.servers, senders: l.senders(t, g.port), lightest: 1}
	flows := make([]float64, len(t.classes))
	for c, class := range t.classes {
		flow := l.throughput(t, c) * class.destinations[g.port]
		if flows[c] = float64(l.sources[c]) * flow; flows[c] > 0 {
			profile.heaviest, profile.lightest = max(profile.heaviest, flow*class.burst), min(profile.lightest, flow*class.burst)
			profile.busy += flows[c] * class.burst
			waiting += flows[c] * l.wait(c, g.port)
		}
	}
	bursts := mixLengths(t.classes, flows)
	profile.variability, profile.retry = bursts.variability(), 1/(t.retryRate*bursts.average())
	return profile, waiting
}

func (p portProfile) reasons(method Method) (reasons []string) {
	switch {
	case method == ManyWavelengths && p.variability > 2:
		reasons = append(reasons, "burst lengths vary widely and the many-wavelengths method uses only their mean, so true waits can be twice as long")
	case method != ManyWavelengths && p.variability > 8:
		reasons = append(reasons, "burst lengths vary widely, and its waits can then be off by half, usually too long")
	}
	if p.retry > 4 && p.senders <= 20 || p.retry > 2 && p.senders <= 6 {
		reasons = append(reasons, "few sources compete and retries are slow, and its waits can then be off by half, usually too long")
	}
	if unevenness := p.unevenness(); unevenness > 0.4 || method != TwoClass && unevenness > 0.12 {
		reasons = append(reasons, "a few sources load a port very unequally, and a user's wait can then be off by a factor of two or more")
	}
	return reasons
}

// unevenness estimates by what share the sources' waits differ because none is
// delayed by its own load. It is the spread of that load times about the growth
// of the wait with each busy wavelength. Merging the sources hides the effect.
func (p portProfile) unevenness() float64 {
	spare, variance := float64(p.servers)-p.busy, p.busy*(1-p.heaviest)
	return (p.heaviest - p.lightest) * (spare/variance + 1/max(spare, math.Sqrt(p.busy)))
}
