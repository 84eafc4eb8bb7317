package main

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/wavedim/wavedim/search"
)

func TestProgressKeepsTheTimeAndTheBestPlan(t *testing.T) {
	var stderr bytes.Buffer
	c := newConsole(io.Discard, &stderr)
	c.stderrColumns = 80
	m := c.newMeter(1, 1)
	m.show(0, "", "EUR", search.Progress{Stage: "first stage", Cost: 1234567.8})
	m.mu.Lock()
	m.start = m.start.Add(-10 * time.Minute)
	m.mu.Unlock()
	m.show(0, "", "EUR", search.Progress{Stage: "second stage"})
	m.stop()
	wantText(t, stderr.String(), "  first stage  best so far 1,234,568 EUR\r", "\r10:", "  second stage  best so far 1,234,568 EUR\r")
}

func TestOnlyLongRunsAreForecast(t *testing.T) {
	for _, c := range []struct {
		runs, cores int
		seconds     []float64
		want        []string
	}{
		{1, 1, []float64{0, 5, 20}, nil},
		{1, 8, []float64{100}, nil},
		{1, 2, []float64{600, 700, 500}, []string{"about 5 minutes"}},
		{1, 1, []float64{50, 7200}, []string{"about a minute", "about 2 hours"}},
		{60, 2, []float64{20}, []string{"about 10 minutes"}},
		{1, 1, []float64{1e30}, []string{"days"}},
	} {
		var stderr bytes.Buffer
		m := newConsole(io.Discard, &stderr).newMeter(c.runs, c.cores)
		for _, seconds := range c.seconds {
			m.show(0, "", "", search.Progress{Stage: "a stage", Seconds: seconds})
		}
		m.stop()
		wantText(t, stderr.String(), c.want...)
		wantEqual(t, stderr.String(), strings.Count(stderr.String(), "rough estimate"), len(c.want))
		wantEqual(t, "a line drawn off a terminal", strings.Contains(stderr.String(), "a stage"), false)
	}
}
