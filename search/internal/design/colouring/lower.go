package colouring

import "math"

const (
	stepsPerPath = 16   // evictions allowed for each path that a lowered link sheds
	maxSteps     = 2000 // and in all
)

// lower tries to take a module from a link, for a total cost of at most limit.
// The paths that lose their wavelength take others', which take others' in turn,
// until all have one again. What is saved may be spent on raising other links.
func (d *descent) lower(link int, limit int64) {
	f := &d.fibres[link]
	d.resize(link, d.capacity[link]-f.Step)
	for f.top() > d.capacity[link] {
		d.evict(d.occupant(f, f.top()))
	}
	steps := min(stepsPerPath*len(d.homeless), maxSteps)
	wait := d.rng.IntN(stepsPerPath) // steps before other links may be raised
	for step := 0; step < steps && len(d.homeless) > 0; step++ {
		p := d.homeless[len(d.homeless)-1]
		d.homeless = d.homeless[:len(d.homeless)-1]
		wavelength, harm := d.leastHarmful(p)
		switch {
		case harm > 0 && d.reroute(p, harm):
		case harm > 0 && step >= wait && d.raise(p, link, limit):
		case wavelength > 0:
			d.seize(p, wavelength)
		default:
			d.homeless, step = append(d.homeless, p), steps
		}
	}
	d.conclude(limit)
}

// reach returns the highest wavelength that all the links of a path have.
func (d *descent) reach(p int) int {
	reach := math.MaxInt
	for _, l := range d.paths[p].Links {
		reach = min(reach, d.capacity[l])
	}
	return reach
}

// leastHarmful returns the wavelength within reach on which a path would evict the
// fewest others, or 0 if it reaches none. A path counts for more harm each time
// that it is evicted, which keeps the search from circling.
func (d *descent) leastHarmful(p int) (wavelength int, least int32) {
	reach := d.reach(p)
	if least = math.MaxInt32; reach == 0 {
		return 0, least
	}
	path, highest := d.paths[p], 0
	for _, l := range path.Links {
		highest = max(highest, d.fibres[l].top())
	}
	n := min(reach, highest+1) + 1
	d.harm, d.victim = append(d.harm[:0], make([]int32, n)...), append(d.victim[:0], make([]int32, n)...)
	for _, l := range path.Links {
		f := &d.fibres[l]
		room := int32(f.Slots - path.Units)
		for w, c := range f.cells[:min(n, len(f.cells))] {
			if c.used <= room {
				continue
			}
			if other := d.seats[c.head].path; d.victim[w] != other+1 {
				d.victim[w] = other + 1
				d.harm[w] += 1 + d.evicted[other]
			}
		}
	}
	d.effort += (n + 10) * (len(path.Links) + 1)
	start := 1 + d.rng.IntN(n-1) // breaks ties
	for _, part := range [][2]int{{start, n}, {1, start}} {
		for w := part[0]; w < part[1]; w++ {
			if d.harm[w] < least {
				wavelength, least = w, d.harm[w]
			}
		}
	}
	return wavelength, least
}

// raise puts a path on the first free wavelength out of its reach, if the links that
// this enlarges keep the total within limit and do not include the one lowered.
func (d *descent) raise(p, lowered int, limit int64) bool {
	links := d.paths[p].Links
	for w := d.reach(p) + 1; ; w++ {
		total := d.total
		d.effort += 2 * len(links)
		for _, l := range links {
			if f := &d.fibres[l]; w > d.capacity[l] {
				if total += f.cost(f.Capacity(w)) - f.cost(d.capacity[l]); total > limit || l == lowered {
					return false
				}
			}
		}
		if !d.fits(p, w) {
			continue
		}
		for _, l := range links {
			if w > d.capacity[l] {
				d.resize(l, d.fibres[l].Capacity(w))
			}
		}
		d.put(p, w)
		return true
	}
}

// seize puts a path on a wavelength and evicts those in its way.
func (d *descent) seize(p, wavelength int) {
	for _, l := range d.paths[p].Links {
		for f := &d.fibres[l]; !f.hasRoom(wavelength, d.paths[p].Units); {
			d.evict(d.occupant(f, wavelength))
		}
	}
	d.put(p, wavelength)
}
