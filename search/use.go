package search

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search/internal/space"
)

// evidence returns the simulation of a state, or failing that the model's result.
// It is nil if there is neither.
func (d draft) evidence(state int) *evaluator.Result {
	if d.simulated != nil && d.simulated[state] != nil {
		return d.simulated[state]
	}
	if d.predicted != nil {
		return d.predicted[state]
	}
	return nil
}

// linkUse tells how busy each link is, and which row most needs its size.
func (d draft) linkUse() []LinkUse {
	s, uses := d.space, make([]LinkUse, len(d.sizes))
	carried := d.carried()
	for link, c := range s.Capacity(d.sizes) {
		uses[link] = LinkUse{Offered: s.States[0].Loads[link].Mean * float64(s.UnitsPerSize(link)), Binding: -1}
		if c.Units() > 0 {
			uses[link].Utilization = min(carried[link]/float64(c.Units()), 1)
		}
	}
	need := make([]float64, len(uses))
	for row, r := range s.Rows {
		result := d.evidence(r.State)
		if result == nil {
			continue
		}
		// Among rows that are never blocked, the fullest state needs the link most.
		share := result.Values[row-s.States[r.State].First]/r.Target + math.SmallestNonzeroFloat32
		for k, blame := range d.blame(r) {
			if link := r.Links[k]; uses[link].Binding < 0 || share*blame > need[link] {
				need[link], uses[link].Binding, uses[link].BindingState = share*blame, s.Demand(row), r.State
			}
		}
	}
	return uses
}

// carried returns the mean units in use on each link in state 0. Unless they were
// measured, they follow from the blocking by Little's law, with every call taken
// to be on its first route.
func (d draft) carried() []float64 {
	r, p := d.evidence(0), d.space.States[0].Problem
	if r.Sample != nil && r.Sample.Carried != nil {
		return r.Sample.Carried
	}
	carried := make([]float64, p.NumLinks())
	for i, c := range p.Connections() {
		// A blocked ON-OFF source comes back sooner, which makes up for part of its loss.
		blocking := r.Values[i]
		calls := c.Offered() * (1 - blocking) / (1 - c.Load*blocking)
		for _, route := range append(p.ProtectionSegments(c), c.Route) {
			for _, link := range route {
				carried[link] += calls * float64(c.Units)
			}
		}
	}
	return carried
}

// blame returns roughly how much a row would suffer if each of its links were
// smaller. A link with few standard deviations to spare blocks it most, and where
// a call keeps one wavelength, the smallest link limits it as well.
func (d draft) blame(r space.Row) []float64 {
	blames, total := make([]float64, len(r.Links)), math.SmallestNonzeroFloat64
	for k, link := range r.Links {
		if l := d.space.States[r.State].Loads[link]; l.Deviation > 0 {
			spare := max(float64(d.sizes[link])-l.Mean, 0) / l.Deviation
			blames[k] = math.Exp(-spare * spare / 2)
			total += blames[k]
		}
	}
	smallest := d.sizes.Smallest(r.Links)
	for k, link := range r.Links {
		if blames[k] /= total; d.space.Continuous && d.sizes[link] == smallest {
			blames[k]++
		}
	}
	return blames
}

// dedicatedUse is linkUse for a plan in which each source owns its wavelengths. A
// link has its size for the sake of whoever owns the highest.
func dedicatedUse(plan *Plan) []LinkUse {
	p := plan.Problem
	uses, highest := slices.Repeat([]LinkUse{{Binding: -1}}, p.NumLinks()), make([]int, p.NumLinks())
	for i, c := range p.Connections() {
		for k, link := range slices.Concat(c.Route, c.Protection) {
			if k >= len(c.Route) && slices.Contains(c.Route, link) {
				continue // both routes share it, and it is held once
			}
			uses[link].Offered += c.Offered() * float64(c.Units)
			uses[link].Utilization = uses[link].Offered / float64(max(plan.Capacity[link].Units(), 1))
			for _, owned := range plan.Owned[i] {
				if owned[k] > highest[link] {
					highest[link], uses[link].Binding = owned[k], i
				}
			}
		}
	}
	return uses
}
