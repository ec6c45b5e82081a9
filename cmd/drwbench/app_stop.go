package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// cancelOnSignal returns a context that SIGINT, SIGTERM or SIGHUP ends, with the
// exit code as its cause. A later SIGINT or SIGTERM kills the process as usual. A
// closed pipe becomes an error of the write that meets it.
func cancelOnSignal() (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	signal.Ignore(syscall.SIGPIPE)
	go func() {
		s := <-signals
		number, _ := s.(syscall.Signal)
		cancel(&exitError{exitSignal + int(number), fmt.Sprintf("stopped by a signal (%v)", s)})
		time.Sleep(time.Second) // timeout(1) and schedulers may send one signal twice
		signal.Reset(os.Interrupt, syscall.SIGTERM)
	}()
	return ctx, cancel
}

// timeLimit returns a function that starts the clock of -max-time, if there is a
// limit, and does nothing when called again. A command that can resume calls it at
// the first sign of progress, so that no limit is too short for a call to advance.
func (a *app) timeLimit(limit time.Duration) (start func()) {
	return sync.OnceFunc(func() {
		if limit > 0 {
			time.AfterFunc(limit, func() { a.stop(shortfallf("stopped at the time limit of %v", limit)) })
		}
	})
}

// cutShort reports whether err holds the end of ctx, by a signal or the time limit.
func cutShort(ctx context.Context, err error) bool { return err != nil && errors.Is(err, ctx.Err()) }

// lostReport returns the error of a report that could not be printed, if there is one.
// After a signal that is no failure of its own: a hang-up takes the terminal with it.
func (a *app) lostReport(ctx context.Context) error {
	if a.reportErr == nil || ctx.Err() == nil {
		return a.reportErr
	}
	if code := codeOf(context.Cause(ctx)); code > exitSignal {
		return &exitError{code, a.reportErr.Error()}
	}
	return a.reportErr
}
