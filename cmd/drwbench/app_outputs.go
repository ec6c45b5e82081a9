package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/drw/drw/internal/output"
)

// otherArchives are the endings that promise a compression which drwbench does not write.
var otherArchives = []string{".bz2", ".xz", ".zst", ".zip", ".lz4", ".7z"}

// checkOutputs makes sure, before any work, that the outputs and the checkpoint
// can be written and would replace neither an input nor each other.
func (a *app) checkOutputs() error {
	unused := func(f fileFlag) bool { return *f.path == "" }
	taken := slices.DeleteFunc(slices.Clone(a.flags.inputs), unused)
	fromStdin := slices.DeleteFunc(slices.Clone(taken), func(f fileFlag) bool { return *f.path != "-" })
	if len(fromStdin) > 1 {
		return usagef("only one file can come from standard input")
	}
	checkpoint := fileFlag{"checkpoint", &a.flags.checkpoint}
	for _, f := range slices.DeleteFunc(append(slices.Clone(a.flags.outputs), checkpoint), unused) {
		path := *f.path
		switch extension := extensionOf(path); {
		case path == "-" && (a.dataOnStdout || f == checkpoint):
			return usagef("-%s cannot go to standard output here: name a file", f.name)
		case path == "-":
			a.dataOnStdout = true
		case slices.Contains(otherArchives, extension) && f != checkpoint:
			return usagef("-%s cannot be written as %s: for compression, end the name in .gz", f.name, extension)
		default:
			if i := slices.IndexFunc(taken, func(other fileFlag) bool { return sameFile(path, *other.path) }); i >= 0 {
				return usagef("-%s and -%s both name %s", taken[i].name, f.name, path)
			}
			if err := output.CheckFile(path); err != nil {
				return err
			}
			taken = append(taken, f)
		}
		a.hasOutputs = true
	}
	return nil
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// sameFile reports whether an output is the same regular file, existing or not, as
// another, for which "-" is whatever standard input comes from.
func sameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	if other == "-" {
		b, errB = os.Stdin.Stat()
	} else if errA != nil && errB != nil && filepath.Base(path) == filepath.Base(other) {
		a, errA = os.Stat(filepath.Dir(path))
		b, errB = os.Stat(filepath.Dir(other))
		return errA == nil && errB == nil && os.SameFile(a, b)
	}
	return errA == nil && errB == nil && os.SameFile(a, b) && a.Mode().IsRegular()
}

// spareEarlierOutputs is for a run that ended with nothing to show. It takes back each
// request for an output that would replace an earlier file with an empty result.
func (a *app) spareEarlierOutputs() {
	for _, f := range a.flags.outputs {
		info, err := os.Stat(*f.path)
		if *f.path != "-" && err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			a.warn("there is no result yet, so " + *f.path + " is left as it was")
			*f.path = ""
		}
	}
}

// writeTable is [app.writeCSV] for the rows of a table.
func writeTable[Row any](a *app, path string, columns output.Table[Row], rows iter.Seq[Row]) error {
	return a.writeCSV(path, func(w io.Writer) error { return columns.WriteCSV(w, rows) })
}

// writeCSV writes to a file, gzipped if its name ends in .gz, or to standard
// output if the path is "-". An empty path means that it was not asked for.
func (a *app) writeCSV(path string, write func(io.Writer) error) error {
	switch path {
	case "":
		return nil
	case "-":
		a.meter.clear()
		if err := write(output.ShowData(a.stdout)); err != nil {
			return fmt.Errorf("the table on standard output is incomplete: %w", err)
		}
		return nil
	}
	a.meter.begin("writing " + path)
	if extensionOf(path) != ".gz" {
		return output.WriteFile(path, write)
	}
	return output.WriteFile(path, func(w io.Writer) error {
		z := gzip.NewWriter(w)
		return errors.Join(write(z), z.Close())
	})
}
