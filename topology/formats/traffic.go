package formats

import (
	"cmp"
	"fmt"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// Traffic is a list of demands in one unit.
type Traffic struct {
	// Demands keep the file's order. Repeats without Details are summed, and
	// demands from a node to itself and the zeros of a matrix are left out.
	Demands  []Demand
	Unit     Unit
	Parts    []Part // what was used and what was not
	Warnings []string
}

// A Demand is traffic in one direction between two different nodes.
type Demand struct {
	From, To int     // indexes of nodes
	Value    float64 // finite and not negative
	Class    string
	Target   float64 // highest blocking probability; 0 if not stated
	Units    int     // slots that a call holds; 0 if not stated
	Line     int     // line of the file, or row of the sheet

	Details *Details // nil if the file says no more than the above
}

// Details are what a row of a demand list may state besides an amount. A demand
// that has them is a connection even if its Value is 0. Zero means not stated.
type Details struct {
	Load        float64 // of each ON-OFF source; the demand's Value is then 0
	Sources     int
	HoldingTime float64
	Gbps        float64 // the rate of one call

	// Routes has the route and then the alternates. Each lists the names of its
	// nodes, or the IDs of its links, and has not been checked.
	Routes [][]string

	// Unpinned is set if the file says that wavedim chose the routes, so that
	// they may be chosen again.
	Unpinned bool
}

// A Unit is what the values of demands measure. It is zero if unknown.
type Unit struct {
	Name    string  // "erlangs", or a bit rate such as "Mb/s"
	Gbps    float64 // the Gb/s that a value of 1 stands for; 0 unless a bit rate
	Assumed bool    // the file does not say, but its format is mostly used so
}

// ParseUnit returns the unit of traffic with a name such as "erlangs", "Gb/s",
// "Mbps" or "MB/s". A capital B is a byte.
func ParseUnit(name string) (Unit, error) {
	unit, ok := vocabulary.TrafficUnitNamed(name)
	if !ok {
		return Unit{}, fmt.Errorf("the unit %s is unknown; %s", text.Quote(name), vocabulary.Amount.Advice())
	}
	return Unit(unit), nil
}

// Traffic reads the file as demands between nodes: a list, a matrix, or the
// demands of a network file such as an SNDlib demand matrix. A matrix without
// labels follows the order of nodes, or of their numbers if all are numbered.
func (f *File) Traffic(nodes []topology.Node) (*Traffic, error) {
	src, names := &source{File: f, forDemands: true}, f.options.Network.names(nodes)
	switch r := src.reader(""); {
	case src.Failed():
	case r.readDemands != nil:
		r.readDemands(src, &src.Draft, names)
	default:
		r.read(src)
	}
	if len(src.Demands) == 0 {
		src.Failf(0, "there are no demands in the file; list some as from, to, value, or give a matrix")
	}
	if err := src.trafficErr(&src.Draft); err != nil {
		return nil, f.fault(err)
	}
	if src.tables != nil {
		src.tables.Enter(&src.OfTraffic)
	}
	t := src.traffic(&src.Draft, src.Flows(names))
	if len(t.Demands) == 0 {
		src.Failf(0, "every demand is from a node to itself; list demands between different nodes")
	}
	if src.Failed() {
		return nil, f.fault(src.Err())
	}
	t.Warnings = append(f.named(f.warnings), t.Warnings...)
	return &t, nil
}

// trafficErr returns why the demands of a draft cannot be used, if so.
func (src *source) trafficErr(d *build.Draft) error {
	if !d.Failed() && len(d.Demands) > 0 && src.options.DemandUnit == (Unit{}) {
		return d.UnitErr
	}
	return d.Err()
}

func (src *source) traffic(d *build.Draft, flows []build.Flow) Traffic {
	t := Traffic{
		Demands: make([]Demand, len(flows)), Unit: cmp.Or(src.options.DemandUnit, Unit(d.Unit)),
		Parts: partsOf(d.OfTraffic), Warnings: src.named(d.Warnings, d.OfTraffic.Warnings()),
	}
	for i, f := range flows {
		t.Demands[i] = Demand{
			From: f.From, To: f.To, Value: f.Value, Class: f.Class, Target: f.Target, Units: f.Units,
			Line: f.Line, Details: (*Details)(f.Details),
		}
	}
	return t
}
