package topology

// Prices turn capacity into cost.
type Prices struct {
	Currency        string
	PerWavelength   float64 // each wavelength on each link
	PerWavelengthKm float64 // each wavelength, per kilometre of its link
	PerSlot         float64 // each slot of each wavelength
	PerLink         float64 // once for each link that carries anything
	PerConverter    float64 // each node with converters
}

// Cost is the cost of a link's capacity, by component.
type Cost struct {
	Wavelengths float64 // from PerWavelength, or from the link's own Price
	Distance    float64 // from PerWavelengthKm
	Slots       float64 // from PerSlot
	Fixed       float64 // from PerLink
}

// Total returns the sum of the components.
func (c Cost) Total() float64 { return c.Wavelengths + c.Distance + c.Slots + c.Fixed }

// LinkCost returns the cost of giving a link capacity c, the installed
// wavelengths included.
func (p *Problem) LinkCost(link int, c Capacity) Cost {
	prices, l := p.spec.Prices, &p.spec.Links[link]
	wavelengths := float64(c.Wavelengths)
	cost := Cost{Slots: prices.PerSlot * float64(c.Units())}
	if l.Price != nil {
		cost.Wavelengths = *l.Price * wavelengths
	} else {
		cost.Wavelengths = prices.PerWavelength * wavelengths
		cost.Distance = prices.PerWavelengthKm * l.Km * wavelengths
	}
	if c.Wavelengths > 0 && p.carries[link] {
		cost.Fixed = prices.PerLink
	}
	return cost
}

// ConverterCost returns the cost of the nodes that have converters.
func (p *Problem) ConverterCost() float64 {
	nodes := 0.0
	for _, n := range p.spec.Nodes {
		if n.Converter {
			nodes++
		}
	}
	return nodes * p.spec.Prices.PerConverter
}

// TotalCost returns the cost of a capacity for every link, and of the converters.
func (p *Problem) TotalCost(capacity []Capacity) float64 {
	total := p.ConverterCost()
	for link, c := range capacity {
		total += p.LinkCost(link, c).Total()
	}
	return total
}
