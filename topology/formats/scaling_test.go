package formats_test

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"
)

// repeat formats an item n times, with its number and the next.
func repeat(n int, item string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, item, i, i+1)
	}
	return b.String()
}

// chains write a file with n links in a line, or n demands.
var chains = []struct {
	name  string
	write func(n int) string
}{
	{"sndlib", func(n int) string {
		return "NODES (\n" + repeat(n+1, "N%[1]d ( 1.5 2.%[1]d )\n") + ")\nLINKS (\n" + repeat(n, "L ( N%d N%d ) 0 0 0 0 ( )\n") + ")"
	}},
	{"sndlib-xml", func(n int) string {
		return "<network><networkStructure>" + repeat(n+1, "<node id='%[1]d'/>\n") +
			repeat(n, "<link><source>%d</source><target>%d</target></link>\n") + "</networkStructure></network>"
	}},
	{"gml", func(n int) string {
		return "graph [" + repeat(n+1, "node [ id %[1]d label \"None\" ]\n") + repeat(n, "edge [ source %d target %d ]\n") + "]"
	}},
	{"graphml", func(n int) string {
		return "<graphml><graph>" + repeat(n+1, "<node id='%[1]d'/>\n") + repeat(n, "<edge source='%d' target='%d'/>\n") + "</graph></graphml>"
	}},
	{"node-link", func(n int) string {
		return `{"nodes":[` + repeat(n, `{"id":%[2]d},`) + `{"id":0}],"edges":[` + repeat(n, `{"source":%d,"target":%d},`) + `{"source":0,"target":0}]}`
	}},
	{"gnpy", func(n int) string {
		return `{"elements":[` + repeat(n, `{"uid":"%[2]d","type":"Roadm"},{"uid":"f%[1]d","type":"Fiber"},`) + `{"uid":"0","type":"Roadm"}],"connections":[` +
			repeat(n, `{"from_node":"%[1]d","to_node":"f%[1]d"},{"from_node":"f%[1]d","to_node":"%[2]d"},`) + `{"from_node":"0","to_node":"f0"}]}`
	}},
	{"gnpy-xlsx", func(n int) string {
		return workbook("Nodes", "City|Type\n"+repeat(n+1, "%[1]d|ROADM\n"), "Links", "Node A|Node Z\n"+repeat(n, "%d|%d\n"))
	}},
	{"net2plan", func(n int) string {
		return "<network>" + repeat(n+1, "<node id='%[1]d'/>\n") + repeat(n, "<link originNodeId='%d' destinationNodeId='%d'/>\n") + "</network>"
	}},
	{"flexnetsim", func(n int) string {
		return `{"nodes":[` + repeat(n, `{"id":%[2]d},`) + `{"id":0}],"links":[` + repeat(n, `{"src":%d,"dst":%d,"slots":8},`) + `{"src":0,"dst":0}]}`
	}},
	{"table", func(n int) string { return "from,to,km\n" + repeat(n, "N%d,N%d,120.5\n") }},
	{"edge-list", func(n int) string { return repeat(n, "N%d N%d {'km': 120.5, 'a%[1]d': 1}\n") }},
	{"geojson", func(n int) string {
		return `{"features":[` + repeat(n+1, `{"geometry":{"type":"Point","coordinates":[5,%[1]de-3]}},`) +
			repeat(n, `{"geometry":{"type":"LineString","coordinates":[[5.0001,%de-3],[5,%de-3]]}},`) + `{}]}`
	}},
	{"ofds", func(n int) string {
		return `{"nodes":[` + repeat(n, `{"id":%[2]d},`) + `{"id":0}],"spans":[` + repeat(n, `{"start":%d,"end":%d},`) + `{"start":0,"end":0}]}`
	}},
	{"tables", func(n int) string {
		return "Nodes\nid,lat,lon\n" + repeat(n+1, "N%[1]d,1,2\n") + "Links\nid,from,to,cost,loss\n" + repeat(n, "L%[1]d,N%[1]d,N%[2]d,5,1\n#N%[1]d,N0\n") +
			"Demands\nfrom,to,erlangs,route\n" + repeat(n, "N%d,N%d,1,N%[1]d-N%[2]d\n")
	}},
	{"adjacency", func(n int) string {
		side := int(math.Sqrt(float64(10 * n)))
		return "km" + repeat(side, ",N%[1]d") + "\n" + repeat(side, "N%[1]d"+strings.Repeat(",2.5", side)+"\n")
	}},
	{"demand-list", func(n int) string { return "from,to,erlangs,class\n" + repeat(n, "N0,N1,2.5,c%[1]d\n") }},
	{"demand-matrix", func(n int) string {
		side := int(math.Sqrt(float64(10 * n)))
		return repeat(side, ",N%[1]d") + "\n" + repeat(side, "N%[1]d"+strings.Repeat(",2.5", side)+"\n")
	}},
}

// BenchmarkScaling reports the time and the memory allocated for a file with ten
// times the items, over those for the smaller file. Linear growth gives 10.
func BenchmarkScaling(b *testing.B) {
	const items = 4000
	nodes := nodesOf(strings.TrimSuffix(repeat(1000, "N%[1]d,"), ","))
	for _, chain := range chains {
		b.Run(chain.name, func(b *testing.B) {
			read := func(content string) { must(readNetwork(content)) }
			if strings.HasPrefix(chain.name, "demand") {
				read = func(content string) { must(readTraffic(content, nodes)) }
			}
			small, large := chain.write(items), chain.write(10*items)
			smallTime, largeTime := math.Inf(1), math.Inf(1)
			var smallBytes, largeBytes float64
			for b.Loop() {
				elapsed, allocated := cost(func() { read(small) })
				smallTime, smallBytes = min(smallTime, elapsed), allocated
				elapsed, allocated = cost(func() { read(large) })
				largeTime, largeBytes = min(largeTime, elapsed), allocated
			}
			b.ReportMetric(largeTime/smallTime, "time-ratio")
			b.ReportMetric(largeBytes/smallBytes, "memory-ratio")
		})
	}
}

func cost(run func()) (seconds, bytes float64) {
	var before, after runtime.MemStats
	debug.FreeOSMemory() // so that both sizes pay for fresh pages, as a new process does
	runtime.ReadMemStats(&before)
	start := time.Now()
	run()
	seconds = time.Since(start).Seconds()
	runtime.ReadMemStats(&after)
	return seconds, float64(after.TotalAlloc - before.TotalAlloc)
}
