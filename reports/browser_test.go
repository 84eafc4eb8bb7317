// The browser driver is slow to compile again for the race detector.

//go:build !race

package reports_test

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/wavedim/wavedim/reports"
)

var screenshots = flag.String("screenshots", "", "a folder in which to save a picture of each report")

// A browser is a tab of headless Chromium that keeps a list of what no report
// should cause: console messages, exceptions and requests.
type browser struct {
	*testing.T
	ctx context.Context

	mutex  sync.Mutex
	opened string
	faults []string
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" || testing.Short() {
		t.Skip("needs Chromium on PATH, and some seconds")
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1280, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // Chromium has no sandbox for root
	ctx, expire := context.WithTimeout(t.Context(), 3*time.Minute)
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stop(); expire() })

	b := &browser{T: t, ctx: ctx}
	if err := chromedp.Listen(ctx, b.watch); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *browser) watch(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if e.Request.URL != b.opened && !strings.HasPrefix(e.Request.URL, "data:") {
			b.faults = append(b.faults, "request for "+e.Request.URL)
		}
	case *log.EventEntryAdded:
		b.faults = append(b.faults, e.Entry.Text)
	case *runtime.EventExceptionThrown, *runtime.EventConsoleAPICalled:
		b.faults = append(b.faults, fmt.Sprintf("%+v", e))
	}
}

func (b *browser) do(step chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, step); err != nil {
		b.Fatal(err)
	}
}

func (b *browser) open(r *reports.Report) {
	b.Helper()
	path := filepath.Join(b.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(in(b, r, reports.HTML)), 0o600); err != nil {
		b.Fatal(err)
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	b.mutex.Lock()
	b.opened = address.String()
	b.mutex.Unlock()
	b.do(chromedp.Navigate(address.String()))
}

// want checks an expression of each element, e, that a selector finds.
func (b *browser) want(selector, expression string, want ...string) {
	b.Helper()
	script := fmt.Sprintf("Array.from(document.querySelectorAll(%q), e => String(%s))", selector, expression)
	got, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]string](script))
	if err != nil || !slices.Equal(got, want) {
		b.Errorf("%s of %s: got %q, %v; want %q", expression, selector, got, err, want)
	}
}

// run runs a statement on the first element, e, that a selector finds.
func (b *browser) run(selector, statement string) {
	b.Helper()
	b.want(":root", fmt.Sprintf("(e => { %s })(e.querySelector(%q))", statement, selector), "undefined")
}

func (b *browser) resize(width int64) { b.do(chromedp.EmulateViewport(width, 900)) }

func (b *browser) photograph(name string) {
	b.Helper()
	if *screenshots == "" {
		return
	}
	picture := must(chromedp.Run(b.ctx, chromedp.FullScreenshot(100)))
	if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o600); err != nil {
		b.Fatal(err)
	}
}

const (
	content = "e.textContent"
	drawn   = "e.querySelector('svg').getBBox().width > 100 && e.id"
	shown   = "e.checkVisibility()"
)

