// Drwbench simulates Gillani and Bagchi's distributed Laplacian solver on a graph,
// and measures it. Run `drwbench -h` for its commands.
//
// command.go has the steps that every command goes through. The files of a command begin
// with its name, and those that begin with "app" hold what the commands share.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
)

func main() {
	ctx, stop := cancelOnSignal()
	a := &app{stdout: os.Stdout, stderr: os.Stderr, meter: newMeter(os.Stderr), stop: stop}
	err := a.main(ctx, os.Args[1:])
	a.meter.clear()
	code, message := outcome(ctx, err)
	_, asks := errors.AsType[*graphio.QuestionError](err)
	if code == exitFailure && !asks && a.untold != nil {
		message += output.ShowLine(" (reading the graph: " + strings.Join(a.untold, "; ") + ")")
	}
	if message != "" {
		fmt.Fprintln(os.Stderr, "drwbench:", message)
	}
	os.Exit(code)
}

// defaultCommand is the one that runs if the first argument is a flag.
const defaultCommand = "solve"

// main finds the command, parses its flags and executes it.
func (a *app) main(ctx context.Context, args []string) error {
	if len(args) == 0 {
		printOverview(a.stderr)
		return usagef("name a graph with -graph FILE or -topology NAME -n N")
	}
	if args[0] == "help" {
		args = append(slices.Clone(args[1:]), "-h")
	}
	name := defaultCommand
	named := !strings.HasPrefix(args[0], "-")
	if named {
		name, args = args[0], args[1:]
	}
	cmd, ok := commands[name]
	if !ok {
		return usagef("unknown command %q: choose one of %s", name, strings.Join(commandNames(), ", "))
	}

	a.flags = newFlags(name)
	w := cmd.define(a)
	switch err := a.flags.parse(args); {
	case errors.Is(err, flag.ErrHelp) && !named:
		printOverview(a.stdout)
		return nil
	case errors.Is(err, flag.ErrHelp):
		printHelp(a.stdout, cmd, a.flags)
		return nil
	case err != nil:
		return err
	case a.flags.version:
		_, err := fmt.Fprintln(a.stdout, "drwbench", version())
		return err
	}
	return errors.Join(a.execute(ctx, w), a.lostReport(ctx))
}
