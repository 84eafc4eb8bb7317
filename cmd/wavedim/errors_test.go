package main

import (
	"strings"
	"testing"
)

func TestBadInput(t *testing.T) {
	enter(t)
	succeed(t, "compare pair.csv --verify off -o plans.json")
	save(t, "cut.json", contentOf(t, "plans.json")[:300])
	const endless = " --verify check --requests 1e15" // so the error must come first
	for line, want := range map[string]string{
		"dimensoin nsfnet --load 0.3":    `did you mean "dimension"?`,
		"help sweeep":                    `did you mean "sweep"?`,
		"completion cmd":                 "bash, zsh",
		"version 2":                      `unexpected argument "2"`,
		"dimension":                      "needs an input",
		"dimension nsfnet eon":           `unexpected argument "eon"`,
		"dimension nsfnt":                "did you mean the built-in network nsfnet?",
		"dimension \x1b[2J":              `\x1b[2J`,
		"dimension ring.csv --laod 0.1":  "did you mean --load?",
		"dimension ring.csv -load 0.1":   "did you mean --load?",
		"dimension ring.csv --load":      "--load needs a value",
		"evaluate ring.csv --verify off": "goes with dimension, compare or sweep",

		"dimension ring.csv --load NaN":              "--load: ",
		"dimension ring.csv --load 1.5":              "--load: ",
		"dimension ring.csv --erlangs -1":            "--erlangs: ",
		"dimension ring.csv --growth Inf":            "--growth: ",
		"dimension ring.csv --target 0":              "--target: ",
		"dimension ring.csv --target 200%":           "--target: ",
		"dimension ring.csv --capacity 1e30":         "--capacity: ",
		"dimension ring.csv --slots 2.5":             "--slots: ",
		"dimension ring.csv --requests 1e99":         "--requests: ",
		"dimension ring.csv --requests 0":            "--requests: ",
		"dimension ring.csv --effort 0":              "--effort: ",
		"dimension ring.csv --workers -1":            "--workers: ",
		"dimension ring.csv --seed -1":               "--seed: ",
		"dimension ring.csv --cost-per-link -1":      "--cost-per-link: ",
		"dimension ring.csv --demands=":              "--demands: ",
		"dimension ring.csv --duplex=maybe":          "--duplex: ",
		"dimension ring.csv --converters Z":          "--converters: ",
		"dimension ring.csv --verify chek":           `did you mean "check"?`,
		"dimension ring.csv --model lbpe":            `--model: unknown model "lbpe"; did you mean "libpe"?`,
		"dimension ring.csv --model otdm":            "ring.csv: the input has no traffic, and the otdm model needs Poisson traffic; give --erlangs",
		"evaluate ring.csv --model multiclass":       "give --erlangs",
		"simulate ring.csv --model grooming":         "give --erlangs",
		"dimension ring.csv --model otdm --load 0.3": "ring.csv: otdm cannot describe",
		"dimension ring.csv --model ingress":         "this is a network",
		"dimension method.toml --method one-link":    "--method: unknown grooming method",
		"init mixed.toml":                            "name a network file",
		"init --load 0.2":                            "name the network",
		"init ring.csv --converters Z":               "--converters: ",
		"evaluate plans.json -o plans.json":          "also read by this command",
		"init ring.csv --model ingress":              "leave out the input",
		"dimension ring.csv --method two-link":       "--method: the libpe model has no methods",
		"dimension model.toml":                       `model.toml: line 2: unknown model "multiclas"; did you mean "multiclass"?`,
		"dimension method.toml":                      `method.toml: line 2: unknown grooming method "single-lnk"; did you mean "single-link"?`,
		"dimension switch.toml":                      "has no target",
		"simulate switch.toml --estimator counting":  "--estimator: ",
		"evaluate ring.csv":                          "give --capacity",
		"simulate ring.csv":                          "give --capacity",
		"evaluate mixed.toml --routing optimized":    "--routing: ",
		"simulate mixed.toml --routing optimized":    "--routing: ",

		"dimension ring.csv -o no/plan.json" + endless: "cannot write no/plan.json",
		"dimension ring.csv -o ." + endless:            "folder",
		"dimension ring.csv -o ring.csv" + endless:     "also read by this command",
		"dimension ring.csv --table costs" + endless:   "--format csv",
		"evaluate optimized.toml -o ring.csv":          "also read by this command",
		"init ring.csv -o ring.csv --force":            "also read by this command",
		"report plans.json -o plans.json --format csv": "also read by this command",
		"report ring.csv":                              "ring.csv: ",
		"report cut.json":                              "cut.json: ",
		"report plans.json plans.json":                 "sweep",
		"report plans.json --format csv --table parts": "no table",

		"dimension ring.csv --vary slots --model libpe":  "--vary: the libpe model",
		"dimension mixed.toml --vary slots --verify off": "no model describes",

		"sweep ring.csv":                                           "needs --over",
		"sweep ring.csv --over load":                               "load=0.1:0.9:0.1",
		"sweep ring.csv --over laod=0.1":                           `did you mean "load"?`,
		"sweep ring.csv --over load=":                              "--over: ",
		"sweep ring.csv --over load=0.1:0.5":                       "from:to:step",
		"sweep ring.csv --over load=0.1:0.5:0":                     "the step",
		"sweep ring.csv --over load=0.5:0.1:0.1":                   "the step",
		"sweep ring.csv --over load=0.1:0.9:1e-300":                "at most 1000 points",
		"sweep ring.csv --over load=0.1,0.10":                      "twice",
		"sweep ring.csv --over capacity=1:2:0.5":                   "whole number",
		"sweep ring.csv --over load=0.1 --over slots=1":            "one variable",
		"sweep ring.csv --over load=0.1 --load 0.2":                "keep one",
		"sweep ring.csv --over load=0.1 --part 0/2":                "--part: ",
		"sweep ring.csv --over load=0.1 --part 3/2":                "--part: ",
		"sweep ring.csv --over load=0.1 --part 1/2 --cumulative":   "leave out --part",
		"sweep ring.csv --over capacity=1,2 --cumulative":          "not capacity",
		"sweep ring.csv --over load=0.1 --vary slots --cumulative": "keep one",
		"sweep ring.csv --over slots=1,2 --vary slots":             "--vary slots",
		"sweep ring.csv --over slots=1,2 --model libpe":            "one slot to a wavelength",
		"sweep ring.csv --over load=0.5:1.5:0.5" + endless:         "--over load=1: ",
		"sweep ring.csv --over growth=1,4 --part 1/2" + endless:    "--over growth=4: ",
	} {
		stdout, stderr := expect(t, exitBadInput, line)
		if stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
			t.Errorf("wavedim %s: printed %q and %q, want one line with %q", line, stdout, stderr, want)
		}
	}
}

func TestWarningsGoToStderrOnce(t *testing.T) {
	enter(t)
	save(t, "loop.csv", fixtures["ring.csv"]+"A,A,1\n")
	for _, command := range []string{"dimension", "compare", "sweep --over load=0.1,0.2"} {
		_, stderr := expect(t, 0, command+" loop.csv --verify off --effort 0.01 --capacity 3")
		wantEqual(t, stderr, strings.Count(stderr, "warning: loop.csv"), 1)
		wantText(t, stderr, "warning: --capacity")
	}
}
