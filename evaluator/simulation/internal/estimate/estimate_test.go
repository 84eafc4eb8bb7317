package estimate

import (
	"math"
	"math/rand/v2"
	"testing"
)

func ones() (t Totals) {
	for i := range t {
		t[i] = 1
	}
	return t
}

func TestCompareHalves(t *testing.T) {
	// One of the C(32, 16) orders has a half wholly below the other.
	if got := chanceOfAtMost()[0]; math.Abs(got*601_080_390-1) > 1e-9 {
		t.Errorf("the chance of no overlap is %g", got)
	}
	const trials, chance = 10_000, 0.05
	rng, time, alarms := rand.New(rand.NewPCG(1, 1)), ones(), 0.0
	var values Totals
	for range trials {
		for i := range values {
			values[i] = math.Exp(3 * rng.NormFloat64()) // very skewed
		}
		if _, _, differ := CompareHalves(&values, &time, chance); differ {
			alarms++
		}
	}
	if share := alarms / trials; share < 0.8*chance || share > 1.1*chance {
		t.Errorf("halves that are alike differed in %g of the trials, want just under %g", share, chance)
	}
	for i := range values {
		if values[i] = 0; InSecondHalf(i) {
			values[i] = 2
		}
	}
	if first, second, differ := CompareHalves(&values, &time, 1e-8); !differ || first != 0 || second != 2 {
		t.Errorf("halves of 0 and 2 gave %g, %g and %v", first, second, differ)
	}
}

func TestControlledIsUnbiasedAndCovers(t *testing.T) {
	const trials, mean = 4000, 5
	rng, time := rand.New(rand.NewPCG(2, 2)), ones()
	var sum, covered, width float64
	for range trials {
		var values, control Totals
		for i := range values {
			control[i] = rng.ExpFloat64() - 1
			values[i] = mean + 0.7*control[i] + 0.1*(rng.ExpFloat64()-1)
		}
		e := Controlled(&values, &control, &time, 0)
		if sum, width = sum+e.Value, width+e.High-e.Low; e.Low <= mean && mean <= e.High {
			covered++
		}
	}
	// Without the control the interval would be 0.5 wide, and with it 0.07.
	if math.Abs(sum/trials-mean) > 1e-3 || covered < 0.94*trials || width/trials > 0.12 {
		t.Errorf("mean %g, covered %g, width %g", sum/trials, covered/trials, width/trials)
	}
}
