package dedicated

import (
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Check returns an error unless every source of p can be ON at once, each on the
// wavelengths that it owns, within the capacities that p states. It takes nothing
// about the table on trust, and shares no code with the search that makes one.
func Check(p *topology.Problem, owned [][][]int) error {
	if len(owned) != p.NumDemands() {
		return fmt.Errorf("wavelengths are listed for %d connections, and there are %d", len(owned), p.NumDemands())
	}
	used := map[place]int{}
	for i, c := range p.Connections() {
		if len(owned[i]) != Sources(p, i) {
			return fmt.Errorf("%s has %d sources, and wavelengths are listed for %d", p.DemandName(i), Sources(p, i), len(owned[i]))
		}
		for _, wavelengths := range owned[i] {
			if err := occupy(p, c, wavelengths, used); err != nil {
				return fmt.Errorf("%s: %w", p.DemandName(i), err)
			}
		}
	}
	return nil
}

// A place is one wavelength of a link, or with wavelength 0 its whole pool.
type place struct{ link, wavelength int }

// occupy adds the units of one source to those in use.
func occupy(p *topology.Problem, c topology.Connection, wavelengths []int, used map[place]int) error {
	links := slices.Concat(c.Route, c.Protection)
	if len(wavelengths) != len(links) {
		return fmt.Errorf("it holds %d links, and wavelengths are listed for %d", len(links), len(wavelengths))
	}
	pooled := p.Assignment() == topology.Pooled
	for _, segment := range append(p.Segments(c.From, c.Route), p.ProtectionSegments(c)...) {
		first := wavelengths[slices.Index(links, segment[0])]
		for _, link := range segment {
			l, wavelength := p.Link(link), wavelengths[slices.Index(links, link)]
			at, room := place{link, wavelength}, l.Capacity.Slots
			if pooled {
				at, room = place{link, 0}, l.Capacity.Units()
			}
			switch used[at] += c.Units; {
			case wavelength < 1 || wavelength > l.Capacity.Wavelengths:
				return fmt.Errorf("link %s has no wavelength %d", l.ID, wavelength)
			case wavelength != first && !pooled:
				return fmt.Errorf("it changes wavelength at link %s without a converter", l.ID)
			case used[at] > room:
				return fmt.Errorf("wavelength %d of link %s is taken", wavelength, l.ID)
			}
		}
	}
	return nil
}
