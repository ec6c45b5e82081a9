package main

import (
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"

	"github.com/drw/drw/internal/job"
)

// A command is one of drwbench's subcommands.
type command struct {
	name, arguments, summary string
	examples                 []string
	// define declares the command's flags in a.flags, and returns the work that they will describe.
	define func(a *app) work
}

// commands has them all, by name.
var commands = map[string]command{}

// register adds a command. Each calls it from its own file.
func register(c command) { commands[c.name] = c }

// commandNames lists the default first.
func commandNames() []string {
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(commands)), func(name string) bool { return name == defaultCommand })
	return append([]string{defaultCommand}, others...)
}

// A work is the steps of a command, in the order in which [app.execute] takes them.
type work interface {
	// check finds what is wrong with the flags, before anything is loaded.
	check() error
	// prepare loads the graph, plans the work, and reports what is known before it.
	prepare(ctx context.Context) error
	// forecast announces what the work will cost.
	forecast(ctx context.Context) (outlook, error)
	// run does the work. Its error may come beside a result, which is then reported.
	run(ctx context.Context) (ending, error)
	// report writes every file that was asked for, even if one of them fails, and prints the result.
	report() error
}

// An ending is what a run has come to.
type ending int

const (
	noResult    ending = iota // it failed
	emptyResult               // it was stopped before it had found anything
	partResult                // it was stopped later, or some of it failed
	wholeResult
)

// brief is embedded by work that is always over too soon to need a forecast.
type brief struct{}

func (brief) forecast(context.Context) (outlook, error) { return outlook{}, nil }

// execute takes a command's work from its flags to its report.
func (a *app) execute(ctx context.Context, w work) error {
	a.progress = a.newReporter()
	if err := w.check(); err != nil {
		return err
	}
	if err := a.checkFiles(); err != nil {
		return err
	}
	if workers := a.flags.workers; workers > 0 { // for what has no option of its own: reading, generating and laying out
		runtime.GOMAXPROCS(job.Cores(workers))
	}
	return a.profiled(func() error { return a.perform(ctx, w) })
}

func (a *app) perform(ctx context.Context, w work) error {
	a.phases.lap()
	if err := a.getReady(ctx, w); err != nil {
		return err
	}
	releaseGarbage()
	a.phases.Planning = a.phases.lap()
	ending, err := w.run(ctx)
	a.phases.Running = a.phases.lap()
	if ending == noResult {
		return err
	}
	if ending == emptyResult {
		a.spareEarlierOutputs()
	}
	a.unfinished = ending != wholeResult
	a.noteSaved(err)
	err = errors.Join(err, w.report())
	a.printEnding()
	return err
}

// getReady prepares the work, and refuses it if it would take too long. It holds the checkpoint
// meanwhile, so that a second run is refused before it loads a graph. The run makes its own claim.
func (a *app) getReady(ctx context.Context, w work) error {
	if path := a.flags.checkpoint; path != "" {
		release, err := job.Claim(path)
		if err != nil {
			return err
		}
		defer release()
		a.checkpoint = &checkpointReport{Resumed: exists(path)}
	}
	if err := w.prepare(ctx); err != nil {
		return err
	}
	a.meter.begin("forecasting")
	outlook, err := w.forecast(ctx)
	if err != nil {
		return err
	}
	if a.checkpoint != nil && a.checkpoint.Resumed {
		a.announcef("resuming", "from %s", a.flags.checkpoint)
	}
	return outlook.refusal()
}
