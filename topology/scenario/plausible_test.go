package scenario_test

import (
	"testing"

	"github.com/wavedim/wavedim/topology/scenario"
)

func TestPlausibility(t *testing.T) {
	// Nine degrees near the equator are 1,000 km.
	placed := func(km string) string {
		return "graph [ node [ id 0 Longitude 0 Latitude 1 ] node [ id 1 Longitude 9 Latitude 1 ] edge [ source 0 target 1 length " + km + " ] ]"
	}
	enter(t, files{
		"snd.txt": sndlibNetwork, "net.csv": triangleTable, "arrows.csv": "from,to,one_way\nA,B,yes\nB,C,yes\nC,A,yes\n",
		"km.gml": placed("1300"), "m.gml": placed("990000"), "mi.gml": placed("700"),
		"units.csv": "from,to,erlangs,units\nA,C,1,10\nC,A,1,4\n",
	})
	type flags = scenario.Overrides
	for _, c := range []struct {
		name, input string
		o           flags
		warning     string
	}{
		// Both demands cross A-B, so any total is that link's load.
		{"bit rates", "snd.txt", flags{Duplex: new(true)}, "--total-erlangs 30 "},
		{"bit rates in slots", "snd.txt", flags{Duplex: new(true), Slots: new(4)}, "--total-erlangs 120 "},
		{"scaled", "snd.txt", flags{Duplex: new(true), TotalErlangs: new(30.0)}, ""},
		{"negligible", "snd.txt", flags{Duplex: new(true), GbpsPerWavelength: new(800.0)}, "--total-erlangs 30 in place of --gbps"},
		{"another unit", "snd.txt", flags{Duplex: new(true), GbpsPerWavelength: new(800.0), DemandUnit: "Gb/s"}, ""},
		{"confirmed, and vast", "snd.txt", flags{Duplex: new(true), DemandUnit: "erlangs"}, "far beyond any fibre"},
		{"vast, on stated wavelengths", "net.csv", flags{Erlangs: new(900.0), Capacity: new(8)}, ""},
		{"large calls", "net.csv", flags{Demands: "units.csv", Slots: new(4)}, "--slots 10"},
		{"calls that fit", "net.csv", flags{Demands: "units.csv", Slots: new(10)}, ""},
		{"arrows", "arrows.csv", flags{}, "--two-way"},
		{"arrows meant", "arrows.csv", flags{TwoWay: new(false)}, ""},
		{"kilometres", "km.gml", flags{}, ""},
		{"metres", "m.gml", flags{}, "--length-unit m"},
		{"miles", "mi.gml", flags{}, "--length-unit mi"},
		{"miles converted", "mi.gml", flags{LengthUnit: "mi"}, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			mentions(t, mustLoad(t, c.input, c.o).Warnings, c.warning)
			in, err := scenario.Open(c.input)
			if err != nil {
				t.Fatal(err)
			}
			found, err := in.Inspect(c.o)
			if err != nil {
				t.Fatal(err)
			}
			mentions(t, found.Warnings, c.warning)
		})
	}
	equal(t, "suggested", inspect(t, "snd.txt").SuggestedErlangs, 30)
}

func TestOnlyWhatCannotBeSizedIsRefused(t *testing.T) {
	enter(t, files{"snd.txt": sndlibNetwork})
	type flags = scenario.Overrides
	failsWith(t, mustLoad(t, "snd.txt", flags{}).RequireSizable(), "snd.txt: ", "40000 wavelengths", "--total-erlangs 30 ")
	failsWith(t, mustLoad(t, "snd.txt", flags{Erlangs: new(9e5)}).RequireSizable(), "snd.txt: ", "limit", "in place of --erlangs")
	for _, o := range []flags{
		{DemandUnit: "erlangs"}, {Assignment: "pooled"}, {Model: "grooming"}, {Capacity: new(80)}, {MaxCapacity: new(96)}, {Growth: new(0.01)},
	} {
		equal(t, "refusal", mustLoad(t, "snd.txt", o).RequireSizable(), nil)
	}
}

func TestTheAccountCoversEveryFile(t *testing.T) {
	enter(t, files{
		"net.csv": "from,to,km,owner\nA,C,10,us\n", "d.csv": "from,to,erlangs,peak\nA,C,1,7\nC,A,1,7\n",
		"s.toml": "network.source = 'net.csv'\ntraffic.demands = 'd.csv'",
	})
	found, unused := inspect(t, "s.toml"), ""
	for _, part := range found.Parts {
		if !part.Used {
			unused += part.File + " " + part.Name + "; "
		}
	}
	equal(t, "unused", unused, "net.csv owner; d.csv peak; ")
	mentions(t, mustLoad(t, "s.toml", scenario.Overrides{}).Warnings, `"peak"`)
}
