package main

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"time"

	"github.com/rivo/uniseg"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
)

const (
	// redrawEvery keeps the clock moving through a stage that reports nothing.
	redrawEvery = 250 * time.Millisecond

	// longRun is the forecast above which a user would rather be told than wait.
	longRun = 30 * time.Second

	// forecastError is the factor by which a forecast must grow to be said again.
	// Forecasts are rough, so a smaller change is no news.
	forecastError = 3
)

// A meter tells how far some runs have come. On a terminal it keeps one line with
// the time spent, the stage and the best plan so far. It has no bar, because any
// stage may end early or come again. Terminal or not, it says when the runs are
// likely to be long. It uses no colour, and is safe for concurrent use.
type meter struct {
	console *console
	cores   int
	start   time.Time

	mu        sync.Mutex
	runs      []runProgress
	latest    int           // the run that reported last
	announced time.Duration // the last forecast that was said
	drawn     int           // columns in use on the line
	timer     *time.Timer   // nil unless the line is being drawn
}

type runProgress struct {
	search.Progress
	label, currency string
	finished        bool
}

func (c *console) newMeter(runs, cores int) *meter {
	m := &meter{console: c, cores: cores, start: time.Now(), runs: make([]runProgress, runs)}
	if c.stderrColumns > 0 && runs > 0 {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.timer = time.AfterFunc(redrawEvery, m.tick)
	}
	return m
}

func (m *meter) tick() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer != nil {
		m.draw(m.line())
		m.timer.Reset(redrawEvery)
	}
}

// show takes in the progress of one run. A stage that gives no cost or forecast
// leaves those of the stage before.
func (m *meter) show(run int, label, currency string, p search.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	before := m.runs[run]
	if p.Cost == 0 {
		p.Cost = before.Cost
	}
	if p.Seconds == 0 {
		p.Seconds = before.Seconds
	}
	m.runs[run], m.latest = runProgress{Progress: p, label: label, currency: currency}, run
	if forecast := m.forecast(); forecast > max(longRun, forecastError*m.announced) {
		m.announced = forecast
		m.draw("")
		m.console.note(fmt.Sprintf("this is likely to take %s in all, by a rough estimate; "+
			"a lower --effort is quicker, and Ctrl-C writes what there is", roughly(forecast)))
	}
	if p.Stage != before.Stage {
		m.draw(m.line())
	}
}

func (m *meter) finishRun(run int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.runs[run].finished = true
}

// stop leaves the line empty.
func (m *meter) stop() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer != nil {
		m.draw("")
		m.timer.Stop()
		m.timer = nil
	}
}

// forecast estimates the time of all the runs on the cores in use. Those that have
// not started count as the mean of the others.
func (m *meter) forecast() time.Duration {
	var seconds, known, waiting float64
	for _, r := range m.runs {
		if r.Seconds > 0 {
			seconds, known = seconds+r.Seconds, known+1
		} else if !r.finished {
			waiting++
		}
	}
	if known == 0 {
		return 0
	}
	const century = 100 * 365 * 24 * 3600 // in seconds; a Duration holds little more
	return time.Duration(min(seconds*(1+waiting/known)/float64(m.cores), century) * float64(time.Second))
}

// line puts first what matters most, since a narrow terminal cuts off the rest.
func (m *meter) line() string {
	spent, r := time.Since(m.start), m.runs[m.latest]
	parts := []string{fmt.Sprintf("%d:%02d", int(spent.Minutes()), int(spent.Seconds())%60)}
	if len(m.runs) > 1 {
		finished := 0
		for _, r := range m.runs {
			if r.finished {
				finished++
			}
		}
		parts = append(parts, fmt.Sprintf("%d/%d done", finished, len(m.runs)), r.label)
	}
	parts = append(parts, r.Stage)
	if r.Cost > 0 {
		parts = append(parts, strings.TrimSpace("best so far "+roundCost(r.Cost)+" "+r.currency))
	}
	if forecast := m.forecast(); forecast > max(longRun, spent) {
		parts = append(parts, roughly(forecast)+" in all")
	}
	return reports.Printable(strings.Join(parts, "  "))
}

// draw replaces the line. It leaves the last column free, where some terminals wrap.
func (m *meter) draw(line string) {
	if m.timer == nil {
		return
	}
	for uniseg.StringWidth(line) >= m.console.stderrColumns {
		runes := []rune(line)
		line = string(runes[:len(runes)-1])
	}
	width := uniseg.StringWidth(line)
	_, _ = fmt.Fprint(m.console.stderr, line, strings.Repeat(" ", max(m.drawn-width, 0)), "\r") // no result depends on it
	m.drawn = width
}

// roundCost gives whole units of money, unless that would hide the differences.
func roundCost(cost float64) string {
	if cost < 100 {
		return fmt.Sprintf("%.3g", cost)
	}
	return message.NewPrinter(language.English).Sprintf("%.0f", cost)
}

// roughly words a forecast with no more precision than it has.
func roughly(d time.Duration) string {
	const day = 24 * time.Hour
	for _, unit := range []struct {
		length time.Duration
		name   string
	}{{day, "days"}, {time.Hour, "hours"}, {time.Minute, "minutes"}} {
		if n := math.Round(float64(d) / float64(unit.length)); n >= 2 {
			return fmt.Sprintf("about %.0f %s", n, unit.name)
		}
	}
	return "about a minute"
}
