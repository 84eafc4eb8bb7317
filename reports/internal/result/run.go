package result

import (
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

// A Run is one set of capacities, with its problem and the evidence for it.
type Run struct {
	Header
	Title          string        `json:"title,omitempty"`
	Model          string        `json:"model"` // empty if only the simulator describes the system
	Method         string        `json:"method,omitempty"`
	Status         search.Status `json:"status"`
	Converged      bool          `json:"converged"`
	ModelConverged *bool         `json:"model_converged,omitempty"` // nil if no model was evaluated

	TotalCapacity   int     `json:"total_capacity"`
	TotalCost       float64 `json:"total_cost"`
	IntactCost      float64 `json:"intact_cost,omitempty"` // of a plan that need survive no failure
	NetworkBlocking Value   `json:"network_blocking,omitzero"`
	WaitingTime     Value   `json:"waiting_time,omitzero"`
	Throughput      Value   `json:"throughput,omitzero"`
	Utilization     Value   `json:"utilization,omitzero"`

	Simulated    *Sample       `json:"simulated,omitempty"`
	Costs        totalCosts    `json:"costs"`
	Floor        *Floor        `json:"floor,omitempty"`
	Shortfalls   []Shortfall   `json:"shortfalls"`
	Steps        []Step        `json:"steps,omitempty"`
	Classes      []Class       `json:"classes,omitempty"`
	Availability *Availability `json:"availability,omitempty"`
	Settings     Settings      `json:"settings"`
	Problem

	// With several states, BaseState is the one that the fields above describe.
	BaseState *State  `json:"base_state,omitempty"`
	States    []State `json:"states,omitempty"`

	Notes       []string `json:"notes,omitempty"`        // the search's; Settings has those on the input
	ModelDoubts []string `json:"model_doubts,omitempty"` // the model's warnings that simulation has settled
	Warnings    []string `json:"warnings"`
}

// Settings are the choices that, with the problem, repeat a run.
type Settings struct {
	Input           string              `json:"input"`
	ModelAutomatic  bool                `json:"model_automatic"`
	ModelAssignment topology.Assignment `json:"model_assignment,omitempty"`
	Method          string              `json:"method,omitempty"`
	Routing         string              `json:"routing,omitempty"`
	Plan            string              `json:"plan,omitempty"`
	Optimize        []string            `json:"optimize,omitempty"`
	MaxConverters   int                 `json:"max_converters,omitempty"`
	Installed       string              `json:"installed,omitempty"`
	Vary            search.Variable     `json:"vary,omitempty"`
	Verify          search.Verification `json:"verify,omitempty"`
	Estimator       string              `json:"estimator,omitempty"`
	Effort          float64             `json:"effort,omitempty"`
	Requests        int64               `json:"requests,omitempty"`
	Seed            uint64              `json:"seed"`
	Version         string              `json:"version"`
	Notes           []string            `json:"notes"`
}

// An Estimate is a simulated value with its 95% interval.
type Estimate struct {
	Value      Value             `json:"value"`
	Low        Value             `json:"low"`
	High       Value             `json:"high"`
	Verdict    evaluator.Verdict `json:"verdict,omitempty"` // empty without a target
	Throughput Value             `json:"throughput,omitzero"`
}

// A Sample is what a simulation found for all traffic together.
type Sample struct {
	Estimate
	Utilization Value  `json:"utilization,omitzero"`
	Requests    int64  `json:"requests"`
	Method      string `json:"method,omitempty"`
	Converged   bool   `json:"converged"`
}

// A Floor is a lower bound on the cost.
type Floor struct {
	Cost     float64 `json:"cost"`
	Capacity []int   `json:"capacity"`
	Slots    []int   `json:"slots"`
	Basis    string  `json:"basis"`
}

// A Shortfall is a demand that the limits of some links keep from its target.
type Shortfall struct {
	Demand int    `json:"demand"`
	Links  []int  `json:"links"`
	State  string `json:"state,omitempty"` // the first in which it misses, if there are several
}

// A Step is [search.Step] as saved.
type Step struct {
	Choice      string        `json:"choice"`
	Description string        `json:"description"`
	Wavelengths int           `json:"total_capacity"`
	Cost        float64       `json:"total_cost"`
	Status      search.Status `json:"status"`
}

// Availability says how far the connections' own availability can be trusted.
type Availability struct {
	LeftOut float64 `json:"left_out"` // the probability of the states that were not examined
}

// Cautions returns the warnings.
func (r *Run) Cautions() []string { return r.Warnings }

func (r *Run) recordDepth() int { return 2 }

// Modelled reports whether the run has the model's values.
func (r *Run) Modelled() bool { return r.ModelConverged != nil }

// Proven reports whether the run needs no model or simulation, because every
// source has a wavelength of its own.
func (r *Run) Proven() bool {
	return r.Status == search.Met && !r.Verified() && r.Overall().Number == 0
}

// Verified reports whether any state was simulated.
func (r *Run) Verified() bool {
	return r.Simulated != nil || slices.ContainsFunc(r.States, func(s State) bool { return s.Requests > 0 })
}

// Dedicated reports whether the plan gives each source a wavelength of its own.
func (r *Run) Dedicated() bool { return r.Settings.Plan == dedicated }

// WeakFloor reports whether the gap between the floor and the cost says more
// about the floor than about the plan. A floor leaves out the traffic that has a
// way round a link, and one below half the cost has left out too much else.
func (r *Run) WeakFloor() bool {
	alternates := slices.ContainsFunc(r.Connections, func(c Connection) bool { return len(c.Alternates) > 0 })
	return r.Floor.Cost < r.TotalCost/2 || alternates && r.Floor.Cost < r.TotalCost
}

// Overall returns the network's blocking or the switch's waiting time.
func (r *Run) Overall() Value {
	if r.Ingress != nil {
		return r.WaitingTime
	}
	return r.NetworkBlocking
}

// TotalSlots returns the number of slots on all wavelengths of all links.
func (r *Run) TotalSlots() (slots int) {
	for i := range r.Links {
		slots += r.Links[i].Capacity * r.Links[i].Slots
	}
	return slots
}

// BestOverall returns the simulated value for all traffic, or failing that the model's.
func (r *Run) BestOverall() Value {
	if r.Simulated != nil {
		return r.Simulated.Value
	}
	return r.Overall()
}
