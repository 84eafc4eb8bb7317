package search

import (
	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/topology"
)

// A Plan is a capacity for every link, with the evidence for it.
type Plan struct {
	Problem  *topology.Problem // with the assignment, routes and converters that the plan is for
	Capacity []topology.Capacity
	Status   Status // the worst of all states

	// These describe the problem's state 0. A connection that has its traffic in
	// other periods has the value 0 in them.
	Predicted *evaluator.Result // the model's values; nil if no model was evaluated
	Simulated *evaluator.Result // the run that gave the verdict; nil if there was none

	// Owned is nil unless the plan is a feasible one from [Dedicated]. Then
	// Owned[c][s][k] is the wavelength, from 1, that source s of connection c owns
	// on link k of its route.
	Owned [][][]int

	// States has an entry for each state of the problem, state 0 included. It is
	// nil if there is only one.
	States []StateResult

	// IntactCost is the cost of a plan with the same routes, assignment and
	// converters that need not survive any failure. It is 0 unless [Dimension]
	// found one beside a plan that must.
	IntactCost float64

	Availability *Availability // nil unless the problem states cut rates and a repair time
	Links        []LinkUse     // one for each link; nil if nothing was evaluated

	// Steps leads from the system as stated to this plan, if the search could
	// choose more than capacities. Each step includes those before it.
	Steps []Step

	Notes      []string    // what is cheaper or worth trying, and what may surprise
	Shortfalls []Shortfall // why the plan is Infeasible
	Floor      *Floor      // nil if no bound is known
	Warnings   []string    // the search's own; the results above hold theirs
}

// Status says how far a plan can be trusted.
type Status string

// The statuses.
const (
	Met         Status = "met"         // simulation, or a proof, shows every target met
	Predicted   Status = "predicted"   // the model says yes, and nothing was simulated
	Unresolved  Status = "unresolved"  // simulation could not settle some target
	Missed      Status = "missed"      // simulation shows some target missed
	Infeasible  Status = "infeasible"  // no plan was found within the links' limits
	Interrupted Status = "interrupted" // cancelled; the plan is the best so far
)

// A Shortfall is a demand that misses its target at the links' limits.
type Shortfall struct {
	Demand int
	Links  []int // the links whose limits hold it back
	State  int   // the first state in which it misses
}

// A StateResult is the evidence for a plan in one state. The results have a value
// for each of the state's own connections; see [topology.State].
type StateResult struct {
	Status               Status
	Predicted, Simulated *evaluator.Result // either may be nil
}

// A LinkUse says how busy a link is, and why it has its size.
type LinkUse struct {
	Offered     float64 // units that first routes offer it in state 0
	Utilization float64 // mean share of its capacity in use in state 0

	// Binding is the demand that most needs the link's size, and BindingState the
	// state in which it does. Binding is -1 if no demand can use the link.
	Binding, BindingState int
}

// Availability tells how much of the time fibre cuts leave each connection a route.
type Availability struct {
	// Connections has, for each, the probability of the listed states in which it
	// is served. It is a lower bound, short of the truth by at most LeftOut.
	Connections []float64

	// LeftOut is the probability of the states that were not examined, such as
	// two cuts at once.
	LeftOut float64
}

// A Step is one choice that the search made, with the plan that it led to.
type Step struct {
	Choice      string // "capacity" for the first, then "assignment", "routing" or "converters"
	Description string // what was chosen, such as "last-fit" or "10 nodes"
	Wavelengths int    // on all links together
	Cost        float64
	Status      Status
}

// A Floor is a lower bound on any plan that meets the targets on these routes.
type Floor struct {
	Cost     float64
	Capacity []topology.Capacity
	Basis    string // what the bound rests on, in a sentence or two
}