func TestInBrowser(t *testing.T) {
	b := newBrowser(t)
	country := reports.New(countryPlan(), studySettings())
	b.checkPlan()
	b.checkOtherResults()
	b.checkFailures()
	b.checkCountry(country)
	b.checkFit("country", country)
	for _, name := range []string{"met", "survival", "optimized", "upgrade", "sweep", "ingress"} {
		b.checkFit(name, samples()[name])
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if len(b.faults) > 0 {
		t.Errorf("the reports caused: %q", b.faults)
	}
}

func (b *browser) checkPlan() {
	b.open(metRun("<b>x</b>", "=1+1", "a|b", "Derby"))
	b.want("#verdict strong", content, "met")
	b.want("#figures dd", content, "20,415", "18", "7.70e-4", "1e-3")
	b.want("figure", drawn, "map", "performance", "cost-by-component", "cost-by-link")
	b.want("#map .wide .node", content, "<b>x</b>", "=1+1", "a|b", "Derby")
	b.want("#map .wide .converter", content, "=1+1")
	b.want("#map .wide .link", "e.classList[1]", "c5", "c4", "c2", "c1")
	b.want("#performance .wide .dot", "e.getBBox().y > document.querySelector('#performance .target').getBBox().y", "true", "true", "true")
	b.want("b", content)

	b.want("#performance .wide .model", "getComputedStyle(e).display", "none")
	b.do(chromedp.Click("[name=model]"))
	b.want("#performance .wide .model", "getComputedStyle(e).display", "inline")

	sortBy := func(table string, column int) {
		b.do(chromedp.Click(fmt.Sprintf("#%s th:nth-child(%d) span", table, column)))
	}
	sortBy("costs", 6)
	b.want("#costs td:nth-child(6)", content, "500.20", "2,300.40", "10,204.59", "12,849.35", "25,854.54")
	b.do(chromedp.KeyEvent("\r"))
	b.want("#costs tbody td:nth-child(6)", content, "12,849.35", "10,204.59", "2,300.40", "500.20")
	sortBy("connections", 12)
	b.want("#connections td:nth-child(12)", content, "0", "6.10e-5", "7.70e-4")
	sortBy("connections", 3)
	b.want("#connections td:nth-child(3)", content, "gold", "", "")
	b.want("#connections [aria-sort]", content, "Class")
}

func (b *browser) checkOtherResults() {
	b.open(comparison())
	b.want("#figures dd", content, "dedicated", "12", "12", "33.3%")
	b.want("figure", drawn, "comparison", "map")
	b.want("#comparison .wide rect", "Math.round(18 * e.getBBox().width / e.parentNode.querySelector('rect').getBBox().width)", "18", "15", "12")

	b.open(sweepPart(1, 1, nil))
	b.want("figure", drawn, "cost-curve", "performance-curve")
	b.want("#cost-curve title", content, "load 0.1\ncost 6\nmet", "load 0.2\ncost 9\nmet", "load 0.3\ncost 12\nmet")

	b.open(ingressRun())
	b.want("figure", drawn, "performance", "ports", "utilization", "port-waits", "cost-by-link")
}

func (b *browser) checkFailures() {
	const role = "e.classList[1]"
	b.open(reports.New(survivalPlan(), studySettings()))
	b.do(chromedp.Click("[name=view][value='1']"))
	b.want("#map .wide .tag text", content, "25%", "30%", "35%", "20%", "28%") // the largest links first

	// Aston > Brill goes the other way round the ring.
	b.run("select", "e.value = 'Aston-Brill down, day'; e.dispatchEvent(new Event('change', {bubbles: true}))")
	b.want("#map .wide .link", role, "down", "detour", "detour", "detour", "idle")
	b.want("#map li[data-view=failure]", shown, "true", "true")

	b.do(chromedp.Click("#states tbody tr:nth-child(6) td"))
	b.want("#map .narrow .link", role, "idle", "idle", "idle", "idle", "down")
	b.want("output", "e.value.includes('Cut off: Aston > Ely (silver).')", "true")
	b.do(chromedp.Click("#states tbody tr:nth-child(7) td"))
	b.want("#map .wide .failed", content, "Crewe")
}

func (b *browser) checkCountry(country *reports.Report) {
	const mostBytes = 600_000 // a map for each failure would take some megabytes
	if size := len(in(b, country, reports.HTML)); size > mostBytes {
		b.Errorf("a report of 89 states takes %d bytes", size)
	}
	b.open(country)
	b.want("#map .wide", "new Set(Array.from(e.querySelectorAll('.link'), l => getComputedStyle(l).stroke)).size", "5")
	b.want("select", "e.options.length", "89")
	b.do(chromedp.Click("#states tbody tr:nth-child(40) td"))
	b.want("#map .wide", "e.querySelectorAll('.down').length + ' ' + (e.querySelectorAll('.detour').length > 2)", "1 true")
	b.photograph("failure-1280")
}

// checkFit wants a page that needs no sideways scrolling, chart text that can be
// read, and on a desk's screen every column of every table in view.
func (b *browser) checkFit(name string, r *reports.Report) {
	const smallText = `Array.from(e.querySelectorAll('figure text')).filter(t => t.checkVisibility() &&
		parseFloat(getComputedStyle(t).fontSize) * t.getScreenCTM().a < 9).length`
	b.open(r)
	for _, width := range []int64{375, 1280} {
		b.resize(width)
		b.photograph(fmt.Sprint(name, "-", width))
		b.run("main", "for (const table of e.querySelectorAll('details')) table.open = true; fitTables()")
		b.want(":root", fmt.Sprintf("[%q, e.scrollWidth <= innerWidth, %s]", name, smallText), name+",true,0")
	}
	b.want(":root", "Array.from(e.querySelectorAll('.scroll')).filter(s => s.scrollWidth > s.clientWidth).map(s => s.parentNode.id)", "")
}
