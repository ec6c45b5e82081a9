package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/bench/internal/powerlaw"
	"github.com/drw/drw/solver"
)

// growth fits the rounds that the oracle needs at the accepted rate, against 1/ε and against 1/κ.
func growth(ctx context.Context, w io.Writer) error {
	values := []float64{0.2, 0.1, 0.05, 0.025, 0.0125}
	page.Heading(w, "Graph", "Exponent of 1/ε", "Exponent of 1/κ")
	for _, t := range []size{{"complete", 128}, {"erdos-renyi", 128}, {"rgg", 128}, {"grid", 128}, {"binary-tree", 128}, {"star", 128}, {"path", 32}} {
		n, err := generate(ctx, t.name, t.n)
		if err != nil {
			return err
		}
		inEps, err := n.fitRounds(ctx, values, func(x float64) solver.Options { return solver.Options{Eps: x} })
		if err != nil {
			return err
		}
		inKappa, err := n.fitRounds(ctx, values, func(x float64) solver.Options { return solver.Options{Kappa: x} })
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "| %s, %d | %s | %s |\n", n.name, n.Graph.Nodes(), exponent(inEps), exponent(inKappa))
	}
	return nil
}

// fitRounds fits them against the inverse of one parameter.
func (n network) fitRounds(ctx context.Context, values []float64, with func(float64) solver.Options) (powerlaw.Fit, error) {
	const seeds = 20
	var samples []powerlaw.Sample
	for _, x := range values {
		rounds, err := bySeed(ctx, seeds, func(ctx context.Context, seed uint64) (float64, error) {
			opts := with(x)
			opts.Process, opts.Stop, opts.Seed = solver.Paper, solver.StopOracle, seed
			r, err := n.solve(ctx, opts)
			if err != nil {
				return 0, err
			}
			return float64(r.History[len(r.History)-1].Rounds), nil
		})
		if err != nil {
			return powerlaw.Fit{}, err
		}
		samples = append(samples, sampleOf(1/x, rounds))
	}
	return powerlaw.New(samples, powerlaw.MarkVariance), nil
}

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
	page.Heading(w, append(titles, "Exponent of ℓ", "Sums that miss ε")...)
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
		missed := 0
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
				if !r.Check.Passed {
					missed++
				}
			}
			samples = append(samples, sampleOf(float64(count), rounds))
			fmt.Fprintf(w, " %s |", page.Scientific(stat.GeometricMean(rounds, nil)))
		}
		fmt.Fprintf(w, " %s | %d of %d |\n", exponent(powerlaw.New(samples, powerlaw.MarkVariance)), missed, seeds*len(counts))
	}
	return nil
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
