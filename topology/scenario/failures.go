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
