// Drwbench simulates Gillani and Bagchi's distributed Laplacian solver on a graph,
// and measures it. Run `drwbench -h` for its commands.
//
// The files of a command begin with its name. Those that begin with "app" hold what
// the commands share.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/drw/drw/cmd/drwbench/internal/progress"
	"github.com/drw/drw/internal/output"
)

// A command is one of drwbench's subcommands.
type command struct {
	name, arguments, summary string
	examples                 []string

	// define registers the command's flags and returns what to run once they are parsed.
	define func(*app, *flag.FlagSet) func(context.Context) error
}

// commands lists the default first.
var commands = []command{
	solveCommand,
	simulateCommand,
	resistanceCommand,
	treeCommand,
	tableCommand,
	speedCommand,
	graphCommand,
}

func main() {
	ctx, stop := cancelOnSignal()
	a := &app{stdout: os.Stdout, stderr: os.Stderr, meter: progress.New(os.Stderr), stop: stop}
	err := a.run(ctx, os.Args[1:])
	a.meter.Clear()
	code, message := outcome(ctx, err)
	if message != "" {
		fmt.Fprintln(os.Stderr, "drwbench:", output.ShowLine(message))
	}
	os.Exit(code)
}

func (a *app) run(ctx context.Context, args []string) error {
	if len(args) == 0 {
		printOverview(a.stderr)
		return usagef("name a graph with -graph FILE or -topology NAME -n N")
	}
	if args[0] == "help" {
		args = append(slices.Clone(args[1:]), "-h")
	}
	cmd, named := commands[0], !strings.HasPrefix(args[0], "-")
	if named {
		i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] })
		if i < 0 {
			return usagef("unknown command %q: choose one of %s", args[0], commandNames())
		}
		cmd, args = commands[i], args[1:]
	}

	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	showVersion := flags.Bool("version", false, "print the version")
	a.defineFlags(flags)
	run := cmd.define(a, flags)
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		if !named {
			printOverview(a.stdout)
		}
		printHelp(a.stdout, cmd, flags)
		return nil
	case err != nil:
		return usagef("%v (see drwbench %s -h)", err, cmd.name)
	case flags.NArg() > 0:
		return usagef("unexpected argument %q: the command comes first, and a file follows a flag such as -graph", flags.Arg(0))
	case *showVersion:
		_, err := fmt.Fprintln(a.stdout, "drwbench", version())
		return err
	}
	a.flags = flags
	ctx, release, err := a.claimCheckpoint(ctx)
	if err != nil {
		return err
	}
	defer release()
	err = a.profiled(func() error { return run(ctx) })
	return errors.Join(err, a.lostReport(ctx))
}

func commandNames() string {
	var names []string
	for _, c := range commands {
		names = append(names, c.name)
	}
	return strings.Join(names, ", ")
}
