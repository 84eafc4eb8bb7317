package dedicated

import (
	"cmp"
	"context"
	"slices"

	"github.com/wavedim/wavedim/search/internal/design"
	"github.com/wavedim/wavedim/search/internal/design/colouring"
	"github.com/wavedim/wavedim/topology"
)

const (
	// A connection has a choice among this many of its cheapest routes.
	mostOptions = 8

	// All sources of a connection share one route. Those of a connection with many
	// would never find room to move together, so it gets the cheapest route only.
	mostMovingSources = 16
)

// An option is a connection on one route, and the paths that its sources need.
type option struct {
	topology.Connection
	candidate int              // of the study
	paths     []colouring.Path // source by source; nil if a call is too wide for a link
	price     float64          // of one wavelength along it
}

// newOption returns the option for one source.
func newOption(p *topology.Problem, links []colouring.Link, c topology.Connection) option {
	o, segments := option{Connection: c}, append(p.Segments(c.From, c.Route), p.ProtectionSegments(c)...)
	for _, link := range slices.Concat(segments...) {
		if c.Units > links[link].Slots {
			return option{Connection: c}
		}
		o.price += links[link].Price / float64(links[link].Slots)
	}
	for _, segment := range segments {
		o.paths = append(o.paths, colouring.Path{Links: segment, Units: c.Units})
	}
	return o
}

// colour returns the problem on the routes chosen, and the wavelengths. It leaves at
// 0 the sources whose calls are wider than a wavelength.
func colour(ctx context.Context, p *topology.Problem, links []colouring.Link, o Options) (r Result, err error) {
	var study *design.Study
	if o.Routes {
		if study, err = design.NewStudy(ctx, p, design.Scope{Routes: true}); err != nil {
			return r, err
		}
	}
	options, demands := make([][]option, p.NumDemands()), make([]colouring.Demand, p.NumDemands())
	for i, c := range p.Connections() {
		candidates := []topology.Connection{c}
		if study != nil {
			candidates = study.Candidates(i)
		}
		options[i] = optionsOf(p, links, candidates, Sources(p, i))
		for _, option := range options[i] {
			demands[i].Options = append(demands[i].Options, option.paths)
		}
	}
	choices, err := colouring.Solve(ctx, links, demands, o.Effort)
	if err == nil && o.Uniform {
		choices, err = lowerLevel(ctx, links, demands, choices, o.Effort)
	}
	if err != nil {
		return r, err
	}
	r = Result{Problem: p, Owned: make([][][]int, len(choices))}
	taken := make([]int, len(choices))
	for i, choice := range choices {
		option := options[i][choice.Option]
		taken[i], r.Owned[i] = option.candidate, option.owned(choice.Wavelengths, Sources(p, i))
	}
	if study != nil {
		r.Problem, err = study.With(taken)
	}
	return r, err
}

// optionsOf returns the cheapest of a connection's candidates that its calls fit,
// or else the first.
func optionsOf(p *topology.Problem, links []colouring.Link, candidates []topology.Connection, sources int) (options []option) {
	for k, c := range candidates {
		if o := newOption(p, links, c); o.paths != nil {
			o.candidate = k
			options = append(options, o)
		}
	}
	if options == nil {
		return []option{{Connection: candidates[0]}}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.price, b.price) })
	if options = options[:min(len(options), mostOptions)]; sources > mostMovingSources {
		options = options[:1]
	}
	for k := range options {
		options[k].paths = slices.Repeat(options[k].paths, sources)
	}
	return options
}

// owned sorts the wavelengths of an option's paths by source and link.
func (o option) owned(wavelengths []int, sources int) [][]int {
	owned, each, byLink := make([][]int, sources), len(o.paths)/sources, map[int]int{}
	for source := range owned {
		for k := source * each; k < (source+1)*each; k++ {
			for _, link := range o.paths[k].Links {
				byLink[link] = wavelengths[k]
			}
		}
		owned[source] = alongRoutes(o.Connection, byLink)
	}
	return owned
}

// lowerLevel looks by bisection for the colouring whose highest wavelength is lowest.
func lowerLevel(
	ctx context.Context, links []colouring.Link, demands []colouring.Demand, best []colouring.Choice, effort float64,
) ([]colouring.Choice, error) {
	const stepShare = 0.25 // of the effort; only the steps that fail spend it
	fits := func(links []colouring.Link, choices []colouring.Choice) (top int, ok bool) {
		ok = true
		for d, choice := range choices {
			for k, path := range demands[d].Options[choice.Option] {
				w := choice.Wavelengths[k]
				top, ok = max(top, w), ok && !slices.ContainsFunc(path.Links, func(l int) bool { return w > links[l].Max })
			}
		}
		return top, ok
	}
	high, _ := fits(links, best)
	for low := 0; low+1 < high; {
		level, levelled := (low+high)/2, slices.Clone(links)
		for i, link := range links {
			levelled[i].Max, levelled[i].Step = min(level, link.Max), 1
			levelled[i].Min = levelled[i].Max
		}
		choices, err := colouring.Solve(ctx, levelled, demands, stepShare*effort)
		if err != nil {
			return nil, err
		}
		if top, ok := fits(levelled, choices); ok {
			best, high = choices, top
		} else {
			low = level
		}
	}
	return best, nil
}
