package main

import (
	"io"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryTemplateRuns(t *testing.T) {
	enter(t)
	for _, name := range modelNames() {
		wantText(t, succeed(t, "models"), name)
		path := name + ".toml"
		succeed(t, "init --model "+name+" -o "+path)
		wantEqual(t, "printed "+path, succeed(t, "init --model "+name), contentOf(t, path))
		succeed(t, "simulate --requests 2e4 "+path)
		wantEqual(t, "sized "+path, resultOf(t, "dimension --verify off --effort 0.01 "+path).Status, "predicted")
		runsAsWritten(t, path, name)
	}
}

func TestInitKeepsAnExistingFile(t *testing.T) {
	enter(t)
	save(t, "plan.toml", "mine")
	_, stderr := expect(t, exitBadInput, "init ring.csv -o plan.toml")
	wantText(t, stderr, "--force")
	wantEqual(t, "file", contentOf(t, "plan.toml"), "mine")
	succeed(t, "init ring.csv -o plan.toml --force")
	wantEqual(t, "nodes", len(resultOf(t, "evaluate plan.toml").Nodes), 5)
}

var commentedOut = regexp.MustCompile(`(?m)^# (\[|\w+ +=)`)

// runsAsWritten evaluates a scenario, and again with its commented-out keys.
func runsAsWritten(t *testing.T, path, model string) {
	t.Helper()
	text := contentOf(t, path)
	for _, text := range []string{text, commentedOut.ReplaceAllString(text, "$1")} {
		save(t, path, text)
		r := resultOf(t, "evaluate "+path)
		wantEqual(t, "model of "+path, r.Model, model)
		if slices.ContainsFunc(r.Settings.Notes, func(note string) bool { return strings.Contains(note, "no traffic") }) {
			t.Errorf("%s states no traffic:\n%s", path, text)
		}
	}
}

func TestNetworkTemplates(t *testing.T) {
	enter(t)
	for _, folder := range []string{"data", "plans"} {
		if err := os.Mkdir(folder, 0o755); err != nil {
			t.Fatal(err)
		}
	}
	save(t, "plans/eon", fixtures["ring.csv"])
	save(t, "data/o'hare.json", `{"graph": {"demands": {"0": {"1": 500}}},
		"nodes": [{"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}`)
	for _, c := range []struct{ line, model, want string }{
		{"eurocore", "libpe", `source = "eurocore"`},
		{"eurocore --model otdm", "otdm", "slots = 4 "},
		{"plans/eon --model grooming", "grooming", `source = "./eon"`},
		{"data/o'hare.json", "multiclass", "\ntotal_erlangs = "},
		{"data/o'hare.json --model libpe", "libpe", `source = "../data/o'hare.json"`},
	} {
		succeed(t, "init --force -o plans/s.toml "+c.line)
		wantText(t, contentOf(t, "plans/s.toml"), c.want)
		runsAsWritten(t, "plans/s.toml", c.model)
	}
}

func TestInitWritesTheStudyOfItsFlags(t *testing.T) {
	enter(t)
	if err := os.Mkdir("plans", 0o755); err != nil {
		t.Fatal(err)
	}
	succeed(t, "evaluate ring.csv --capacity 3 -o plan.json")
	save(t, "classes.csv", "from,to,class,erlangs,target\nA,C,gold,2,1e-5\nA,C,silver,1,1e-3\nB,D,,1,\n")
	for _, flags := range []string{
		"ring.csv --duplex --title Ring --growth 1.1",
		"ring.csv --erlangs 1 --installed plan.json",
		"nsfnet --load 0.1 --growth 1.5 --target 0.07% --routing km --paths 2 --holding constant",
		"ring.csv --demands demands.csv --gbps-per-wavelength 100 --slots 4 --assignment last-fit --converters A,C",
		"ring.csv --demands demands.csv --total-erlangs 7 --max-capacity 40 --model grooming --method single-link",
		"ring.csv --demands classes.csv --target 2% --input-format table",
		"ring.csv --erlangs 1 --routes routes.json --cost-per-wavelength-km 2.5 --cost-per-link 7 --currency EUR",
		"ring.csv --erlangs 1 --survive links,nodes --recovery 1+1 --failure-target 1% --cuts-per-1000-km-year 2 --repair-hours 12",
		"ring.csv --erlangs 1 --optimize all --max-converters 2 --cost-per-converter 3",
	} {
		_, stderr := expect(t, 0, "init --force -o plans/s.toml "+flags)
		wantEqual(t, stderr, strings.Contains(stderr, "same problem"), false)
		got, want := problemOf(t, "plans/s.toml"), problemOf(t, flags)
		wantEqual(t, strings.Join(got.Warnings, "\n"), len(got.Warnings), len(want.Warnings))
		if !sameProblem(got.Problem, want.Problem) || !reflect.DeepEqual(waysOf(got), waysOf(want)) {
			t.Errorf("%s: this is another study:\n%s", flags, contentOf(t, "plans/s.toml"))
		}
	}
}

// waysOf returns what a scenario says besides the problem itself.
func waysOf(p *problem) []any {
	return []any{p.model.name, p.Method, p.Routing, p.Title, p.Optimize, p.MaxConverters}
}

// problemOf returns what dimension would be given for an input and its flags.
func problemOf(t *testing.T, arguments string) *problem {
	t.Helper()
	s, cmd := newStudy(newConsole(io.Discard, io.Discard)), new(cobra.Command)
	s.attach(cmd, nil)
	s.addSearchFlags(cmd)
	if err := cmd.ParseFlags(strings.Fields(arguments)); err != nil {
		t.Fatal(err)
	}
	src, err := openSource(cmd.Flags().Arg(0))
	if err != nil {
		t.Fatal(err)
	}
	p, err := src.load(s.overrides)
	if err != nil {
		t.Fatal(err)
	}
	return p
}
