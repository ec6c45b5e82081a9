package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/internal/output"
)

// inputFlags name the files that a command may read.
var inputFlags = []string{"graph", "points", "b", "pairs", "nodes"}

// otherArchives are the endings that promise a compression which drwbench does not write.
var otherArchives = []string{".bz2", ".xz", ".zst", ".zip", ".lz4", ".7z"}

// A namedFile is the value of a flag that names a file.
type namedFile struct{ flag, path string }

// checkOutputs makes sure, before any work, that the files named by the given
// flags can be written and would replace neither an input nor each other.
func (a *app) checkOutputs(names ...string) error {
	taken, err := a.inputs()
	if err != nil {
		return err
	}
	for _, name := range names {
		path := a.flags.Lookup(name).Value.String()
		switch extension := extensionOf(path); {
		case path == "":
			continue
		case path == "-" && (a.dataOnStdout || name == "checkpoint"):
			return usagef("-%s cannot go to standard output here: name a file", name)
		case path == "-":
			a.dataOnStdout = true
		case slices.Contains(otherArchives, extension) && name != "checkpoint":
			return usagef("-%s cannot be written as %s: for compression, end the name in .gz", name, extension)
		default:
			if i := slices.IndexFunc(taken, func(other namedFile) bool { return sameFile(path, other.path) }); i >= 0 {
				return usagef("-%s and -%s both name %s", taken[i].flag, name, path)
			}
			if err := output.CheckFile(path); err != nil {
				return err
			}
			taken = append(taken, namedFile{name, path})
		}
		a.hasOutputs = true
	}
	return nil
}

// claimCheckpoint takes the command's checkpoint, if it has one, before the graph is loaded.
func (a *app) claimCheckpoint(ctx context.Context) (_ context.Context, release func(), err error) {
	path := ""
	if f := a.flags.Lookup("checkpoint"); f != nil && f.Value.String() != "-" {
		path = f.Value.String()
	}
	return checkpoint.Claim(ctx, path)
}

func (a *app) inputs() (files []namedFile, err error) {
	stdin := 0
	for _, name := range inputFlags {
		if f := a.flags.Lookup(name); f != nil && f.Value.String() != "" {
			if files = append(files, namedFile{name, f.Value.String()}); f.Value.String() == "-" {
				stdin++
			}
		}
	}
	if stdin > 1 {
		return nil, usagef("only one file can come from standard input")
	}
	return files, nil
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// sameFile reports whether an output is the same regular file, existing or not, as
// another, for which "-" is whatever standard input comes from.
func sameFile(output, other string) bool {
	a, errA := os.Stat(output)
	b, errB := os.Stat(other)
	if other == "-" {
		b, errB = os.Stdin.Stat()
	} else if errA != nil && errB != nil && filepath.Base(output) == filepath.Base(other) {
		a, errA = os.Stat(filepath.Dir(output))
		b, errB = os.Stat(filepath.Dir(other))
		return errA == nil && errB == nil && os.SameFile(a, b)
	}
	return errA == nil && errB == nil && os.SameFile(a, b) && a.Mode().IsRegular()
}

// spareEarlier is for a run that ended with nothing to show. It takes back each
// request for an output that would replace an earlier file with an empty result.
func (a *app) spareEarlier(paths ...*string) {
	for _, path := range paths {
		if info, err := os.Stat(*path); *path != "-" && err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			a.warn("there is no result yet, so " + *path + " is left as it was")
			*path = ""
		}
	}
}

// writeCSV writes a table to a file, gzipped if its name ends in .gz, or to standard
// output if the path is "-". An empty path means that it was not asked for.
func (a *app) writeCSV(path string, columns []string, rows func(*output.CSV)) error {
	write := func(w io.Writer) error {
		table := output.NewCSV(w, columns...)
		rows(table)
		return table.Flush()
	}
	switch path {
	case "":
		return nil
	case "-":
		a.meter.Clear()
		if err := write(output.ShowData(a.stdout)); err != nil {
			return fmt.Errorf("the table on standard output is incomplete: %w", err)
		}
		return nil
	}
	a.meter.Begin("writing " + path)
	if extensionOf(path) != ".gz" {
		return output.WriteFile(path, write)
	}
	return output.WriteFile(path, func(w io.Writer) error {
		z := gzip.NewWriter(w)
		return errors.Join(write(z), z.Close())
	})
}

// floatOrBlank leaves a field empty if its value is not known.
func floatOrBlank(w *output.CSV, x float64) {
	if math.IsNaN(x) {
		w.Text("")
	} else {
		w.Float(x)
	}
}
