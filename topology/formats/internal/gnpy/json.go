// Package gnpy reads the JSON and workbook topologies of GNPy. ROADMs become
// nodes, and each chain of fibres and amplifiers between two of them a link.
package gnpy

import (
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

const maxElements = 2 * topology.MaxLinks

// longestPatch, in km, tells a cord within a site from a fibre to another.
const longestPatch = 1

var kindPrefix = regexp.MustCompile(`(?i)^(roadm|trx)[ _-]+`)

type kind int

const (
	inLine kind = iota // an amplifier or a splice
	fibre
	roadm
	transceiver
)

type element struct {
	node build.Node
	kind kind
	km   float64
	noKm bool     // a fibre whose length is not stated
	next *element // of an element in line
	site *element // of a transceiver: the ROADM that holds it
	used bool     // by a chain
}

func (e *element) endsChain() bool { return e.kind == roadm || e.kind == transceiver }

// A start is a connection that leaves a ROADM or a transceiver.
type start struct {
	from, to *element
	line     int
}

// ReadJSON reads a topology. A transceiver is a node only if no ROADM holds it.
func ReadJSON(d *build.Draft, root jsonfile.Value) {
	isRead := func(name string) bool {
		return vocabulary.Among(name, "topology services elements connections path-request synchronization")
	}
	passRest(&d.OfNetwork, unwrap(root, "api"), "section", "", isRead)
	if root = topologyOf(root); !member(root, "elements").Exists() {
		d.Failf(0, "this is a file of GNPy services; give it with --demands, and a network as the input")
	}
	d.OfNetwork.Use(build.Item{Kind: "section", Name: "elements"}, "nodes, and the spans of links")
	d.OfNetwork.Use(build.Item{Kind: "section", Name: "connections"}, "the order of the spans")
	var elements []*element
	byUID := make(map[string]*element)
	for v := range member(root, "elements").Elements() {
		e := readElement(d, v)
		if byUID[e.node.ID] != nil {
			d.Failf(e.node.Line, "another element has the uid %s; change one of them", text.Quote(e.node.ID))
		}
		if !d.Room(e.node.Line, "elements", len(elements)+1, maxElements) {
			return
		}
		elements, byUID[e.node.ID] = append(elements, e), e
	}
	starts := connect(d, member(root, "connections"), byUID)
	addDrop := func(e *element) bool { return e.kind == transceiver && e.site != nil && !e.used }
	var broken build.Tally
	for _, s := range starts {
		if !follow(d, s) {
			broken.Pair(s.line, s.from.node.ID, s.to.node.ID)
		}
	}
	for _, e := range elements {
		switch {
		case addDrop(e):
			d.AddAlias(e.node.ID, e.site.node.ID)
		case e.endsChain():
			d.AddNode(e.node)
		case e.kind == fibre && !e.used:
			broken.Node(e.node.Line, e.node.ID)
		}
	}
	unplaceDefaults(d)
	d.Report(broken, "chains that do not run from one ROADM to another were left out")
}

func readElement(d *build.Draft, v jsonfile.Value) *element {
	e := &element{node: build.Node{Line: v.Line()}}
	line := e.node.Line
	e.node.ID = d.Name(line, "an element's uid", v.Get("uid").String())
	switch name := v.Get("type").String(); text.Fold(local(name)) {
	case "edfa", "multibandamplifier", "fused":
	case "roadm":
		e.kind = roadm
	case "transceiver":
		e.kind = transceiver
	case "fiber", "ramanfiber":
		params := v.Get("params")
		e.kind, e.km = fibre, d.Optional(line, "a fibre's length", params.Get("length").String())
		e.noKm = !params.Get("length").Exists()
		passRest(&d.OfNetwork, params, "attribute", "the fibres", func(name string) bool { return strings.HasPrefix(name, "length") })
		if unit := strings.ToLower(local(params.Get("length_units").String())); unit == "m" {
			e.km /= 1000
		} else if unit != "km" && unit != "" {
			d.Failf(line, `length_units is %s; use "km" or "m"`, text.Quote(unit))
		}
	default:
		d.Failf(line, "the type %s is unknown; use Roadm, Transceiver, Fiber, RamanFiber, Edfa, Multiband_amplifier or Fused", text.Quote(name))
	}
	if e.endsChain() {
		at := v.Get("metadata").Get("location")
		e.node.Label = kindPrefix.ReplaceAllString(e.node.ID, "")
		d.Place(&e.node, at.Get("longitude").String(), at.Get("latitude").String(), build.OnEarth)
	}
	return e
}

// connect joins the elements in line, and returns the starts of the chains.
func connect(d *build.Draft, connections jsonfile.Value, byUID map[string]*element) []start {
	var starts []start
	seen := make(map[[2]*element]bool)
	for c := range connections.Elements() {
		line := c.Line()
		fromUID, toUID := d.Name(line, "from_node", c.Get("from_node").String()), d.Name(line, "to_node", c.Get("to_node").String())
		from, to := byUID[fromUID], byUID[toUID]
		switch {
		case !d.Room(line, "links", len(starts), topology.MaxLinks):
			return nil
		case from == nil || to == nil:
			if from != nil {
				fromUID, toUID = toUID, fromUID
			}
			d.Failf(line, "the connection with %s names the unknown element %s; declare it or correct the uid",
				text.Quote(toUID), text.Quote(fromUID))
		case from.endsChain() && to.endsChain() && from.kind != to.kind:
			hold(from, to)
		case from.endsChain():
			if pair := [2]*element{from, to}; !seen[pair] {
				starts, seen[pair] = append(starts, start{from, to, line}), true
			}
		case from.next != nil && from.next != to:
			d.Failf(line, "%s leads to both %s and %s; only a ROADM may branch",
				text.Quote(fromUID), text.Quote(from.next.node.ID), text.Quote(toUID))
		default:
			from.next = to
		}
	}
	return starts
}

// hold makes the transceiver, of a transceiver and a ROADM, a part of the ROADM's site.
func hold(a, b *element) {
	if a.kind == roadm {
		a, b = b, a
	}
	if a.site == nil {
		a.site = b
	}
}

// follow adds the link that begins at s, and reports whether its chain has an end.
func follow(d *build.Draft, s start) bool {
	var length chainLength
	e := s.to
	for ; e != nil && !e.endsChain(); e = e.next {
		if e.used {
			d.Failf(e.node.Line, "%s is reached twice; only a ROADM may join chains", text.Quote(e.node.ID))
			return false
		}
		if e.used = true; e.kind == fibre {
			length.add(d, e.node.Line, e.km, e.noKm)
		}
	}
	if e == nil {
		return false
	}
	if s.from.kind != e.kind && (length.km < longestPatch && !length.partial || s.from.node.Label == e.node.Label) {
		hold(s.from, e)
		return true
	}
	s.from.used, e.used = true, true
	d.AddLink(length.link(s.from.node.ID, e.node.ID, s.line))
	return true
}
