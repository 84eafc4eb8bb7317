package vocabulary

import (
	"strings"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Bearing tells, from its name, whether a column or an attribute that is not
// read could change a plan.
type Bearing int

// The bearings.
const (
	Describes Bearing = iota // never: it is a name, a reference or a remark
	Unknown                  // if it holds numbers, or yes and no
	Decides                  // if it holds anything unusual
)

const (
	// describing are the last words of headings that only describe an item.
	describing = "id uid key ref reference code index row no nr name label title note notes comment comments " +
		"remark remarks description url colour color country region county city town zip postcode date"

	// deciding are words for what would change a plan even if written in words.
	deciding = "status state enabled disabled active available direction protection protected recovery disjoint " +
		"via path avoid medium unit units sla blocking capacity demands traffic period season scenario hour"

	// usual are the values of such words that ask for nothing.
	usual = "operational active up enabled inservice live lit existing fibre fiber both bidirectional " +
		"none unprotected notspecified"
)

// BearingOf returns the bearing of a heading that is not read.
func BearingOf(heading string) Bearing {
	all := Words(heading[:min(len(heading), longestHeading)])
	switch {
	case HasWord(strings.Join(all, " "), "srlg srg risk duct"):
		return Decides
	case strings.TrimSpace(heading) == "#", len(all) > 0 && Among(all[len(all)-1], describing):
		return Describes
	case HasWord(strings.Join(all, " "), deciding):
		return Decides
	}
	return Unknown
}

// IsUsual reports whether a value such as "operational" asks for nothing special.
func IsUsual(value string) bool {
	return len(value) <= longestHeading && Among(text.Fold(value), usual)
}

// YesOrNo reads the ways of writing yes and no. An empty value is no.
func YesOrNo(value string) (yes, ok bool) {
	if value == "" || len(value) > longestHeading {
		return false, value == ""
	}
	word := text.Fold(text.Name(value))
	yes = Among(word, "yes y true 1 x ja wahr oui vrai si verdadero")
	return yes, yes || word == "" || Among(word, "no n false 0 nein falsch non faux falso")
}
