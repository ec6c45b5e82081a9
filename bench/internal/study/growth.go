package main

import (
	"context"
	"fmt"
	"io"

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
