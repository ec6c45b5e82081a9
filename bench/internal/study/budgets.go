package main

import (
	"context"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/solver"
)

// A trial is how one run to a budget ended, beside the oracle's run with the same seed.
type trial struct{ err, spare float64 }

// budgets runs the solver for the rounds that Theorems 1 and 2 allow it.
func budgets(ctx context.Context, w io.Writer) error {
	const seeds = 20
	page.Heading(w, "Graph", "Theorem 1: runs that miss ε", "Allowed ÷ needed", "Theorem 2: runs that miss ε", "Allowed ÷ needed")
	networks, err := generateAll(ctx, []size{
		{"complete", 64}, {"erdos-renyi", 64}, {"ramanujan", 120}, {"rgg", 64}, {"rgg-knn", 64},
		{"grid", 64}, {"binary-tree", 64}, {"path", 64}, {"star", 16}, {"star", 2048},
	})
	if err != nil {
		return err
	}
	weak, err := weakLink()
	if err != nil {
		return err
	}
	for _, n := range append(networks, weak) {
		fmt.Fprintf(w, "| %s, %d |", n.name, n.Graph.Nodes())
		for theorem, run := range []func(context.Context, solver.Options) (float64, int64, error){n.potentials, n.resistance} {
			if theorem == 1 && n.Graph.MaxDegree() > 1000 { // Theorem 2's window grows as its square
				fmt.Fprint(w, " not run | |")
				continue
			}
			trials, err := bySeed(ctx, seeds, func(ctx context.Context, seed uint64) (trial, error) {
				size, allowed, err := run(ctx, solver.Options{Process: solver.Paper, Stop: solver.StopTheorem, Seed: seed})
				if err != nil {
					return trial{}, err
				}
				_, needed, err := run(ctx, solver.Options{Process: solver.Paper, Stop: solver.StopOracle, Seed: seed})
				return trial{size, float64(allowed) / float64(needed)}, err
			})
			if err != nil {
				return err
			}
			missed, spare := summarise(trials)
			fmt.Fprintf(w, " %d | %.0f |", missed, spare)
		}
		fmt.Fprintln(w)
	}
	return nil
}

// summarise counts the trials that missed ε, and gives the geometric mean of what they had to spare.
func summarise(trials []trial) (missed int, spare float64) {
	var errors, spares []float64
	for _, t := range trials {
		errors, spares = append(errors, t.err), append(spares, t.spare)
	}
	return floats.Count(func(x float64) bool { return !(x <= eps) }, errors), stat.GeometricMean(spares, nil)
}

// potentials returns the error of a solve at its worst guaranteed node, which is what Theorem 1 bounds, and its rounds.
func (n network) potentials(ctx context.Context, opts solver.Options) (size float64, rounds int64, err error) {
	r, err := n.solve(ctx, opts)
	if err != nil {
		return 0, 0, err
	}
	return r.Check.MaxGuaranteed, r.Rounds, nil
}

// resistance is the same for the resistance from the source to the sink.
func (n network) resistance(ctx context.Context, opts solver.Options) (size float64, rounds int64, err error) {
	opts.Workers = 1
	s, err := solver.New(n.Graph, opts)
	if err != nil {
		return 0, 0, err
	}
	r, err := s.Resistances(ctx, [][2]int{{n.Source, n.Sink}})
	if err != nil {
		return 0, 0, err
	}
	return math.Abs(r[0].Error), r[0].Rounds, nil
}
