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
	"github.com/drw/drw/graph"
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
	for _, run := range []struct {
		name  string
		solve func(context.Context, *graph.Graph, []float64, solver.Options) (sum, error)
		solver.Options
	}{
		{"The paper's, for the time that the theorem states", sinkBySink, solver.Options{Process: solver.Paper, Stop: solver.StopTheorem}},
		{"The paper's, until each system is within ε", allSinks, solver.Options{Process: solver.Paper, Stop: solver.StopOracle}},
		{"The paper's, by the default rule", allSinks, solver.Options{Process: solver.Paper}},
		{"Signed packets, by the default rule", allSinks, solver.Options{Process: solver.Signed}},
	} {
		fmt.Fprintf(w, "| %s |", run.name)
		var samples []powerlaw.Sample
		outside, missed := 0, 0
		for _, count := range counts {
			sums, err := bySeed(ctx, seeds, func(ctx context.Context, seed uint64) (sum, error) {
				opts := run.Options
				opts.Seed, opts.Workers = seed, 1
				return run.solve(ctx, n.Graph, scattered(n.Graph.Nodes(), count, seed), opts)
			})
			if err != nil {
				return err
			}
			var rounds []float64
			for _, s := range sums {
				rounds = append(rounds, float64(s.rounds))
				if !withinTheorem6(s.estimate, s.truth) {
					outside++
				}
				if !(s.centredError() <= eps) {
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

// A sum is that of the systems of one right-hand side. Its potentials are known up to a constant.
type sum struct {
	estimate, truth []float64
	rounds          int64
}

// centredError returns the relative error in the 2-norm, once both solutions have a mean of 0.
func (s sum) centredError() float64 {
	errors := floats.SubTo(make([]float64, len(s.truth)), s.estimate, s.truth)
	return stat.StdDev(errors, nil) / stat.StdDev(s.truth, nil)
}

func allSinks(ctx context.Context, g *graph.Graph, b []float64, opts solver.Options) (sum, error) {
	r, err := solver.Solve(ctx, g, b, opts)
	if err != nil {
		return sum{}, err
	}
	return sum{r.Potential, r.Check.Exact, r.Rounds}, nil
}

// sinkBySink gives each sink's system a solve of its own. Each then keeps the whole of κ, as
// the time in Theorem 6 has it, where the paper's algorithm and the solver divide κ among the sinks.
func sinkBySink(ctx context.Context, g *graph.Graph, b []float64, opts solver.Options) (sum, error) {
	sources := make([]float64, len(b))
	for u, current := range b {
		sources[u] = max(current, 0)
	}
	total := sum{estimate: make([]float64, len(b)), truth: make([]float64, len(b))}
	seeds := rand.New(rand.NewPCG(opts.Seed, 1))
	for sink, current := range b {
		if current >= 0 {
			continue
		}
		share := floats.ScaleTo(make([]float64, len(b)), -current/floats.Sum(sources), sources)
		share[sink] = current
		opts.Seed = seeds.Uint64()
		part, err := allSinks(ctx, g, share, opts)
		if err != nil {
			return sum{}, err
		}
		floats.Add(total.estimate, part.estimate)
		floats.Add(total.truth, part.truth)
		total.rounds += part.rounds
	}
	return total, nil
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
