package scenario

import (
	"cmp"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// The kinds of failure that the survive setting lists.
const (
	surviveLinks = "links"
	surviveNodes = "nodes"
	surviveRisks = "risks"
)

// setSurvival works out what is to be survived. The detours and the second
// routes are left to package search.
func (b *builder) setSurvival() error {
	flags, file := b.flags, b.file
	survive := orList(flags.Survive, file.Survive)
	s := topology.Survival{
		Links: includes(survive, surviveLinks), Nodes: includes(survive, surviveNodes),
		Risks:             slices.Contains(survive, surviveRisks) || includes(survive, surviveRisks) && len(b.risks) > 0,
		Recovery:          topology.Recovery(cmp.Or(flags.Recovery, file.Recovery)),
		Target:            stating(0, flags.FailureTarget, file.FailureTarget),
		CutsPer1000KmYear: stating(0, flags.CutsPer1000KmYear, file.CutsPer1000KmYear),
		RepairHours:       stating(0, flags.RepairHours, file.RepairHours),
	}
	b.mentionIdleRisks(s)
	if !s.Links && !s.Nodes && !s.Risks {
		if len(survive) == 0 {
			return b.refuseIdleFailureSettings()
		}
		return nil
	}
	b.survival = s
	return b.checkAvailability()
}

// refuseIdleFailureSettings speaks up about settings that need failures and have
// none. A file may hold them for the runs that add --survive.
func (b *builder) refuseIdleFailureSettings() error {
	const idle = "this changes nothing, as no failures are named; "
	for _, s := range b.flags.Settings() {
		if s.Table == failuresSchema.name && s.value.stated() {
			return b.flagged[s.name()].errorf(idle + "add --survive links, or nodes or risks")
		}
	}
	if at := b.doc.at.key(failuresSchema.name); at.exists() {
		b.warnf(at, idle+`add survive = ["links"], or nodes or risks`)
	}
	return nil
}

// checkAvailability makes sure that availability can be worked out, if it is asked for.
func (b *builder) checkAvailability() error {
	cutsAt, hasCuts := b.setting("cuts_per_1000_km_year")
	repairAt, hasRepair := b.setting("repair_hours")
	switch s := b.survival; {
	case hasCuts && s.RepairHours == 0:
		return cutsAt.errorf("availability needs the time of a repair too; add --repair-hours, or repair_hours under [failures]")
	case hasRepair && s.CutsPer1000KmYear == 0:
		return repairAt.errorf("availability needs the rate of cuts too; add --cuts-per-1000-km-year, or cuts_per_1000_km_year under [failures]")
	case hasCuts:
		return b.needLengths(cutsAt, "a rate of cuts", false)
	}
	return nil
}

// keepRecovery gives the problem made from a ready one those of its detours and
// second routes that the flags have not made stale. They belong to the plan as its
// capacities do, so they outlast a change of traffic, targets or prices.
func (r *ready) keepRecovery(p *topology.Problem) (*topology.Problem, error) {
	old := r.Survival()
	protected := func(c topology.Connection) bool { return len(c.Protection) > 0 }
	saved := r.Spec().Connections
	if len(old.Detours) == 0 && !slices.ContainsFunc(saved, protected) {
		return p, nil
	}
	spec := p.Spec()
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
