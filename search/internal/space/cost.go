package space

import "github.com/wavedim/wavedim/topology"

// UnitsPerSize returns the units of capacity that one more in a link's size adds.
func (s *Space) UnitsPerSize(link int) int { return max(s.linkCapacity(link, 1).Units(), 1) }

func (s *Space) linkCapacity(link, size int) topology.Capacity {
	c := s.problem.Link(link).Capacity
	if s.varySlots {
		c.Slots = size
	} else {
		c.Wavelengths = size
	}
	return c
}

// Capacity returns the capacities that a plan stands for.
func (s *Space) Capacity(x Sizes) []topology.Capacity {
	capacity := make([]topology.Capacity, len(x))
	for link, size := range x {
		capacity[link] = s.linkCapacity(link, size)
	}
	return capacity
}

// SizesOf is the inverse of [Space.Capacity].
func (s *Space) SizesOf(capacity []topology.Capacity) Sizes {
	x := make(Sizes, len(capacity))
	for link, c := range capacity {
		if x[link] = c.Wavelengths; s.varySlots {
			x[link] = c.Slots
		}
	}
	return x
}

// LinkCost returns the cost of a link at a size.
func (s *Space) LinkCost(link, size int) float64 {
	return s.problem.LinkCost(link, s.linkCapacity(link, size)).Total() + s.tieBreak*float64(size)
}

// Price returns what one more in a link's size costs, once the link is lit.
func (s *Space) Price(link int) float64 { return s.LinkCost(link, 2) - s.LinkCost(link, 1) }

// Cost returns the cost of a plan's links.
func (s *Space) Cost(x Sizes) float64 {
	total := 0.0
	for link, size := range x {
		total += s.LinkCost(link, size)
	}
	return total
}

// rounding is the relative error that summing a million costs can reach.
const rounding = 1e-13

// Cheaper reports whether cost a is below b by more than rounding.
func Cheaper(a, b float64) bool { return a < b*(1-rounding) }
