package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/kernels"
)

// flags are those of one command. Each is declared in one of the groups that its help shows.
type flags struct {
	problem, method, output, running *flag.FlagSet // the command's own
	graph, topology, file            *flag.FlagSet // those that name its graph
	all                              *flag.FlagSet // once they are parsed

	inputs, outputs []fileFlag
	reportFiles     []namedFile // those that the command writes without a flag for each

	// These mean the same in every command that has them.
	json, version   bool
	profile         string
	workers         int
	kernel          kernels.Kind
	checkpoint      string
	checkpointEvery time.Duration
	maxTime         time.Duration
	plot            picture.Target
}

// A fileFlag is a flag that names a file.
type fileFlag struct {
	name string
	path *string
}

// newFlags returns the flags that every command has.
func newFlags(command string) *flags {
	set := func(name string) *flag.FlagSet { return flag.NewFlagSet(name, flag.ContinueOnError) }
	f := &flags{
		problem: set("What to find"), method: set("How to find it"), output: set("Output"), running: set("Running"),
		graph: set("The graph"), topology: set("Generating a topology"), file: set("Reading a file"),
		all: set(command), checkpointEvery: time.Minute,
	}
	f.output.BoolVar(&f.json, "json", false, "print the report as one JSON object")
	choiceVar(f.running, &f.profile, "profile", "write a profile into the current folder", "cpu", "mem", "block", "trace")
	f.all.BoolVar(&f.version, "version", false, "print the version")
	return f
}

// groups returns them in the order of the help.
func (f *flags) groups() []*flag.FlagSet {
	return []*flag.FlagSet{f.problem, f.method, f.output, f.running, f.graph, f.topology, f.file}
}

// inputVar declares a flag that names a file to read.
func (f *flags) inputVar(group *flag.FlagSet, path *string, name, usage string) {
	group.StringVar(path, name, "", usage)
	f.inputs = append(f.inputs, fileFlag{name, path})
}

// outputVar declares a flag that names a file to write, which is checked before any work.
func (f *flags) outputVar(path *string, name, usage string) {
	f.output.StringVar(path, name, "", usage)
	f.outputs = append(f.outputs, fileFlag{name, path})
}

// defineMachine declares the flags that choose how the engine runs, and change no result.
func (f *flags) defineMachine() {
	f.running.IntVar(&f.workers, "workers", 0, "use at most `N` cores (default all)")
	f.running.TextVar(&f.kernel, "kernel", kernels.Auto, "instruction set: `auto|avx512|avx2|go`")
}

// defineCheckpoint declares the flags of work that can be saved in one file.
func (f *flags) defineCheckpoint() {
	f.running.StringVar(&f.checkpoint, "checkpoint", "", "save the work in `FILE`, and resume from it if it exists")
	f.defineCheckpointEvery()
}

func (f *flags) defineCheckpointEvery() {
	periodVar(f.running, &f.checkpointEvery, "checkpoint-every", "the `time` between saves")
}

// defineMaxTime declares the limit on time, after which the command does what is said.
func (f *flags) defineMaxTime(then string) {
	periodVar(f.running, &f.maxTime, "max-time", "stop after working for this `time`, and "+then)
}

// parse returns flag.ErrHelp if the arguments ask for help.
func (f *flags) parse(args []string) error {
	for _, group := range f.groups() {
		group.VisitAll(func(each *flag.Flag) { f.all.Var(&strict{Value: each.Value}, each.Name, each.Usage) })
	}
	f.all.SetOutput(io.Discard)
	switch err := f.all.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		return err
	case err != nil:
		return usagef("%v (see drwbench %s -h)", err, f.all.Name())
	case f.all.NArg() > 0:
		return usagef("unexpected argument %q: the command comes first, and a file follows a flag such as -graph", f.all.Arg(0))
	}
	for _, file := range slices.Concat(f.inputs, f.outputs, []fileFlag{{"checkpoint", &f.checkpoint}}) {
		if f.given(file.name) && *file.path == "" {
			return usagef("-%s needs the name of a file", file.name)
		}
	}
	if f.all.Lookup("checkpoint") != nil && f.checkpoint == "" {
		return f.needs("-checkpoint", "checkpoint-every")
	}
	return nil
}

// given reports whether a flag is on the command line.
func (f *flags) given(name string) (found bool) {
	f.all.Visit(func(each *flag.Flag) { found = found || each.Name == name })
	return found
}

// changed reports whether a flag is given, and with another value than its default.
func (f *flags) changed(name string) bool {
	return f.given(name) && f.text(name) != f.all.Lookup(name).DefValue
}

// needs refuses the named flags, since what they go with is missing.
func (f *flags) needs(missing string, names ...string) error {
	if i := slices.IndexFunc(names, f.changed); i >= 0 {
		return usagef("-%s needs %s", names[i], missing)
	}
	return nil
}

// idleWith refuses the named flags, since beside what is said they would do nothing.
func (f *flags) idleWith(what string, names ...string) error {
	if i := slices.IndexFunc(names, f.changed); i >= 0 {
		return usagef("-%s does not go with %s", names[i], what)
	}
	return nil
}

// text returns the value of a flag, as it would be typed.
func (f *flags) text(name string) string { return f.all.Lookup(name).Value.String() }

// checkNotZero refuses a 0 for the named flags, which a package would take for its default.
func (f *flags) checkNotZero(limits map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(limits)) {
		if x, err := strconv.ParseFloat(f.text(name), 64); f.given(name) && err == nil && x == 0 {
			return fmt.Errorf("%s is 0 and must be %s", name, limits[name])
		}
	}
	return nil
}
