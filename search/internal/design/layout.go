package design

import (
	"math"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// Work is counted in about nanoseconds, so that results do not depend on time.
const (
	segmentWork, hopWork = 30, 10 // in estimating and pricing a state
	linkWork, tierWork   = 100, 8 // likewise
	quoteWork            = 45     // for each hop of a candidate that is quoted
	second               = 1e9
)

const (
	// sharpest makes a norm of order 32 over a link's segments, which is about as
	// sharp as the estimate's own error allows.
	sharpest = 3

	// Over its states the norm is of order 64 at most, and 8 at least. With a given
	// plan it stays 8, which makes the cost a plain sum over the states.
	bluntestOverStates, sharpestOverStates = 3, 6

	lastFitTiers = 16

	// Under last-fit, the load that is met falls by a factor of e for this much
	// difference in the roots of two links' sizes. It is fitted to simulated plans.
	overflowDepth = 1.0
)

// cutOff is the choice of a connection that has no route.
const cutOff = -1

// A layout is one choice of routes and converters, with the sizes that it is
// estimated to need.
type layout struct {
	*Study
	chosen   [][]int32 // by condition and connection: index into its candidates
	converts []bool    // by node, and true one past the last

	sharpness      int // the norm over a link's segments has order 4·2^sharpness
	stateSharpness int // and that over its states has order 2^stateSharpness

	tiers    int
	tier     []int   // by link
	overflow float64 // the share of a tier's load that the next one down meets

	// The size of a link is scale times the root of the sum of its terms, each a
	// power of what it needs in one condition. Scaling keeps the powers in range.
	scale float64
	terms [][]float64 // by condition and link
	total []float64   // by link
	size  []float64   // by link, in units

	tariffs []tariff // the study's, but for the size of a uniform plan
	work    float64
}

// newLayout starts each connection on its first candidate that is up.
func (s *Study) newLayout() *layout {
	links := len(s.tariffs)
	l := &layout{
		Study: s, converts: make([]bool, s.problem.NumNodes()+1), tariffs: slices.Clone(s.tariffs),
		sharpness: sharpest, stateSharpness: sharpestOverStates,
		tiers: 1, tier: make([]int, links), total: make([]float64, links), size: make([]float64, links),
	}
	for node := range l.converts {
		l.converts[node] = node == s.problem.NumNodes() || s.problem.Node(node).Converter
	}
	for _, condition := range s.conditions {
		chosen := make([]int32, len(s.candidates))
		for c, candidates := range s.candidates {
			choice, kept := condition.kept[c]
			if !kept {
				choice = slices.IndexFunc(candidates, func(c candidate) bool { return !c.lostIn(condition.down) })
			}
			chosen[c] = int32(choice)
		}
		l.chosen, l.terms = append(l.chosen, chosen), append(l.terms, make([]float64, links))
	}
	for _, t := range s.conditions[intact].traffic {
		l.scale = max(l.scale, slices.Max(t.load)+1)
	}
	l.settle()
	return l
}

// settle finds the tiers and sizes of a layout from nothing. With every link in one
// tier nothing would tell them apart again, so each starts at what it needs alone.
func (l *layout) settle() {
	const rounds = 6
	converts, sharpness := l.converts, l.stateSharpness
	l.converts, l.stateSharpness = slices.Repeat([]bool{true}, len(converts)), 0
	l.resize(l.newEstimate())
	l.scale = max(slices.Max(l.size)/float64(len(l.conditions)), 1)
	l.stateSharpness = sharpness
	l.resize(l.newEstimate())
	l.converts = converts
	if l.problem.Assignment() == topology.LastFit && !l.scope.Uniform && !l.scope.VarySlots {
		l.tiers = lastFitTiers
	}
	e := l.newEstimate()
	for round := 0; round == 0 || round < rounds && l.tiers > 1; round++ {
		l.rank()
		l.resize(e)
	}
}

// rank puts the links in tiers. How far calls overflow grows with the root of the
// size, as the spread of the load does, so the tiers are even in that root.
func (l *layout) rank() {
	if l.tiers == 1 {
		return
	}
	roots := make([]float64, len(l.size))
	for link, t := range l.tariffs {
		if roots[link] = math.Sqrt(min(max(l.size[link], t.least), t.most)); l.scope.Capacity != nil {
			roots[link] = math.Sqrt(t.size)
		}
	}
	width := slices.Max(roots) / float64(l.tiers-1)
	for link, r := range roots {
		l.tier[link] = int(math.Round(r / width))
	}
	l.overflow = math.Exp(-width / overflowDepth)
}

// resize works out every size afresh, with e as scratch space.
func (l *layout) resize(e *estimate) {
	clear(l.total)
	for condition, terms := range l.terms {
		clear(terms)
		for period := range l.periods {
			l.estimate(e, condition, period)
			l.addTerms(terms, e)
		}
		for link, term := range terms {
			l.total[link] += term
		}
	}
	l.sizeFrom(l.total, l.size)
	if l.scope.Uniform && l.scope.Capacity == nil {
		largest := slices.Max(l.size)
		for link := range l.tariffs {
			l.tariffs[link].size = largest
		}
	}
}

func (l *layout) addTerms(terms []float64, e *estimate) {
	for link, need := range e.need {
		terms[link] += power(need/l.scale, l.stateSharpness)
	}
}

func (l *layout) sizeFrom(total, size []float64) {
	for link, sum := range total {
		size[link] = l.scale * root(sum, l.stateSharpness)
	}
}

// cost returns the estimated cost of the links and converters.
func (l *layout) cost() (total float64) {
	for link, size := range l.size {
		t := &l.tariffs[link]
		cost, _ := t.cost(size)
		total += cost
	}
	return total + float64(l.converters())*l.problem.Prices().PerConverter
}

// converters returns the number of nodes that have them.
func (l *layout) converters() (nodes int) {
	for _, converts := range l.converts[:len(l.converts)-1] {
		if converts {
			nodes++
		}
	}
	return nodes
}
