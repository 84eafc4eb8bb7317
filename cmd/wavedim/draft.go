package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/scenario"
)

// commentColumn is where the comment on a line of a scenario starts.
const commentColumn = 27

// examples are the keys that a scenario shows, commented out, if it does not state
// them. They are those that most studies come to need, by the names of their flags.
var examples = map[string]string{
	"target": "1e-3", "title": `"My study"`,
	"duplex": "true", "capacity": "16", "max-capacity": "96", "assignment": `"first-fit"`,
	"optimize": `["assignment", "routing"]`, "growth": "1.2", "survive": `["links"]`,
	"cost-per-wavelength": "1000", "currency": `"EUR"`,
}

// A draft is a scenario that init is about to write. Its paths lead from the
// working folder.
type draft struct {
	source          string
	network         topology.Spec
	given, settings scenario.Overrides    // the flags, and the same with any guesses
	retargeted      []topology.Connection // their targets must be stated one by one
}

// text writes the scenario for a file in some folder.
func (d *draft) text(folder string) (string, error) {
	source, settings := d.source, d.settings
	paths := pathsIn(&settings)
	if !isBuiltin(source) {
		paths = append(paths, &source)
	}
	for _, path := range paths {
		if *path != "" {
			var err error
			if *path, err = pathFrom(folder, *path); err != nil {
				return "", err
			}
		}
	}
	var b strings.Builder
	fmt.Fprintf(&b, "# A scenario for a network of %d nodes.\n# Size it with:  wavedim dimension THIS-FILE\n\n", len(d.network.Nodes))
	d.writeSettings(&b, source, settings)
	d.writeConnections(&b)
	return b.String(), nil
}

func (d *draft) writeSettings(b *strings.Builder, source string, o scenario.Overrides) {
	table, given := "", d.given.Settings()
	for i, s := range o.Settings() {
		if s.Table != table {
			table = s.Table
			switch {
			case table == "network":
				fmt.Fprintf(b, "\n[%s]\nsource = %s\n", table, tomlString(source))
			case statesAnyIn(table, o):
				fmt.Fprintf(b, "\n[%s]\n", table)
			default: // a table that says nothing looks like a mistake
				fmt.Fprintf(b, "\n# [%s]\n", table)
			}
		}
		value, stated := s.TOML()
		line, comment := s.Key+" = "+value, s.Help
		switch _, wasGiven := given[i].TOML(); {
		case stated && !wasGiven:
			comment = "a guess: " + comment
		case !stated && examples[s.Flag] != "":
			line = "# " + line + examples[s.Flag]
		case !stated:
			continue
		}
		fmt.Fprintf(b, "%-*s # %s\n", commentColumn-1, line, comment)
	}
}

func statesAnyIn(table string, o scenario.Overrides) bool {
	return slices.ContainsFunc(o.Settings(), func(s scenario.Setting) bool {
		_, stated := s.TOML()
		return stated && s.Table == table
	})
}

func (d *draft) writeConnections(b *strings.Builder) {
	name := func(node int) string { return tomlString(d.network.Nodes[node].Name) }
	for _, c := range d.retargeted {
		fmt.Fprintf(b, "\n[[connection]]\nfrom = %s\nto = %s\n", name(c.From), name(c.To))
		if c.Class != "" {
			fmt.Fprintf(b, "class = %s\n", tomlString(c.Class))
		}
		fmt.Fprintf(b, "target = %g\n", c.Target)
	}
	if d.retargeted != nil {
		return
	}
	from, to := d.network.Links[0].From, d.network.Links[0].To // a network always has a link
	if len(d.network.Connections) > 0 {
		from, to = d.network.Connections[0].From, d.network.Connections[0].To
	}
	fmt.Fprintf(b, "\n%-*s # changes one pair\n# from = %s\n# to = %s\n# target = 1e-4\n",
		commentColumn-1, "# [[connection]]", name(from), name(to))
}

func tomlString(s string) string {
	text, _ := toml.Marshal(struct{ S string }{s}) // cannot fail for a string
	return strings.TrimSpace(strings.TrimPrefix(string(text), "S = "))
}
