package scenario

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// keepRecovery gives the problem made from a ready one those of its detours and
// second routes that the flags have not made stale. They belong to the plan as its
// capacities do, so they outlast a change of traffic, targets or prices.
func (r *ready) keepRecovery(p *topology.Problem) (*topology.Problem, error) {
	old := r.Survival()
	recovers := len(old.Detours) > 0
	for _, c := range r.Connections() {
		recovers = recovers || len(c.Protection) > 0
	}
	if !recovers {
		return p, nil
	}
	saved, spec := r.Spec().Connections, p.Spec()
	if cmp.Or(old.Recovery, topology.Reroute) != cmp.Or(spec.Survival.Recovery, topology.Reroute) ||
		len(spec.Links) != r.NumLinks() || !slices.EqualFunc(saved, spec.Connections, sameRoutes) {
		return p, nil
	}
	renumbered, covered := matchFailures(r.Failures(), p.Failures())
	for _, d := range old.Detours {
		if d.Failure = renumbered[d.Failure]; d.Failure >= 0 {
			spec.Survival.Detours = append(spec.Survival.Detours, d)
		}
	}
	// A pair of routes was chosen for all the old failures at once, so it serves any of them and no other.
	if turnedOff := len(r.Failures()) > 0 && len(p.Failures()) == 0; covered && !turnedOff {
		for i, c := range saved {
			spec.Connections[i].Protection = c.Protection
		}
	}
	return topology.New(spec)
}

func sameRoutes(a, b topology.Connection) bool {
	return a.From == b.From && a.To == b.To && slices.EqualFunc(a.Routes(), b.Routes(), slices.Equal)
}

// matchFailures returns the index in now of each old failure, or -1, and whether
// every failure of now is an old one.
func matchFailures(old, now []topology.Failure) (renumbered []int, covered bool) {
	taken := make([]bool, len(now))
	for _, f := range old {
		match := -1
		for i, g := range now {
			if !taken[i] && f.Name == g.Name && slices.Equal(f.Links, g.Links) {
				match, taken[i] = i, true
				break
			}
		}
		renumbered = append(renumbered, match)
	}
	return renumbered, !slices.Contains(taken, false)
}
