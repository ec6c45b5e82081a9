package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

const (
	exitFailure   = 1 // bad input, or something asked for is missing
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

// outcome is how every command ends. A command goes on past what it can, and
// returns all that went wrong as one joined error. The message names each part,
// with the end of ctx as its cause, and the code is that of the gravest.
func outcome(ctx context.Context, err error) (code int, message string) {
	var messages []string
	for _, part := range parts(err) {
		if errors.Is(part, context.Canceled) && ctx.Err() != nil {
			part = context.Cause(ctx)
		}
		if c := codeOf(part); gravity(c) > gravity(code) {
			code = c
		}
		if text := shown(part); !slices.Contains(messages, text) {
			messages = append(messages, text)
		}
	}
	return code, strings.Join(messages, "; ")
}

// shown returns an error as a terminal may show it: on one line, unless it holds the questions about a file.
func shown(err error) string {
	lines := strings.Split(err.Error(), "\n")
	for i, line := range lines {
		lines[i] = output.ShowLine(line)
	}
	if _, asks := errors.AsType[*graphio.QuestionError](err); asks {
		return strings.Join(lines, "\n")
	}
	return strings.Join(lines, "; ")
}

// parts undoes errors.Join.
func parts(err error) (all []error) {
	joined, ok := err.(interface{ Unwrap() []error })
	switch {
	case err == nil:
		return nil
	case !ok || errors.Join(joined.Unwrap()...).Error() != err.Error(): // fmt.Errorf with several %w
		return []error{err}
	}
	for _, part := range joined.Unwrap() {
		all = append(all, parts(part)...)
	}
	return all
}

func codeOf(err error) int {
	if exit, ok := errors.AsType[*exitError](err); ok {
		return exit.code
	}
	if errors.Is(err, solver.ErrDoubt) {
		return exitShortfall
	}
	if errors.Is(err, syscall.EPIPE) {
		return exitSignal + int(syscall.SIGPIPE) // what a shell expects of a command before head(1)
	}
	return exitFailure
}

// gravity orders the codes. A failure outranks a signal and a time limit, since a
// script takes those to mean that the work is saved and the command can be repeated.
func gravity(code int) int {
	switch {
	case code == 0:
		return 0
	case code == exitShortfall:
		return 1
	case code == exitSignal+int(syscall.SIGPIPE):
		return 2
	case code > exitSignal:
		return 3
	}
	return 4
}
