package main

import (
	"bytes"
	"html"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

var allFormats = []string{"text", "json", "csv", "markdown", "html", "xlsx"}

func TestWorkersDoNotChangeTheBytes(t *testing.T) {
	enter(t)
	for _, line := range []string{
		"dimension ring.csv --erlangs 1 --target 2e-2 --effort 0.01",
		"dimension eurocore --verify off --effort 0.01",
		"dimension switch.toml --target 0.1 --verify check --requests 5e4",
		"evaluate ring.csv --capacity 2",
		"simulate ring.csv --capacity 2 --requests 1e5",
		"compare ring.csv --verify check --requests 5e4",
		"sweep ring.csv --over load=0.1:0.4:0.1 --verify check --requests 2e4",
	} {
		line += " --format json --seed 7 --workers "
		if succeed(t, line+"1") != succeed(t, line+"8") {
			t.Errorf("%s1 and 8 differ", line)
		}
	}
	const line = "simulate ring.csv --capacity 2 --requests 2e4"
	if resultOf(t, line).NetworkBlocking == resultOf(t, line+" --seed 2").NetworkBlocking {
		t.Error("the seed changes nothing")
	}
}

func TestResultIsAnInput(t *testing.T) {
	enter(t)
	for _, input := range []string{
		"eurocore --routing km --cost-per-wavelength-km 2",
		"ring.csv --erlangs 1 --paths 2 --converters B --duplex",
		"ring.csv --erlangs 1 --slots 4 --model grooming --method single-link",
		"ring.csv --erlangs 1 --assignment pooled --method single-link",
		"ring.csv --erlangs 0.1 --capacity 8 --vary slots", // one slot is enough, yet the model stays
		"switch.toml --target 0.1 --method many-wavelengths",
	} {
		succeed(t, "dimension --verify off --effort 0.01 -o plan.json "+input)
		plan, again := decode(t, contentOf(t, "plan.json")), resultOf(t, "evaluate plan.json")
		if again.Settings, again.Floor, again.Notes = plan.Settings, plan.Floor, plan.Notes; !reflect.DeepEqual(plan, again) {
			t.Errorf("%s: evaluating the plan gives\n%+v, not\n%+v", input, again, plan)
		}
	}
	succeed(t, "dimension ring.csv --verify off -o plan.json")
	wantEqual(t, "model for new traffic", resultOf(t, "evaluate plan.json --erlangs 1").Model, "multiclass")
}

func TestInspectionIsAnInput(t *testing.T) {
	enter(t)
	save(t, "zero.toml", `network = {source = "ring.csv", duplex = true}
connection = [{from = "A", to = "C", erlangs = 0}, {from = "C", to = "A", erlangs = 2, target = 0.1, route = ["C", "D", "E", "A"]}]`)
	save(t, "pairs.toml", "network = {source = 'ring.csv'}\nconnection = [{from = 'A', to = 'C'}]")
	for _, input := range []string{
		"nsfnet --load 0.3", "ring.csv", "ring.csv --erlangs 1", "ring.csv --erlangs 1 --assignment first-fit --holding constant",
		"ring.csv --demands demands.csv --total-erlangs 5 --slots 2 --cost-per-wavelength-km 2",
		"ring.csv --load 0.1 --routes routes.json --target 1e-5", "zero.toml", "pairs.toml", "switch.toml",
	} {
		succeed(t, "inspect -o seen.json "+input)
		got, want := resultOf(t, "evaluate --capacity 10 seen.json"), resultOf(t, "evaluate --capacity 10 "+input)
		if got.Settings.Notes = want.Settings.Notes; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: its inspection gives\n%+v, not\n%+v", input, got, want)
		}
		if input != "switch.toml" {
			_, stderr := expect(t, exitBadInput, "evaluate seen.json")
			wantText(t, stderr, "give --capacity")
		}
	}
	succeed(t, "inspect ring.csv --capacity 3 --load 0.1 --routes routes.json -o seen.json")
	wantEqual(t, "stated capacity", resultOf(t, "evaluate seen.json").TotalCapacity, 30)
	wantEqual(t, "duplex capacity", resultOf(t, "evaluate seen.json --duplex").TotalCapacity, 15)

	succeed(t, "inspect zero.toml -o seen.json")
	save(t, "edited.json", strings.Replace(contentOf(t, "seen.json"), `"links": [2,`, `"links": [99,`, 1))
	_, stderr := expect(t, exitBadInput, "dimension edited.json --duplex=false")
	wantText(t, stderr, "edited.json: connection 2 (C > A): route uses link index 99")
}

