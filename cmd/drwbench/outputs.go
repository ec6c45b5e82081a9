package main

import (
	"io"
	"os"
	"path/filepath"

	"github.com/drw/drw/internal/atomicfile"
	"github.com/drw/drw/internal/csvout"
)

// inputFlags name the files that a command may read.
var inputFlags = []string{"graph", "b", "pairs"}

// checkOutputs makes sure, before any work, that the files named by the given
// flags can be written and would replace neither an input nor each other.
func (a *app) checkOutputs(names ...string) error {
	type file struct{ flag, path string }
	var taken []file
	stdin := 0
	for _, name := range inputFlags {
		if f := a.flags.Lookup(name); f != nil && f.Value.String() == "-" {
			stdin++
		} else if f != nil && f.Value.String() != "" {
			taken = append(taken, file{name, f.Value.String()})
		}
	}
	if stdin > 1 {
		return usagef("only one file can come from standard input")
	}
	for _, name := range names {
		switch path := a.flags.Lookup(name).Value.String(); {
		case path == "":
		case path == "-" && (a.dataOnStdout || name == "checkpoint"):
			return usagef("-%s cannot go to standard output here: name a file", name)
		case path == "-":
			a.dataOnStdout = true
		default:
			for _, other := range taken {
				if sameFile(path, other.path) {
					return usagef("-%s and -%s both name %s", other.flag, name, path)
				}
			}
			if err := atomicfile.Check(path); err != nil {
				return err
			}
			taken = append(taken, file{name, path})
		}
	}
	return nil
}

// sameFile reports whether two paths name one regular file, existing or not.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}

// writeCSV writes a table to a file, or to standard output if the path is "-".
// An empty path means that it was not asked for.
func (a *app) writeCSV(path string, columns []string, rows func(*csvout.Writer)) error {
	write := func(w io.Writer) error {
		table := csvout.New(w, columns...)
		rows(table)
		return table.Flush()
	}
	switch path {
	case "":
		return nil
	case "-":
		a.meter.Clear()
		return write(a.stdout)
	}
	a.meter.Begin("writing " + path)
	return atomicfile.Write(path, write)
}
