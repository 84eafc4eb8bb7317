package main

import (
	"bytes"
	"context"
	"strings"
	"testing"
)

// A tripwire is a terminal whose user presses Ctrl-C on seeing some words.
type tripwire struct {
	words  string
	cancel context.CancelFunc
}

func (w tripwire) Write(text []byte) (int, error) {
	if bytes.Contains(text, []byte(w.words)) {
		w.cancel()
	}
	return len(text), nil
}

// interrupt stops a command line once it has simulated a little of a very long run.
func interrupt(t *testing.T, line string) result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c := newConsole(new(bytes.Buffer), tripwire{"simulating the plan", cancel})
	c.stderrColumns = 100
	line += " --effort 1e6 --workers 1 -o stopped.json"
	wantEqual(t, line, execute(ctx, strings.Fields(line), c), exitInterrupted)
	wantText(t, succeed(t, "report stopped.json"), "interrupted")
	return decode(t, contentOf(t, "stopped.json"))
}

func TestInterruptionKeepsWhatThereIs(t *testing.T) {
	enter(t)
	const flags = " pair.csv --verify check --erlangs 2"
	plan := interrupt(t, "dimension"+flags)
	wantEqual(t, "dimension", plan.Status, "interrupted")
	wantEqual(t, "best plan so far", plan.TotalCapacity, 2*serversFor(2, 1e-3))

	if r := interrupt(t, "simulate ring.csv --capacity 1"); r.Status != "interrupted" || r.Simulated.Value <= 0 {
		t.Errorf("simulate: status %s, estimate %+v", r.Status, r.Simulated)
	}
	plans := interrupt(t, "compare pair.csv --verify check").Plans
	wantEqual(t, "dedicated", plans["dedicated"].Status, "met")
	wantEqual(t, "uniform", plans["uniform"].Status, "interrupted")

	for _, command := range []string{"sweep", "sweep --cumulative"} {
		sweep := interrupt(t, command+" --over growth=1,2,3"+flags)
		wantEqual(t, "points reached", len(sweep.Points), 1)
		wantEqual(t, "first point", sweep.Points[0].Result.Status, "interrupted")
	}
}

func TestInterruptionBeforeAnyResult(t *testing.T) {
	enter(t)
	save(t, "old.json", "old")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	args := strings.Fields("evaluate nsfnet --capacity 9 -o old.json")
	wantEqual(t, "exit status", execute(ctx, args, newConsole(new(bytes.Buffer), new(bytes.Buffer))), exitInterrupted)
	wantEqual(t, "file", contentOf(t, "old.json"), "old")
}
