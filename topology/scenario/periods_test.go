package scenario_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// periodsOf describes the traffic of each period as "day: A > C 2 E".
func periodsOf(p *topology.Problem) string {
	var all []string
	for i := range p.NumStates() {
		state := p.State(i)
		all = append(all, state.Name+": "+trafficOf(state.Problem))
	}
	return strings.Join(all, "; ")
}

func periodOf(name, keys string) string {
	return fmt.Sprintf("[[period]]\nname = %q\n%s\n", name, keys)
}

var periodFiles = files{
	"day.csv": "from,to,erlangs\nA,C,1\nC,A,3\n", "night.csv": "from,to,erlangs\nC,A,2\nB,A,6\nA,B,4\n",
	"gbps.csv": "from,to,Gb/s\nA,C,100\nC,A,300\n", "mbps.csv": "from,to,Mb/s\nA,C,200000\nC,A,50000\n",
}

func TestPeriods(t *testing.T) {
	day, night := periodOf("day", "demands = 'day.csv'"), periodOf("night", "demands = 'night.csv'")
	rates := periodOf("day", "demands = 'gbps.csv'") + periodOf("night", "demands = 'mbps.csv'")
	const dayThenNight = "day: A > C 1 E, C > A 3 E; night: C > A 2 E, B > A 6 E, A > B 4 E"
	const halved = "day: A > C 0.5 E, C > A 1.5 E; night: C > A 1 E, B > A 3 E, A > B 2 E"
	type flags = scenario.Overrides
	enter(t, periodFiles)
	for _, c := range []struct {
		name, keys, tables string
		o                  flags
		want               string
	}{
		{"files", "", day + night, flags{}, dayThenNight},
		{"traffic outside", "demands = 'day.csv'", night, flags{}, strings.Replace(dayThenNight, "day", "base", 1)},
		{"the first repeats it", "demands = 'day.csv'", day + night, flags{}, dayThenNight},
		{"a total", "total_erlangs = 2", day + night, flags{}, halved},
		{"a total as a flag", "", day + night, flags{TotalErlangs: new(2.0)}, halved},
		{"a total of the traffic outside", "demands = 'day.csv'\ntotal_erlangs = 2", day + night, flags{}, halved},
		{"both totals", "demands = 'day.csv'\ntotal_erlangs = 9", day + night, flags{TotalErlangs: new(2.0)}, halved},
		{"growth of all", "growth = 0.5", day + night, flags{}, halved},
		{"growth of the first file", "", day + periodOf("peak", "growth = 2"), flags{},
			"day: A > C 1 E, C > A 3 E; peak: A > C 2 E, C > A 6 E"},
		{"growth of a listed load", "", aToC + "load = 0.2\n" + periodOf("peak", "growth = 2"), flags{},
			"base: A > C load 0.2; peak: A > C load 0.4"},
		{"growth of an assumed load", "", aToC + periodOf("low", "growth = 0.5") + periodOf("peak", "growth = 2"), flags{},
			"low: A > C load 0.15; peak: A > C load 0.6"},
		{"units in proportion", "total_erlangs = 4", rates, flags{}, "day: A > C 1 E, C > A 3 E; night: A > C 2 E, C > A 0.5 E"},
		{"units converted", "gbps_per_wavelength = 100", rates, flags{}, "day: A > C 1 E, C > A 3 E; night: A > C 2 E, C > A 0.5 E"},
		{"classes", "", day + periodOf("peak", "demands = 'day.csv'\ngrowth = 2") + "[[class]]\nname = 'g'\nshare = 1", flags{},
			"day: A > C (g) 1 E, C > A (g) 3 E; peak: A > C (g) 2 E, C > A (g) 6 E"},
	} {
		t.Run(c.name, func(t *testing.T) {
			write(t, "s.toml", line+"[traffic]\n"+c.keys+"\n"+c.tables)
			s := mustLoad(t, "s.toml", c.o)
			equal(t, "periods", periodsOf(s.Problem), c.want)
			mentions(t, s.Notes, "the plan is for 2 periods")
			mentions(t, s.Warnings, "")
			sameProblem(t, reload(t, s, flags{}).Problem, s.Problem)
		})
	}

	write(t, "s.toml", line+day+periodOf("night", "demands = 'mbps.csv'"))
	mentions(t, mustLoad(t, "s.toml", flags{}).Warnings, "the same unit")

	write(t, "s.toml", line+day+night+"[[connection]]\nfrom = 'B'\nto = 'A'\ntarget = 1e-6")
	s := mustLoad(t, "s.toml", flags{})
	equal(t, "a table adjusts a later period's demand", s.Problem.Connection(2).Target, 1e-6)
	equal(t, "and adds nothing", periodsOf(s.Problem), dayThenNight)
	equal(t, "growth of a saved plan", periodsOf(reload(t, s, flags{Growth: new(0.5)}).Problem), halved)
	equal(t, "total of a saved plan", periodsOf(reload(t, s, flags{TotalErlangs: new(2.0)}).Problem), halved)
	mentions(t, reload(t, s, flags{Erlangs: new(1.0)}).Warnings, "replaces the traffic of all 2 periods")

	in, err := scenario.FromInspection("saved.json", inspect(t, "s.toml").Spec)
	if err != nil {
		t.Fatal(err)
	}
	again, err := in.Load(flags{})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "through an inspection", periodsOf(again.Problem), dayThenNight)
}

