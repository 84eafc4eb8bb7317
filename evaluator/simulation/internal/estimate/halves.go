package estimate

import "sync"

const half = Replications / 2

// InSecondHalf divides the replications into the halves of [CompareHalves].
func InSecondHalf(replication int) bool { return replication%2 == 1 }

// CompareHalves returns a ratio's value in each half of the replications, and
// whether they differ by more than halves that are alike would with this chance.
//
// It compares every replication of one half with every one of the other (Mann and
// Whitney, 1947). Only their order counts, so the chance holds however skewed the
// values are.
func CompareHalves(numerator, denominator *Totals, chance float64) (first, second float64, differ bool) {
	var above, below [2]float64
	score := 0 // twice the pairs in which the second half is higher, plus the ties
	for i := range Replications {
		above[i%2], below[i%2] = above[i%2]+numerator[i], below[i%2]+denominator[i]
		for j := 0; InSecondHalf(i) && j < Replications; j += 2 {
			if own, other := numerator[i]*denominator[j], numerator[j]*denominator[i]; own > other {
				score += 2
			} else if own == other {
				score++
			}
		}
	}
	pairs := (min(score, 2*half*half-score) + 1) / 2
	if below[0] == 0 || below[1] == 0 {
		return 0, 0, false
	}
	return above[0] / below[0], above[1] / below[1], 2*chanceOfAtMost()[pairs] <= chance
}

// chanceOfAtMost returns the chance that the second half is higher in at most so
// many pairs, if every order of the replications is equally likely.
var chanceOfAtMost = sync.OnceValue(func() []float64 {
	// The numbers of orders are the coefficients of a Gaussian binomial: the
	// product over k of (1 − x^(half+k)) / (1 − x^k).
	orders := make([]float64, half*half+1)
	orders[0] = 1
	for k := 1; k <= half; k++ {
		for pairs := half * half; pairs >= half+k; pairs-- {
			orders[pairs] -= orders[pairs-half-k]
		}
		for pairs := k; pairs <= half*half; pairs++ {
			orders[pairs] += orders[pairs-k]
		}
	}
	for pairs := 1; pairs < len(orders); pairs++ {
		orders[pairs] += orders[pairs-1]
	}
	for pairs := range orders {
		orders[pairs] /= orders[half*half]
	}
	return orders
})
