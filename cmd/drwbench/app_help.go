package main

import (
	"fmt"
	"io"
	"strings"
)

func printOverview(w io.Writer) {
	fmt.Fprint(w, "drwbench simulates a distributed Laplacian solver in which packets queue and\nhop at random.\n\n")
	fmt.Fprint(w, "Usage: drwbench [COMMAND] GRAPH [FLAGS]\n", graphHelp, "\nCommands:\n")
	for _, name := range commandNames() {
		fmt.Fprintf(w, "  %-11s %s\n", name, commands[name].summary)
	}
	fmt.Fprintf(w, "\nThe default is %s, as in: drwbench %s\n", defaultCommand, commands[defaultCommand].examples[0])
	fmt.Fprintln(w, "Run drwbench COMMAND -h for its flags and examples, or drwbench -version.")
}

const graphHelp = "GRAPH is -graph FILE, -points FILE -range R, or -topology NAME -n N.\n"

func printHelp(w io.Writer, cmd command, f *flags) {
	fmt.Fprintf(w, "Usage: drwbench %s %s\n\n%s.\n%s\nExamples:\n", cmd.name, cmd.arguments, cmd.summary, graphHelp)
	for _, example := range cmd.examples {
		fmt.Fprintln(w, "  drwbench", example)
	}
	for _, group := range f.groups() {
		var list strings.Builder
		group.SetOutput(&list)
		group.PrintDefaults()
		if group == f.graph {
			fmt.Fprint(w, "\nThe flags below are the same in every command.\n")
		}
		if list.Len() > 0 {
			fmt.Fprintf(w, "\n%s:\n%s", group.Name(), &list)
		}
	}
}