// A demand across a square has two equal routes. It should take the one that a
// later period leaves quiet, which the first period alone cannot tell.
func TestRoutesSeeEveryPeriod(t *testing.T) {
	enter(t, files{
		"day.csv": "from,to,erlangs\nA,C,1\n", "night.csv": "from,to,erlangs\nA,B,9\n", "late.csv": "from,to,erlangs\nA,D,9\n",
		"net.csv": "from,to\nA,B\nB,C\nC,D\nD,A\n",
	})
	for busy, want := range map[string]string{"night.csv": "A>D D>C", "late.csv": "A>B B>C"} {
		write(t, "s.toml", "network.source = 'net.csv'\ntraffic.demands = 'day.csv'\n"+periodOf("other", "demands = '"+busy+"'"))
		equal(t, busy, routesOf(mustLoad(t, "s.toml", scenario.Overrides{}).Problem, 0), want)
	}
}

func TestErrorsOfAStudy(t *testing.T) {
	const gold, per400 = "[[class]]\nname = 'gold'\n", "[traffic]\nerlangs = 1\ngbps_per_wavelength = 400\n"
	enter(t, periodFiles)
	write(t, "far.csv", "from,to,erlangs\nA,C,1\nA,Z,1\n")
	write(t, "other.csv", "from,to,capacity\nX,Y,4\n")
	write(t, "eight.csv", "from,to,capacity\nA,B,8\n")
	for _, c := range []struct{ name, text, place, want string }{
		{"unknown link", line + "[[risk]]\nlinks = [\n'A-B',\n'A-C']", "s.toml: line 10", `unknown link "A-C"`},
		{"unknown node", line + "[[risk]]\nnodes = ['Z']", "s.toml: line 8", `unknown node "Z"`},
		{"empty risk", line + "[[risk]]\nname = 'x'", "s.toml: line 7", "nothing fails"},
		{"repeated risk", line + strings.Repeat("[[risk]]\nname = 'x'\nnodes = 'A'\n", 2), "s.toml: line 11", "another risk"},
		{"no risks", line + "[failures]\nsurvive = ['risks']", "s.toml: line 8", "no shared-risk groups"},
		{"unknown failure", line + "[failures]\nsurvive = ['link']", "s.toml: line 8", `did you mean "links"?`},
		{"failure target", line + "[failures]\nsurvive = 'links'\ntarget = '100%'", "s.toml: line 9", "below 1"},
		{"cuts alone", line + "[failures]\nsurvive = 'links'\ncuts_per_1000_km_year = 1", "s.toml: line 9", "repair_hours"},
		{"failures of a switch", aSwitch + "[failures]\nsurvive = 'links'", "s.toml: line 6", "ingress switch"},
		{"periods of a switch", aSwitch + periodOf("x", "growth = 2"), "s.toml: line 6", "ingress switch"},
		{"too many converters", "[network]\nconverters = 'all'\nmax_converters = 1\n" + line, "s.toml: line 3", "3 nodes"},
		{"empty period", line + periodOf("x", ""), "s.toml: line 7", "no traffic"},
		{"repeated period", line + strings.Repeat(periodOf("x", "growth = 2"), 2), "s.toml: line 11", "another period"},
		{"missing file", line + periodOf("x", "demands = 'gone.csv'"), "s.toml: line 9", "gone.csv"},
		{"period with an unknown node", line + periodOf("x", "demands = 'far.csv'"), "far.csv: line 3", `"Z"`},
		{"overgrown period", line + periodOf("x", "growth = 4"), "s.toml: line 9", "from 0.3 to 1.2"},
		{"unlike units", line + "[traffic]\ndemands = 'day.csv'\ntotal_erlangs = 1\n" + periodOf("x", "demands = 'gbps.csv'"),
			"gbps.csv", "one unit"},
		{"shares above 1", line + gold + "share = 0.6\n[[class]]\nname = 'b'\nshare = '50%'", "s.toml: line 12", "come to 1.1"},
		{"repeated class", line + gold + gold, "s.toml: line 10", "another class"},
		{"rate alone", line + gold + "share = 1\ngbps = 10", "s.toml: line 10", "gbps_per_wavelength"},
		{"rate too high", line + per400 + gold + "share = 1\ngbps = 800", "s.toml: line 13", "does not fit in a wavelength"},
		{"rate with no step", line + per400 + gold + "share = 1\ngbps = 33", "s.toml: line 13", "does not fit"},
		{"rate against slots", "network.slots = 4\n" + line + per400 + gold + "share = 1\ngbps = 150", "s.toml: line 14", "100 Gb/s each"},
		{"rate against units", line + per400 + aToC + "gbps = 100\nunits = 2", "s.toml: line 14", "leave out the units"},
		{"no rates", line + per400, "s.toml: line 9", "keep one"},
		{"unknown unit", line + "[traffic]\ndemand_unit = 'bananas'", "s.toml: line 8", "bit rate"},
		{"adjusting the wrong way", "traffic.demands = 'far.csv'\n" + line + "[[link]]\nfrom = 'C'\nto = 'Z'\n[[connection]]\nfrom = 'C'\nto = 'A'",
			"s.toml: line 11", "swap from and to"},
		{"installed elsewhere", "network.installed = 'other.csv'\n" + line, "other.csv", "none of its links"},
		{"installed above the limit", "network = {installed = 'eight.csv', max_capacity = 4}\n" + line, "eight.csv", "max_capacity of 4"},
	} {
		t.Run(c.name, func(t *testing.T) {
			write(t, "s.toml", c.text)
			_, err := scenario.Load("s.toml", scenario.Overrides{})
			failsWith(t, err, c.place+": ", c.want)
		})
	}
}
