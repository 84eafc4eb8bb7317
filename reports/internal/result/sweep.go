package result

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/search"
)

// A Sweep holds a run for each value of a variable, or for a share of the values.
type Sweep struct {
	Header
	Variable   string    `json:"variable"`
	Values     []float64 `json:"values"`
	Cumulative bool      `json:"cumulative,omitempty"` // each point took the plan before it as installed
	Part       int       `json:"part"`
	Parts      int       `json:"parts"`
	Points     []Point   `json:"points"`
	Warnings   []string  `json:"warnings"`
}

// A Point is the run for one value.
type Point struct {
	Index   int     `json:"index"`
	Value   float64 `json:"value"`
	NewCost Value   `json:"new_cost,omitzero"` // what is spent at this point of a cumulative sweep
	Result  *Run    `json:"result"`
}

// NewSweep saves a sweep, or one part of it. The points are in order.
func NewSweep(variable string, values []float64, part, parts int, points []Point) (*Sweep, error) {
	s := &Sweep{
		Header: Header{Schema, SweepOver}, Variable: variable, Values: list(values),
		Part: part, Parts: parts, Points: list(points),
	}
	if err := s.checkPoints(); err != nil {
		return nil, err
	}
	s.Warnings = mergeWarnings(s.Runs())
	return s, nil
}

// Accumulate makes the sweep one in which each point builds on the one before.
func (s *Sweep) Accumulate() error {
	s.Cumulative = true
	converters := 0.0 // a run counts them as new, even if an earlier point paid for them
	for i := range s.Points {
		r := s.Points[i].Result
		if len(r.Links) != len(s.Points[0].Result.Links) {
			return fmt.Errorf("points[%d]: the points of a cumulative sweep must have the same links", i)
		}
		links := r.Ledger().Value(money.Total, money.New&money.Links)
		s.Points[i].NewCost = known(Tidy(links + max(r.Costs.New.Converters-converters, 0)))
		converters = r.Costs.New.Converters
	}
	return nil
}

// Runs returns the points' runs, with labels such as "load 0.3".
func (s *Sweep) Runs() []Labelled {
	runs := make([]Labelled, len(s.Points))
	for i, p := range s.Points {
		runs[i] = Labelled{s.label(p.Index), p.Result}
	}
	return runs
}

// outcome returns the last plan of a cumulative sweep that reached its end.
func (s *Sweep) outcome() (last Labelled, ok bool) {
	if !s.Cumulative || len(s.Points) == 0 || len(s.Points) < len(s.Values) || s.checkPoints() != nil {
		return last, false
	}
	last = s.Runs()[len(s.Points)-1]
	return last, last.Status != search.Infeasible && last.Status != search.Interrupted
}

func (s *Sweep) label(index int) string {
	return s.Variable + " " + strconv.FormatFloat(s.Values[index], 'g', 10, 64)
}

// Cautions returns the warnings of all points.
func (s *Sweep) Cautions() []string { return s.Warnings }

func (s *Sweep) recordDepth() int { return 5 }

// Join makes the whole sweep from all of its parts, in any order.
func Join(parts []*Sweep) (*Sweep, error) {
	if len(parts) == 0 {
		return nil, errors.New("there are no parts to join")
	}
	if len(parts) == 1 && parts[0].Cumulative { // which is never in parts
		return parts[0], nil
	}
	parts = slices.Clone(parts)
	slices.SortStableFunc(parts, func(a, b *Sweep) int { return a.Part - b.Part })
	if err := checkComplete(parts); err != nil {
		return nil, err
	}
	points, err := gatherPoints(parts)
	if err != nil {
		return nil, err
	}
	return NewSweep(parts[0].Variable, parts[0].Values, 1, 1, points)
}

// checkComplete wants sorted parts that are each share of one sweep, once.
func checkComplete(parts []*Sweep) error {
	first := parts[0]
	for i, p := range parts[1:] {
		switch {
		case p.Variable != first.Variable || !slices.Equal(p.Values, first.Values):
			return mismatch(first, p, "what they sweep over")
		case p.Parts != first.Parts:
			return mismatch(first, p, "the number of parts")
		case p.Part == parts[i].Part:
			return fmt.Errorf("part %d/%d is given twice; give each part once", p.Part, p.Parts)
		}
	}
	if len(parts) == first.Parts {
		return nil
	}
	missing := 1
	for missing <= len(parts) && parts[missing-1].Part == missing {
		missing++
	}
	return fmt.Errorf("part %d/%d is missing (%d of the %d parts were given); give them all",
		missing, first.Parts, len(parts), first.Parts)
}

func gatherPoints(parts []*Sweep) ([]Point, error) {
	points := make([]Point, len(parts[0].Values))
	var reference *Sweep
	for _, part := range parts {
		for _, p := range part.Points {
			if points[p.Index].Result != nil {
				return nil, fmt.Errorf("%s is in more than one part; run the parts again", part.label(p.Index))
			}
			points[p.Index] = p
			if reference == nil {
				reference = part
			}
			if what := difference(reference.Points[0], p, part.Variable); what != "" {
				return nil, mismatch(reference, part, what)
			}
		}
	}
	if i := slices.IndexFunc(points, func(p Point) bool { return p.Result == nil }); i >= 0 {
		return nil, fmt.Errorf("no part has the point at %s; run the part that was interrupted again", parts[0].label(i))
	}
	return points, nil
}

func mismatch(a, b *Sweep, what string) error {
	return fmt.Errorf("parts %d/%d and %d/%d differ in %s; run every part with the same input, flags and version",
		a.Part, a.Parts, b.Part, b.Parts, what)
}
