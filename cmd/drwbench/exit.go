package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"time"
)

const (
	exitFailure   = 1 // bad input, or input or output failed
	exitUsage     = 2
	exitShortfall = 3   // a result was written but misses its target
	exitSignal    = 128 // plus the signal's number
)

// An exitError is an error with an exit code other than exitFailure.
type exitError struct {
	code    int
	message string
}

func (e *exitError) Error() string { return e.message }

func usagef(format string, args ...any) error {
	return &exitError{exitUsage, fmt.Sprintf(format, args...)}
}

func shortfallf(format string, args ...any) error {
	return &exitError{exitShortfall, fmt.Sprintf(format, args...)}
}

// outcome returns the exit code for a command's error, and the line to print.
func outcome(ctx context.Context, err error) (code int, message string) {
	if errors.Is(err, context.Canceled) && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err == nil {
		return 0, ""
	}
	code = exitFailure
	if exit, ok := errors.AsType[*exitError](err); ok {
		code = exit.code
	}
	return code, strings.ReplaceAll(err.Error(), "\n", "; ")
}

// cancelOnSignal returns a context that SIGINT or SIGTERM ends, with the exit
// code as its cause. A later signal kills the process as usual.
func cancelOnSignal() (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		select {
		case s := <-signals:
			number, _ := s.(syscall.Signal)
			cancel(&exitError{exitSignal + int(number), fmt.Sprintf("stopped by a signal (%v)", s)})
			time.Sleep(time.Second) // timeout(1) and schedulers may send one signal twice
			signal.Stop(signals)
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(nil) }
}

// withTimeLimit ends ctx after the -max-time limit, if there is one. Its cause is then a shortfall.
func withTimeLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	ctx, start, cancel := withLaterTimeLimit(ctx, limit)
	start()
	return ctx, cancel
}

// withLaterTimeLimit is withTimeLimit for a clock that runs from the first call of start.
func withLaterTimeLimit(ctx context.Context, limit time.Duration) (_ context.Context, start func(), _ context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	start = sync.OnceFunc(func() {
		if limit > 0 {
			time.AfterFunc(limit, func() { cancel(shortfallf("stopped at the time limit of %v", limit)) })
		}
	})
	return ctx, start, func() { cancel(nil) }
}

// cutShort reports whether err is the end of ctx, by a signal or the time limit.
// The command then writes what it has and returns context.Cause(ctx).
func cutShort(ctx context.Context, err error) bool { return err != nil && errors.Is(err, ctx.Err()) }
