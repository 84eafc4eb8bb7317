package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/edgelist"
	"github.com/wavedim/wavedim/topology/formats/internal/flexnetsim"
	"github.com/wavedim/wavedim/topology/formats/internal/geo"
	"github.com/wavedim/wavedim/topology/formats/internal/gml"
	"github.com/wavedim/wavedim/topology/formats/internal/gnpy"
	"github.com/wavedim/wavedim/topology/formats/internal/graphml"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/formats/internal/net2plan"
	"github.com/wavedim/wavedim/topology/formats/internal/nodelink"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/formats/internal/sndlib"
	"github.com/wavedim/wavedim/topology/formats/internal/table"
	"github.com/wavedim/wavedim/topology/formats/internal/xmlfile"
	"github.com/wavedim/wavedim/topology/internal/text"
)

const (
	sndlibFormat       = "sndlib"
	sndlibXMLFormat    = "sndlib-xml"
	gmlFormat          = "gml"
	graphMLFormat      = "graphml"
	nodeLinkFormat     = "node-link"
	gnpyFormat         = "gnpy"
	gnpyWorkbookFormat = "gnpy-xlsx"
	net2PlanFormat     = "net2plan"
	flexNetSimFormat   = "flexnetsim"
	tableFormat        = "table"
	edgeListFormat     = "edge-list"
	geoJSONFormat      = "geojson"
	ofdsFormat         = "ofds"
)

type reader struct {
	name string
	read func(*source)

	// readDemands is for a format whose demands stand apart from its network, and
	// call the nodes by name. It is nil if read reads the demands too.
	readDemands func(src *source, d *build.Draft, names *build.Names)
}

var readers = []reader{
	{name: sndlibFormat, read: func(s *source) { sndlib.ReadNative(&s.Draft, s.plain()) }},
	{name: sndlibXMLFormat, read: func(s *source) { sndlib.ReadXML(&s.Draft, s.plain()) }},
	{name: gmlFormat, read: func(s *source) { gml.Read(&s.Draft, s.plain()) }},
	{name: graphMLFormat, read: func(s *source) { graphml.Read(&s.Draft, s.plain()) }},
	{name: nodeLinkFormat, read: func(s *source) { nodelink.Read(&s.Draft, s.json()) }},
	{gnpyFormat, func(s *source) { gnpy.ReadJSON(&s.Draft, s.json()) }, (*source).readServices},
	{gnpyWorkbookFormat, func(s *source) { gnpy.ReadWorkbook(&s.Draft, s.book()) }, (*source).readDemandTable},
	{name: net2PlanFormat, read: func(s *source) { net2plan.Read(&s.Draft, s.plain(), s.forDemands) }},
	{name: flexNetSimFormat, read: func(s *source) { flexnetsim.Read(&s.Draft, s.json()) }},
	{tableFormat, (*source).readNetworkTables, (*source).readDemandTable},
	{name: edgeListFormat, read: func(s *source) { edgelist.Read(&s.Draft, s.plain()) }},
	{name: geoJSONFormat, read: func(s *source) { geo.ReadGeoJSON(&s.Draft, s.json()) }},
	{name: ofdsFormat, read: func(s *source) { geo.ReadOFDS(&s.Draft, s.json()) }},
}

func (src *source) readNetworkTables() {
	if book := src.book(); !src.Failed() {
		book.ReadNetwork(&src.Draft)
	}
}

func (src *source) readDemandTable(d *build.Draft, names *build.Names) {
	switch book := src.book(); {
	case src.Failed():
	case src.forDemands:
		book.ReadDemands(d, names)
	default:
		book.ReadOwnDemands(d, names)
	}
}

func (src *source) readServices(d *build.Draft, names *build.Names) {
	gnpy.ReadServices(d, src.json(), names)
}

// Names returns the names of the network formats.
func Names() []string {
	names := make([]string, len(readers))
	for i, r := range readers {
		names[i] = r.name
	}
	return names
}

// A source is one reading of a file, which parses it at most once.
type source struct {
	*File
	build.Draft
	forDemands bool // the file is read for its demands alone

	root   jsonfile.Value
	sheets []*sheet.Sheet
	tables *table.Book
}

