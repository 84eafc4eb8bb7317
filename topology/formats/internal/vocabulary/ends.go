package vocabulary

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// The folded names of the two ends of a link or a demand, with the preferred first.
var (
	fromNames = strings.Fields("from source src origin orig start ingress von quelle de origen origem origine desde " +
		"nodeobjectname a 1 u i s o")
	toNames = strings.Fields("to destination dest dst target sink end egress nach ziel vers destino destinazione hasta " +
		"remotenodeobjectname z b 2 v j d t")

	// endWords may be added to the name of an end, as in "source node" and "A end".
	endWords = regexp.MustCompile(`^(node|site|city|endpoint|vertex|router)|(node|site|city|end|location)?(id|name)?$`)
)

// Ends tells which headings name the ends of links or demands.
type Ends struct {
	From, To int  // -1 if there is none
	Vague    bool // one is a mere letter or digit, so it could be the name of a node
}

// Found reports whether both ends are named.
func (e Ends) Found() bool { return e.From >= 0 && e.To >= 0 }

// FindEnds looks for the ends among headings. Do so before looking up the
// others: "target" is the blocking target only where it is not the destination.
func FindEnds(headings []string) Ends {
	folded, bare := make([]string, len(headings)), make([]string, len(headings))
	for i, heading := range headings {
		if len(heading) <= longestHeading && !strings.Contains(heading, "%") {
			folded[i] = text.Fold(heading)
			bare[i] = endWords.ReplaceAllString(folded[i], "")
		}
	}
	var e Ends
	find := func(names []string, taken int) int {
		for _, name := range names {
			for i := range headings {
				if i != taken && (folded[i] == name || bare[i] == name && !slices.Contains(names, folded[i])) {
					e.Vague = e.Vague || len(name) == 1
					return i
				}
			}
		}
		return -1
	}
	e.From = find(fromNames, -1)
	e.To = find(toNames, e.From)
	return e
}
