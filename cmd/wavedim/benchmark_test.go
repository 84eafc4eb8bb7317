package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

// samples is the folder of other projects' network files, which may be absent.
const samples = "../../../shared/samples/"

func skipWithout(tb testing.TB, path string) {
	tb.Helper()
	if _, err := os.Stat(path); err != nil {
		tb.Skip("needs a sample network:", err)
	}
}

// measured runs a command line and returns its output, its time in seconds and
// the bytes that it allocated.
func measured(b *testing.B, args ...string) (out []byte, seconds, allocated float64) {
	var stdout bytes.Buffer
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	if status := execute(b.Context(), args, newConsole(&stdout, io.Discard)); status != 0 {
		b.Fatalf("wavedim %s: exit status %d", args, status)
	}
	seconds = time.Since(start).Seconds()
	runtime.ReadMemStats(&after)
	return stdout.Bytes(), seconds, float64(after.TotalAlloc - before.TotalAlloc)
}

// BenchmarkScale reports what ten times the connections cost, from reading the
// scenario through routing and LIBPE to the report.
func BenchmarkScale(b *testing.B) {
	few, many := randomPairs(b, 2000), randomPairs(b, 20_000)
	for _, format := range []string{"json", "html"} {
		b.Run(format, func(b *testing.B) {
			var seconds, allocated [2]float64
			for b.Loop() {
				for i, scenario := range []string{few, many} {
					_, s, a := measured(b, "evaluate", scenario, "--format", format)
					seconds[i], allocated[i] = seconds[i]+s, allocated[i]+a
				}
			}
			var m runtime.MemStats
			runtime.ReadMemStats(&m)
			b.ReportMetric(seconds[1]/seconds[0], "x-time")
			b.ReportMetric(allocated[1]/allocated[0], "x-memory")
			b.ReportMetric(seconds[1]/float64(b.N), "s")
			b.ReportMetric(float64(m.Sys)/1e6, "MB")
		})
	}
}

// randomPairs writes a scenario of n connections on TopoHub's network of nodes R0 to R499.
func randomPairs(b *testing.B, n int) (path string) {
	network, _ := filepath.Abs(samples + "topohub/gabriel-500-0.json")
	skipWithout(b, network)
	text := fmt.Appendf(nil, "[network]\nsource = %q\ncapacity = 40\n", network)
	rng := rand.New(rand.NewPCG(1, 1))
	for range n {
		from := rng.IntN(500)
		text = fmt.Appendf(text, "[[connection]]\nfrom = \"R%d\"\nto = \"R%d\"\nload = 0.02\n", from, (from+1+rng.IntN(499))%500)
	}
	path = filepath.Join(b.TempDir(), "pairs.toml")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		b.Fatal(err)
	}
	return path
}
