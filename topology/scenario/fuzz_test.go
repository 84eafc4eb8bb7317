package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// FuzzLoad checks that any text gives a problem, or an error that names its place.
func FuzzLoad(f *testing.F) {
	for _, name := range []string{"grooming-overflow-128", "ingress-bursty-converters"} {
		text, err := os.ReadFile("../../testdata/cases/" + name + ".toml")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text), false)
	}
	f.Add(`link = [{from=1, to=2, id="x"}, {from=2, to=1, km=3}]
connection = [{from=1, to=2, on=1, off=2, route=["x"], alternates=[["1>2"]]}]`, true)
	f.Add(`network = {source="eurocore", routing="km", paths=2, converters="all"}
node = [{name="n", x=1, y=2}]
link = [{from=0, to=1, id="0>1", one_way=true}]
traffic.total_erlangs = 5`, true)
	f.Add(`link = [{from=1, to=2, km=5}, {from=2, to=3, km=5}]
traffic = {erlangs=2, gbps_per_wavelength=400}
class = [{name="a", share=0.5, gbps=100}]
period = [{name="p", growth=2}]
risk = [{links=["1-2"], nodes=[3]}]
failures = {survive="all", recovery="1+1"}
connection = [{from=1, to=3, target="1%"}]`, false)
	f.Fuzz(func(t *testing.T, text string, duplex bool) {
		d, err := parse("s.toml", text)
		if err == nil {
			if d.source != "" && !isBuiltin(d.source) || len((&Input{document: d}).Files()) > 0 {
				t.Skip("the scenario names other files")
			}
			var o Overrides
			if duplex && d.ingress == nil {
				o.Duplex = &duplex
			}
			in := &Input{document: d}
			_, inspectErr := in.Inspect(o)
			if _, err = in.Load(o); err == nil && inspectErr != nil {
				t.Errorf("the scenario loads, but cannot be inspected: %v", inspectErr)
			}
		}
		if err != nil && !strings.HasPrefix(err.Error(), "s.toml: ") && !strings.HasPrefix(err.Error(), d.source+": ") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}

// BenchmarkLoad shows that time and memory grow in step with the file.
func BenchmarkLoad(b *testing.B) {
	const nodes = 500
	for _, connections := range []int{2_000, 20_000, 200_000} {
		var text strings.Builder
		for i := range nodes {
			fmt.Fprintf(&text, "[[link]]\nfrom = %d\nto = %d\n\n", i, (i+1)%nodes)
		}
		for i := range connections {
			fmt.Fprintf(&text, "[[connection]]\nfrom = %d\nto = %[3]d\nload = 0.1\nroute = [%[1]d, %d, %d]\n\n",
				i%nodes, (i+1)%nodes, (i+2)%nodes)
		}
		path := filepath.Join(b.TempDir(), "s.toml")
		if err := os.WriteFile(path, []byte(text.String()), 0o644); err != nil {
			b.Fatal(err)
		}
		b.Run(fmt.Sprint(connections, " connections"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Load(path, Overrides{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*connections), "ns/connection")
		})
	}
}
