package loss

import (
	"math"
	"slices"
)

const (
	// witnesses is how many replications must have seen a headroom, in one round
	// or another, for its probability to be believed.
	witnesses = 8

	// lastPerBlock is about how much more often a link's last wavelength is in use
	// than its demands are blocked.
	lastPerBlock = 10

	// leastShare is the effort for an item far below its target, against one at it.
	leastShare = 0.1

	// ample is how far below its target an item needs following.
	ample = 0.2

	// headStart multiplies the scores, so that splitting starts a level early
	// wherever [deflate] allows.
	headStart = 2

	// A score below leastScore counts as 0. Otherwise the many items that are far from
	// blocking would add up to a level of their own.
	leastScore = 1

	// Beyond what was measured, each step towards blocking is taken to be between
	// these many times rarer, and all of them together at most farthestGuess times.
	leastSlope, unknownSlope = 1.2, 8.0
	farthestGuess            = 256
	steepening               = 1.2 // the power to which each step raises the slope

	// mostAboveZero bounds the share of time that is spent above level 0.
	mostAboveZero = 0.7
)

// tails gathers what pilot rounds show of each item's headroom, laid out like
// the importance's scores.
//
// One round's probabilities can be far out, when few trajectories set off all
// its copies. The chance of going one step further is much steadier, so that is
// what is averaged over the rounds.
type tails struct {
	*importance
	targets []float64 // by item; infinite if it cannot be blocked
	peak    []float64 // by item: its score at the least headroom believed

	onward []float64 // P(headroom ≤ h | headroom ≤ h+1), times weight
	weight []float64 // the looks behind it
	seen   []int     // the replications that have seen headroom ≤ h, over all rounds
}

func newTails(run *Run) *tails {
	m := run.importance
	t := &tails{
		importance: m, targets: slices.Repeat([]float64{math.Inf(1)}, m.items()), peak: make([]float64, m.items()),
		onward: make([]float64, len(m.score)), weight: make([]float64, len(m.score)), seen: make([]int, len(m.score)),
	}
	for i, d := range run.demands {
		if run.surplus[i] >= 0 {
			continue
		}
		t.targets[i] = d.target
		for k := 0; m.reserves != nil && k < len(d.links); k++ {
			target := &t.targets[len(run.demands)+d.links[k]]
			*target = min(*target, lastPerBlock*d.target)
		}
	}
	return t
}

// learn takes in a round or a phase, and sets the scores for the next.
func (t *tails) learn(replications []*replication) {
	t.add(replications)
	t.setScores()
	for _, r := range replications {
		r.splitter.newPhase()
	}
}

func (t *tails) add(replications []*replication) {
	time, looks := make([]float64, len(t.seen)), make([]float64, len(t.seen))
	for item := range t.targets {
		from, to := t.first[item], t.first[item+1]
		for _, r := range replications {
			var ownTime, ownLooks float64
			for at := from; at < to; at++ {
				ownTime, ownLooks = ownTime+r.splitter.time[at], ownLooks+r.splitter.looks[at]
				if at == to-1 { // it includes the states in which a demand was not scored
					ownTime, ownLooks = r.splitter.allTime, r.splitter.allLooks
				}
				time[at], looks[at] = time[at]+ownTime, looks[at]+ownLooks
				if ownLooks > 0 {
					t.seen[at]++
				}
			}
		}
		for at := from; at < to-1; at++ {
			if looks[at+1] > 0 {
				t.onward[at] += looks[at+1] * time[at] / time[at+1]
				t.weight[at] += looks[at+1]
			}
		}
	}
}

// deepest returns the index of an item's least headroom that has enough witnesses.
func (t *tails) deepest(item int) int {
	at := t.first[item]
	for t.seen[at] < witnesses && at < t.first[item+1]-1 {
		at++
	}
	return at
}

// setRarity sets an item's scores to 1/P(headroom ≤ h). Below the deepest headroom
// it carries on from the last slope, a little steeper at each step as tails are.
func (t *tails) setRarity(item int) {
	from, top, deepest := t.first[item], t.first[item+1]-1, t.deepest(item)
	score := t.score
	score[top] = 1
	for at := top - 1; at >= deepest; at-- {
		score[at] = score[at+1] * t.weight[at] / t.onward[at]
	}
	slope := unknownSlope
	if deepest+2 <= top {
		slope = max(math.Sqrt(score[deepest]/score[deepest+2]), leastSlope)
	}
	for at := deepest - 1; at >= from; at-- {
		slope = max(min(math.Pow(slope, steepening), unknownSlope), slope)
		score[at] = min(score[at+1]*slope, farthestGuess*score[deepest])
	}
}

// setScores sets the importance from what is known.
func (t *tails) setScores() {
	chance := make([]float64, len(t.score))
	t.weigh(0, len(t.demands), chance)
	if t.reserves != nil {
		t.weigh(len(t.demands), t.items(), chance)
	}
	deflate(t.score, chance)
	for item := range t.peak {
		t.peak[item] = t.score[t.deepest(item)]
	}
	if t.reserves != nil {
		t.reserves.setAlarms(t.importance)
	}
}

// weigh sets the scores of a range of items, and the chance of each of their
// entries. The items nearest their targets get the largest shares of the effort.
func (t *tails) weigh(from, to int, chance []float64) {
	shares := make([]float64, to)
	for item := from; item < to; item++ {
		t.setRarity(item)
		shares[item] = min(1/t.score[t.deepest(item)]/t.targets[item], 1)
	}
	worst, total := slices.Max(shares), 0.0
	for item, share := range shares {
		if share > 0 {
			shares[item] = max(share/worst, leastShare)
			total += shares[item]
		}
	}
	for item := from; item < to; item++ {
		limit, below := 1/(ample*worst*t.targets[item]), 0.0
		for at := t.first[item]; at < t.first[item+1]; at++ {
			rarity := t.score[at]
			chance[at], below, t.score[at] = 1/rarity-below, 1/rarity, 0
			if shares[item] > 0 {
				t.score[at] = min(rarity, limit) * shares[item] / total * headStart
			}
		}
	}
}

// deflate halves the scores until level 0 is common, which is what makes every
// copy end soon. By Markov's inequality, the chance of a higher level is at
// most the mean of the scores, each cut off at that level, over that level.
func deflate(score, chance []float64) {
	for {
		mean := 0.0
		for at, p := range chance {
			if score[at] < leastScore {
				score[at] = 0
			}
			mean += p * min(score[at], firstLevel)
		}
		if mean <= mostAboveZero*firstLevel {
			return
		}
		for at := range score {
			score[at] /= 2
		}
	}
}
