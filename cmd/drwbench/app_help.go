package main

import (
	"flag"
	"fmt"
	"io"
)

func printOverview(w io.Writer) {
	fmt.Fprint(w, "drwbench simulates a distributed Laplacian solver in which packets queue and hop at random.\n\nCommands:\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  %-11s %s\n", c.name, c.summary)
	}
	fmt.Fprintf(w, "\nThe default is %s. Run drwbench COMMAND -h for flags and examples.\n\n", commands[0].name)
}

func printHelp(w io.Writer, cmd command, flags *flag.FlagSet) {
	fmt.Fprintf(w, "Usage: drwbench %s %s\n\n%s.\n", cmd.name, cmd.arguments, cmd.summary)
	if flags.Lookup("graph") != nil {
		fmt.Fprintln(w, "GRAPH is -graph FILE, -points FILE -range R, or -topology NAME -n N.")
	}
	fmt.Fprintln(w, "\nExamples:")
	for _, example := range cmd.examples {
		fmt.Fprintln(w, "  drwbench", example)
	}
	fmt.Fprintln(w, "\nFlags:")
	flags.SetOutput(w)
	flags.PrintDefaults()
}
