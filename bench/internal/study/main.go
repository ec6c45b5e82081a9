// Study measures what the manual says of the paper's claims, of faults and of rotors. Each
// study prints its tables as Markdown, and may draw a figure. Run it with no arguments for the list.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/drw/drw/internal/job"
)

// These are drwbench's defaults.
const eps, kappa, seed = 0.1, 0.1, 1

// A study takes the arguments that follow its name, of which the first is the file of its figure, if it draws one.
type study struct {
	name, arguments string
	run             func(ctx context.Context, w io.Writer, args []string) error
}

func studies() []study {
	plain := func(run func(context.Context, io.Writer) error) func(context.Context, io.Writer, []string) error {
		return func(ctx context.Context, w io.Writer, _ []string) error { return run(ctx, w) }
	}
	return []study{
		{"budgets", "", plain(budgets)},
		{"growth", "", plain(growth)},
		{"sinks", "", plain(sinks)},
		{"trees", "", plain(trees)},
		{"mixing", "", plain(mixing)},
		{"stability", "FIGURE [GRAPH...]", func(ctx context.Context, w io.Writer, args []string) error {
			return stability(ctx, w, args[0], args[1:])
		}},
		{"faults", "FIGURE", func(ctx context.Context, w io.Writer, args []string) error { return faults(ctx, w, args[0]) }},
		{"rotors", "FIGURE", func(ctx context.Context, w io.Writer, args []string) error { return rotors(ctx, w, args[0], 4_000_000) }},
	}
}

func main() {
	log.SetFlags(0)
	usage := "usage:"
	for _, s := range studies() {
		if len(os.Args) > 1 && os.Args[1] == s.name && (len(os.Args) > 2) == (s.arguments != "") {
			if err := s.run(context.Background(), os.Stdout, os.Args[2:]); err != nil {
				log.Fatal(err)
			}
			return
		}
		usage += fmt.Sprintf("\n  study %s %s", s.name, s.arguments)
	}
	log.Fatal(usage)
}

// bySeed makes a measurement with each of so many seeds, on all the cores.
func bySeed[T any](ctx context.Context, seeds int, measure func(ctx context.Context, seed uint64) (T, error)) ([]T, error) {
	results := make([]T, seeds)
	return results, job.Run(ctx, 0, seeds, func(i int) job.Task {
		return job.Task{Do: func(ctx context.Context) (err error) {
			results[i], err = measure(ctx, uint64(seed+i))
			return err
		}}
	})
}
