package scenario_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// callsOf describes each connection as "gold 5 E x10 at 0.001", with its units and target.
func callsOf(p *topology.Problem) string {
	var all []string
	for _, c := range p.Connections() {
		all = append(all, strings.TrimSpace(fmt.Sprintf("%s %.6g E x%d at %g", c.Class, c.Offered(), c.Units, c.Target)))
	}
	return fmt.Sprintf("%d slots: %s", p.Link(0).Capacity.Slots, strings.Join(all, ", "))
}

func TestClasses(t *testing.T) {
	const (
		plain   = "traffic = {demands = 'plain.csv', gbps_per_wavelength = 400}\n"
		classed = "traffic = {demands = 'classed.csv', gbps_per_wavelength = 400}\n"
		rated   = `class = [{name = "gold", share = 0.25, gbps = 100, target = "0.01%"}, {name = "silver", share = "75%", gbps = 10}]` + "\n"
		unrated = `class = [{name = "gold", share = 0.25, target = 1e-4}, {name = "silver", share = 0.75, target = 1e-2}]` + "\n"
	)
	enter(t, files{
		"plain.csv":   "from,to,Gb/s\nA,C,2000\n",
		"classed.csv": "from,to,Gb/s,class,target\nA,C,800,gold,\nA,C,100,silver,0.05\n",
		"cased.csv":   "from,to,erlangs,class\nA,C,1,gold\nC,A,2,Gold\n",
		"rated.csv":   "from,to,Gb/s,gbps_per_call\nA,C,800,100\nA,C,80,40\n",
	})
	type flags = scenario.Overrides
	for _, c := range []struct {
		name, keys, tables string
		o                  flags
		want, warning      string
	}{
		{"rates", plain + rated, "", flags{}, "40 slots: gold 5 E x10 at 0.0001, silver 150 E x1 at 0.001", ""},
		{"stated slots", plain + rated, "", flags{Slots: new(80)}, "80 slots: gold 5 E x20 at 0.0001, silver 150 E x2 at 0.001", ""},
		{"rates and a total", plain + rated, "", flags{TotalErlangs: new(31.0)},
			"40 slots: gold 1 E x10 at 0.0001, silver 30 E x1 at 0.001", ""},
		{"rates of erlangs", "traffic.gbps_per_wavelength = 400\n" + rated, aToC + "erlangs = 8", flags{},
			"40 slots: gold 2 E x10 at 0.0001, silver 6 E x1 at 0.001", ""},
		{"described", classed + rated, "", flags{}, "40 slots: gold 8 E x10 at 0.0001, silver 10 E x1 at 0.05", ""},
		{"rates in the list", "", "", flags{Demands: "rated.csv", GbpsPerWavelength: new(400.0)},
			"20 slots: 8 E x5 at 0.001, 2 E x2 at 0.001", ""},
		{"rates in the list, unused", "", "", flags{Demands: "rated.csv", TotalErlangs: new(11.0)},
			"1 slots: 10 E x1 at 0.001, 1 E x1 at 0.001", "rates of the calls are not used"},
		{"shares of a flag", unrated, aToC, flags{Erlangs: new(8.0)}, "1 slots: gold 2 E x1 at 0.0001, silver 6 E x1 at 0.01", ""},
		{"shares of an assumed load", unrated, aToC, flags{}, "1 slots: gold 0.075 E x1 at 0.0001, silver 0.225 E x1 at 0.01", ""},
		{"a pair's target loosens no class", plain + unrated, aToC + "target = 1e-3", flags{},
			"1 slots: gold 1.25 E x1 at 0.0001, silver 3.75 E x1 at 0.001", ""},
		{"one class of a pair", plain + unrated, aToC + "class = 'gold'\ntarget = 0.1", flags{},
			"1 slots: gold 1.25 E x1 at 0.1, silver 3.75 E x1 at 0.01", ""},
		{"every demand of a pair", classed, aToC + "target = 1e-5", flags{}, "1 slots: gold 2 E x1 at 1e-05, silver 0.25 E x1 at 1e-05", ""},
		{"a rest", plain + "class = [{name = 'gold', share = 0.25, gbps = 100}]\n", "", flags{},
			"4 slots: gold 5 E x1 at 0.001, 15 E x1 at 0.001", "75% of each demand stays without a class"},
		{"a class in capitals", "class = [{name = 'gold', target = 1e-4}]\n", "", flags{Demands: "cased.csv"},
			"1 slots: gold 1 E x1 at 0.0001, Gold 2 E x1 at 0.001", `class "Gold", and does not get the target`},
		{"a misspelt class", classed + "class = [{name = 'glod', target = 1e-9}]\n", "", flags{},
			"1 slots: gold 2 E x1 at 0.001, silver 0.25 E x1 at 0.05", `did you mean "gold"?`},
	} {
		t.Run(c.name, func(t *testing.T) {
			write(t, "s.toml", "network.duplex = true\n"+c.keys+line+c.tables)
			s := mustLoad(t, "s.toml", c.o)
			equal(t, "calls", callsOf(s.Problem), c.want)
			mentions(t, s.Warnings, c.warning)
		})
	}
}

// Whatever the classes, the calls in progress must add up to the demand's bit rate.
func TestClassesKeepTheBitRate(t *testing.T) {
	enter(t, files{"d.csv": "from,to,Tb/s\nA,C,1.5\nC,A,0.25\n"})
	random, rates := rand.New(rand.NewPCG(1, 2)), []float64{2.5, 10, 25, 40, 100, 150, 200, 400}
	for range 50 {
		text, rest, gbps := line+"[traffic]\ndemands = 'd.csv'\ngbps_per_wavelength = 400\n", 1.0, map[string]float64{}
		for k := range 1 + random.IntN(4) {
			name, share := fmt.Sprint("c", k), rest*(0.1+0.8*random.Float64())
			rest, gbps[name] = rest-share, rates[random.IntN(len(rates))]
			text += fmt.Sprintf("[[class]]\nname = %q\nshare = %v\ngbps = %v\n", name, share, gbps[name])
		}
		write(t, "s.toml", text)
		p, sum := mustLoad(t, "s.toml", scenario.Overrides{}).Problem, 0.0
		for _, c := range p.Connections() {
			call := 400 * float64(c.Units) / float64(p.Link(0).Capacity.Slots)
			if sum += c.Erlangs * call; c.Class != "" {
				near(t, "rate of a call of\n"+text, call, gbps[c.Class], 1e-12)
			}
		}
		near(t, "Gb/s of\n"+text, sum, 1750, 1e-12)
	}
}
