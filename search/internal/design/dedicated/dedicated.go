// Package dedicated gives each ON-OFF source a wavelength of its own, so that
// nothing is ever blocked.
//
// It cuts the routes at their converters and has package colouring give each part
// a wavelength. Which routes are good depends on which wavelengths are left, so
// where it may choose routes, the colouring chooses them too. Pooled links need no
// colouring: their units are counted.
package dedicated

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/search/internal/design/colouring"
	"github.com/wavedim/wavedim/topology"
)

// Options steer [Plan].
type Options struct {
	Uniform bool    // every link gets the same capacity, as nearly as its limits allow
	Routes  bool    // those that are not pinned may change, unless links are pooled
	Effort  float64 // about the seconds to spend
}

// A Result is a plan with the wavelengths that each source owns.
type Result struct {
	Problem  *topology.Problem // with the routes chosen
	Capacity []topology.Capacity

	// Owned has a wavelength by connection, source and link: first the links of the
	// route, then those of the second route, if there is one.
	Owned [][][]int

	// Short has, by connection, the links that have no room for it. The plan holds
	// only if there are none.
	Short [][]int
}

// Sources returns the sources that a connection has in any period, or 0 unless
// its traffic is ON-OFF throughout.
func Sources(p *topology.Problem, connection int) int {
	c := p.Connection(connection)
	onOff, poisson := c.OnOff(), c.Erlangs > 0
	for _, period := range p.Periods() {
		if period.Traffic != nil {
			onOff, poisson = onOff || period.Traffic[connection].Load > 0, poisson || period.Traffic[connection].Erlangs > 0
		}
	}
	if !onOff || poisson {
		return 0
	}
	return max(c.Sources, 1)
}

// Plan needs a network in which every connection has [Sources].
func Plan(ctx context.Context, p *topology.Problem, o Options) (r Result, err error) {
	links := linksOf(p)
	if p.Assignment() == topology.Pooled {
		r = Result{Problem: p, Owned: packPools(p, links)}
	} else if r, err = colour(ctx, p, links, o); errors.Is(err, colouring.ErrTooLarge) {
		return r, fmt.Errorf("no dedicated plan: %w; use fewer sources or split the study", err)
	} else if err != nil {
		return r, err
	}
	r.measure(links, o.Uniform)
	return r, nil
}

// LeastCost returns a cost that no dedicated plan on p's routes is below: that of
// the wavelengths which its links would need if they were pooled.
func LeastCost(p *topology.Problem) float64 {
	links, units, capacity := linksOf(p), make([]int, p.NumLinks()), p.Capacity()
	for i, c := range p.Connections() {
		for _, link := range p.Demand(i).Links {
			if slices.Contains(c.Route, link) || slices.Contains(c.Protection, link) {
				units[link] += Sources(p, i) * c.Units
			}
		}
	}
	for i, link := range links {
		capacity[i].Wavelengths = link.Capacity((units[i] + link.Slots - 1) / link.Slots)
	}
	return p.TotalCost(capacity)
}

// measure fills in the capacities and what does not fit them.
func (r *Result) measure(links []colouring.Link, uniform bool) {
	p, top := r.Problem, make([]int, len(links))
	r.Capacity, r.Short = p.Capacity(), make([][]int, p.NumDemands())
	for i, c := range p.Connections() {
		for k, link := range slices.Concat(c.Route, c.Protection) {
			highest := 0
			for _, source := range r.Owned[i] {
				highest = max(highest, source[k])
			}
			top[link] = max(top[link], highest)
			tooWide := p.Assignment() != topology.Pooled && c.Units > links[link].Slots
			if (highest > links[link].Max || tooWide) && !slices.Contains(r.Short[i], link) {
				r.Short[i] = append(r.Short[i], link)
			}
		}
	}
	level := 0
	if uniform {
		level = slices.Max(top)
	}
	for i, link := range links {
		r.Capacity[i].Wavelengths = min(link.Capacity(max(top[i], level)), link.Max)
	}
}

func linksOf(p *topology.Problem) []colouring.Link {
	links := make([]colouring.Link, p.NumLinks())
	for i, l := range p.Links() {
		slots := l.Capacity.Slots
		most := topology.MaxCapacity / slots
		if l.MaxCapacity > 0 {
			most = min(most, l.MaxCapacity)
		}
		one := p.LinkCost(i, topology.Capacity{Wavelengths: 1, Slots: slots})
		one.Fixed = 0
		links[i] = colouring.Link{
			Slots: slots, Min: l.MinCapacity, Step: l.Step, Max: most - (most-l.MinCapacity)%l.Step, Price: one.Total(),
		}
	}
	return links
}

// packPools fills each pool from the bottom. A source whose units straddle
// wavelengths is listed on the highest.
func packPools(p *topology.Problem, links []colouring.Link) [][][]int {
	owned, units := make([][][]int, p.NumDemands()), make([]int, len(links))
	for i, c := range p.Connections() {
		held := append([]topology.Route{c.Route}, p.ProtectionSegments(c)...)
		for range Sources(p, i) {
			wavelength := map[int]int{}
			for _, link := range slices.Concat(held...) {
				units[link] += c.Units
				wavelength[link] = 1 + (units[link]-1)/links[link].Slots
			}
			owned[i] = append(owned[i], alongRoutes(c, wavelength))
		}
	}
	return owned
}

// alongRoutes lists one source's wavelengths, given by link, as [Result] has them.
func alongRoutes(c topology.Connection, wavelength map[int]int) []int {
	along := slices.Concat(c.Route, c.Protection)
	for k, link := range along {
		along[k] = wavelength[link]
	}
	return along
}
