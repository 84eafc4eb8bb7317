package loss

import (
	"math"
	"slices"
)

const (
	// leastShare is the effort for a demand far below its target, against one at it.
	leastShare = 0.1
	// ample is how far below its target a demand needs following.
	ample = 1e-2

	// Beyond what was measured, each step towards blocking is taken to be between
	// these many times rarer, and all of them together at most farthestGuess times.
	leastSlope, unknownSlope = 1.2, 8.0
	farthestGuess            = 4096

	// mostAboveGround bounds the share of time that is spent above level 0.
	mostAboveGround = 0.7
)

// tails gathers what pilot rounds show of each demand's headroom, laid out like
// the importance's scores.
//
// One round's probabilities can be far out, when few trajectories set off all
// its copies. The chance of going one step further is much steadier, so that is
// what is averaged over the rounds.
type tails struct {
	*importance
	targets []float64 // by demand; infinite if it cannot be blocked
	peak    []float64 // by demand: its score at the least headroom believed

	onward []float64 // P(headroom ≤ h | headroom ≤ h+1), times weight
	weight []float64 // the reviews behind it
	seen   []int     // the replications that have seen headroom ≤ h, over all rounds
}

func newTails(run *Run) *tails {
	n := len(run.importance.score)
	t := &tails{
		importance: run.importance, targets: make([]float64, len(run.demands)), peak: make([]float64, len(run.demands)),
		onward: make([]float64, n), weight: make([]float64, n), seen: make([]int, n),
	}
	for d := range t.targets {
		if t.targets[d] = run.demands[d].target; run.surplus[d] >= 0 {
			t.targets[d] = math.Inf(1)
		}
	}
	return t
}

// add takes in a round.
func (t *tails) add(replications []*replication) {
	time, reviews := make([]float64, len(t.seen)), make([]float64, len(t.seen))
	for d := range t.targets {
		from, to := t.first[d], t.first[d+1]
		for _, r := range replications {
			var ownTime, ownReviews float64
			for at := from; at < to; at++ {
				ownTime, ownReviews = ownTime+r.splitter.time[at], ownReviews+r.splitter.reviews[at]
				time[at], reviews[at] = time[at]+ownTime, reviews[at]+ownReviews
				if ownReviews > 0 {
					t.seen[at]++
				}
			}
		}
		for at := from; at < to-1; at++ {
			if reviews[at+1] > 0 {
				t.onward[at] += reviews[at+1] * time[at] / time[at+1]
				t.weight[at] += reviews[at+1]
			}
		}
	}
}

// deepest returns the index of a demand's least headroom that has enough witnesses.
func (t *tails) deepest(d int) int {
	at := t.first[d]
	for t.seen[at] < witnesses && at < t.first[d+1]-1 {
		at++
	}
	return at
}

// setRarity sets a demand's scores to 1/P(headroom ≤ h). Below the deepest headroom
// it carries on at the last slope, which errs low because tails steepen.
func (t *tails) setRarity(d int) {
	from, top, deepest := t.first[d], t.first[d+1]-1, t.deepest(d)
	score := t.score
	score[top] = 1
	for at := top - 1; at >= deepest; at-- {
		score[at] = score[at+1] * t.weight[at] / t.onward[at]
	}
	slope := unknownSlope
	if steps := min(top-deepest, 2*reserveWeight); steps >= 2 {
		slope = max(math.Pow(score[deepest]/score[deepest+steps], 1/float64(steps)), leastSlope)
	}
	for at := deepest - 1; at >= from; at-- {
		score[at] = min(score[at+1]*slope, farthestGuess*score[deepest])
	}
}

// setScores sets the importance from what is known. The demands nearest their
// targets get the largest shares of the effort.
func (t *tails) setScores() {
	shares := make([]float64, len(t.targets))
	for d, target := range t.targets {
		t.setRarity(d)
		shares[d] = min(1/t.score[t.deepest(d)]/target, 1)
	}
	worst, total := slices.Max(shares), 0.0
	for d, share := range shares {
		if share > 0 {
			shares[d] = max(share/worst, leastShare)
			total += shares[d]
		}
	}
	chance := make([]float64, len(t.score))
	for d, share := range shares {
		limit, below := 1/(ample*worst*t.targets[d]), 0.0
		for at := t.first[d]; at < t.first[d+1]; at++ {
			rarity := t.score[at]
			chance[at], below, t.score[at] = 1/rarity-below, 1/rarity, 0
			if share > 0 {
				t.score[at] = min(rarity, limit) * share / total
				t.score[at] *= math.Pow(max(t.score[at], 1), boostPower)
			}
		}
	}
	deflate(t.score, chance)
	for d := range t.peak {
		t.peak[d] = t.score[t.deepest(d)]
	}
}

// deflate halves the scores until level 0 is common, which is what makes every
// copy end soon. By Markov's inequality, the chance of a higher level is at
// most the mean of the scores, each cut off at that level, over that level.
func deflate(score, chance []float64) {
	for {
		mean := 0.0
		for at, p := range chance {
			mean += p * min(score[at], firstLevel)
		}
		if mean <= mostAboveGround*firstLevel {
			return
		}
		for at := range score {
			score[at] /= 2
		}
	}
}
