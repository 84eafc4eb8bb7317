package vocabulary

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Term is what a heading means. The zero Term is that of an unknown heading.
type Term struct {
	Field Field
	Name  string // the known name in the heading, folded; empty if it is only a unit
	Unit  string // as written, and perhaps unknown; empty if none is stated
	Of    Field  // for [UnitOf], the field that is measured; None if the heading does not say
	Rank  int    // of two headings for one field, the higher is read
}

// The more surely a heading states its meaning, the higher it ranks. Within
// each kind, the place of its name in the list is taken off.
const (
	rankOfUnknownUnit = 100 * (iota + 1)
	rankOfPhrase      // "Computed length (km)"
	rankOfName        // "length"
	rankOfNameAndUnit // "length_km"
	rankOfUnit        // "km"
)

// longestHeading bounds the work on a cell that is really a paragraph.
const longestHeading = 100

var (
	lastBrackets = regexp.MustCompile(`^(.*\S)\s*[(\[]([^(\[]*)[)\]]$`)

	// remarks may stand in brackets without being a unit.
	remarks = regexp.MustCompile(`(?i)\b((19|20)\d\d|in|peak|mean|average|avg|total|busy[ -]hour|forecast|planned|actual|` +
		`estimated?|approx|approximate|measured|computed|optional|offered|fibre|fiber|route|max|one[ -]way|each|plan|` +
		`[clos][ -]band|[cd]?wdm|s?smf)\b\.?`)
)

// Lookup returns what a column's heading, or an attribute's name, means.
func (s *Subject) Lookup(heading string) Term {
	if heading = strings.TrimSpace(heading); heading == "" || len(heading) > longestHeading {
		return Term{}
	}
	if term, ok := s.terms[text.Fold(heading)]; ok {
		if i := strings.IndexAny(heading, "%‰"); i >= 0 { // which folding drops
			sign, _ := utf8.DecodeRuneInString(heading[i:])
			return term.withBrackets(string(sign))
		}
		return term
	}
	if unit := strings.Trim(heading, "()[] "); len(unit) > 1 && s.measure.Knows(unit) {
		return Term{Field: s.measure, Unit: unit, Rank: rankOfUnit}
	}
	if s.measure == Amount && ArrivalRate.Knows(heading) { // "calls per hour"
		return Term{Field: ArrivalRate, Unit: heading, Rank: rankOfUnit}
	}
	if parts := lastBrackets.FindStringSubmatch(heading); parts != nil {
		if term := s.Lookup(parts[1]); term.Field != None {
			return term.withBrackets(parts[2])
		}
	}
	if term := s.nameAndUnit(heading); term.Field != None {
		return term
	}
	return s.phrase(heading)
}

// withBrackets adds what stands in brackets after a known name: a unit, known
// or not, or a remark.
func (t Term) withBrackets(note string) Term {
	unit := strings.TrimSpace(note)
	if !t.Field.Knows(unit) {
		unit = strings.Trim(remarks.ReplaceAllString(unit, ""), " ,;:")
	}
	switch {
	case unit == "" || !t.Field.IsNumber():
	case t.Field.Knows(unit):
		t.Unit, t.Rank = unit, t.Rank+rankOfNameAndUnit-rankOfName
	default:
		t.Unit, t.Rank = unit, rankOfUnknownUnit
	}
	return t
}

// nameAndUnit reads headings such as "length_m" and "Traffic in Gb/s", and
// those of a column of units, such as "length_unit".
func (s *Subject) nameAndUnit(heading string) Term {
	for i := range heading {
		name, unit := text.Fold(heading[:i]), strings.TrimLeft(heading[i:], " _-,:")
		term, ok := s.terms[name]
		if !ok {
			term = s.terms[strings.TrimSuffix(name, "in")]
		}
		// One letter at the end of a word is its spelling, as in "Demande".
		spelling := len(heading)-i == 1 && unit != "m" && unit != "%"
		switch folded := text.Fold(unit); {
		case !term.Field.IsNumber() || spelling || unit == "":
		case folded == "unit" || folded == "units":
			return Term{Field: UnitOf, Of: term.Field, Rank: rankOfName}
		case term.Field.Knows(unit):
			return term.withBrackets(unit)
		}
	}
	return Term{}
}

// phrase reads a longer heading of a length, such as "Computed Length (km)" or
// "route km". It must end in the unit, since "queue length" is no distance.
func (s *Subject) phrase(heading string) Term {
	all := Words(heading)
	if s.measure != Length || len(all) < 2 || strings.Contains(heading, "/") {
		return Term{}
	}
	unit := all[len(all)-1]
	scaled := slices.ContainsFunc(all, text.IsDigits)
	if Length.Knows(unit) && !scaled && HasWord(heading, "length distance route fibre fiber cable span link total") &&
		!HasWord(heading, "per max maximum min minimum limit reach cost price loss nautical") {
		return Term{Field: Length, Unit: unit, Rank: rankOfPhrase}
	}
	return Term{}
}

// Words returns the folded words of a name. "fibreLength_km" has three.
func Words(name string) []string {
	var spaced strings.Builder
	before := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(before) || unicode.IsDigit(r) != unicode.IsDigit(before) {
			spaced.WriteByte(' ')
		}
		if before = r; !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			r = ' '
		}
		spaced.WriteRune(r)
	}
	all := strings.Fields(spaced.String())
	for i, word := range all {
		all[i] = text.Fold(word)
	}
	return all
}

// HasWord reports whether a name has one of the words in a list.
func HasWord(name, list string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return Among(word, list) })
}

// Among reports whether a word is in a list that is separated by spaces.
func Among(word, list string) bool {
	for listed := range strings.FieldsSeq(list) {
		if listed == word {
			return true
		}
	}
	return false
}
