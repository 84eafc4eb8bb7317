package result

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/reports/internal/money"
	"github.com/wavedim/wavedim/topology"
)

const (
	mostCost = 1e40 // above any cost that the limits of package topology allow

	// costTolerance is the share of the total by which two costs may differ. It
	// lets a result pass through a tool that writes numbers with fewer digits.
	costTolerance = 1e-7
)

func plausible(cost float64) bool { return cost >= 0 && cost <= mostCost }

// checkCosts wants every cost to follow from the capacities and prices, and the
// totals from their parts.
func (r *Run) checkCosts(p *topology.Problem) error {
	total := p.TotalCost(p.Capacity())
	agree := func(a, b float64) bool { return plausible(a) && math.Abs(a-b) <= costTolerance*total }
	same := func(a, b Costs) bool {
		x, y := a.row(), b.row()
		return slices.EqualFunc(x[:], y[:], agree)
	}
	for i := range r.Links {
		l := &r.Links[i]
		due := p.LinkCost(i, p.Link(i).Capacity).Total()
		if !agree(l.Cost.Number, due) {
			return fmt.Errorf("links[%d]: cost is %g but at these prices its capacity costs %g", i, l.Cost.Number, Tidy(due))
		}
		if !same(l.Costs, priced(p, i, l)) {
			return fmt.Errorf("links[%d]: costs do not follow from the prices and what is installed", i)
		}
	}
	switch converters := r.Costs.New.Converters; {
	case !agree(converters, p.ConverterCost()):
		return fmt.Errorf("costs.new.converters is %g but at these prices they cost %g", converters, p.ConverterCost())
	case !agree(r.TotalCost, total):
		return fmt.Errorf("total_cost is %g but its parts cost %g", r.TotalCost, Tidy(total))
	case !same(Costs(r.Costs), costsOf(r.Ledger(), money.Total)):
		return errors.New("costs is not the sum of the links' costs")
	case !plausible(r.IntactCost) || slices.ContainsFunc(r.Steps, func(s Step) bool { return !plausible(s.Cost) }):
		return errors.New("intact_cost or the cost of a step is out of range")
	}
	return nil
}
