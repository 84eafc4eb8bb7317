package design

import "slices"

// Work is counted in about nanoseconds, so that results do not depend on time.
const (
	segmentWork, hopWork, linkWork = 30, 10, 100 // in estimating and pricing a state
	quoteWork                      = 45          // for each hop of a candidate that is quoted
	second                         = 1e9
)

const (
	// sharpest makes a norm of order 32 over a link's segments, which is about as
	// sharp as the estimate's own error allows.
	sharpest = 3

	// Over its states the norm is of order 64 at most, and 8 at least. With a given
	// plan it stays 8, which makes the cost a plain sum over the states.
	bluntestOverStates, sharpestOverStates = 3, 6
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
		sharpness: sharpest, scale: 1, total: make([]float64, links), size: make([]float64, links),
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
	// A plain sum over the states cannot leave the range, and shows the scale.
	e := l.newEstimate()
	l.resize(e)
	l.scale, l.stateSharpness = max(slices.Max(l.size)/float64(len(l.conditions)), 1), sharpestOverStates
	l.resize(e)
	return l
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
