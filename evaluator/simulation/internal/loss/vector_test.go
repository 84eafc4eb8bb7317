package loss

import (
	"reflect"
	"slices"
	"testing"

	"github.com/wavedim/wavedim/evaluator/internal/conformance"
	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

func pick[T any](rng *random.Source, choices ...T) T { return choices[rng.IntN(len(choices))] }

// randomSystem draws a line of ten links with a bypass, using any mix of features.
func randomSystem(t *testing.T, rng *random.Source, sizes ...int) *system {
	const hops = 10
	wavelengths, slots := make([]int, hops+1), pick(rng, 1, 1, 4)
	for link := range wavelengths {
		wavelengths[link] = pick(rng, sizes...)
	}
	spec := conformance.Line(wavelengths...)
	spec.Links[hops].From, spec.Links[hops].To = 0, hops
	spec.Assignment = pick(rng, topology.FirstFit, topology.LastFit, topology.Random, topology.Pooled)
	for link := range spec.Links {
		spec.Links[link].Capacity.Slots = slots
	}
	plain, erlangs := pick(rng, true, false), pick(rng, 2.0, 30.0)
	for node := range spec.Nodes {
		spec.Nodes[node].Converter = !plain && rng.IntN(4) == 0
	}
	for i := range 20 {
		c := pick(rng, topology.Connection{Load: 0.5 * rng.Float64(), Sources: 1 + rng.IntN(3)}, topology.Connection{Erlangs: erlangs * rng.Float64()})
		c.Units, c.HoldingTime = 1+rng.IntN(slots), pick(rng, 1, 1.5)
		from := rng.IntN(hops)
		if c = conformance.Along(from, from+1+rng.IntN(hops-from), c); !plain && i < 2 {
			c = conformance.Along(0, hops, c)
			c.Alternates = []topology.Route{{hops}}
			if i == 1 {
				c.Alternates, c.Protection = nil, topology.Route{hops}
			}
		}
		spec.Connections = append(spec.Connections, c)
	}
	p := conformance.Problem(t, spec)
	s, err := newSystem(p, p.Capacity(), simplified)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The fast loops draw the same numbers as the general one for the same purposes, so
// they must follow the same trajectory.
func TestFastLoopsFollowTheGeneralOne(t *testing.T) {
	for seed := range uint64(200) {
		rng := random.New(seed/2, 0, 0)
		s := randomSystem(t, &rng, 0, 3, 8, 8, 8, 20, 64, 65, 100, 128, 128, 128)
		if s.fastLoop == nil {
			t.Fatalf("seed %d: the fast loop does not serve the system", seed)
		}
		if quiet := &s.demands[2].quiet; s.order == lowestFirst {
			quiet.to = pick[int32](&rng, 2, 64, 70)
		} else if s.order == highestFirst {
			quiet.from = pick[int32](&rng, 2, 64, 70)
		}
		s.fastLoop.setAlarms(s)
		loop := []loop{(*chain).fastRun, (*chain).shortRun}[seed%2]
		fast, general := newChain(s.newNetwork(), nil), newChain(s.newNetwork(), nil)
		fastCounts, generalCounts, generalRng := s.newCounts(), s.newCounts(), rng
		for range 100 {
			fast.makeRoom()
			general.makeRoom()
			got, want := fast.run(loop, 99, &rng, fastCounts), general.generalRun(99, &generalRng, generalCounts)
			a, b := fast.network, general.network
			if got != want || !reflect.DeepEqual(fastCounts, generalCounts) || rng != generalRng ||
				!slices.Equal(a.cells, b.cells) || !slices.Equal(a.slots, b.slots) || !slices.Equal(a.active, b.active) {
				t.Fatalf("seed %d: the fast loop left the trajectory", seed)
			}
		}
	}
}

func TestSweepFollowsGo(t *testing.T) {
	for seed := range uint64(100) {
		rng := random.New(seed, 0, 0)
		words := 1 + rng.IntN(3)
		cells, nodes := make([]snapshots, 5*words), make([]node, 30)
		for i := range cells {
			for look := range cells[i] {
				cells[i][look] = rng.Uint64()
				cells[i][look] &= rng.Uint64() // a quarter are open
			}
		}
		depth := 0
		for i := range nodes {
			depth = rng.IntN(depth + 1)
			nodes[i] = node{
				cell: uint32(rng.IntN(5) * words), parent: uint32(depth * words),
				limit: uint32(rng.IntN(64*words + 1)), inner: uint32(rng.IntN(2)),
			}
			depth++
		}
		room := slices.Repeat([]snapshots{snapshots(slices.Repeat([]uint64{^uint64(0)}, batchLooks))}, (len(nodes)+1)*words)
		portableRoom := slices.Clone(room)
		for at := 0; at <= len(nodes); at++ {
			passed, failed := sweep(nodes[at:], cells, room, words)
			wantPassed, wantFailed := portableSweep(nodes[at:], cells, portableRoom, words)
			if passed != wantPassed || failed != wantFailed || !slices.Equal(room, portableRoom) {
				t.Fatalf("seed %d: passed %d nodes and failed in %b, want %d and %b", seed, passed, failed, wantPassed, wantFailed)
			}
			at += passed
		}
	}
}

// A scanner must find what a look at each demand in turn does.
func TestScannersFindEveryBlockedDemand(t *testing.T) {
	for seed := range uint64(60) {
		rng := random.New(seed, 0, 0)
		s := randomSystem(t, &rng, 0, 3, 8, 8, 8, 20, 20, 64, 65, 100, 128, 200)
		plan, p, counts := newScanPlan(s), s.newProcess(&rng), s.newCounts()
		scanner, tally, want := plan.scanners.Get().(scanner), plan.newTally(), make([]float64, len(s.demands))
		for range 3*batchLooks + 5 {
			p.step(101, &rng, counts)
			scanner.look(p.state(), 1, &tally)
			for d := range s.demands {
				if p.state().headroom(d) == 0 {
					want[d] += s.demands[d].idle(p.state().active[d])
				}
			}
		}
		scanner.flush(&tally)
		for d := range want {
			if got := tally.rungs[plan.firstRung[d]]; got != want[d] {
				t.Errorf("seed %d, demand %d: blocked for %g, want %g", seed, d, got, want[d])
			}
		}
	}
}
