package build

import "slices"

// FinishRisks returns the risk groups with the indexes of finished links. A
// group whose links were all left out is left out too.
func (d *Draft) FinishRisks(f Fibres) (risks []Risk) {
	if d.gatherRisks(); len(d.Risks) == 0 {
		return nil
	}
	fibres := make([][]int, len(d.Links))
	for i, origin := range f.Origin {
		fibres[origin] = append(fibres[origin], i)
	}
	for _, risk := range d.Risks {
		finished := Risk{Name: risk.Name, Nodes: risk.Nodes}
		for _, l := range risk.Links {
			finished.Links = append(finished.Links, fibres[l]...)
		}
		slices.Sort(finished.Links)
		if finished.Links = slices.Compact(finished.Links); len(finished.Links)+len(finished.Nodes) > 0 {
			risks = append(risks, finished)
		}
	}
	return risks
}

// gatherRisks adds the groups that the links name, in the order of first mention.
func (d *Draft) gatherRisks() {
	index := make(map[string]int)
	for i, l := range d.Links {
		for _, name := range l.Risks {
			if _, known := index[name]; !known {
				index[name], d.Risks = len(d.Risks), append(d.Risks, Risk{Name: name})
			}
			d.Risks[index[name]].Links = append(d.Risks[index[name]].Links, i)
		}
	}
}
