// Package parallel runs numbered tasks side by side, with an outcome that does
// not depend on the number of workers.
package parallel

import (
	"cmp"
	"sync"
	"sync/atomic"
)

// Each runs tasks 0 to n-1 on at most so many goroutines. It returns the error
// of the first task that has one, not the earliest error, which would depend on
// timing. For the same reason it runs every task even after one has failed.
func Each(workers, n int, task func(i int) error) error {
	failures := make([]error, n)
	var taken atomic.Int64
	work := func() {
		for i := int(taken.Add(1)) - 1; i < n; i = int(taken.Add(1)) - 1 {
			failures[i] = task(i)
		}
	}
	// Tasks can be so short that waking a goroutine for each would show.
	var others sync.WaitGroup
	for range min(workers, n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return cmp.Or(failures...)
}
