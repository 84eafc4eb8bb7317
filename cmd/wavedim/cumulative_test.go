package main

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestUpgradeOfOneLinkFollowsErlangB(t *testing.T) {
	enter(t)
	sweep := resultOf(t, "sweep pair.csv --erlangs 10 --target 1% --over growth=1,2,1.5,3 --cumulative --verify off")
	installed := 0
	for i, erlangs := range []float64{10, 20, 20, 30} { // the third year keeps what the second bought
		link := sweep.Points[i].Result.Links[0]
		wantEqual(t, "installed", link.MinCapacity, installed)
		installed = serversFor(erlangs, 1e-2)
		wantEqual(t, "capacity", link.Capacity, installed)
	}
}

func TestOrdersAddUpToTheLastPlan(t *testing.T) {
	enter(t)
	rng := rand.New(rand.NewPCG(16, 2))
	for range 8 {
		least, step, most := rng.IntN(6), 1+rng.IntN(4), 14+rng.IntN(16)
		save(t, "s.toml", fmt.Sprintf(`network = {source = "ring.csv", min_capacity = %d, step = %d, max_capacity = %d}
traffic = {erlangs = 1}`, least, step, most))
		line := fmt.Sprintf("sweep s.toml --cumulative --verify off --effort 0.01 --over growth=%g,%g,%g --plan %s",
			0.5+rng.Float64(), 0.5+3*rng.Float64(), 0.5+3*rng.Float64(), []string{"uniform", "per-link"}[rng.IntN(2)])
		points := resultOf(t, line).Points
		wantEqual(t, "points", len(points), 3)
		for l, last := range points[2].Result.Links {
			total := least
			for _, point := range points {
				link := point.Result.Links[l]
				order := link.Capacity - link.MinCapacity
				if total += order; order < 0 || order%step != 0 || link.Capacity > most {
					t.Errorf("%s: link %d goes from %d to %d, in steps of %d up to %d", line, l, link.MinCapacity, link.Capacity, step, most)
				}
			}
			wantEqual(t, line, total, last.Capacity)
		}
	}
}

func TestAYearAfterAnInfeasibleOneWarns(t *testing.T) {
	enter(t)
	_, stderr := expect(t, 0, "sweep pair.csv --erlangs 2 --max-capacity 10 --over growth=1,5,1.1 --cumulative --verify off")
	wantText(t, stderr, "warning: growth 1.1: this builds on the plan for growth=5, which is infeasible")
}

func TestInstalledPlanIsTheBase(t *testing.T) {
	enter(t)
	succeed(t, "dimension pair.csv --erlangs 20 --verify off -o plan.json")
	succeed(t, "compare pair.csv --erlangs 20 --verify off -o plans.json")
	succeed(t, "report plan.json -o plan.csv")
	installed := serversFor(20, 1e-3)
	for _, file := range []string{"plan.json", "plans.json", "plan.csv"} {
		for erlangs, want := range map[int]int{10: installed, 30: serversFor(30, 1e-3)} {
			got := resultOf(t, fmt.Sprintf("dimension pair.csv --verify off --erlangs %d --installed %s", erlangs, file)).Links[0]
			wantEqual(t, file, [2]int{got.MinCapacity, got.Capacity}, [2]int{installed, want})
		}
	}
	_, stderr := expect(t, exitBadInput, "dimension pair.csv --installed plan.csv -o plan.csv")
	wantText(t, stderr, "also read by this command")
}

func TestSpendingStopsAtAnInfeasibleYear(t *testing.T) {
	enter(t)
	const line = "sweep pair.csv --erlangs 2 --max-capacity 10 --over growth=1,5 --cumulative --verify off"
	stdout, _ := expect(t, 0, line+" --format csv")
	rows, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	spending := slices.Index(rows[0], "new_cost")
	wantEqual(t, "spending", [2]string{rows[1][spending], rows[2][spending]}, [2]string{strconv.Itoa(2 * serversFor(2, 1e-3)), ""})
	succeed(t, line+" -o years.json")
	_, stderr := expect(t, exitBadInput, "evaluate years.json")
	wantText(t, stderr, "a sweep holds several plans")
}

func TestAnUpgradeStandsForItsLastPlan(t *testing.T) {
	enter(t)
	succeed(t, "sweep pair.csv --erlangs 2 --over growth=1,5 --cumulative --verify off -o years.json")
	wantEqual(t, "capacity", resultOf(t, "evaluate years.json").Links[0].Capacity, serversFor(10, 1e-3))
	next := resultOf(t, "dimension pair.csv --erlangs 2 --verify off --installed years.json")
	wantEqual(t, "installed", next.Links[0].MinCapacity, serversFor(10, 1e-3))
}
