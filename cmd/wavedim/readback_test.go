package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
	"github.com/wavedim/wavedim/topology/scenario"
)

// awkwardNames are those that a spreadsheet or a careless reader would change.
var awkwardNames = []string{
	"Zürich", "東京", "São Paulo, SP", `The "Hub"`, "=SUM(A1)", "+44", "-north", "@home", "#4 Dov", "% off", "A > B", "x | y",
	"7", "007", "1e3", "O'Hare", "'=quoted", "Total", "from", "a;b", "St. Louis", "TRUE", "A-B", "// c",
}

// dice draws the parts of a random problem.
type dice struct{ *rand.Rand }

func pickOf[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// amount returns a number of a few digits, or of the 15 that a spreadsheet keeps.
func (d dice) amount(most float64) float64 {
	v, _ := strconv.ParseFloat(fmt.Sprintf("%.*g", pickOf(d, 3, 15), most*(0.001+0.998*d.Float64())), 64)
	return v
}

func (d dice) nodes() []topology.Node {
	nodes, kind := make([]topology.Node, 3+d.IntN(4)), d.IntN(3)
	for i, name := range d.Perm(len(awkwardNames))[:len(nodes)] {
		nodes[i] = topology.Node{Name: awkwardNames[name], Converter: d.IntN(4) == 0}
		if kind > 0 {
			nodes[i].Position = &topology.Position{X: d.amount(0.1), Y: d.amount(0.1), Geographic: kind == 1}
		}
	}
	return nodes
}

// links returns a ring, so that every pair has a route, and some chords and parallel links.
func (d dice) links(nodes int) (links []topology.Link) {
	for i := range nodes + d.IntN(4) {
		l := topology.Link{
			From: i % nodes, To: (i + 1) % nodes, Km: d.amount(200), Duplex: d.IntN(4) == 0,
			Capacity:    topology.Capacity{Wavelengths: 4 + d.IntN(40), Slots: pickOf(d, 4, 4, 16)},
			MinCapacity: pickOf(d, 0, 4), MaxCapacity: pickOf(d, 0, 96), Step: pickOf(d, 1, 1, 4),
			ID: pickOf(d, "", "", fmt.Sprint("duct ", i)), Price: pickOf(d, nil, new(0.0), new(d.amount(9000))),
		}
		if i >= nodes {
			l.To = (l.From + 1 + d.IntN(nodes-1)) % nodes
		}
		if links = append(links, l); !l.Duplex && d.IntN(3) > 0 {
			if l.From, l.To = l.To, l.From; l.ID != "" {
				l.ID += ":reverse"
			}
			links = append(links, l)
		}
	}
	return links
}

func (d dice) connection(nodes int) topology.Connection {
	c := topology.Connection{
		From: d.IntN(nodes), Class: pickOf(d, "", "", "gold", "=silver", "10G"), Units: pickOf(d, 1, 1, 2),
		HoldingTime: pickOf(d, 1, d.amount(10)), Target: pickOf(d, 1e-3, 0.005, 0.5, 1e-9),
	}
	c.To = (c.From + 1 + d.IntN(nodes-1)) % nodes
	if d.IntN(3) == 0 {
		c.Load, c.Sources = d.amount(0.9), pickOf(d, 1, 12)
	} else {
		c.Erlangs = d.amount(20)
	}
	return c
}

func (d dice) problem(t *testing.T) *topology.Problem {
	t.Helper()
	spec := topology.Spec{
		Nodes: d.nodes(), Holding: pickOf(d, topology.Exponential, topology.Constant),
		Assignment: pickOf(d, topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled),
		Prices: pickOf(d, nil, &topology.Prices{
			Currency: "€", PerWavelength: d.amount(1e4), PerWavelengthKm: d.amount(5), PerSlot: d.amount(9),
			PerLink: d.amount(1e5), PerConverter: pickOf(d, 0, d.amount(1e5)),
		}),
	}
	spec.Links = d.links(len(spec.Nodes))
	for range 1 + d.IntN(8) {
		spec.Connections = append(spec.Connections, d.connection(len(spec.Nodes)))
	}
	if d.IntN(3) == 0 { // a connection may have a target and no traffic, if others have some
		idle := spec.Connections[0]
		idle.Load, idle.Sources, idle.Erlangs = 0, 0, 0
		spec.Connections = append(spec.Connections, idle)
	}
	if err := routing.Assign(&spec, routing.Km, pickOf(d, 1, 3)); err != nil {
		t.Fatal(err)
	}
	for i := range spec.Connections {
		spec.Connections[i].Pinned = d.IntN(2) == 0
	}
	p, err := topology.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// TestWrittenProblemsReadBack writes random problems, as a run and as an
// inspection, in each format that holds data, and reads the same problem back.
func TestWrittenProblemsReadBack(t *testing.T) {
	t.Chdir(t.TempDir())
	problems := 24
	if testing.Short() {
		problems = 4
	}
	for seed := range problems {
		p := dice{rand.New(rand.NewPCG(uint64(seed), 0))}.problem(t)
		report := reports.New(&search.Plan{Problem: p, Capacity: p.Capacity(), Status: search.Predicted}, reports.Settings{})
		if seed%2 == 1 {
			report = reports.Inspection("random", "scenario", p.Spec(), nil)
		}
		for name, table := range map[string]string{
			"p.json": "", "p.xlsx": "", "links.csv": "links", "connections.csv": "connections",
		} {
			var file bytes.Buffer
			if err := report.Write(&file, reports.Options{Format: reports.FormatOf(name), Table: table}); err != nil {
				t.Fatalf("seed %d: %s: %v", seed, name, err)
			}
			save(t, name, file.String())
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			readBack(t, "p.json", scenario.Overrides{}, p, wholeProblem)
			readBack(t, "p.xlsx", scenario.Overrides{}, p, wholeProblem)
			readBack(t, "links.csv", scenario.Overrides{Demands: "connections.csv"}, p, linksAndConnections)
		})
	}
}

func readBack(t *testing.T, name string, o scenario.Overrides, want *topology.Problem, items func(*topology.Problem) []any) {
	t.Helper()
	src, err := openSource(name)
	if err != nil {
		t.Fatal(err)
	}
	s, err := src.input.Load(o)
	if err != nil {
		t.Fatal(err)
	}
	for _, warning := range s.Warnings {
		if strings.Contains(warning, "not used") {
			t.Errorf("%s: wavedim does not know a part of its own table: %s", name, warning)
		}
	}
	got, wanted := items(s.Problem), items(want)
	for i := range max(len(got), len(wanted)) {
		if i == min(len(got), len(wanted)) {
			t.Fatalf("%s: got %d items, want %d", name, len(got), len(wanted))
		} else if !reflect.DeepEqual(got[i], wanted[i]) {
			gotText, _ := json.Marshal(got[i]) // it follows the pointers
			wantedText, _ := json.Marshal(wanted[i])
			t.Fatalf("%s:\n got %s\nwant %s", name, gotText, wantedText)
		}
	}
}

// linksAndConnections lists what two CSV tables hold. They do not keep the order
// of the nodes, so it gives nodes by name.
func linksAndConnections(p *topology.Problem) (items []any) {
	type named[T any] struct {
		From, To string
		Item     T
	}
	for _, l := range p.Links() {
		from, to := p.Node(l.From).Name, p.Node(l.To).Name
		l.From, l.To = 0, 0
		items = append(items, named[topology.Link]{from, to, l})
	}
	for _, c := range p.Connections() {
		from, to := p.Node(c.From).Name, p.Node(c.To).Name
		if c.From, c.To = 0, 0; len(c.Alternates) == 0 {
			c.Alternates = nil
		}
		items = append(items, named[topology.Connection]{from, to, c})
	}
	return items
}

func wholeProblem(p *topology.Problem) []any {
	items := []any{p.Assignment(), p.Holding(), p.Prices()}
	for _, n := range p.Nodes() {
		items = append(items, n)
	}
	return append(items, linksAndConnections(p)...)
}