// reader returns the reader of a format, or of the file's own if format is empty.
func (src *source) reader(format string) reader {
	if format == "" {
		format = src.recognise()
	}
	i := slices.Index(Names(), strings.ToLower(format))
	if i < 0 {
		src.Failf(0, "the format %q is unknown; use one of %s", format, strings.Join(Names(), ", "))
		return reader{}
	}
	return readers[i]
}

// startsJSON allows a comment, so that the error is about that.
var startsJSON = regexp.MustCompile(`^\s*(//.*\s*|/\*(?s:.*?)\*/\s*)*(\{|\[\s*[\[\]{"\d])`)

func (src *source) recognise() string {
	head := src.head()
	switch {
	case src.workbook != nil && gnpy.IsWorkbook(src.wholeSheets()):
		return gnpyWorkbookFormat
	case src.workbook != nil:
		return tableFormat
	case head == "":
		src.Failf(0, "the file is empty; check that it was saved or exported in full")
	case src.Kind() != DataFile:
		src.Failf(0, "this is a scenario or a saved result; give it as the command's input")
	case head[0] == '<':
		return src.recogniseXML()
	case startsJSON.MatchString(head):
		return src.recogniseJSON()
	case sndlib.IsNative(head):
		return sndlibFormat
	case gml.Is(head):
		return gmlFormat
	case edgelist.Is(head):
		return edgeListFormat
	}
	return tableFormat
}

func (src *source) recogniseXML() string {
	names, err := xmlfile.Outline(src.text)
	has := func(wanted ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(wanted, name) })
	}
	switch {
	case err != nil:
		src.Fail(err)
	case names[0] == "graphml":
		return graphMLFormat
	case names[0] == "network" && has("networkStructure", "meta", "demands"):
		return sndlibXMLFormat
	case names[0] == "network":
		return net2PlanFormat
	case names[0] == "html" || names[0] == "Workbook":
		src.Failf(0, "this is a web page or a spreadsheet in XML; download the file itself, or save it as .xlsx")
	default:
		src.Failf(0, "XML that starts with the element %s is not a known format; give SNDlib, GraphML or Net2Plan", text.Quote(names[0]))
	}
	return ""
}

func (src *source) recogniseJSON() string {
	switch root := src.json(); {
	case gnpy.IsJSON(root):
		return gnpyFormat
	case geo.IsGeoJSON(root):
		return geoJSONFormat
	case geo.IsOFDS(root):
		return ofdsFormat
	case flexnetsim.Is(root):
		return flexNetSimFormat
	case root.Get("nodes").IsArray():
		return nodeLinkFormat
	case root.Get("routes").Exists():
		src.Failf(0, "this is a routes file; give it with --routes, and a network as the input")
	}
	src.Failf(0, `this JSON is not a known format; give "nodes" and "links" as NetworkX does, GNPy's "elements", or GeoJSON`)
	return ""
}

// head returns the start of the text, without leading blanks.
func (src *source) head() string {
	s := strings.TrimSpace(src.text)
	return s[:min(len(s), text.HeadSize)]
}

func (src *source) plain() string {
	if src.workbook != nil {
		src.Failf(0, "this is a workbook; read it as %s or %s", tableFormat, gnpyWorkbookFormat)
	}
	return src.text
}

func (src *source) json() jsonfile.Value {
	if s := src.plain(); !src.root.Exists() && !src.Failed() {
		var err error
		src.root, err = jsonfile.Parse(s)
		src.Fail(err)
	}
	return src.root
}

func (src *source) book() *table.Book {
	if src.tables == nil {
		src.tables = table.NewBook(table.Split(src.wholeSheets()))
		if gnpy.IsWorkbook(src.sheets) {
			src.tables.Pass(gnpy.EquipmentSheets)
		}
	}
	return src.tables
}

func (src *source) wholeSheets() []*sheet.Sheet {
	switch {
	case src.sheets != nil || src.Failed():
	case src.workbook != nil:
		src.sheets = sheet.Workbook(&src.Draft, src.workbook)
	default:
		src.sheets = []*sheet.Sheet{table.OfText(src.text)}
	}
	return src.sheets
}
