package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
)

// holdsResult reports whether an output would replace a file that has something in it.
func holdsResult(path string) bool { return path != "-" && output.Replaces(path) }

// spareEarlierOutputs is for a run that ended with nothing to show. It takes back each
// request for an output that would replace an earlier file with an empty result.
func (a *app) spareEarlierOutputs() {
	for _, f := range a.flags.outputs {
		if holdsResult(*f.path) {
			a.warn("there is no result yet, so " + *f.path + " is left as it was")
			*f.path = ""
		}
	}
}

// placeFor returns where the output that a flag names is to go. An unfinished result goes beside an earlier file, and the report says so.
func (a *app) placeFor(path string) string {
	asked := slices.ContainsFunc(a.flags.outputs, func(f fileFlag) bool { return *f.path == path })
	if !a.unfinished || !asked || !holdsResult(path) {
		return path
	}
	beside := markedUnfinished(path)
	for a.takerOf(beside) != "" {
		beside = markedUnfinished(beside)
	}
	if a.beside == nil {
		a.beside = map[string]string{}
	}
	a.beside[path] = beside
	return beside
}

const unfinishedMark = ".unfinished"

// markedUnfinished turns x.csv.gz into x.unfinished.csv.gz.
func markedUnfinished(path string) string {
	ending := filepath.Ext(path)
	if extensionOf(path) == ".gz" {
		ending = filepath.Ext(strings.TrimSuffix(path, ending)) + ending
	}
	return strings.TrimSuffix(path, ending) + unfinishedMark + ending
}

// checkpointReport is what a JSON report says of the checkpoint.
type checkpointReport struct {
	Resumed bool `json:"resumed"`
	Saved   bool `json:"saved"`
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// noteSaved records whether the checkpoint holds the work of a run that has ended with the given error.
func (a *app) noteSaved(err error) {
	if a.checkpoint != nil {
		a.checkpoint.Saved = exists(a.flags.checkpoint) && !errors.Is(err, job.ErrNotSaved)
	}
}

// printEnding says where an unfinished run has left its results and its state, and how much it has left to do.
func (a *app) printEnding() {
	for _, f := range a.flags.outputs {
		if beside, ok := a.beside[*f.path]; ok {
			a.linef("written", "to %s, since this result is unfinished and %s holds an earlier one", beside, *f.path)
		}
	}
	if !a.unfinished || a.flags.all.Lookup("checkpoint") == nil {
		return
	}
	left := ""
	if p := a.latest; p.Total > p.Done {
		left = fmt.Sprintf("; about %s of %s %s are left", output.Grouped(p.Total-p.Done), output.Grouped(p.Total), p.Unit)
	}
	switch {
	case a.checkpoint == nil:
		a.linef("stopped", "with no -checkpoint to go on from%s", left)
	case a.checkpoint.Saved:
		a.linef("saved", "in %s, and the same command goes on from there%s", a.flags.checkpoint, left)
	default:
		a.linef("stopped", "and NOT saved in %s%s", a.flags.checkpoint, left)
	}
}
