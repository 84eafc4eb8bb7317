// Package floor finds, for each link, a number of units below which no plan
// can meet the targets on the given routes.
//
// A link on its own does not bound each connection's blocking, because the
// other links turn some traffic away and so make room for the rest. But from
// one link's point of view, everything else (other links, wavelength
// continuity, the assignment policy) is only a rule for admitting calls. Each
// bound here limits the traffic that the link can carry under any such rule,
// and compares it with the traffic that the targets oblige it to carry.
package floor

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

const restsOn = "Each link alone must carry the traffic that cannot avoid it, less what the targets allow to be lost. " +
	"This leaves out wavelength continuity, so the floor may be out of reach."

// slack keeps rounding errors from raising a bound.
const slack = 1 + 1e-9

// totalBudget is the time, in about nanoseconds, that the links share for their
// distributions of occupancy. Where it runs out, a bound is weaker but holds.
const totalBudget = 5e8

// Of returns the fewest units (wavelengths times slots) that each link needs,
// up to [topology.MaxCapacity], and the sentences that say what this rests on.
// It returns nil for a switch. Of a problem with several states it sees only
// the first, so ask it about each.
func Of(p *topology.Problem) (units []int, basis string) {
	if p.Switch() != nil {
		return nil, ""
	}
	users, hops := usersByLink(p)
	units = make([]int, p.NumLinks())
	for link, on := range users {
		if len(on) > 0 {
			units[link] = linkFloor(on, p.Holding(), totalBudget*float64(len(on))/float64(hops))
		}
	}
	return units, restsOn
}

// A user is a connection as the links that it cannot avoid see it.
type user struct {
	load    float64 // of one ON-OFF source; 0 for Poisson calls
	sources int
	holding float64
	units   int
	target  float64

	calls    float64 // mean calls in progress if none were blocked
	forgiven float64 // by how much that mean falls when blocking equals the target
}

// shortfall returns the share by which blocking cuts the mean calls in
// progress. For ON-OFF sources it is less than the blocking, since a blocked
// source comes back sooner: each request takes an OFF period and, unless it is
// blocked, an ON period.
func shortfall(load, blocking float64) float64 {
	return blocking * (1 - load) / (1 - load*blocking)
}

// usersByLink lists each link's users by load, then by holding time, then with
// the largest calls first.
func usersByLink(p *topology.Problem) (users [][]*user, hops int) {
	all := make([]user, p.NumDemands())
	order := make([]int, len(all))
	for i, c := range p.Connections() {
		order[i], all[i] = i, user{
			load: c.Load, sources: c.Sources, holding: c.HoldingTime, units: c.Units, target: c.Target,
			calls: c.Offered(), forgiven: c.Offered() * shortfall(c.Load, c.Target),
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := &all[i], &all[j]
		return cmp.Or(cmp.Compare(a.load, b.load), cmp.Compare(a.holding, b.holding), cmp.Compare(b.units, a.units))
	})
	users = make([][]*user, p.NumLinks())
	for _, i := range order {
		for _, link := range unavoidable(p, p.Connection(i)) {
			users[link] = append(users[link], &all[i])
			hops++
		}
	}
	return users, hops
}

// unavoidable returns the links that every call of c holds, each once.
func unavoidable(p *topology.Problem, c topology.Connection) topology.Route {
	links := slices.Concat(append(p.ProtectionSegments(c), c.Route)...)
	for _, alternate := range c.Alternates {
		links = slices.DeleteFunc(links, func(link int) bool { return !slices.Contains(alternate, link) })
	}
	return links
}

// linkFloor returns the best bound for one link. The bounds hold for any subset
// of its users, and leaving out those with loose targets can raise them.
func linkFloor(users []*user, holding topology.Holding, budget float64) int {
	floor := 0
	for _, u := range users {
		floor = max(floor, u.units)
	}
	cuts := targetCuts(users)
	budget /= float64(len(cuts))
	for _, cut := range slices.Backward(cuts) {
		subset := slices.DeleteFunc(slices.Clone(users), func(u *user) bool { return u.target > cut })
		floor = max(floor, unlikeFloor(subset, holding, budget))
		floor = alikeFloor(subset, floor)
	}
	return min(floor, topology.MaxCapacity)
}

// targetCuts returns the loosest target of each band of targets, ascending. A
// band spans a factor of 3, and there are at most maxCuts.
func targetCuts(users []*user) []float64 {
	const maxCuts = 8
	targets := make([]float64, len(users))
	for i, u := range users {
		targets[i] = u.target
	}
	slices.Sort(targets)
	var cuts []float64
	start := 0.0
	for _, target := range targets {
		if target > 3*start {
			start, cuts = target, append(cuts, target)
		}
		cuts[len(cuts)-1] = target
	}
	return cuts[max(0, len(cuts)-maxCuts):]
}
