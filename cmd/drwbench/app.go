package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"sync"

	"github.com/pkg/profile"

	"github.com/drw/drw/cmd/drwbench/internal/need"
	"github.com/drw/drw/cmd/drwbench/internal/progress"
	"github.com/drw/drw/internal/output"
)

// An app is what every command shares: the streams and the flags that govern them.
type app struct {
	stdout, stderr io.Writer
	meter          *progress.Meter
	flags          *flag.FlagSet
	stop           context.CancelCauseFunc // ends the command's context
	warned         sync.Map                // the warnings given so far
	size           need.Graph              // of the graph, once it is known

	json         bool
	profile      string
	hasOutputs   bool  // whether anything is asked for beside the report
	dataOnStdout bool  // so the report goes to standard error
	reportErr    error // the first failure to print it
}

func (a *app) defineFlags(flags *flag.FlagSet) {
	flags.BoolVar(&a.json, "json", false, "print the report as one JSON object")
	choiceVar(flags, &a.profile, "profile", "write a profile into the current folder", "cpu", "mem", "block", "trace")
}

// given reports whether a flag is on the command line.
func (a *app) given(name string) (found bool) {
	a.flags.Visit(func(f *flag.Flag) { found = found || f.Name == name })
	return found
}

// warn gives a warning, once. It may be called concurrently.
func (a *app) warn(message string) {
	if _, again := a.warned.LoadOrStore(message, true); !again {
		a.meter.Say("warning: " + message)
	}
}

// linef prints a line of the text report. With -json it prints nothing.
func (a *app) linef(label, format string, args ...any) {
	if !a.json {
		a.print(fmt.Sprintf("%-10s %s\n", label, output.ShowLine(fmt.Sprintf(format, args...))))
	}
}

// announcef is linef for what a user should see before a long wait. With -json
// it goes to standard error.
func (a *app) announcef(label, format string, args ...any) {
	if a.json && !a.dataOnStdout {
		a.meter.Say(label + ": " + fmt.Sprintf(format, args...))
	}
	a.linef(label, format, args...)
}

// print adds text to the report. If that fails, the work goes on only for the sake of other outputs.
func (a *app) print(text string) {
	a.meter.Clear()
	w := a.stdout
	if a.dataOnStdout {
		w = a.stderr
	}
	if _, err := io.WriteString(w, text); err != nil && a.reportErr == nil {
		if a.reportErr = fmt.Errorf("the report is incomplete: %w", err); !a.hasOutputs {
			a.stop(a.reportErr)
		}
	}
}

// printJSON prints the report if -json is given.
func printJSON[Report any](a *app, report Report) error {
	if !a.json {
		return nil
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(report); err != nil {
		return err
	}
	a.print(output.ShowJSON(text.String()))
	return nil
}

// A header opens every JSON report, with enough to repeat the run.
type header struct {
	Schema  int               `json:"schema"`
	Version string            `json:"version"`
	Command string            `json:"command"`
	Options map[string]string `json:"options"` // the flags given, and the defaults that decide a result
}

func (a *app) header() header {
	h := header{Schema: 1, Version: version(), Command: a.flags.Name(), Options: map[string]string{}}
	a.flags.Visit(func(f *flag.Flag) { h.Options[f.Name] = f.Value.String() })
	for _, name := range []string{"seed", "process", "stop", "eps", "kappa"} {
		if f := a.flags.Lookup(name); f != nil {
			h.Options[name] = f.Value.String()
		}
	}
	return h
}

// A number is a float that is null in JSON unless it is finite.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if x := float64(n); !math.IsNaN(x) && !math.IsInf(x, 0) {
		return json.Marshal(x)
	}
	return []byte("null"), nil
}

// profiled calls run under the profiler that -profile names, if any.
func (a *app) profiled(run func() error) error {
	if a.profile == "" {
		return run()
	}
	mode, file := profile.CPUProfile, a.profile+".pprof"
	switch a.profile {
	case "mem":
		mode = func(p *profile.Profile) {
			profile.MemProfile(p) // which sets the rate of sampling
			profile.MemProfileAllocs(p)
		}
	case "block":
		mode = profile.BlockProfile
	case "trace":
		mode, file = profile.TraceProfile, "trace.out"
	}
	if err := output.CheckFile(file); err != nil {
		return err
	}
	// The profiler's own signal handler would exit 0 before a checkpoint is saved.
	defer profile.Start(mode, profile.ProfilePath("."), profile.NoShutdownHook, profile.Quiet).Stop()
	if a.profile == "mem" {
		defer runtime.GC() // a profile has only what was allocated before the last collection
	}
	defer a.meter.Say("profile: " + file)
	return run()
}
