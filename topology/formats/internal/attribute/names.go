package attribute

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/record"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// incidental are the folded names of attributes that the usual tools and
// collections write, and that cannot change a plan.
const incidental = "internal geocodeappend geocodecountry linkspeed linkspeedraw linkspeedunits linktype " + // Topology Zoo
	"ecmpfwd ecmpbwd " + // TopoHub
	"graphics labelgraphics edgeanchor isgroup size width height r g b z vx vy fx fy opacity " + // drawing
	"accesspoint power address darkfibre phase network physicalinfrastructureprovider networkproviders supplier " +
	"fibretypedetails capacitydetails deploymentdetails internationalconnections featuretype" // Open Fibre Data Standard

// ofNodes are incidental on a node. They might feed a model of traffic, but
// they are not traffic.
const ofNodes = "weight pop population dc ixp"

// A Kind is the nodes of a graph, or its edges.
type Kind struct {
	where    string
	subject  *vocabulary.Subject
	draft    *build.Draft
	account  *build.Account
	names    map[string]*name
	defaults []value // the best for each field

	// WeightIsLength makes "weight" the length where nothing else is.
	WeightIsLength bool
}

// A name is an attribute's name and what is known of it. A file has few names
// and many values, so each name is looked up and accounted for only once.
type name struct {
	record.Column
	bearing               vocabulary.Bearing
	why, doubt            string // it is not read; and what to warn of if it is
	used, missed, entered bool

	// While the values of one element are gone through.
	seen   int
	first  string
	varies bool
}

func newKind(d *build.Draft, where string, subject *vocabulary.Subject) *Kind {
	return &Kind{where: where, subject: subject, draft: d, account: &d.OfNetwork, names: make(map[string]*name)}
}

// NewSet returns an empty set of attributes.
func (k *Kind) NewSet() *Set { return &Set{kind: k} }

// SetDefault gives an attribute to every element that does not state its field.
func (k *Kind) SetDefault(attribute, content string) {
	s := k.NewSet()
	s.Put(attribute, content)
	for _, v := range s.values {
		if i := slices.IndexFunc(k.defaults, func(old value) bool { return old.Field == v.Field }); i < 0 {
			k.defaults = append(k.defaults, v)
		} else if v.Rank > k.defaults[i].Rank {
			k.defaults[i] = v
		}
	}
}

// Use accounts for an attribute that the format's own reader takes.
func (k *Kind) Use(attribute, as string) { k.account.Use(k.item(attribute), as) }

func (k *Kind) item(attribute string) build.Item {
	return build.Item{Kind: "attribute", Name: attribute, Where: k.where}
}

func (k *Kind) lookup(attribute string) *name {
	if n := k.names[attribute]; n != nil {
		return n
	}
	n := &name{Column: record.Column{Item: k.item(attribute), Term: k.subject.Lookup(attribute)}, bearing: vocabulary.BearingOf(attribute)}
	k.names[attribute] = n
	switch folded := text.Fold(attribute); {
	case vocabulary.Among(folded, incidental):
		n.Term, n.bearing = vocabulary.Term{}, vocabulary.Describes
	case k.subject == vocabulary.Nodes:
		n.adjustForNode(folded)
	default:
		n.adjustForEdge(folded, k.WeightIsLength)
	}
	return n
}

// adjustForNode handles the names that mean something else on a node than in a table.
func (n *name) adjustForNode(folded string) {
	switch {
	case folded == "label":
		n.Rank = vocabulary.Nodes.Lookup("name").Rank + 1 // it is what the drawing shows
	case folded == "name":
	case n.Field == vocabulary.ID, n.Field == vocabulary.Label, vocabulary.Among(folded, ofNodes):
		n.Term, n.bearing = vocabulary.Term{}, vocabulary.Describes // "city" is no name: nodes may share one
	}
}

// adjustForEdge does the same for an edge, whose attributes often serve an algorithm.
func (n *name) adjustForEdge(folded string, weightIsLength bool) {
	switch {
	case folded == "key":
		n.Field = vocabulary.ID
	case n.Name == "capacity" && n.Unit == "":
		n.Term, n.why = vocabulary.Term{}, "a graph's capacity is mostly a bit rate; if it counts wavelengths, name it wavelengths"
	case n.Field == vocabulary.Price && n.Unit != "" && !n.Field.Knows(n.Unit):
		n.Term, n.why = vocabulary.Term{}, record.OtherPrices
	case folded == "cost":
		n.doubt = "the price of one wavelength; if it is a routing metric or a length, rename it"
	case folded == "weight" && weightIsLength:
		n.Field, n.doubt = vocabulary.Length, "the length in km"
	case folded == "weight":
		n.why = "if it is a length, name it km"
	}
}

// isUsual reports whether the name is so surely that of a number that any other
// value is a fault. A "cost" or "installed" may be given in words.
func (n *name) isUsual() bool {
	return slices.Contains([]vocabulary.Field{
		vocabulary.Length, vocabulary.Wavelengths, vocabulary.Limit,
		vocabulary.Longitude, vocabulary.Latitude, vocabulary.X, vocabulary.Y,
	}, n.Field)
}

func (k *Kind) use(n *name) {
	if n.used {
		return
	}
	n.used = true
	if k.account.Use(n.Item, n.Field.String()); n.doubt != "" {
		k.draft.Warnf("the attribute %s was read as %s", text.Quote(n.Item.Name), n.doubt)
	}
}

func (k *Kind) leave(n *name, content string) {
	if n.missed {
		return
	}
	if n.missed = record.Matters(n.bearing, content); n.missed || !n.entered {
		k.account.Leave(n.Item, n.why, n.missed)
	}
	n.entered = true
}

// outrank accounts for a name whose field another gives.
func (k *Kind) outrank(n, best *name) {
	if !n.entered && !strings.EqualFold(n.Item.Name, best.Item.Name) {
		k.account.Leave(n.Item, text.Quote(best.Item.Name)+" gives "+n.Field.String(), n.Field.IsNumber())
	}
	n.entered = true
}

// LeaveOfGraph accounts for an attribute of the graph or the file as a whole.
// Most only describe it.
func LeaveOfGraph(d *build.Draft, attribute, content string) {
	matters := vocabulary.HasWord(attribute, "demand demands traffic unit units wavelengths channels slots capacity srlg srlgs risks")
	item := build.Item{Kind: "attribute", Name: attribute, Where: "the network"}
	d.OfNetwork.Leave(item, "", matters && strings.Trim(content, "[]{} ") != "")
}
