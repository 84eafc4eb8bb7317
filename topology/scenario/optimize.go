package scenario

import "slices"

// The choices that the optimize setting lists.
const (
	chooseAssignment = "assignment"
	chooseRouting    = "routing"
	chooseConverters = "converters"
)

// setChoices works out what the search may choose besides capacity.
func (b *builder) setChoices(s *Scenario) error {
	list := orList(b.flags.Optimize, b.file.Optimize)
	s.Optimize = Choices{
		Assignment: includes(list, chooseAssignment), Routing: includes(list, chooseRouting), Converters: includes(list, chooseConverters),
	}
	if len(list) > 0 {
		s.OptimizeFrom = b.where("optimize").String()
	}
	// Either setting can ask for optimized routes. A flag of one outranks a key of the other.
	flagsNone := slices.Contains(b.flags.Optimize, noneWord)
	switch {
	case s.Routing == Optimized && flagsNone && b.flags.Routing == "":
		s.Routing = string(startingMethod(Optimized))
	case s.Routing == Optimized:
		s.Optimize.Routing = true
	case b.flags.Routing != "" && len(b.flags.Optimize) == 0:
		s.Optimize.Routing = false
	}
	return b.limitConverters(s)
}

func (b *builder) limitConverters(s *Scenario) error {
	at, limited := b.setting("max_converters")
	if !limited {
		if s.Optimize.Converters && s.Problem.Prices().PerConverter == 0 {
			b.warnf(b.where("optimize"), "converters are free and unlimited, so the plan may have them at every node; "+
				"give --cost-per-converter or --max-converters")
		}
		return nil
	}
	most, stated := stating(0, b.flags.MaxConverters, b.file.MaxConverters), 0
	for _, n := range b.nodes {
		if n.Converter {
			stated++
		}
	}
	if stated > most {
		return at.errorf("the input already has converters at %s, and the limit is %d; raise it, or name fewer with --converters",
			counted(stated, "node"), most)
	}
	if !s.Optimize.Converters && (at.flag || len(b.flags.Optimize) == 0) {
		b.warnf(at, "this changes nothing, as the search is not placing converters; add --optimize converters")
	}
	s.MaxConverters = &most
	return nil
}
