package space

import (
	"math"
	"slices"
)

// Fit returns the link's least size of at least n, or its largest.
func (l Link) Fit(n int) int {
	steps := (max(n-l.Least, 0) + l.Step - 1) / l.Step
	return min(l.Least+steps*l.Step, l.Most)
}

// Moved returns a size changed by some steps, within the link's range.
func (l Link) Moved(size, steps int) int { return l.Fit(size + steps*l.Step) }

// Level returns the plan that gives every link in use the size n, as nearly as it can.
func (s *Space) Level(n int) Sizes {
	x := make(Sizes, len(s.Links))
	for link, l := range s.Links {
		if x[link] = l.Least; s.Uniform || l.Used {
			x[link] = l.Fit(n)
		}
	}
	return x
}

// Covering returns the least plan that gives each row its need on all its links.
func (s *Space) Covering(needs []int) Sizes {
	if s.Uniform {
		return s.Level(slices.Max(needs))
	}
	x := s.Level(0)
	for row, need := range needs {
		for _, link := range s.Rows[row].Links {
			x[link] = max(x[link], s.Links[link].Fit(need))
		}
	}
	return x
}

// Smallest returns the least size among some links. A continuous route can use
// only the wavelengths up to it.
func (x Sizes) Smallest(links []int) int {
	smallest := math.MaxInt
	for _, link := range links {
		smallest = min(smallest, x[link])
	}
	return smallest
}

// AtLimit returns the links of a row that cannot grow.
func (s *Space) AtLimit(x Sizes, row int) (links []int) {
	for _, link := range s.Rows[row].Links {
		if x[link] == s.Links[link].Most {
			links = append(links, link)
		}
	}
	return links
}

// A repair grows bolder with each round that fails. It begins with the links
// that most likely block a row, one step at a time.
const (
	roundOfTightest = 1 // from here it adds the row's fullest link
	roundOfStrides  = 3 // from here it takes more than one step
	roundOfAllLinks = 4 // from here it raises all the row's links
	roundOfGivingUp = 6 // from here it leaves a row that has a link at its limit

	// Each round from roundOfStrides adds this share of a link's steps to the
	// stride, counting a few more steps so that small links speed up too.
	strideDivisor, strideHeadStart = 64, 16
)

// Raised returns x with more on the links that most likely hold these rows back.
// Rounds count from 0.
func (s *Space) Raised(x Sizes, rows []int, round int) Sizes {
	next := slices.Clone(x)
	for _, row := range rows {
		links := slices.DeleteFunc(slices.Clone(s.Rows[row].Links), func(link int) bool {
			return x[link] == s.Links[link].Most
		})
		if round >= roundOfGivingUp && len(links) < len(s.Rows[row].Links) {
			continue
		}
		if lit := x.lit(links); s.Alternates && round < roundOfAllLinks && len(lit) > 0 {
			links = lit // an alternate that was left dark is no cause of the blocking
		}
		if round < roundOfAllLinks && len(links) > 0 {
			suspects := s.Suspects(x, row, links)
			if round >= roundOfTightest {
				suspects = append(suspects, s.Tightest(x, row, links))
			}
			links = suspects
		}
		for _, link := range links {
			l := s.Links[link]
			more := max(round-roundOfStrides+1, 0) * (x[link]/l.Step + strideHeadStart) / strideDivisor
			next[link] = l.Moved(x[link], 1+more)
		}
	}
	if s.Uniform && !slices.Equal(next, x) {
		return s.nextLevel(x, next)
	}
	return next
}

// lit returns those of some links that have any capacity.
func (x Sizes) lit(links []int) []int {
	return slices.DeleteFunc(slices.Clone(links), func(link int) bool { return x[link] == 0 })
}

// AtLeast returns x with every link raised to its size in a lower plan.
func (s *Space) AtLeast(x, lower Sizes) Sizes {
	next := slices.Clone(x)
	for link, size := range lower {
		next[link] = max(next[link], size)
	}
	if s.Uniform && !slices.Equal(next, x) {
		level := 0
		for link, size := range lower {
			if size > x[link] {
				level = max(level, size)
			}
		}
		return s.Level(level)
	}
	return next
}

// nextLevel returns the least level plan that raises every link that next does.
func (s *Space) nextLevel(x, next Sizes) Sizes {
	n := 0
	for link := range x {
		if next[link] > x[link] {
			n = max(n, x[link]+1)
		}
	}
	return s.Level(n)
}

// Suspects returns which of some links of a row most likely block it. Raising
// one link of a continuous route helps nobody while another is as small, so all
// the smallest are returned together.
func (s *Space) Suspects(x Sizes, row int, links []int) []int {
	if s.Continuous {
		least := x.Smallest(s.Rows[row].Links)
		smallest := slices.DeleteFunc(slices.Clone(links), func(link int) bool { return x[link] > least })
		if len(smallest) > 0 {
			return smallest
		}
	}
	return []int{s.Tightest(x, row, links)}
}

// leastDeviation keeps a link without traffic from dividing by zero.
const leastDeviation = 1e-9

// Tightest returns which of some links has the fewest standard deviations to
// spare in a row's state.
func (s *Space) Tightest(x Sizes, row int, links []int) int {
	tightest, least := links[0], math.Inf(1)
	for _, link := range links {
		d := s.States[s.Rows[row].State].Loads[link]
		if margin := (float64(x[link]) - d.Mean) / (d.Deviation + leastDeviation); margin < least {
			tightest, least = link, margin
		}
	}
	return tightest
}
