package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/bench/internal/powerlaw"
	"github.com/drw/drw/solver"
)

// sinks fits the rounds against the number of sinks, of which each seed places its own.
func sinks(ctx context.Context, w io.Writer) error {
	const seeds = 8
	n, err := generate(ctx, "rgg", 128)
	if err != nil {
		return err
	}
	counts := []int{2, 4, 8, 16, 32}
	titles := []string{"Run"}
	for _, count := range counts {
		titles = append(titles, fmt.Sprintf("ℓ = %d", count))
	}
	page.Heading(w, append(titles, "Exponent of ℓ", "Sums outside the theorem's bound", "Sums that miss ε")...)
	hitting, err := worstHittingTime(ctx, n.Graph)
	if err != nil {
		return err
	}
	burnIn, window := solver.TheoremRounds(n.Graph.Nodes(), hitting, eps, kappa)
	fmt.Fprint(w, "| Allowed for a single rate, computed |")
	for _, count := range counts {
		fmt.Fprintf(w, " %s |", page.Scientific(float64(count)*(burnIn+window)))
	}
	fmt.Fprintln(w, " 1 | | |")

	for _, run := range []struct {
		name string
		solver.Options
	}{
		{"The paper's, until each system is within ε", solver.Options{Process: solver.Paper, Stop: solver.StopOracle}},
		{"The paper's, by the default rule", solver.Options{Process: solver.Paper}},
		{"Signed packets, by the default rule", solver.Options{Process: solver.Signed}},
	} {
		fmt.Fprintf(w, "| %s |", run.name)
		var samples []powerlaw.Sample
		outside, missed := 0, 0
		for _, count := range counts {
			results, err := bySeed(ctx, seeds, func(ctx context.Context, seed uint64) (*solver.Result, error) {
				opts := run.Options
				opts.Seed, opts.Workers = seed, 1
				return solver.Solve(ctx, n.Graph, scattered(n.Graph.Nodes(), count, seed), opts)
			})
			if err != nil {
				return err
			}
			var rounds []float64
			for _, r := range results {
				rounds = append(rounds, float64(r.Rounds))
				if !withinTheorem6(r.Potential, r.Check.Exact) {
					outside++
				}
				if !r.Check.Passed {
					missed++
				}
			}
			samples = append(samples, sampleOf(float64(count), rounds))
			fmt.Fprintf(w, " %s |", page.Scientific(stat.GeometricMean(rounds, nil)))
		}
		runs := seeds * len(counts)
		fmt.Fprintf(w, " %s | %d of %d | %d of %d |\n", exponent(powerlaw.New(samples, powerlaw.MarkVariance)), outside, runs, missed, runs)
	}
	return nil
}

// withinTheorem6 reports whether every node is within ε·x + κ(1+ε) of its true potential x. The theorem has one
// node at 0 and the others above it, so both solutions are grounded at the lowest node.
func withinTheorem6(estimate, truth []float64) bool {
	ground := floats.MinIdx(truth)
	for u := range truth {
		x := truth[u] - truth[ground]
		if !(math.Abs(estimate[u]-estimate[ground]-x) <= eps*x+kappa*(1+eps)) {
			return false
		}
	}
	return true
}

// scattered returns a right-hand side with 32 equal sources and some equal sinks, at random nodes.
func scattered(nodes, sinks int, seed uint64) []float64 {
	const sources = 32
	b := make([]float64, nodes)
	for i, u := range rand.New(rand.NewPCG(seed, 0)).Perm(nodes)[:sources+sinks] {
		b[u] = 1
		if i >= sources {
			b[u] = -sources / float64(sinks)
		}
	}
	return b
}
