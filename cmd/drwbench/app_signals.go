package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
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
