package result

// A Class sums up the connections that have one label.
type Class struct {
	Name        string  `json:"name"`
	Connections int     `json:"connections"`
	Offered     float64 `json:"offered"` // erlangs, in the first period
	Target      float64 `json:"target"`  // the strictest of its connections'
	Worst       *Worst  `json:"worst,omitempty"`
}

// classes returns the classes in the order of their first connections, or none
// if no connection has a label.
func (p *Problem) classes() []Class {
	var classes []Class
	var worst []Demand
	index := map[string]int{}
	for i, d := range p.WorstCases() {
		if p.Ingress != nil {
			return nil
		}
		c := &p.Connections[i]
		k, seen := index[c.Class]
		if !seen {
			k, index[c.Class] = len(classes), len(classes)
			classes, worst = append(classes, Class{Name: c.Class, Target: c.Target}), append(worst, d)
		}
		class := &classes[k]
		class.Connections++
		class.Offered += c.Offered()
		class.Target = min(class.Target, c.Target)
		if WorstFirst(d, worst[k]) < 0 {
			worst[k] = d
		}
	}
	if len(classes) == 1 && classes[0].Name == "" {
		return nil
	}
	for k, d := range worst {
		classes[k].Offered = Tidy(classes[k].Offered)
		if d.Best().Known {
			classes[k].Worst = d.asWorst()
		}
	}
	return classes
}
