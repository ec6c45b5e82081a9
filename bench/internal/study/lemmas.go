package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/exact"
)

const lemmaSeeds = 20

// Lemma 2 speaks of the loads under 1, and Lemma 3 of the others.
var lemmaLoads = []float64{0.15, 0.5, 0.99, 1, 1.5}

// lemmas2And3 runs each network from empty queues for the lemmas' rounds. For each load it prints
// the seeds in which the claim fails, and how many times sooner the median seed meets it.
func lemmas2And3(ctx context.Context, w io.Writer, networks []network) error {
	titles := []string{"Graph", "Rounds allowed"}
	for _, load := range lemmaLoads {
		titles = append(titles, fmt.Sprintf("Load %g", load))
	}
	page.Section(w, 2, "Lemmas 2 and 3", fmt.Sprintf(
		"Each figure is of %d seeds. It says how many times sooner than allowed the median seed met the claim for good, "+
			"and counts the seeds in which the claim was false when the time was up.", lemmaSeeds))
	page.Heading(w, titles...)
	for _, n := range networks {
		known, err := n.exact(ctx, 0)
		if err != nil {
			return err
		}
		hitting, err := worstHittingTime(ctx, n.Graph)
		if err != nil {
			return err
		}
		burnIn, window := solver.TheoremRounds(n.Graph.Nodes(), hitting, eps, kappa)
		allowed := int64(math.Ceil(burnIn + window))
		fmt.Fprintf(w, "| %s, %d | %s |", n.name, n.Graph.Nodes(), page.Scientific(float64(allowed)))
		for _, load := range lemmaLoads {
			beta := load * known.BetaStar
			holds := lemma3
			if load < 1 {
				holds = lemma2(floats.ScaleTo(make([]float64, len(known.Visits)), beta, known.Visits))
			}
			sooner, err := bySeed(ctx, lemmaSeeds, func(ctx context.Context, seed uint64) (float64, error) {
				from, err := holdsFrom(ctx, n.Graph, n.process(beta, seed), allowed, holds)
				return float64(allowed) / from, err
			})
			if err != nil {
				return err
			}
			slices.Sort(sooner)
			fmt.Fprintf(w, " %.0f", (sooner[lemmaSeeds/2-1]+sooner[lemmaSeeds/2])/2)
			if failed := floats.Count(func(x float64) bool { return x == 0 }, sooner); failed > 0 {
				fmt.Fprintf(w, ", **%d fail**", failed)
			}
			fmt.Fprint(w, " |")
		}
		fmt.Fprintln(w)
	}
	return nil
}

// A claim is about each node's estimate of η: its sends over the rounds so far, as in DRW-Compute.
type claim func(estimates []float64) bool

// lemma2 claims that every node whose true η is over κ is within ε of it.
func lemma2(truth []float64) claim {
	return func(estimates []float64) bool {
		for u, eta := range truth {
			if eta > kappa && !(math.Abs(estimates[u]-eta) <= eps*eta) {
				return false
			}
		}
		return true
	}
}

// lemma3 claims that some node is nearly always busy.
func lemma3(estimates []float64) bool { return floats.Max(estimates) >= 1-eps }

// holdsFrom returns the round from which a claim holds up to the last, or +Inf if it fails in
// the last. It looks whenever the rounds have grown by a tenth.
func holdsFrom(ctx context.Context, g *graph.Graph, p engine.Process, last int64, holds claim) (float64, error) {
	e, err := engine.New(g, engine.Options{Workers: 1})
	if err == nil {
		err = e.Start(p)
	}
	from := math.Inf(1)
	estimates := make([]float64, g.Nodes())
	for round := int64(0); round < last && err == nil; {
		step := min(round/10+1, last-round)
		err = e.Run(ctx, step)
		round += step
		for u := range estimates {
			estimates[u] = float64(e.Sent(u)) / float64(round)
		}
		from = min(from, float64(round))
		if !holds(estimates) {
			from = math.Inf(1)
		}
	}
	return from, err
}

// worstHittingTime is the paper's t_hit: the longest between any two nodes.
func worstHittingTime(ctx context.Context, g *graph.Graph) (worst float64, err error) {
	referee, err := exact.New(ctx, g, exact.Options{})
	if err != nil {
		return 0, err
	}
	for sink := range g.Nodes() {
		times, err := referee.HittingTimes(ctx, sink)
		if err != nil {
			return 0, err
		}
		worst = max(worst, floats.Max(times))
	}
	return worst, nil
}
