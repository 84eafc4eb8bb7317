// Package vocabulary knows what people call the values of links, demands and
// nodes, and the units that they give them in. A column of a table and an
// attribute of a graph are looked up in the same lists, so a name that works in
// one format works in all.
//
// [Subject.Lookup] turns a heading such as "Fibre length (mi)" into a [Term]:
// a field, a unit, and a rank that settles which of two headings is read.
package vocabulary

import "strings"

// A Field is one value of a link, a demand or a node.
type Field int

// The fields. Those with a key in a scenario mean what that key means.
const (
	None Field = iota
	ID
	UnitOf // holds the unit of another field

	Length
	Course // the line that a link follows, as well-known text
	OneWay
	TwoWay
	Duplex
	Wavelengths
	Slots
	Installed
	Limit
	Step
	Price
	Risks

	Amount // erlangs, or a bit rate
	Quantity
	CallRate
	Class
	Target
	Units
	Load
	On
	Off
	Sources
	ArrivalRate
	HoldingTime
	Route
	RouteLinks
	Alternates
	Pinned

	Label
	Longitude
	Latitude
	X
	Y
	Position // both coordinates in one value
	Converter
	Junction
	SiteType // GNPy's ROADM, ILA or FUSED

	NumFields
)

// fields has what messages call each field, and what it measures.
var fields = [NumFields]struct {
	called    string
	dimension dimension
}{
	ID:     {"the id", words},
	UnitOf: {"a unit", words},

	Length:      {"the length", length},
	Course:      {"the course of the link", words},
	OneWay:      {"one_way", yesOrNo},
	TwoWay:      {"bidirectional", yesOrNo},
	Duplex:      {"duplex", yesOrNo},
	Wavelengths: {"the number of wavelengths", count},
	Slots:       {"the slots of each wavelength", count},
	Installed:   {"the number of installed wavelengths", count},
	Limit:       {"the limit on wavelengths", count},
	Step:        {"the step", count},
	Price:       {"the price of one wavelength", money},
	Risks:       {"the shared-risk groups", words},

	Amount:      {"the demand", traffic},
	Quantity:    {"the number of calls", count},
	CallRate:    {"the rate of one call", traffic},
	Class:       {"the class", words},
	Target:      {"the target", share},
	Units:       {"units", count},
	Load:        {"the ON-OFF load", share},
	On:          {"the ON time", duration},
	Off:         {"the OFF time", duration},
	Sources:     {"the number of sources", count},
	ArrivalRate: {"the arrival rate", frequency},
	HoldingTime: {"the holding time", duration},
	Route:       {"the route", words},
	RouteLinks:  {"the links of the route", words},
	Alternates:  {"the alternate routes", words},
	Pinned:      {"pinned", yesOrNo},

	Label:     {"the name", words},
	Longitude: {"the longitude", angle},
	Latitude:  {"the latitude", angle},
	X:         {"the x coordinate", plain},
	Y:         {"the y coordinate", plain},
	Position:  {"the position", words},
	Converter: {"converter", yesOrNo},
	Junction:  {"junction", yesOrNo},
	SiteType:  {"the type of site", words},
}

// String returns what a message calls the field.
func (f Field) String() string { return fields[f].called }

// IsNumber reports whether the field holds a number.
func (f Field) IsNumber() bool { return fields[f].dimension > yesOrNo }

// IsYesOrNo reports whether the field holds yes or no.
func (f Field) IsYesOrNo() bool { return fields[f].dimension == yesOrNo }

// A Subject is the vocabulary of one kind of item.
type Subject struct {
	terms   map[string]Term // by folded name
	measure Field           // what a heading means that is only a unit, such as "km"
}

// newSubject takes the folded names of each field, with the preferred first.
func newSubject(measure Field, names map[Field]string) *Subject {
	s := &Subject{terms: make(map[string]Term), measure: measure}
	for field, list := range names {
		for i, name := range strings.Fields(list) {
			s.terms[name] = Term{Field: field, Name: name, Rank: rankOfName - i}
		}
	}
	return s
}

// The vocabularies.
var (
	Links = newSubject(Length, map[Field]string{
		ID: "id linkid edgeid spanid link",
		Length: "length distance dist len linklength fibrelength fiberlength spanlength routelength cablelength " +
			"lange laenge entfernung distanz longueur distancia distanza lunghezza comprimento",
		Course: "wkt geometry",
		OneWay: "oneway directed unidirectional",
		TwoWay: "bidirectional twoway bothways",
		Duplex: "duplex",
		Wavelengths: "wavelengths capacity channels lambdas numwavelengths wavelengthcount numberofwavelengths nwavelengths " +
			"numchannels channelcount numberofchannels kapazitat capacite capacidad",
		Slots: "slots timeslots slotsperwavelength",
		Installed: "mincapacity installed installedcapacity capacityinstalled installedwavelengths wavelengthsinstalled " +
			"installedchannels minwavelengths minimumcapacity existingcapacity existingwavelengths litwavelengths litchannels",
		Limit: "maxcapacity limit maximumcapacity capacitymax capacitylimit maxwavelengths wavelengthsmax maximumwavelengths " +
			"maxchannels wavelengthlimit channellimit",
		Step:  "step modulesize",
		Price: "price priceperwavelength costperwavelength unitprice unitcost cost",
		Risks: "risks srlg srlgs srlgid srlgids srg srgs riskgroup riskgroups sharedrisk sharedrisks sharedriskgroup sharedriskgroups " +
			"sharedrisklinkgroup sharedrisklinkgroups",
		UnitOf: "unit units",
	})

	Demands = newSubject(Amount, map[Field]string{
		Amount: "value demand traffic demandvalue offered offeredtraffic offeredload load volume bandwidth pathbandwidth bw " +
			"bitrate rate amount verkehr trafic trafico demanda",
		Quantity:    "quantity qty count circuits numberofcircuits services numberofservices",
		CallRate:    "callrate gbpspercall ratepercall servicerate linerate clientrate granularity",
		Class:       "class serviceclass trafficclass service cos qos priority",
		Target:      "target blockingtarget targetblocking maxblocking blocking blockingprobability blockingprob blocked gos gradeofservice",
		Units:       "units slots unit",
		Load:        "onoffload sourceload",
		On:          "on ontime meanon meanontime",
		Off:         "off offtime meanoff meanofftime",
		Sources:     "sources numberofsources numsources",
		ArrivalRate: "arrivalrate arrivals",
		HoldingTime: "holdingtime meanholdingtime",
		Route:       "route path",
		RouteLinks:  "routelinks",
		Alternates:  "alternateroutes alternates alternate alternateroute",
		Pinned:      "pinned",
		TwoWay:      "bidirectional twoway bothways",
	})

	Nodes = newSubject(None, map[Field]string{
		ID:        "id nodeid siteid code",
		Label:     "name node nodename site sitename city label locationname cityname",
		Longitude: "longitude lon lng long",
		Latitude:  "latitude lat",
		X:         "x",
		Y:         "y",
		Position:  "pos wkt geometry",
		Converter: "converter converters wavelengthconverter",
		Junction:  "junction hyperedge",
	})
)
