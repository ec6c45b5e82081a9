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

// A namedFile is a file that a command uses, with the flag that brings it in.
type namedFile struct{ flag, path string }

// checkFiles makes sure, before any work, that every file which the command will write can be
// written, and would replace neither an input nor another of them.
func (a *app) checkFiles() error {
	f := a.flags
	for _, input := range used(f.inputs) {
		if input.path == "-" && slices.ContainsFunc(a.taken, func(other namedFile) bool { return other.path == "-" }) {
			return usagef("only one file can come from standard input")
		}
		a.taken = append(a.taken, input)
	}
	for _, out := range used(f.outputs) {
		if err := a.claimOutput(out); err != nil {
			return err
		}
	}
	others := slices.Concat(f.reportFiles, used([]fileFlag{{"checkpoint", &f.checkpoint}}))
	a.hasOutputs = a.hasOutputs || len(others) > 0
	if f.profile != "" {
		others = append(others, namedFile{"profile", profileFile(f.profile)})
	}
	for _, other := range others {
		if err := a.claim(other); err != nil {
			return err
		}
	}
	return nil
}

func used(flags []fileFlag) (files []namedFile) {
	for _, f := range flags {
		if *f.path != "" {
			files = append(files, namedFile{f.name, *f.path})
		}
	}
	return files
}

// claimOutput is claim for a table or a plot, of which one may go to standard output.
func (a *app) claimOutput(out namedFile) error {
	a.hasOutputs = true
	if out.path == "-" && !a.dataOnStdout {
		a.dataOnStdout = true
		return nil
	}
	if extension := extensionOf(out.path); slices.Contains(otherArchives, extension) {
		return usagef("-%s cannot be written as %s: for compression, end the name in .gz", out.flag, extension)
	}
	if strings.Contains(filepath.Base(out.path)+".", unfinishedMark+".") {
		return usagef("-%s cannot name %s: a later run may put an unfinished result there", out.flag, out.path)
	}
	return a.claim(out)
}

// claim takes a file for the command to write.
func (a *app) claim(file namedFile) error {
	if file.path == "-" {
		return usagef("-%s cannot go to standard output here: name a file", file.flag)
	}
	if other := a.takerOf(file.path); other != "" {
		return usagef("-%s and -%s both name %s", other, file.flag, file.path)
	}
	a.taken = append(a.taken, file)
	return output.CheckFile(file.path)
}

// takerOf returns the flag by which the command uses a file already, or nothing.
func (a *app) takerOf(path string) (flag string) {
	for _, other := range a.taken {
		if sameFile(path, other.path) {
			return other.flag
		}
	}
	return ""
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
	if extensionOf(path) == ".gz" {
		write = gzipped(write)
	}
	return output.WriteFileOr(path, write, func() string { return a.placeFor(path) })
}

func gzipped(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		z := gzip.NewWriter(w)
		return errors.Join(write(z), z.Close())
	}
}
