package result

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search"
)

// addWarnings gathers the warnings of the input, of every state's results and of
// the search. What a model doubts about itself is no warning where a simulation
// has measured the same state, since the status does not rest on the model there.
func (r *Run) addWarnings(plan *search.Plan, ofInput []string) {
	var open, settled doubts
	add := func(state string, predicted, simulated *evaluator.Result) {
		if simulated != nil && simulated.Converged {
			settled.add(state, predicted)
		} else {
			open.add(state, predicted)
		}
		open.add(state, simulated)
		for _, evidence := range []*evaluator.Result{predicted, simulated} {
			r.Converged = r.Converged && (evidence == nil || evidence.Converged)
		}
	}
	add("", plan.Predicted, plan.Simulated)
	for i, s := range r.States {
		if i+1 < len(plan.States) {
			add(s.Name, plan.States[i+1].Predicted, plan.States[i+1].Simulated)
		}
	}
	r.Warnings = distinct(slices.Concat(ofInput, open.sentences(), plan.Warnings))
	r.ModelDoubts = settled.sentences()
}

// doubts collects the warnings of many states. Those that differ only in their
// numbers count as one, or a study of failures would drown in them.
type doubts []doubt

type doubt struct {
	pattern, text string
	states        []string // empty if the top level has it
}

var number = regexp.MustCompile(`\d[\d,.e+-]*`)

// add takes the warnings of a result, if there is one. The state is empty for
// the top level, which must come first.
func (all *doubts) add(state string, from *evaluator.Result) {
	if from == nil {
		return
	}
	for _, text := range from.Warnings {
		pattern := number.ReplaceAllString(text, "0")
		i := slices.IndexFunc(*all, func(d doubt) bool { return d.pattern == pattern })
		switch {
		case state == "":
			*all = append(*all, doubt{pattern: pattern, text: text})
		case i < 0:
			*all = append(*all, doubt{pattern, text, []string{state}})
		case len((*all)[i].states) > 0:
			(*all)[i].states = append((*all)[i].states, state)
		}
	}
}

func (all *doubts) sentences() (sentences []string) {
	for _, d := range *all {
		switch n := len(d.states); {
		case n == 1:
			d.text = d.states[0] + ": " + d.text
		case n > 1:
			d.text = fmt.Sprintf("%s (and likewise in %d more): %s", d.states[0], n-1, d.text)
		}
		sentences = append(sentences, d.text)
	}
	return sentences
}

// mergeWarnings lists each warning once, after the labels of the runs that gave
// it unless all of them did.
func mergeWarnings(runs []Labelled) []string {
	merged, labels := []string{}, map[string][]string{}
	for _, r := range runs {
		for _, w := range r.Warnings {
			if labels[w] == nil {
				merged = append(merged, w)
			}
			labels[w] = append(labels[w], r.Label)
		}
	}
	for i, w := range merged {
		if len(labels[w]) < len(runs) {
			merged[i] = strings.Join(labels[w], ", ") + ": " + w
		}
	}
	return merged
}
