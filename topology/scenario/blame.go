package scenario

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// blame moves a [topology.SpecError] to the flag or line that states the value.
func (b *builder) blame(err error) error {
	e, ok := errors.AsType[*topology.SpecError](err)
	if !ok {
		return err
	}
	own, name := b.placeOf(e).key(e.Key), settingName(string(e.Part), e.Key)
	if at, ok := b.flagged[name]; ok {
		return at.errorf("%s", e.Reason)
	}
	if at, ok := b.setting("paths"); ok && e.Key == "alternates" && !b.connections[e.Index].Pinned {
		own = at
	} else if e.Key == "min_capacity" && b.flags.MaxCapacity != nil {
		own = b.flagged["max_capacity"]
	} else if !own.exists() {
		if at, ok := b.doc.places[name]; ok && e.Part != topology.PartLink {
			return at.errorf("%s", e.Reason)
		}
		if shared := b.doc.at.key("network").key(e.Key); e.Part == topology.PartLink && e.Key != "" && shared.exists() {
			own = shared
		}
	}
	if e.Name == "" {
		return own.errorf("%s", e.Reason)
	}
	return own.errorf("%s %s: %s", e.Part, e.Name, e.Reason)
}

func (b *builder) placeOf(e *topology.SpecError) place {
	switch e.Part {
	case topology.PartLink:
		return b.links[e.Index].at
	case topology.PartConnection:
		return b.connections[e.Index].at
	case topology.PartRisk:
		return b.risks[e.Index].at
	case topology.PartPeriod:
		return b.periods[e.Index].at
	case topology.PartUser:
		return b.doc.at.key("user").item(e.Index)
	case topology.PartNode:
		if i := slices.IndexFunc(b.doc.nodes, func(n nodeTable) bool { return n.name == e.Name }); i >= 0 {
			return b.doc.nodes[i].at
		}
		return cmp.Or(b.sourceAt, b.doc.at)
	}
	return b.doc.at.key(string(e.Part))
}
