package scenario_test

import (
	"fmt"
	"testing"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

func installedOf(p *topology.Problem) string {
	var all []int
	for _, l := range p.Links() {
		all = append(all, l.MinCapacity)
	}
	return fmt.Sprint(all)
}

func TestInstalled(t *testing.T) {
	enter(t, files{
		"s.toml": line + "min_capacity = 5", "keyed.toml": "network.installed = 'both.csv'\n" + line + "min_capacity = 5",
		"parallel.toml": "link = [{from = 'A', to = 'B', id = 'old'}, {from = 'A', to = 'B', id = 'new'}]",
		"both.csv":      "from,to,capacity\nC,B,3\nB,A,8\n",
		"some.csv":      "from,to,installed\nA,B,8\nA,C,2\n",
		"ways.csv":      "from,to,capacity,one_way\nA,B,8,yes\nB,A,6,yes\n",
		"ids.csv":       "id,from,to,capacity\nnew,A,B,1\nold,A,B,9\n",
	})
	type flags = scenario.Overrides
	for _, c := range []struct {
		name, input   string
		o             flags
		want, warning string
	}{
		{"a flag replaces", "s.toml", flags{Installed: "both.csv"}, "[8 8 3 3]", ""},
		{"a key keeps what is more", "keyed.toml", flags{}, "[8 8 5 5]", ""},
		{"other links", "s.toml", flags{Installed: "some.csv"}, "[8 8 5 5]", "no link, and are left out: link A > C"},
		{"each direction", "s.toml", flags{Installed: "ways.csv"}, "[8 6 5 5]", ""},
		{"joined", "s.toml", flags{Installed: "ways.csv", Duplex: new(true)}, "[6 5]", "the lesser"},
		{"parallel links by id", "parallel.toml", flags{Installed: "ids.csv"}, "[9 9 1 1]", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := mustLoad(t, c.input, c.o)
			equal(t, "installed", installedOf(s.Problem), c.want)
			mentions(t, s.Warnings, c.warning)
		})
	}
}

func TestInstalledPlan(t *testing.T) {
	enter(t, files{"s.toml": line, "switch.toml": aSwitch, "plan.json": `{"schema": 1, "command": "dimension"}`})
	plan := mustLoad(t, "s.toml", scenario.Overrides{Capacity: new(7), Duplex: new(true)}).Problem.Spec()
	equal(t, "in memory", installedOf(mustLoad(t, "s.toml", scenario.Overrides{InstalledPlan: &plan}).Problem), "[7 7 7 7]")
	saved := scenario.Overrides{Installed: "plan.json", ReadPlan: func([]byte) (topology.Spec, error) { return plan, nil }}
	equal(t, "saved", installedOf(mustLoad(t, "s.toml", saved).Problem), "[7 7 7 7]")
	_, err := scenario.Load("switch.toml", saved)
	failsWith(t, err, "plan.json: ", "not a plan for the same switch")

	plan = mustLoad(t, "switch.toml", scenario.Overrides{}).Problem.Spec()
	equal(t, "ports", installedOf(mustLoad(t, "switch.toml", saved).Problem), "[4 4]")
}
