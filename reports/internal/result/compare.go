package result

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/search"
)

// A Comparison holds plans of several kinds for one problem.
type Comparison struct {
	Header
	Recommended    string   `json:"recommended,omitempty"`
	Recommendation string   `json:"recommendation"`
	Plans          Plans    `json:"plans"`
	Warnings       []string `json:"warnings"`
}

// Plans has a run for each kind of plan that was made.
type Plans struct {
	Uniform   *Run `json:"uniform,omitempty"`
	PerLink   *Run `json:"per-link,omitempty"`
	Dedicated *Run `json:"dedicated,omitempty"`
	Optimized *Run `json:"optimized,omitempty"`
}

// dedicated labels the plan in which each source owns a wavelength.
const dedicated = "dedicated"

// A Labelled run is one of several in a document.
type Labelled struct {
	Label string
	*Run
}

// NewComparison puts plans side by side and picks the one to buy.
func NewComparison(plans Plans) (*Comparison, error) {
	c := &Comparison{Header: Header{Schema, Compare}, Plans: plans}
	c.Warnings = mergeWarnings(c.Runs())
	if candidates := c.Candidates(); len(candidates) > 0 {
		c.Recommended = candidates[0].Label
	}
	return c, c.checkAlike()
}

// Runs returns the plans that were made, each labelled with its kind.
func (c *Comparison) Runs() []Labelled {
	runs := []Labelled{
		{"uniform", c.Plans.Uniform}, {"per-link", c.Plans.PerLink}, {dedicated, c.Plans.Dedicated}, {"optimized", c.Plans.Optimized},
	}
	return slices.DeleteFunc(runs, func(r Labelled) bool { return r.Run == nil })
}

// Candidates returns the finished plans that are not known to fail, cheapest
// first. At equal cost a plan that is shown to hold goes first.
func (c *Comparison) Candidates() []Labelled {
	trust := []search.Status{search.Met, search.Unresolved, search.Predicted}
	runs := slices.DeleteFunc(c.Runs(), func(r Labelled) bool { return !slices.Contains(trust, r.Status) })
	slices.SortStableFunc(runs, func(a, b Labelled) int {
		return cmp.Or(cmp.Compare(a.TotalCost, b.TotalCost), slices.Index(trust, a.Status)-slices.Index(trust, b.Status))
	})
	return runs
}

// Featured returns the plan to show in detail: the one to buy, if there is one.
func (c *Comparison) Featured() Labelled { return append(c.Candidates(), c.Runs()...)[0] }

// Cautions returns the warnings of all plans.
func (c *Comparison) Cautions() []string { return c.Warnings }

func (c *Comparison) recordDepth() int { return 4 }
