package web

import (
	"math"
	"math/cmplx"
)

// cellSize is the grain at which labels are kept apart.
const cellSize = 3

// What it costs to write over something. Nothing is written over what is taken.
const (
	overLine = 1
	taken    = 10_000
)

// A space records what has been drawn where on a map, so that labels can be put
// where they hide the least. Placing one takes constant time.
type space struct {
	columns, rows int
	cost          []int
}

// A box is a rectangle, by its centre and size.
type box struct {
	centre        complex128
	width, height float64
}

func newSpace(width, height float64) *space {
	s := &space{columns: int(width / cellSize), rows: int(height/cellSize) + 1}
	s.cost = make([]int, s.columns*s.rows)
	return s
}

// visit calls f with each cell under b, and reports whether all of b is on the map.
func (s *space) visit(b box, f func(cost *int)) (inside bool) {
	cell := func(v float64) int { return int(math.Floor(v / cellSize)) }
	left, right := cell(real(b.centre)-b.width/2), cell(real(b.centre)+b.width/2)
	top, bottom := cell(imag(b.centre)-b.height/2), cell(imag(b.centre)+b.height/2)
	for row := max(top, 0); row <= min(bottom, s.rows-1); row++ {
		for column := max(left, 0); column <= min(right, s.columns-1); column++ {
			f(&s.cost[row*s.columns+column])
		}
	}
	return left >= 0 && top >= 0 && right < s.columns && bottom < s.rows
}

func (s *space) take(b box) { s.visit(b, func(cost *int) { *cost = taken }) }

func (s *space) drawLine(from, to complex128) {
	steps := math.Ceil(cmplx.Abs(to-from) / cellSize)
	for step := 1.0; step < steps; step++ {
		s.visit(box{centre: from + (to-from)*complex(step/steps, 0)}, func(cost *int) { *cost += overLine })
	}
}

// place takes the cheapest of the places for a box, the earliest if they tie.
// It fails if all would hide a node or another label.
func (s *space) place(width, height float64, centres []complex128) (centre complex128, ok bool) {
	least := taken
	for _, candidate := range centres {
		sum := 0
		if s.visit(box{candidate, width, height}, func(cost *int) { sum += *cost }) && sum < least {
			least, centre = sum, candidate
		}
	}
	if least < taken {
		s.take(box{centre, width, height})
	}
	return centre, least < taken
}

// around returns eight places for a label that stands clear of a point.
func around(point complex128, clearance, width, height float64) []complex128 {
	x, y := clearance+width/2, clearance+height/2
	nearX, nearY := x-clearance/3, y-clearance/3
	offsets := []complex128{
		complex(0, -y), complex(0, y), complex(x, 0), complex(-x, 0),
		complex(nearX, -nearY), complex(-nearX, -nearY), complex(nearX, nearY), complex(-nearX, nearY),
	}
	for i := range offsets {
		offsets[i] += point
	}
	return offsets
}
