package ingress

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	huge = 1e100 // unnormalised probabilities are scaled down from here

	firstLevels  = 12    // levels tried at first
	lostWaiting  = 1e-11 // share of the waiting that the top level may hold
	rarelyFull   = 1e-18 // below this chance of a full port, bursts are taken as exponential
	maxSojourns  = 3e7   // numbers stored for one chain
	maxChainWork = 2e10
)

// A chain solves the Markov chain of one port directly, where the paper uses
// Gauss-Seidel. It eliminates the levels from the top down and then reads off
// the probabilities from the bottom up. A level takes O(W) time with
// exponential bursts and O(W⁴) with two phases.
type chain struct {
	level    level
	wide     widePort
	layouts  map[shape]*layout
	sojourns []float64 // of levels 1 and up, one after another

	now, next []float64 // probabilities within a level
	totals    totals
	work      float64
}

// solve writes the conditional throughputs to v and returns the mean wait. It
// leaves out the levels above *levels, which it raises until they do not matter.
func (c *chain) solve(ctx context.Context, p *port, levels *int, v []float64) (float64, error) {
	sh := shape{servers: p.servers, phases: 2, tagged: p.tagged}
	if p.lengths.isExponential() || p.isRarelyFull() {
		sh.phases = 1
	}
	if sh.phases == 1 && !sh.tagged {
		sh.fewestBusy = p.fewestBusy()
	}
	most := len(v) - 1 - p.servers
	for *levels = max(*levels, min(firstLevels, most)); ; *levels = min(*levels+*levels/2, most) {
		c.totals.reset(len(v))
		top, err := c.solveLevels(ctx, sh, p, *levels)
		if err != nil {
			return 0, err
		}
		if *levels == most || top <= lostWaiting*c.totals.backgroundWaiting {
			break
		}
	}
	c.totals.conditionalThroughput(v, p.lengths.average())
	if c.totals.waiting == 0 {
		return 0, nil
	}
	return c.totals.waiting / c.totals.arrivals, nil
}

// solveLevels finds the totals of the levels up to top, and returns the top level's
// part of backgroundWaiting.
func (c *chain) solveLevels(ctx context.Context, sh shape, p *port, top int) (float64, error) {
	// A wide port is solved outwards from its full state, which must not underflow.
	if sh.fewestBusy > 0 && !p.isRarelyFull() {
		c.wide.fewestBusy = sh.fewestBusy
		atTop, work, err := c.wide.solve(ctx, p, top, &c.totals)
		c.work += work
		return atTop, err
	}
	if err := c.prepare(sh, p, top); err != nil {
		return 0, err
	}
	if err := c.eliminate(ctx, top); err != nil {
		return 0, err
	}
	return c.substitute(top), nil
}

// isRarelyFull compares the odds of a full port with those of the likeliest
// number of bursts, as they would be if nobody waited.
func (p *port) isRarelyFull() bool {
	odds := 1.0
	for n := range p.servers {
		odds = min(odds*p.arrivals[n]*p.lengths.average()/float64(n+1), 1)
	}
	return odds < rarelyFull
}

// fewestBusy returns a number of busy wavelengths that a wide port all but never
// falls to. Waiting bursts only add to those that would be sent if nobody waited.
func (p *port) fewestBusy() int {
	const (
		deviations = 14 // below the likeliest number, for a chance under 1e-40
		step       = 64 // so that few layouts are needed
	)
	likeliest := 0
	for likeliest < p.servers && p.arrivals[likeliest]*p.lengths.average() > float64(likeliest+1) {
		likeliest++
	}
	return max(likeliest-int(deviations*math.Sqrt(float64(likeliest))), 0) / step * step
}

func (c *chain) prepare(sh shape, p *port, levels int) error {
	width := float64(sh.servers - sh.fewestBusy)
	states, full := levelSize(width, sh.phases, sh.tagged)
	work := float64(levels+1) * levelWork(width, sh.phases, sh.tagged)
	if float64(levels+4)*states*full > maxSojourns || work > maxChainWork {
		fix := "use the " + ManyWavelengths + " method"
		if full == 1 {
			fix = "study a part of the switch"
		}
		return fmt.Errorf("a port with %d wavelengths and %d or more waiting sources is too large to solve; %s", sh.servers, levels, fix)
	}
	c.work += work
	if c.layouts[sh] == nil {
		if c.layouts == nil || len(c.layouts) >= 256 {
			c.layouts = map[shape]*layout{}
		}
		c.layouts[sh] = newLayout(sh)
	}
	y := c.layouts[sh]
	c.level.reset(y, p)
	c.now, c.next = resize(c.now, len(y.states)), resize(c.next, len(y.states))
	if size := levels * len(y.states) * (len(y.states) - y.open); size > len(c.sojourns) {
		c.sojourns = make([]float64, size)
	}
	return nil
}

func (c *chain) sojournsOf(waiting int) []float64 {
	size := len(c.level.states) * (len(c.level.states) - c.level.open)
	return c.sojourns[(waiting-1)*size:][:size]
}

// eliminate leaves the sojourns of each level, and level 0 factored.
func (c *chain) eliminate(ctx context.Context, top int) error {
	for waiting := top; waiting >= 0; waiting-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		if c.level.fill(waiting); waiting < top {
			c.level.addReturns(waiting, c.sojournsOf(waiting+1))
		}
		if c.level.factor(); waiting > 0 {
			c.level.sojourns(c.sojournsOf(waiting))
		}
	}
	return nil
}

// substitute finds the totals, and returns the top level's part of backgroundWaiting.
func (c *chain) substitute(top int) float64 {
	l, t := &c.level, &c.totals
	l.balance(c.now)
	for waiting := 0; ; waiting++ {
		mass := t.add(l, waiting, c.now)
		if waiting == top || mass < 1/huge/huge {
			return mass * float64(waiting)
		}
		entries := c.now[l.open:]
		if mass > huge {
			floats.Scale(1/huge, entries)
			t.scale(1 / huge)
		}
		for f := range entries {
			entries[f] *= l.arrival(waiting, l.open+f)
		}
		times := c.sojournsOf(waiting + 1)
		for i := range c.next {
			c.next[i] = 0
			for f, entry := range entries {
				c.next[i] += entry * times[i*len(entries)+f]
			}
		}
		c.now, c.next = c.next, c.now
	}
}
