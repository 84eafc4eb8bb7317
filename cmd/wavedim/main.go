// Wavedim sizes optical (WDM) networks: it finds the cheapest capacities that
// meet every connection's target, and checks them by simulation.
//
// Every command that computes goes the same way. It opens its input as a [source],
// applies the flags to get a [problem], and prepares a [run] for each plan, which
// checks it. Only then does it carry the runs out, and write one report of them.
//
// Run "wavedim help" for the commands. docs/commands.md is the reference.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// The exit statuses.
const (
	exitDone        = 0
	exitNoPlan      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

var (
	errNoPlan      = errors.New("found no plan that meets the targets")
	errInterrupted = errors.New("interrupted")
)

func main() {
	os.Exit(execute(interruptible(), os.Args[1:], newConsole(os.Stdout, os.Stderr)))
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, args []string, c *console) int {
	root := newRoot(c)
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return exitDone
	}
	c.say("wavedim", err.Error())
	switch {
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	case errors.Is(err, errNoPlan):
		return exitNoPlan
	}
	return exitBadInput
}

// interruptible returns a context that ends at the first Ctrl-C or SIGTERM. A
// later one kills the process.
func interruptible() context.Context {
	// Tools such as timeout(1) signal the process and then its group, which is
	// one request to stop and not two.
	const echo = 250 * time.Millisecond
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(echo, restore) })
	return ctx
}

// unlessInterrupted waits for work that cannot be cancelled, such as reading a
// pipe, and abandons it when ctx ends.
func unlessInterrupted[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, errInterrupted
	}
}
