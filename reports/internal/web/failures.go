package web

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/printable"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// failureView names the view of a map that shows one failure. The others have numbers.
const failureView = "failure"

// A stateOption is a failure that the reader can pick, with what the script needs
// to show it. A few numbers for each keep the file small, where a map for each
// would not.
type stateOption struct {
	Name, Text string
	Down       string // the spans with a link that is down, by index
	Nodes      string // likewise
	Detours    string // pairs "span:n" of a span and the connections that it takes on
}

func stateOptions(r *result.Run, m page.Metric, spans []*span) (options []stateOption) {
	spanOf, nodes := make([]int, len(r.Links)), nodeIndexes(&r.Problem)
	for i, s := range spans {
		for _, link := range s.links {
			spanOf[link] = i
		}
	}
	for _, state := range r.States {
		if len(state.FailedLinks)+len(state.FailedNodes) == 0 {
			continue
		}
		var down, failed, detours []string
		for _, link := range state.FailedLinks {
			down = append(down, fmt.Sprint(spanOf[link]))
		}
		for _, name := range state.FailedNodes {
			failed = append(failed, fmt.Sprint(nodes[name]))
		}
		for i, n := range takenOn(r, state.Changes, spanOf) {
			if n > 0 {
				detours = append(detours, fmt.Sprintf("%d:%d", i, n))
			}
		}
		options = append(options, stateOption{
			Name: printable.String(state.Name), Text: printable.String(page.DescribeState(r, m, &state)),
			Down: strings.Join(slices.Compact(down), " "), Nodes: strings.Join(failed, " "), Detours: strings.Join(detours, " "),
		})
	}
	return options
}

// takenOn counts for each span the connections that use it in a state, and not
// as their usual route.
func takenOn(r *result.Run, changes []result.Change, spanOf []int) []int {
	counts := make([]int, len(spanOf)) // there are no more spans than links
	for _, c := range changes {
		for _, link := range c.Links {
			if !slices.Contains(r.Connections[c.Connection].Links, link) {
				counts[spanOf[link]]++
			}
		}
	}
	return counts
}
