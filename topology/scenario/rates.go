package scenario

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Bit rates become slots, units and erlangs here. A wavelength is cut into the
// fewest slots that make every call a whole number of them, and a demand in Gb/s
// offers as many erlangs as it holds calls. With 10 and 100 Gb/s on a wavelength
// of 400 there are 40 slots, the calls take 1 and 10 units, and 500 Gb/s of the
// larger ones are 5 erlangs.

const (
	// Rates that need slots finer than these have no step in common, and are more
	// likely mistyped than meant. A user who means them can state the slots.
	mostUnitsOfSlowest = 10
	mostDerivedSlots   = 4096

	wholeTolerance = 1e-9 // relative; far above rounding, and far below any real misfit
)

// A rate is the bit rate of one call, with the place that states it.
type rate struct {
	gbps float64 // 0 if not stated
	at   place
}

// statesRates reports whether the scenario itself gives any call a rate.
func (d *document) statesRates() bool {
	return slices.ContainsFunc(d.classes, func(c class) bool { return c.gbps > 0 }) ||
		slices.ContainsFunc(d.connections, func(c connectionTable) bool { return c.rate.gbps > 0 })
}

// ratesOf returns the different rates of some connections, slowest first.
func ratesOf(lists [][]connection) []rate {
	first := map[float64]rate{}
	for _, connections := range lists {
		for _, c := range connections {
			if _, seen := first[c.rate.gbps]; !seen && c.rate.gbps > 0 {
				first[c.rate.gbps] = c.rate
			}
		}
	}
	return slices.SortedFunc(maps.Values(first), func(a, b rate) int { return cmp.Compare(a.gbps, b.gbps) })
}

// applyRates sets the links' slots and the calls' units from the rates, and
// turns traffic in Gb/s into erlangs.
func (b *builder) applyRates(lists [][]connection, rates []rate) error {
	wavelength := stating(0, b.flags.GbpsPerWavelength, b.file.GbpsPerWavelength)
	const missing = "give --gbps-per-wavelength, or gbps_per_wavelength under [traffic]"
	switch {
	case wavelength == 0 && len(rates) == 0:
		return nil
	case wavelength == 0 && b.doc.statesRates():
		return rates[0].at.errorf("the rate of a call needs that of a wavelength beside it; " + missing)
	case wavelength == 0:
		b.warnf(rates[0].at, "the rates of the calls are not used, as that of a wavelength is unknown; "+missing)
		return nil
	case len(rates) == 0 && len(b.converted) == 0:
		return nil // a flag has replaced the demands
	}
	slots, err := b.slotsFor(rates, wavelength)
	if err != nil {
		return err
	}
	var unrated tally
	for _, connections := range lists {
		for i := range connections {
			c := &connections[i]
			if err := b.fitCall(c, slots, wavelength); err != nil {
				return err
			}
			if c.rate.gbps == 0 && c.Units == 0 {
				unrated.add(func() string { return b.pairName(c.From, c.To) })
			}
		}
	}
	slotGbps := wavelength / float64(slots)
	for _, what := range b.converted {
		b.notef("%s; one erlang of one unit is %g Gb/s", what, slotGbps)
	}
	if len(rates) > 0 {
		b.notef("a wavelength of %g Gb/s has %s of %g Gb/s, and a call takes as many as its rate needs", wavelength, counted(slots, "slot"), slotGbps)
		if unrated.count > 0 {
			b.notef("a call with no rate takes one slot: %s", unrated.of("connection"))
		}
	}
	return nil
}

// fitCall sets a connection's units from its rate, and its erlangs from its Gb/s.
func (b *builder) fitCall(c *connection, slots int, wavelength float64) error {
	if c.rate.gbps > 0 {
		units, _ := unitsOf(c.rate.gbps, slots, wavelength)
		if c.Units != 0 && c.Units != units {
			return c.at.key("units").errorf("connection %s has %s, but its %g Gb/s take %d of a wavelength's %d slots; leave out the units",
				b.pairName(c.From, c.To), counted(c.Units, "unit"), c.rate.gbps, units, slots)
		}
		c.Units = units
	}
	if c.inGbps {
		c.Erlangs, c.inGbps = c.Erlangs*float64(slots)/(wavelength*float64(max(c.Units, 1))), false
	}
	return nil
}

// unitsOf returns the slots that a call takes, and whether they are a whole number.
func unitsOf(gbps float64, slots int, wavelength float64) (units int, whole bool) {
	exact := gbps * float64(slots) / wavelength
	return int(math.Round(exact)), exact > 0 && math.Abs(exact-math.Round(exact)) <= wholeTolerance*exact
}

// slotsFor returns the slots of every link. If none are stated, it gives the
// links the fewest that suit the rates.
func (b *builder) slotsFor(rates []rate, wavelength float64) (int, error) {
	stated := false
	for _, l := range b.links {
		if stated = stated || l.Capacity.Slots > 0; max(l.Capacity.Slots, 1) != max(b.links[0].Capacity.Slots, 1) {
			return 0, b.where("gbps_per_wavelength").errorf("the links differ in slots, so a call has no one bit rate; give the demands in erlangs")
		}
	}
	slots := max(b.links[0].Capacity.Slots, 1)
	if len(rates) == 0 {
		return slots, nil
	}
	if fastest := rates[len(rates)-1]; fastest.gbps > wavelength {
		return 0, fastest.at.errorf("a call of %g Gb/s does not fit in a wavelength of %g Gb/s; lower the rate, or raise %s",
			fastest.gbps, wavelength, b.where("gbps_per_wavelength").name())
	}
	if stated {
		if r, ok := misfit(rates, slots, wavelength); ok {
			return 0, r.at.errorf("a call of %g Gb/s does not fit a whole number of slots, as %g Gb/s in %s make %.6g Gb/s each; "+
				"change the rate or the slots, or leave out the slots to have them follow from the rates",
				r.gbps, wavelength, counted(slots, "slot"), wavelength/float64(slots))
		}
		return slots, nil
	}
	most := int(min(mostUnitsOfSlowest*wavelength/rates[0].gbps, mostDerivedSlots))
	for k := range rates { // one rate after another, so as to blame the first that does not fit
		for _, bad := misfit(rates[:k+1], slots, wavelength); bad; _, bad = misfit(rates[:k+1], slots, wavelength) {
			if slots++; slots > most {
				return 0, rates[k].at.errorf("a call of %g Gb/s does not fit: it has no useful slot size in common with a wavelength of %g Gb/s "+
					"and any other rates; round the rate, or state the slots", rates[k].gbps, wavelength)
			}
		}
	}
	for i := range b.links {
		b.links[i].Capacity.Slots = slots
	}
	return slots, nil
}

// misfit returns the first rate that is not a whole number of slots.
func misfit(rates []rate, slots int, wavelength float64) (rate, bool) {
	for _, r := range rates {
		if _, whole := unitsOf(r.gbps, slots, wavelength); !whole {
			return r, true
		}
	}
	return rate{}, false
}
