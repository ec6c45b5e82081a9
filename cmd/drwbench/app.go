package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"sync"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
)

// An app is what every command shares: its flags, its streams and its progress.
type app struct {
	flags          *flags
	stdout, stderr io.Writer
	meter          *meter
	progress       job.Reporter            // for the command's work
	stop           context.CancelCauseFunc // ends the command's context
	warned         sync.Map                // the warnings given so far

	// untold holds the facts of reading the graph until the report gives them, since they may explain a failure.
	untold []string

	phases phases
	taken  []namedFile // every file that the command reads or writes

	// These say how the work has ended.
	unfinished bool
	latest     job.Progress      // the last that was more than preparing
	beside     map[string]string // where each unfinished output went, if that is not its path
	checkpoint *checkpointReport // nil if there is none

	hasOutputs   bool  // whether anything is asked for beside the report
	dataOnStdout bool  // so the report goes to standard error
	reportErr    error // the first failure to print it
}

// warn gives a warning, once. It may be called concurrently.
func (a *app) warn(message string) {
	if _, again := a.warned.LoadOrStore(message, true); !again {
		a.meter.say("warning: " + message)
	}
}

// linef prints a line of the text report.
func (a *app) linef(label, format string, args ...any) {
	a.printText(fmt.Sprintf("%-10s %s\n", label, output.ShowLine(fmt.Sprintf(format, args...))))
}

// announcef is linef for what a user should see before a long wait. With -json
// it goes to standard error.
func (a *app) announcef(label, format string, args ...any) {
	if a.flags.json && !a.dataOnStdout {
		a.meter.say(label + ": " + fmt.Sprintf(format, args...))
	}
	a.linef(label, format, args...)
}

// printText adds to the text report. With -json it prints nothing.
func (a *app) printText(text string) {
	if !a.flags.json {
		a.print(text)
	}
}

// printJSON prints the report if -json is given.
func printJSON[Report any](a *app, report Report) error {
	if !a.flags.json {
		return nil
	}
	data, err := output.Marshal(report)
	if err != nil {
		return err
	}
	var text bytes.Buffer
	if err := json.Indent(&text, data, "", "  "); err != nil {
		return err
	}
	a.print(output.ShowJSON(text.String()) + "\n")
	return nil
}

// print adds text to the report. If that fails, the work goes on only for the sake of other outputs.
func (a *app) print(text string) {
	a.meter.clear()
	w := a.stdout
	if a.dataOnStdout {
		w = a.stderr
	}
	_, err := io.WriteString(w, text)
	if err == nil || a.reportErr != nil {
		return
	}
	a.reportErr = fmt.Errorf("the report is incomplete: %w", err)
	if !a.hasOutputs {
		a.stop(a.reportErr)
	}
}

// A header opens every JSON report, with enough to repeat the run.
type header struct {
	Schema  int               `json:"schema"`
	Version string            `json:"version"`
	Command string            `json:"command"`
	Options map[string]string `json:"options"` // the flags given, and the defaults that decide a result

	Checkpoint *checkpointReport `json:"checkpoint,omitempty"`
	Beside     map[string]string `json:"written_beside,omitempty"`
}

func (a *app) header() header {
	all := a.flags.all
	h := header{Schema: 1, Version: version(), Command: all.Name(), Options: map[string]string{}, Checkpoint: a.checkpoint, Beside: a.beside}
	all.Visit(func(f *flag.Flag) { h.Options[f.Name] = f.Value.String() })
	for _, name := range []string{"seed", "process", "stop", "eps", "kappa"} {
		if f := all.Lookup(name); f != nil {
			h.Options[name] = f.Value.String()
		}
	}
	return h
}
