//go:build unix

package main

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

// These benchmarks run whole studies, each as a process of its own, so that its
// processor time and peak memory are those that a user would see. Give them
// -benchtime 1x. With -against, another build runs each study in turn, if it can.
var against = flag.String("against", "", "a wavedim `binary` to compare the studies with, such as that of a release")

// Real networks, the first two with their own demands.
const (
	germany50    = samples + "sndlib-native/germany50.txt --total-erlangs 240 --duplex"
	nobelGermany = samples + "sndlib-native/nobel-germany.txt --total-erlangs 120 --duplex"
	gabriel200   = samples + "topohub/gabriel-200-0.json --load 0.01"
)

// A trial is a benchmark's name and the arguments of dimension.
type trial struct{ name, arguments string }

// BenchmarkPlans sizes each built-in network in several ways.
func BenchmarkPlans(b *testing.B) {
	var trials []trial
	for _, flag := range []string{"plan=uniform", "verify=off", "verify=refine", "routing=optimized"} {
		for _, network := range []string{"eurocore", "nsfnet", "eon", "uknet"} {
			trials = append(trials, trial{flag + "/" + network, network + " --" + flag})
		}
	}
	runTrials(b, trials...)
}

// BenchmarkAssignments sizes the same networks under each assignment.
func BenchmarkAssignments(b *testing.B) {
	var trials []trial
	for _, n := range []trial{
		{"germany50", germany50}, {"nobel-germany", nobelGermany}, {"uknet", "uknet"}, {"uknet-0.1", "uknet --load 0.1"},
	} {
		for _, assignment := range []string{"first-fit", "last-fit"} {
			trials = append(trials, trial{assignment + "/" + n.name, n.arguments + " --assignment " + assignment})
		}
	}
	runTrials(b, append(trials,
		trial{"random/germany50", germany50 + " --assignment random"},
		trial{"pooled/germany50", germany50 + " --assignment pooled"},
		trial{"uniform/germany50", germany50 + " --assignment first-fit --plan uniform"},
	)...)
}

// BenchmarkOptimize lets the search choose more than the capacities.
func BenchmarkOptimize(b *testing.B) {
	const both = " --optimize assignment,routing"
	runTrials(b,
		trial{"eurocore", "eurocore" + both}, trial{"nsfnet", "nsfnet" + both},
		trial{"eon", "eon" + both}, trial{"uknet", "uknet" + both},
		trial{"nobel-germany", nobelGermany + both}, trial{"germany50", germany50 + both},
		trial{"germany50-converters", germany50 + " --optimize all --max-converters 10"},
	)
}

// BenchmarkSurvive sizes for every fibre cut: 21, 26 and 88 of them.
func BenchmarkSurvive(b *testing.B) {
	const cuts, both = " --assignment first-fit --survive links", " --optimize assignment,routing"
	runTrials(b,
		trial{"nsfnet", "nsfnet" + cuts}, trial{"nsfnet-optimized", "nsfnet" + cuts + both},
		trial{"nsfnet-protected", "nsfnet" + cuts + " --recovery 1+1"},
		trial{"nobel-germany", nobelGermany + cuts}, trial{"nobel-germany-optimized", nobelGermany + cuts + both},
		trial{"germany50", germany50 + cuts},
	)
}

// BenchmarkStrictTargets sizes for blocking too rare to count.
func BenchmarkStrictTargets(b *testing.B) {
	runTrials(b,
		trial{"nsfnet-1e-6", "nsfnet --target 1e-6"}, trial{"nobel-germany-1e-5", nobelGermany + " --target 1e-5"},
		trial{"uknet-1e-6", "uknet --target 1e-6"}, trial{"uknet-1e-9", "uknet --target 1e-9"},
	)
}

// BenchmarkLargeNetworks sizes and verifies tens of thousands of connections.
func BenchmarkLargeNetworks(b *testing.B) {
	runTrials(b, trial{"gabriel-200", gabriel200}, trial{"gabriel-500", randomPairs(b, 20_000)})
}

func runTrials(b *testing.B, trials ...trial) {
	for _, t := range trials {
		b.Run(t.name, func(b *testing.B) {
			if input := strings.Fields(t.arguments)[0]; !isBuiltin(input) {
				skipWithout(b, input)
			}
			for b.Loop() {
				measureTrial(b, "dimension --format json "+t.arguments)
			}
		})
	}
}

func measureTrial(b *testing.B, line string) {
	cmd := process(b, line)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		b.Fatalf("%v\n%s", err, &stderr)
	}
	r := decode(b, string(out))
	if r.Status != "met" && r.Status != "predicted" {
		b.Errorf("the status is %s\n%s", r.Status, &stderr)
	}
	b.ReportMetric(float64(r.TotalCapacity), "wavelengths")
	b.ReportMetric(r.Floor.Cost, "floor")
	b.ReportMetric(processorSeconds(cmd.ProcessState), "cpu-s")
	b.ReportMetric(peakBytes(cmd.ProcessState)/1e6, "peak-MB")
	if *against == "" {
		return
	}
	b.StopTimer()
	defer b.StartTimer()
	other := exec.CommandContext(b.Context(), *against, cmd.Args[1:]...)
	if out, err := other.Output(); err == nil {
		b.ReportMetric(processorSeconds(other.ProcessState)/processorSeconds(cmd.ProcessState), "x-faster")
		b.ReportMetric(r.TotalCost/decode(b, string(out)).TotalCost, "x-cost")
	}
}

func processorSeconds(p *os.ProcessState) float64 { return (p.UserTime() + p.SystemTime()).Seconds() }

func peakBytes(p *os.ProcessState) float64 {
	peak := float64(p.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" { // the others count in KiB
		return peak
	}
	return 1024 * peak
}
