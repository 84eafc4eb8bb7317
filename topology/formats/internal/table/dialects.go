package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// A dialect is the table of one tool, in which some headings do not mean what
// they usually do. All names are folded.
type dialect struct {
	marks  string // a table with all of these headings is of this dialect
	passed string // headings that cannot change a plan
	why    string // they cannot

	missed  map[string]string          // why some headings are not read
	terms   map[string]vocabulary.Term // what others mean
	oneWay  bool                       // each row is one fibre, unless it says otherwise
	wavedim bool
}

const routingMetric = "it is a routing metric"

var (
	linkDialects = []dialect{
		{
			marks: "duplex new", wavedim: true, oneWay: true, why: "a result",
			passed: "new connections cost newcost offered utilization binding bindingstate sizedfor sizedin mostneededby mostneededin",
		},
		{ // GNPy
			marks: "nodea nodez lineicatt", why: "of the optical layer", passed: "fibertype lineicatt conin conout pmd cableid",
		},
		{ // pyNTM
			marks: "nodeobjectname", oneWay: true,
			missed: map[string]string{"cost": routingMetric, "capacity": record.BitRates},
		},
		{ // REPETITA
			marks: "weight bw delay", oneWay: true,
			missed: map[string]string{"weight": routingMetric, "bw": record.BitRates},
		},
		{ // the Open Fibre Data Standard
			marks: "networkid start end", passed: "darkfibre readyforservicedate capacitydetailsdescription",
			terms: map[string]vocabulary.Term{
				"id":       {},
				"route":    {Field: vocabulary.Course},
				"capacity": {Field: vocabulary.Wavelengths, Unit: vocabulary.Gigabits.Name},
			},
		},
	}

	demandDialects = []dialect{
		wavedimsConnections("route pinned units verdict"),
		wavedimsConnections("route pinned units alternates"),
		wavedimsConnections("route alternates simulated verdict"), // without the columns that reading back needs
		{ // GNPy's Service sheet
			marks: "trxtype", why: "of the optical layer",
			passed: "trxtype mode systemspacing systeminputpowerdbm systemnbofchannels routingisloose",
			missed: map[string]string{"routingpath": "", "routingdisjointfrom": ""},
			terms: map[string]vocabulary.Term{
				"pathbandwidth": {Field: vocabulary.Amount, Name: "pathbandwidth", Unit: vocabulary.Gigabits.Name},
			},
		},
	}

	nodeDialects = []dialect{
		{marks: "name longitude latitude x y converter", wavedim: true},
		{marks: "node longitude latitude x y converter", wavedim: true},
		{ // GNPy
			marks: "city", why: "of the optical layer", passed: "state country region boosterrestriction preamprestriction",
		},
		{ // the Open Fibre Data Standard
			marks: "networkid id", passed: "addresspostalcode addressstreetaddress accesspoint power",
			terms: map[string]vocabulary.Term{"location": {Field: vocabulary.Position}},
		},
	}
)

func wavedimsConnections(marks string) dialect {
	return dialect{
		marks: marks, wavedim: true, why: "a result",
		passed: "alternates blocking predicted simulated low high 95low 95high verdict wavelengths ownwavelength " +
			"km worststate worstblocking worstlow worsthigh worsttarget worstverdict cutoffby availability",
		missed: map[string]string{"protection": onlyInResults},
	}
}

const onlyInResults = "only a saved JSON result keeps failures and periods"

// wavedimsSheets are the sheets of results in a workbook that wavedim wrote.
const wavedimsSheets = "summary costs classes plans points steps orders parts detours"

func dialectOf(headings []string, dialects []dialect) dialect {
	folded := make([]string, len(headings))
	for i, heading := range withoutPaths(headings) {
		folded[i] = text.Fold(heading)
	}
	for _, d := range dialects {
		if !slices.ContainsFunc(strings.Fields(d.marks), func(mark string) bool { return !slices.Contains(folded, mark) }) {
			return d
		}
	}
	return dialect{}
}

// passes reports whether a heading is one that cannot change a plan. It may
// end in a currency or a unit.
func (d dialect) passes(heading string) bool {
	name, _, _ := strings.Cut(heading, "(")
	return vocabulary.Among(text.Fold(heading), d.passed) || d.wavedim && vocabulary.Among(text.Fold(name), d.passed)
}

// networkID is what [withoutPaths] calls the column that tells networks apart.
const networkID = "network id"

var itemPath = regexp.MustCompile(`(?i)^(spans|nodes)/0/`)

// withoutPaths shortens the headings of the Open Fibre Data Standard, such as
// "spans/0/start". Its plain "id" is that of the whole network.
func withoutPaths(headings []string) []string {
	if !slices.ContainsFunc(headings, itemPath.MatchString) {
		return headings
	}
	short := make([]string, len(headings))
	for i, heading := range headings {
		if short[i] = itemPath.ReplaceAllString(heading, ""); text.Fold(heading) == "id" {
			short[i] = networkID
		}
	}
	return short
}

func findEnds(headings []string) vocabulary.Ends { return vocabulary.FindEnds(withoutPaths(headings)) }