func TestReportRepeatsTheRun(t *testing.T) {
	enter(t)
	for _, line := range []string{
		"dimension pair.csv --verify check --requests 2e4",
		"evaluate switch.toml",
		"simulate mixed.toml --requests 2e4",
		"compare pair.csv --verify off",
		"sweep ring.csv --over target=1e-2,1e-3 --verify off --effort 0.01 --part 1/2",
		"inspect ring.csv",
		"models",
	} {
		succeed(t, line+" -o saved.json")
		for _, format := range allFormats {
			if succeed(t, "report saved.json --format "+format) != succeed(t, line+" --format "+format) {
				t.Errorf("%s: report differs in %s", line, format)
			}
		}
	}
}

func TestOutputFiles(t *testing.T) {
	enter(t)
	const line = "evaluate ring.csv --capacity 2"
	for i, extension := range []string{"txt", "json", "csv", "md", "html", "xlsx"} {
		stdout, stderr := expect(t, 0, line+" -o out."+extension)
		wantText(t, stderr, "note: ", "load 0.3")
		if stdout != "" || contentOf(t, "out."+extension) != succeed(t, line+" -o - --format "+allFormats[i]) {
			t.Errorf("out.%s does not hold the %s result, or it went to stdout", extension, allFormats[i])
		}
	}
	before := contentOf(t, "out.json")
	expect(t, exitBadInput, line+" --model otdm -o out.json")
	wantEqual(t, "after a failure", contentOf(t, "out.json"), before)
	entries, _ := os.ReadDir(".")
	wantEqual(t, "files", len(entries), len(fixtures)+len(allFormats))

	wantText(t, succeed(t, line+" --format csv --table costs"), "fixed_cost")
	wantEqual(t, "rows", strings.Count(succeed(t, line+" --format csv --table connections"), "\n"), 1+20)
	if all := succeed(t, "evaluate eurocore --capacity 6 --connections"); strings.Count(all, "\n") < 50+110 {
		t.Errorf("--connections does not list them all:\n%s", all)
	}
}

func TestAwkwardNamesStayText(t *testing.T) {
	enter(t)
	names := []string{"<b>x</b>", "=1+1", "a|b", "Zürich"}
	save(t, "names.csv", "from,to\n<b>x</b>,=1+1\n=1+1,a|b\na|b,Zürich\n")
	const line = "dimension names.csv --verify off --converters a|b --format "
	wantText(t, succeed(t, line+"text"), names...)
	wantText(t, succeed(t, line+"csv"), "<b>x</b>", "'=1+1", "a|b")
	wantText(t, succeed(t, line+"markdown"), `a\|b`)
	for i, node := range decode(t, succeed(t, line+"json")).Nodes {
		wantEqual(t, "node", node.Name, names[i])
	}
	page := succeed(t, line+"html")
	wantEqual(t, "markup in the page", strings.Contains(page, names[0]), false)
	wantText(t, html.UnescapeString(page), names...)

	book, err := excelize.OpenReader(strings.NewReader(succeed(t, line+"xlsx")))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("Links")
	wantText(t, strings.Join(slices.Concat(rows...), "\n"), names...)
}

func TestTerminal(t *testing.T) {
	enter(t)
	t.Setenv("TERM", "xterm")
	t.Setenv("WT_SESSION", "1")
	onTerminal := func(line string) (status int, stdout, stderr string) {
		var out, errs bytes.Buffer
		c := newConsole(&out, &errs)
		c.stdoutColumns, c.stderrColumns = 60, 60
		status = execute(t.Context(), strings.Fields(line), c)
		return status, out.String(), errs.String()
	}
	const line = "dimension ring.csv --verify off"
	plain, quiet := expect(t, 0, line)
	wantEqual(t, "stderr off a terminal", quiet, "")

	t.Setenv("NO_COLOR", "")
	_, stdout, stderr := onTerminal(line)
	wantText(t, stdout, "\x1b[")
	wantText(t, stderr, "sizing with the model")
	frames := strings.Split(strings.TrimSuffix(stderr, "\r"), "\r")
	wantEqual(t, "left on the line", strings.TrimSpace(frames[len(frames)-1]), "")
	for _, frame := range frames {
		if len([]rune(frame)) >= 60 {
			t.Errorf("%q does not fit the terminal", frame)
		}
	}
	onTerminal(line + " -o plan.txt")
	wantEqual(t, "file", contentOf(t, "plan.txt"), plain)

	t.Setenv("NO_COLOR", "1")
	_, stdout, stderr = onTerminal(line)
	wantEqual(t, "with NO_COLOR", stdout, plain)
	wantEqual(t, "codes with NO_COLOR", strings.Contains(stderr, "\x1b"), false)

	status, stdout, stderr := onTerminal(line + " --format xlsx")
	wantEqual(t, "xlsx", status+len(stdout), exitBadInput)
	wantText(t, stderr, "-o FILE.xlsx")
}
